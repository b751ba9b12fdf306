//! `sdifkit._native`: the library's calls, for the Python package to wrap. It has no format logic.
//!
//! `python/sdifkit/_native.pyi` gives the types. Work that touches no Python object is done
//! detached, so that other threads can run.

#![cfg(feature = "extension")]

mod document;
mod from_python;
mod place;
mod problems;
mod source;
mod to_python;

#[pyo3::pymodule]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use super::document::Document;
    #[pymodule_export]
    use super::from_python::dumps;
    #[pymodule_export]
    use super::source::{Reading, Schema, Source, infer};

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        module.add("VERSION", env!("CARGO_PKG_VERSION"))
    }
}
