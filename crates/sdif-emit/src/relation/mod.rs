//! The relation set: its canonical order, and its owned form.

mod key;
mod order;
mod respelled;
mod set;
mod term_serde;
mod triple;

pub(crate) use order::{Names, TripleOrder};
pub use set::RelationSet;
pub use term_serde::TERM_TOKEN;
pub use triple::{Term, Triple};
