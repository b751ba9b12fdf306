//! What the `sdif` command and its language server need beyond the public library.
//!
//! These are tools for building those programs, not for working with documents: raising and wording
//! diagnostics of their own, printing JSON, sharing files among threads, and the reference
//! implementation's output. They are here so that the command depends on this crate alone. Nothing
//! in this module is covered by the compatibility promise.

mod read_back;
pub mod syntax_tree;

pub use read_back::{canonical_under, check_read_back, hides_a_doubt};
pub use sdif_diagnostic::suggest::counted;
pub use sdif_diagnostic::{Draft, printable, word_messages_for_the_command};
pub use sdif_edit::merge_lines;
pub use sdif_parser::data::NUMBER_TOKEN;
pub use sdif_serde::json::Printer;

pub use crate::scheduler::map_files;
