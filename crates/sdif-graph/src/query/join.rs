//! Hash joins, one pattern at a time. The rows so far are indexed, and the triples scanned once.

use std::iter::Flatten;
use std::vec;

use foldhash::HashMap;
use sdif_diagnostic::{Code, Draft};
use sdif_parser::syntax::Syntax;
use sdif_parser::{Document, parallel};

use super::paths::Paths;
use super::pattern::{Pattern, Slot};
use crate::interner::{Id, Interner, Strings};

/// The triples that one thread takes at a time.
const PART: usize = 1 << 16;
const UNBOUND: Id = Id::MAX;

/// Partial answers. A variable has a value in all rows or in none.
pub(super) struct Rows {
    pub(super) values: Vec<Id>,
    pub(super) count: usize,
    width: usize,
    most_values: usize,
}

impl Rows {
    pub(super) fn get(&self, row: usize) -> &[Id] {
        &self.values[row * self.width..][..self.width]
    }

    fn emptied(&self) -> Self {
        Self {
            values: Vec::new(),
            count: 0,
            ..*self
        }
    }

    /// Adds `row`, with each variable of `bindings` set to its value.
    fn push(
        &mut self,
        row: &[Id],
        bindings: impl IntoIterator<Item = (usize, Id)>,
    ) -> Result<(), Draft> {
        if self.values.len() + self.width > self.most_values {
            let refusal = Draft::over_limit(
                Code::PolicyTableRowCount,
                "the number of values in the answer",
                self.most_values,
                "max-rows",
            );
            return Err(refusal.hint("give the patterns a shared variable, or more fixed terms"));
        }
        let start = self.values.len();
        self.values.extend(row);
        bindings
            .into_iter()
            .for_each(|(variable, value)| self.values[start + variable] = value);
        self.count += 1;
        Ok(())
    }
}

struct Solver<'d> {
    doc: &'d Document<'d>,
    texts: Interner,
    is_bound: Vec<bool>,
}

pub(super) fn solve(
    doc: &Document<'_>,
    mut patterns: Vec<Pattern>,
    width: usize,
) -> Result<(Strings, Rows), Draft> {
    let mut solver = Solver {
        doc,
        texts: Interner::default(),
        is_bound: vec![false; width],
    };
    let mut rows = Rows {
        values: vec![UNBOUND; width],
        count: 1,
        width,
        most_values: Syntax::of(doc).limits().max_rows,
    };
    while let Some(next) = (0..patterns.len())
        .rev()
        .max_by_key(|&index| solver.promise(&patterns[index]))
        .filter(|_| rows.count > 0)
    {
        let pattern = patterns.remove(next);
        rows = if pattern.is_path {
            solver.follow(&pattern, &rows)?
        } else {
            solver.join(&pattern, &rows)?
        };
        for slot in &pattern.slots {
            if let Slot::Variable(variable) = slot {
                solver.is_bound[*variable] = true;
            }
        }
    }
    Ok((solver.texts.into_strings(), rows))
}

