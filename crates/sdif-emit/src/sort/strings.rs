//! The general string sort.

use std::marker::PhantomData;

use super::{Keys, Ranked, radix_sort};

/// The indices of `count` strings, in the order of the strings' bytes.
pub fn sort_strings<'k>(count: usize, string_at: impl Fn(usize) -> &'k str + Sync) -> Vec<Ranked> {
    let mut items: Vec<_> = (0..count).map(Ranked::new).collect();
    let keys = Strings {
        string_at,
        strings: PhantomData,
    };
    radix_sort(&mut items, &keys);
    items
}

struct Strings<'k, F> {
    string_at: F,
    strings: PhantomData<&'k str>,
}

impl<'k, F: Fn(usize) -> &'k str + Sync> Keys for Strings<'k, F> {
    const PARTS: usize = 1;

    #[inline]
    fn part(&self, index: usize, _part: usize) -> &[u8] {
        (self.string_at)(index).as_bytes()
    }
}
