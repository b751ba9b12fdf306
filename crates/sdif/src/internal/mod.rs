//! What the `sdif` command, its language server and the Python package need beyond the public library:
//! tools to raise and print diagnostics of their own, and to turn data into their own values. No
//! policy lives here. Nothing in this module is covered by the compatibility promise.

pub mod syntax_tree;

#[cfg(feature = "internal-draw")]
pub use sdif_diagnostic::draw;
pub use sdif_diagnostic::suggest::counted;
pub use sdif_diagnostic::{Draft, Setting, printable};
pub use sdif_parser::data;
pub use sdif_serde::Recorded;
pub use sdif_serde::json::Printer;

pub use crate::scheduler::map_files;

/// `problem`, whose place is in `doc`, with its line and its excerpt.
pub fn in_document(problem: Draft, doc: &crate::Document<'_>) -> crate::Error {
    problem.in_sources(sdif_parser::syntax::Syntax::of(doc).sources())
}
