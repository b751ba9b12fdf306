//! Paths into a document, changing one in place, diff and three-way merge.
//!
//! This crate is an internal part of `sdif`. Only what `sdif` re-exports is covered by its
//! compatibility promise.

mod diff;
mod document;
mod item;
mod matching;
mod merge;
mod names;
mod path;
mod spell;
mod tree;
mod untab;

pub use diff::{Change, ChangeKind, Part, diff};
pub use document::DocumentMut;
pub use item::{Item, get};
pub use merge::{Merged, Merger, merge, merge_lines};
pub use path::DataPath;
