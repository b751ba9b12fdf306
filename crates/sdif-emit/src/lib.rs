//! A document as SDIF text: canonical bytes and their hash, formatted source, and the AI view.
//!
//! There are two walks. `emitter` goes in canonical order, for canonical form and the AI view; `format`
//! goes in source order, and carries comments along. Both sort triples with `relation`, and lay out
//! each line with [`LineWriter`].
//!
//! ```text
//! source         format         canonical form
//! b  2 # why     b 2 # why      a 1
//! a  1           a 1            b 2
//! ```
//!
//! This crate is an internal part of `sdif`. Only what `sdif` re-exports is covered by its
//! compatibility promise.

mod ai;
mod canonical;
mod emitter;
mod format;
mod line_writer;
mod output;
mod relation;
mod savings;
mod sort;

pub use ai::AiView;
pub use canonical::{Canonical, canonicalize, hash, hash_bytes, without_rows};
pub use emitter::sorted_rows;
pub use format::{format, format_to, is_formatted};
pub use line_writer::{LineWriter, Spelled};
pub use relation::{RelationSet, Term, Triple, value_gives_term, watch_for_rebuilt_triples};
pub use sort::{Ranked, sort_strings};
