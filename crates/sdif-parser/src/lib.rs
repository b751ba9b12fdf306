//! The grammar of SDIF, and nothing else: text becomes a document and plain faults.
//!
//! This crate is an internal part of `sdif`. Only what `sdif` re-exports is covered by its
//! compatibility promise.

pub mod data;
mod document;
pub mod fault;
mod limits;
pub mod parallel;
mod parse;
pub mod rule;
pub mod syntax;
mod tree;
mod triple_row;
mod view;

pub use document::Document;
pub use limits::{Limits, ParseOptions, include_refused, too_large};
pub use parse::Parse;
pub use sdif_lexer::Span;
pub use view::{
    Column, Directive, Field, Narrative, Object, Row, Rule, Statement, Table, TripleRef, Value,
    ValueKind,
};
