//! Paths into a document, and changing one in place.
//!
//! This crate is an internal part of `sdif`. Only what `sdif` re-exports is covered by its
//! compatibility promise.

mod document;
mod item;
mod names;
mod path;
mod spell;
mod tree;

pub use document::DocumentMut;
pub use item::{Item, get};
pub use path::DataPath;
