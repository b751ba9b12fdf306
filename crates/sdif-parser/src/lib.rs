//! The grammar of SDIF, and nothing else: text becomes a document and plain faults.
//!
//! The parser goes line by line, and stores spans in flat vectors. There are three ways to look at the
//! result. The views ([`Field`], [`Table`] and so on) are for users. [`syntax`] shows the document as it
//! is written, for formatting, hashing and doubts. [`data`] shows what it says, for everything else.
//!
//! ```
//! use sdif_parser::data::Node;
//!
//! let doc: sdif_parser::Document = "@sdif 1.0\ntags:\n  - a\n  - b\n".parse()?;
//! let tags = doc.root().get("tags").unwrap();
//! assert_eq!(doc.object("tags").unwrap().statements().count(), 2); // two fields, as written
//! assert_eq!(Node::of(tags).items().count(), 2); // one list, as data
//! # Ok::<(), sdif::Error>(())
//! ```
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
