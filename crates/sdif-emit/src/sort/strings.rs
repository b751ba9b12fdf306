//! The general string sort.

use super::{Key, Ranked, radix_sort};

/// The indices of `count` strings, in the order of the strings' bytes.
pub fn sort_strings<'k>(count: usize, string_at: impl Fn(usize) -> &'k str + Sync) -> Vec<Ranked> {
    let mut items: Vec<_> = (0..count).map(Ranked::new).collect();
    let key_of = |index| Key::bare(string_at(index).as_bytes());
    let no_prefetch = |_: &[Ranked]| {};
    radix_sort(&mut items, &key_of, no_prefetch);
    items
}
