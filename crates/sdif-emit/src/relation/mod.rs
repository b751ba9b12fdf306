//! The relation set: its canonical order, and its owned form.

mod key;
mod order;
mod respelled;
mod set;
mod term_serde;
mod triple;

pub(crate) use order::{Names, TripleOrder};
pub use set::RelationSet;
pub use term_serde::{value_gives_term, watch_for_rebuilt_triples};
pub use triple::{Term, Triple};
