//! Partial answers to a query.

use sdif_diagnostic::{Code, Draft};

use crate::interner::Id;

/// Stands in for the value of a variable that has none yet.
pub(super) const UNBOUND: Id = Id::MAX;

/// A variable, by its index, and the value that it gets.
#[derive(Clone, Copy)]
pub(super) struct Binding {
    pub(super) variable: usize,
    pub(super) value: Id,
}

/// Rows with a place for every variable. A variable has a value in all rows or in none.
pub(super) struct Rows {
    /// One row after another.
    pub(super) values: Vec<Id>,
    pub(super) count: usize,
    width: usize,
    most_values: usize,
}

impl Rows {
    /// Where a query starts: one row, in which nothing is bound.
    pub(super) fn start(variables: usize, most_values: usize) -> Self {
        Self {
            values: vec![UNBOUND; variables],
            count: 1,
            width: variables,
            most_values,
        }
    }

    /// No rows, with the same variables and limit.
    pub(super) fn emptied(&self) -> Self {
        Self {
            values: Vec::new(),
            count: 0,
            ..*self
        }
    }

    pub(super) fn get(&self, row: usize) -> &[Id] {
        &self.values[row * self.width..][..self.width]
    }

    /// Adds a copy of `row`, with `bindings` filled in.
    pub(super) fn push(&mut self, row: &[Id], bindings: &[Option<Binding>]) -> Result<(), Draft> {
        // With no variables, a row still counts as one value.
        if (self.count + 1) * self.width.max(1) > self.most_values {
            let what = "the number of values in the answer";
            let refusal = Draft::over_limit(
                Code::PolicyTableRowCount,
                what,
                self.most_values,
                "max-rows",
            );
            return Err(refusal.hint("give the patterns a shared variable, or more fixed terms"));
        }
        let start = self.values.len();
        self.values.extend(row);
        for binding in bindings.iter().flatten() {
            self.values[start + binding.variable] = binding.value;
        }
        self.count += 1;
        Ok(())
    }
}
