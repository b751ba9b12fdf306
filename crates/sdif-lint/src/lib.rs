//! Everything that guesses at an author's intent: doubts about valid text, hints and fixes for
//! faults, repair, and portability.
//!
//! A text is parsed, each fault is given advice (`advice`), and what is well formed is searched for
//! doubts (`doubts`). Repair applies the fixes that the advice holds, and starts again, until the text is
//! valid or no fix is left.
//!
//! ```text
//! name: Ada    the parser: a `:` in a key    advice: write `name Ada`    repair applies it
//! age 36,      valid                         doubt: a final comma        repair reports it
//! ```
//!
//! This crate is an internal part of `sdif`. Only what `sdif` re-exports is covered by its
//! compatibility promise.

mod advice;
mod cutting;
mod doubts;
mod edits;
pub mod encoding;
pub mod for_writers;
mod ignore;
mod merge_conflict;
mod other_formats;
mod portable;
mod read;
mod repair;
mod resembles;
mod review;
mod wrapping;

pub use portable::check_portability;
pub use read::{parse, parse_bytes, parse_files, parse_tolerant, parse_without_warnings};
pub use repair::{Repaired, repair};
pub use review::warnings_under;
