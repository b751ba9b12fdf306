//! What the `sdif` command, its language server and the Python package need beyond the public library.
//!
//! These are tools for building those programs, not for working with documents: raising and wording
//! diagnostics of their own, printing JSON, sharing files among threads, walking a document as data,
//! and the reference implementation's output. They are here so that those programs depend on this
//! crate alone. Nothing in this module is covered by the compatibility promise.

mod read_back;
pub mod syntax_tree;

pub use read_back::{canonical_under, check_read_back, format_repaired, hides_a_doubt};
#[cfg(feature = "internal-draw")]
pub use sdif_diagnostic::draw;
pub use sdif_diagnostic::suggest::counted;
pub use sdif_diagnostic::{Draft, Setting, printable};
pub use sdif_edit::merge_lines;
pub use sdif_parser::data;
pub use sdif_serde::Recorded;
pub use sdif_serde::json::Printer;

pub use crate::scheduler::map_files;

/// `problem`, whose place is in `doc`, with its line and its excerpt.
pub fn in_document(problem: Draft, doc: &crate::Document<'_>) -> crate::Error {
    problem.in_sources(sdif_parser::syntax::Syntax::of(doc).sources())
}