impl Solver<'_> {
    fn free(&self, slot: &Slot) -> Option<usize> {
        match slot {
            Slot::Variable(variable) if !self.is_bound[*variable] => Some(*variable),
            _ => None,
        }
    }

    fn bound(&self, slot: &Slot) -> Option<usize> {
        match slot {
            Slot::Variable(variable) if self.is_bound[*variable] => Some(*variable),
            _ => None,
        }
    }

    /// Higher for a pattern that will add fewer rows.
    fn promise(&self, pattern: &Pattern) -> (usize, bool, bool, bool) {
        let known = pattern
            .slots
            .each_ref()
            .map(|slot| self.free(slot).is_none());
        (
            usize::from(known[0]) + usize::from(known[2]),
            pattern.slots.iter().any(|slot| self.bound(slot).is_some()),
            !pattern.is_path,
            known[1],
        )
    }

    /// `look` at each triple whose fixed terms are those of `slots`, on several threads.
    fn scan<T: Send>(
        &self,
        slots: [Option<&Slot>; 3],
        look: impl Fn(usize, [&str; 3]) -> Option<T> + Sync,
    ) -> Flatten<vec::IntoIter<Vec<T>>> {
        let (syntax, count) = (Syntax::of(self.doc), self.doc.relations().len());
        let fixed = slots.map(|slot| {
            if let Some(Slot::Text(text)) = slot {
                Some(text.as_str())
            } else {
                None
            }
        });
        let one = |index| {
            let triple = syntax.triple(index);
            let predicate = Some(triple.predicate().text())
                .filter(|text| fixed[1].is_none_or(|fixed| fixed == text))?;
            let terms = [
                &*triple.subject().text(),
                &predicate,
                &triple.object().text(),
            ];
            terms
                .iter()
                .zip(fixed)
                .all(|(term, fixed)| fixed.is_none_or(|fixed| fixed == *term))
                .then(|| look(index, terms))?
        };
        let starts = (0..count).step_by(PART).collect();
        parallel::map(starts, |start| {
            (start..count.min(start + PART))
                .filter_map(one)
                .collect::<Vec<_>>()
        })
        .into_iter()
        .flatten()
    }

    fn term(&mut self, triple: usize, position: usize) -> Id {
        let triple = Syntax::of(self.doc).triple(triple);
        self.texts
            .intern(&[triple.subject(), triple.predicate(), triple.object()][position].text())
    }

    fn join(&mut self, pattern: &Pattern, rows: &Rows) -> Result<Rows, Draft> {
        let slots = pattern.slots.each_ref();
        let (bound, free) = (
            slots.map(|slot| self.bound(slot)),
            slots.map(|slot| self.free(slot)),
        );
        // The rows with one key form a chain, from the last of them.
        let mut last_with = HashMap::with_capacity_and_hasher(rows.count, Default::default());
        let key_of = |row| {
            bound.map(|variable| variable.map_or(UNBOUND, |variable| rows.get(row)[variable]))
        };
        let earlier: Vec<_> = (0..rows.count)
            .map(|row| last_with.insert(key_of(row), row))
            .collect();
        let twins: Vec<_> = [(0, 1), (0, 2), (1, 2)]
            .into_iter()
            .filter(|&(a, b)| free[a].is_some() && free[a] == free[b])
            .collect();
        let matches = self.scan(slots.map(Some), |triple, terms| {
            let id = |position: usize| {
                bound[position].map_or(Some(UNBOUND), |_| self.texts.find(terms[position]))
            };
            let last = *last_with.get(&[id(0)?, id(1)?, id(2)?])?;
            twins
                .iter()
                .all(|&(a, b)| terms[a] == terms[b])
                .then_some((triple, last))
        });
        let mut joined = rows.emptied();
        for (triple, last) in matches {
            let bindings = [0, 1, 2].map(|position| {
                free[position].map(|variable| (variable, self.term(triple, position)))
            });
            for row in std::iter::successors(Some(last), |&row| earlier[row]) {
                joined.push(rows.get(row), bindings.into_iter().flatten())?;
            }
        }
        Ok(joined)
    }

    /// Joins a `p+` pattern, walking from whichever end is known.
    fn follow(&mut self, pattern: &Pattern, rows: &Rows) -> Result<Rows, Draft> {
        let [subject, predicate, object] = &pattern.slots;
        let is_backward = (self.free(subject).is_some() && self.free(object).is_none())
            || matches!((subject, object), (Slot::Variable(_), Slot::Text(_)));
        let (start, end, from, to) = if is_backward {
            (object, subject, 2, 0)
        } else {
            (subject, object, 0, 2)
        };
        let steps = self.scan([None, Some(predicate), None], |triple, _| Some(triple));
        let edges = steps
            .map(|triple| (self.term(triple, from), self.term(triple, to)))
            .collect();
        let fixed = [start, end].map(|slot| {
            if let Slot::Text(text) = slot {
                Some(self.texts.intern(text))
            } else {
                None
            }
        });
        let mut paths = Paths::new(edges, self.texts.strings().len());
        let known = |row: usize, side: usize| {
            fixed[side].or(self
                .bound([start, end][side])
                .map(|variable| rows.get(row)[variable]))
        };

        let mut joined = rows.emptied();
        let on_cycles = (start == end).then(|| paths.on_cycles());
        // Rows with one start are neighbours, so that each start is walked once.
        let mut order: Vec<_> = (0..rows.count).collect();
        order.sort_by_key(|&row| known(row, 0));
        for row in order {
            for origin in known(row, 0).map_or(0..paths.node_count(), |origin| origin..origin + 1) {
                let mut push = |target| {
                    joined.push(
                        rows.get(row),
                        [
                            self.free(start).zip(Some(origin)),
                            self.free(end).zip(Some(target)),
                        ]
                        .into_iter()
                        .flatten(),
                    )
                };
                match (&on_cycles, known(row, 1)) {
                    (Some(on_cycles), _) => on_cycles[origin as usize]
                        .then(|| push(origin))
                        .transpose()
                        .map(drop)?,
                    (None, Some(target)) => paths
                        .reaches(origin, target)
                        .then(|| push(target))
                        .transpose()
                        .map(drop)?,
                    (None, None) => paths.reachable(origin).iter().copied().try_for_each(push)?,
                }
            }
        }
        Ok(joined)
    }
}
