//! Sorting many byte strings, for the order of triples and for general use.

mod comparing;
mod keys;
mod radix;
mod ranked;
mod strings;
mod threads;

pub(crate) use comparing::sort_by_comparing;
pub(crate) use keys::Keys;
pub(crate) use radix::radix_sort;
pub use ranked::Ranked;
pub use strings::sort_strings;
