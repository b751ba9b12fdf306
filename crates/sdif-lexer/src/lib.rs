//! The lexical layer of SDIF: lines, tokens, and how a value is spelled, in both directions.
//!
//! This crate is an internal part of `sdif` and makes no compatibility promise of its own.

pub mod bracket;
mod byte_masks;
pub mod cells;
pub mod keys;
pub mod line;
pub mod list;
pub mod narrative;
pub mod ordinary_rows;
pub mod quote;
pub mod row;
mod span;
pub mod spelling;
pub mod token;
pub mod window;

pub use span::Span;
