//! The one mapping between SDIF and tree-shaped data, with serde and JSON as its two front ends.
//!
//! Reading goes through `sdif_parser::data`, a view of a document as scalars, sequences and maps.
//! Writing goes through a [`tape::Tape`], which serde or the JSON parser fills. The whole value is on
//! the tape before any of it is written, since an array's layout depends on all its items:
//!
//! ```text
//! [1,2]   an inline list      [{"a":1},{"a":2}]   a table      [{"a":1},{}]   `__item` blocks
//! ```
//!
//! This crate is an internal part of `sdif`. Only what `sdif` re-exports is covered by its
//! compatibility promise.

#[cfg(feature = "csv")]
pub mod csv;
pub mod json;
mod read;
pub mod tape;
mod write;

pub use json::{FromJson, ToJson, from_json, to_json};
pub use read::{from_document, from_node, from_slice, from_str};
pub use sdif_lexer::keys;
pub use write::{Recorded, to_string, to_string_compact, to_writer, to_writer_compact};
