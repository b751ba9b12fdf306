//! Everything that guesses at an author's intent: doubts about valid text, fixes, repair, and
//! portability.
//!
//! This crate is an internal part of `sdif`. Only what `sdif` re-exports is covered by its
//! compatibility promise.

pub mod encoding;
mod portable;

pub use portable::check_portability;
pub use sdif_parser::{parse, parse_files, parse_tolerant};
