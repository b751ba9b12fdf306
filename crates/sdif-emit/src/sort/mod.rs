//! Sorting many byte strings, for the order of triples and for general use.

mod comparing;
mod key;
mod radix;
mod ranked;
mod strings;
mod threads;

pub(crate) use comparing::sort_by_comparing;
pub(crate) use key::Key;
pub(crate) use radix::radix_sort;
pub use ranked::Ranked;
pub use strings::sort_strings;
