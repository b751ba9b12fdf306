//! CSV and TSV to SDIF and back, with every cell's text kept.
//!
//! An import reads its rows twice. The first time finds every fault and the type of each column, so
//! that the second can write without holding any rows, and cannot fail half way.

mod cells;
mod decode;
mod dialect;
mod export;
mod formula;
mod header;
mod import;
mod options;
mod quotes;
mod relations;
mod returned;
mod select;
mod sheet;
mod survey;
mod table;
mod title;

use std::{fmt, io};

pub use export::{Exported, export, export_all};
pub use import::{Imported, import};
pub use options::Options;

/// What the `sdif` crate builds on, to import under a schema or into a document.
pub mod parts {
    pub use super::cells::{Cell, Kind, with_way_to_read};
    pub use super::export::{cell_text, check_blocks, term_text};
    pub use super::formula::{guarded, unguarded};
    pub use super::header::name_by_position;
    pub use super::import::{blame_cells, import_declared};
    pub use super::options::{Contents, choice, contents, has_header};
    pub use super::returned::{Returned, ReturnedRow};
    pub use super::select::{Selected, select};
}

/// Displays the text that `write` writes.
fn display(
    f: &mut fmt::Formatter<'_>,
    write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>,
) -> fmt::Result {
    let mut bytes = Vec::new();
    write(&mut bytes).map_err(|_| fmt::Error)?;
    f.write_str(str::from_utf8(&bytes).map_err(|_| fmt::Error)?)
}
