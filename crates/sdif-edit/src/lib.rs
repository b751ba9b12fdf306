//! Changing a document in place, diff and three-way merge.
//!
//! An edit and a merge must keep every byte that they do not change, so both work on a tree of lines
//! (`tree`). What those lines say is decided by `sdif_parser::data`, as for any other reader. A diff
//! keeps nothing, and compares the data itself.
//!
//! ```
//! let mut doc: sdif::DocumentMut = "@sdif 1.0\nhours   3 # a guess\n".parse()?;
//! doc.set("hours", 5)?;
//! assert_eq!(doc.to_string(), "@sdif 1.0\nhours   5 # a guess\n");
//! # Ok::<(), sdif::Error>(())
//! ```
//!
//! This crate is an internal part of `sdif`. Only what `sdif` re-exports is covered by its
//! compatibility promise.

mod breakage;
mod diff;
mod document;
mod item;
mod matching;
mod merge;
mod spell;
mod tree;
mod untab;

pub use breakage::new_errors;
pub use diff::{Change, ChangeKind, Part, diff, diff_with_keys};
pub use document::DocumentMut;
pub use item::{Item, Selection, get, get_with_keys, select};
pub use merge::{Markers, Merged, Merger, is_limit, merge, merge_lines};
