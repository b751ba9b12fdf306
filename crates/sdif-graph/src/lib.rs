//! SDIF relations as a graph.
//!
//! Conversion has one hub: a document maps to and from an RDF dataset (`terms`, `document`), and
//! every other format is a codec for that dataset (`formats`).
//!
//! This crate is an internal part of `sdif`. Only what `sdif` re-exports is covered by its
//! compatibility promise.

mod convert;
mod dataset;
mod diff;
mod document;
mod formats;
mod interner;
mod iri;
mod query;
mod terms;

pub use convert::{Converted, Options, export, import};
pub use diff::{Change, ChangeKind, Part, diff};
pub use formats::Format;
pub use query::{Answers, query};
