//! Hash joins, one pattern at a time. The rows so far are indexed, and the triples scanned once.

use foldhash::{HashMap, HashSet};
use sdif_diagnostic::Draft;

use super::graph::Graph;
use super::nodes::Nodes;
use super::pattern::{OBJECT, PREDICATE, Pattern, SUBJECT, Slot};
use super::rows::{Binding, Rows, UNBOUND};
use crate::interner::{Id, Interner};

/// Every way to match all the patterns, in no order.
pub(super) struct Solution {
    pub(super) rows: Rows,
    /// The text of each value in `rows`.
    pub(super) texts: Interner,
}

pub(super) fn solve(
    graph: &Graph<'_>,
    mut patterns: Vec<Pattern>,
    variables: usize,
    most_values: usize,
) -> Result<Solution, Draft> {
    let mut solver = Solver {
        graph,
        nodes: Nodes::default(),
        is_bound: vec![false; variables],
    };
    let mut rows = Rows::start(variables, most_values);
    while rows.count > 0 && !patterns.is_empty() {
        let pattern = patterns.remove(solver.most_selective(&patterns));
        rows = if pattern.is_path {
            solver.join_path(&pattern, &rows)?
        } else {
            solver.join(&pattern, &rows)?
        };
        for slot in &pattern.slots {
            if let Slot::Variable(variable) = slot {
                solver.is_bound[*variable] = true;
            }
        }
    }
    let texts = solver.nodes.spell(&mut rows.values);
    Ok(Solution { rows, texts })
}

/// Greater for a pattern that is likely to add fewer rows. Earlier fields count for more.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Selectivity {
    /// How many of the subject and the object are fixed or bound.
    known_ends: usize,
    shares_a_variable: bool,
    is_one_step: bool,
    has_known_predicate: bool,
}

/// The rows so far, by their values for the bound variables of a pattern.
///
/// The rows with one key form a chain, from the last of them back to the first.
struct RowIndex {
    /// A key has a value for each place of the pattern, which is `UNBOUND` if no row decides it.
    last_with_key: HashMap<[Id; 3], usize>,
    previous_with_key: Vec<Option<usize>>,
}

impl RowIndex {
    fn new(rows: &Rows, bound: [Option<usize>; 3]) -> Self {
        let mut last_with_key = HashMap::with_capacity_and_hasher(rows.count, Default::default());
        let mut previous_with_key = Vec::with_capacity(rows.count);
        for row in 0..rows.count {
            let key = bound.map(|variable| match variable {
                Some(variable) => rows.get(row)[variable],
                None => UNBOUND,
            });
            previous_with_key.push(last_with_key.insert(key, row));
        }
        Self {
            last_with_key,
            previous_with_key,
        }
    }
}

pub(super) struct Solver<'g, 'd> {
    pub(super) graph: &'g Graph<'d>,
    pub(super) nodes: Nodes<'d>,
    /// For each variable, whether a pattern that is already joined has it.
    pub(super) is_bound: Vec<bool>,
}

impl Solver<'_, '_> {
    fn free_variable(&self, slot: &Slot) -> Option<usize> {
        match slot {
            Slot::Variable(variable) if !self.is_bound[*variable] => Some(*variable),
            _ => None,
        }
    }

    fn bound_variable(&self, slot: &Slot) -> Option<usize> {
        match slot {
            Slot::Variable(variable) if self.is_bound[*variable] => Some(*variable),
            _ => None,
        }
    }

    pub(super) fn is_known(&self, slot: &Slot) -> bool {
        self.free_variable(slot).is_none()
    }

    fn selectivity(&self, pattern: &Pattern) -> Selectivity {
        let [subject, predicate, object] = &pattern.slots;
        Selectivity {
            known_ends: usize::from(self.is_known(subject)) + usize::from(self.is_known(object)),
            shares_a_variable: pattern
                .slots
                .iter()
                .any(|slot| self.bound_variable(slot).is_some()),
            is_one_step: !pattern.is_path,
            has_known_predicate: self.is_known(predicate),
        }
    }

    /// The index of the pattern to join next. Of equals, it is the first.
    fn most_selective(&self, patterns: &[Pattern]) -> usize {
        let mut best = 0;
        for (index, pattern) in patterns.iter().enumerate() {
            if self.selectivity(pattern) > self.selectivity(&patterns[best]) {
                best = index;
            }
        }
        best
    }

    /// The nodes that `slot` allows, if it is no variable.
    pub(super) fn fixed_nodes(&self, slot: &Slot) -> Option<Vec<String>> {
        Some(self.graph.nodes_called(slot.text()?))
    }

    /// Joins a pattern that matches single triples.
    fn join(&mut self, pattern: &Pattern, rows: &Rows) -> Result<Rows, Draft> {
        let slots = pattern.slots.each_ref();
        let bound = slots.map(|slot| self.bound_variable(slot));
        let free = slots.map(|slot| self.free_variable(slot));
        let index = RowIndex::new(rows, bound);
        // A new variable that stands twice, as in `?x likes ?x`, needs the same term twice.
        let mut equal_places = vec![[SUBJECT, PREDICATE], [SUBJECT, OBJECT], [PREDICATE, OBJECT]];
        equal_places
            .retain(|&[first, second]| free[first].is_some() && free[first] == free[second]);

        let filter = slots.map(|slot| self.fixed_nodes(slot));

        let mut joined = rows.emptied();
        // A repeated triple counts once, or each further pattern would multiply its rows.
        let mut seen = HashSet::default();
        for batch in self.graph.batches() {
            let matches = self.graph.scan(batch, &filter, |terms| {
                let mut key = [UNBOUND; 3];
                for place in [SUBJECT, PREDICATE, OBJECT] {
                    if bound[place].is_some() {
                        key[place] = self.nodes.find(terms[place].node())?;
                    }
                }
                let last_row = *index.last_with_key.get(&key)?;
                for &[first, second] in &equal_places {
                    if terms[first].node() != terms[second].node() {
                        return None;
                    }
                }
                Some((terms, last_row))
            });
            for (terms, last_row) in matches.iter().flatten() {
                let mut values = [UNBOUND; 3];
                let mut bindings = [None; 3];
                for place in [SUBJECT, PREDICATE, OBJECT] {
                    if let Some(variable) = free[place] {
                        let value = self.nodes.intern(&terms[place]);
                        values[place] = value;
                        bindings[place] = Some(Binding { variable, value });
                    }
                }
                if !seen.insert((*last_row, values)) {
                    continue;
                }
                let mut next_row = Some(*last_row);
                while let Some(row) = next_row {
                    joined.push(rows.get(row), &bindings)?;
                    next_row = index.previous_with_key[row];
                }
            }
        }
        Ok(joined)
    }
}
