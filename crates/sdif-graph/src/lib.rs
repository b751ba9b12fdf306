//! SDIF relations as a graph.
//!
//! Conversion has one hub: a document maps to and from an RDF dataset (`terms`, `from_document`,
//! `to_document`), and every other format is a codec for that dataset (`formats`). A `query` needs no
//! dataset, and joins its patterns over the document's own triples.
//!
//! ```text
//! T1 hours 3  <->  <urn:sdif:T1> <urn:sdif:hours> "3"^^xsd:integer  <->  Turtle, CDMI, GraphSON, XDI
//! ```
//!
//! This crate is an internal part of `sdif`. Only what `sdif` re-exports is covered by its
//! compatibility promise.

mod batch;
mod convert;
mod dataset;
mod formats;
mod from_document;
mod id_table;
mod interner;
mod merge;
mod options;
mod prefix_index;
mod query;
mod reference;
mod row_names;
mod shares;
mod strings;
mod terms;
mod to_document;

pub use convert::{Converted, export, export_all, import};
pub use formats::Format;
pub use options::Options;
pub use query::{Answers, Query, query};
