//! The answers to a query.

use std::fmt;

use sdif_diagnostic::Diagnostics;

use super::join::Solution;
use super::rows::Rows;
use crate::interner::{Id, Interner};

/// The distinct answers to a query, sorted by their bytes.
pub struct Answers {
    variables: Vec<String>,
    texts: Interner,
    /// One row after another, each with a value for every variable.
    values: Vec<Id>,
    /// The rows, in order. Without variables there is one if the patterns match.
    order: Vec<usize>,
    warnings: Diagnostics,
}

impl Answers {
    pub(super) fn new(variables: Vec<String>, solution: Solution, warnings: Diagnostics) -> Self {
        let Solution { rows, texts } = solution;
        Self {
            variables,
            order: sorted_distinct(&rows, &texts),
            texts,
            values: rows.values,
            warnings,
        }
    }

    /// Why there may be fewer answers than were meant: a predicate that no triple has, or rows that
    /// have no key.
    pub fn warnings(&self) -> &Diagnostics {
        &self.warnings
    }

    /// The variables' names without their `?`, in the order that they first appear.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The number of answers.
    pub fn len(&self) -> usize {
        self.order.len()
    }

    /// Whether nothing matched.
    pub fn is_empty(&self) -> bool {
        self.order.is_empty()
    }

    /// Each answer, as the text of each variable's term.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = impl Iterator<Item = &str>> {
        let width = self.variables.len();
        self.order.iter().map(move |row| {
            self.values[row * width..][..width]
                .iter()
                .map(|&id| self.texts.get(id))
        })
    }
}

impl fmt::Debug for Answers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut list = f.debug_list();
        for row in self.rows() {
            let bindings: Vec<_> = self.variables.iter().zip(row).collect();
            list.entry(&bindings);
        }
        list.finish()
    }
}

/// The indices of the distinct rows, sorted by their texts.
fn sorted_distinct(rows: &Rows, texts: &Interner) -> Vec<usize> {
    struct RankedAnswer {
        /// The ranks of the first two values. They decide nearly every comparison, and sort fast as
        /// one integer.
        head: u64,
        row: usize,
    }
    let ranks = texts.ranks();
    let ranks_of = |row: usize| rows.get(row).iter().map(|&id| ranks[id as usize]);
    let mut entries = Vec::with_capacity(rows.count);
    for row in 0..rows.count {
        let mut head = 0;
        for rank in ranks_of(row).take(2) {
            head = (head << 32) | u64::from(rank);
        }
        entries.push(RankedAnswer { head, row });
    }
    entries.sort_unstable_by(|a, b| {
        let by_head = a.head.cmp(&b.head);
        by_head.then_with(|| ranks_of(a.row).cmp(ranks_of(b.row)))
    });
    entries.dedup_by(|a, b| a.head == b.head && rows.get(a.row) == rows.get(b.row));
    entries.into_iter().map(|entry| entry.row).collect()
}
