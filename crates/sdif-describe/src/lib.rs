//! A schema in other languages: JSON Schema both ways, a prompt, and a grammar.
//!
//! On the way in, a JSON Schema becomes the text of an SDIF schema, which is then loaded like any
//! other. On the way out, a schema's flat rows are first put together as the tree of values that
//! they declare (`declared`), and each language is written from that.
//!
//! ```text
//! JSON Schema ─import→ SDIF schema ─declared→ tree ─→ JSON Schema, prompt, Lark, GBNF
//! ```
//!
//! This crate is an internal part of `sdif`. Only what `sdif` re-exports is covered by its
//! compatibility promise.

mod declared;
mod example;
mod fixed;
mod grammar;
mod import;
mod json_schema;
mod prompt;

pub use grammar::{Dialect, grammar};
pub use import::{Imported, import};
pub use json_schema::json_schema;
pub use prompt::prompt;
