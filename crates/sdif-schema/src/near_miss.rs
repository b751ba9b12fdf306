//! Looking for misspelt names, with a bound on the work for one document.

use std::cell::Cell;

use sdif_diagnostic::suggest::closest;

/// Each wrong name is compared with each right one, so it is their product that is bounded.
const COMPARISONS: usize = 1_000_000;

pub(crate) struct NearMisses {
    comparisons_left: Cell<usize>,
}

impl NearMisses {
    pub(crate) fn new() -> Self {
        Self {
            comparisons_left: Cell::new(COMPARISONS),
        }
    }

    /// As many of `candidates` as may still be looked at. Each that is taken counts.
    fn limited<'a>(
        &self,
        candidates: impl IntoIterator<Item = &'a str>,
    ) -> impl Iterator<Item = &'a str> {
        candidates.into_iter().take_while(|_| {
            let left = self.comparisons_left.get();
            self.comparisons_left.set(left.saturating_sub(1));
            left > 0
        })
    }

    /// The candidate that `name` most likely misspells, of those that pass `could_be_meant`.
    pub(crate) fn find<'a>(
        &self,
        name: &str,
        candidates: impl IntoIterator<Item = &'a str>,
        could_be_meant: impl Fn(&str) -> bool,
    ) -> Option<&'a str> {
        closest(
            name,
            self.limited(candidates).filter(|each| could_be_meant(each)),
        )
    }

    /// The first of the dotted `paths` that differs from `path` by one misspelt part.
    ///
    /// Parts are compared on their own, or `tasks.to` would be a near miss of `tasks.id`.
    pub(crate) fn find_path<'a>(&self, path: &str, paths: &'a [String]) -> Option<&'a str> {
        let mut candidates = self.limited(paths.iter().map(String::as_str));
        candidates.find(|candidate| differs_by_a_slip(path, candidate))
    }
}

fn differs_by_a_slip(path: &str, candidate: &str) -> bool {
    // This bounds the work of one comparison.
    const LONGEST: usize = 256;
    if path.len() > LONGEST || candidate.len() > LONGEST {
        return false;
    }
    if path.split('.').count() != candidate.split('.').count() {
        return false;
    }
    let pairs = path.split('.').zip(candidate.split('.'));
    let mut differing = pairs.filter(|(part, other)| part != other);
    match (differing.next(), differing.next()) {
        (Some((part, other)), None) => closest(part, [other]).is_some(),
        _ => false,
    }
}
