//! Quads with their own numbers for terms, on the way into a dataset.

use crate::dataset::Quad;
use crate::interner::Interner;
use crate::strings::{BATCH_LEN, Strings};

/// Quads in any order. Both they and their terms may repeat.
#[derive(Default)]
pub(crate) struct Batch {
    pub(crate) terms: Strings,
    pub(crate) quads: Vec<Quad>,
}

impl Batch {
    /// Whether a larger batch would be no faster to move.
    pub(crate) fn is_full(&self) -> bool {
        self.terms.len() >= BATCH_LEN
    }

    /// Adds the quads to `quads`, with the numbers that `terms` gives, and empties the batch.
    pub(crate) fn move_to(&mut self, terms: &mut Interner, quads: &mut Vec<Quad>) {
        let new_ids = terms.intern_all(&self.terms);
        for quad in &mut self.quads {
            quad.renumber(&new_ids);
        }
        quads.append(&mut self.quads);
        self.terms.clear();
    }
}
