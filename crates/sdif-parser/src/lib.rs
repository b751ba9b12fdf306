//! The SDIF parser, the document that it builds, and the diagnostics of the whole toolchain.
//!
//! This crate is an internal part of `sdif`. Only what `sdif` re-exports is covered by its
//! compatibility promise.

mod diagnostic;
mod document;
pub mod encoding;
mod limits;
pub mod parallel;
mod parse;
pub mod position;
mod relation;
pub mod rule;
pub mod suggest;
pub mod syntax;
mod tree;
mod view;

pub use diagnostic::{
    Code, Diagnostic, Diagnostics, Draft, Edit, Fix, Location, Severity, Sink, SourceFile, Sources,
    printable, shown,
};
pub use document::Document;
pub use limits::Limits;
pub use parse::{parse, parse_files, parse_tolerant};
pub use relation::{
    Names, Ranked, RelationSet, TERM_TOKEN, Term, Triple, TripleOrder, sort_strings,
};
pub use sdif_lexer::Span;
pub use view::{
    Column, Directive, Field, Narrative, Object, Row, Rule, Statement, Table, TripleRef, Value,
    ValueKind,
};
