//! Hash joins, one pattern at a time. The rows so far are indexed, and the triples scanned once.

use foldhash::HashMap;
use sdif_diagnostic::Draft;
use sdif_parser::syntax::Syntax;
use sdif_parser::{Document, parallel};

use super::paths::{Edge, Paths};
use super::pattern::{OBJECT, PREDICATE, Pattern, SUBJECT, Slot};
use super::rows::{Binding, Rows, UNBOUND};
use crate::interner::{Id, Interner};

/// The triples that one thread takes at a time.
const PART_TRIPLES: usize = 1 << 16;

/// Every way to match all the patterns, in no order and perhaps with repeats.
pub(super) struct Solution {
    pub(super) rows: Rows,
    /// The text of each value in `rows`.
    pub(super) texts: Interner,
}

pub(super) fn solve(
    doc: &Document<'_>,
    mut patterns: Vec<Pattern>,
    variables: usize,
) -> Result<Solution, Draft> {
    let mut solver = Solver {
        doc,
        texts: Interner::default(),
        is_bound: vec![false; variables],
    };
    let mut rows = Rows::start(variables, Syntax::of(doc).limits().max_rows);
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
    Ok(Solution {
        rows,
        texts: solver.texts,
    })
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

/// A triple that fits a pattern, and the last of the rows that it agrees with.
struct Match {
    triple: usize,
    last_row: usize,
}

/// One end of a `p+` pattern.
#[derive(Clone, Copy)]
enum End {
    Fixed(Id),
    Bound { variable: usize },
    Free { variable: usize },
}

impl End {
    /// The node that this end must be, for `row`.
    fn node(self, row: &[Id]) -> Option<Id> {
        match self {
            Self::Fixed(node) => Some(node),
            Self::Bound { variable } => Some(row[variable]),
            Self::Free { .. } => None,
        }
    }

    fn bind(self, value: Id) -> Option<Binding> {
        match self {
            Self::Free { variable } => Some(Binding { variable, value }),
            _ => None,
        }
    }
}

struct Solver<'d> {
    doc: &'d Document<'d>,
    texts: Interner,
    /// For each variable, whether a pattern that is already joined has it.
    is_bound: Vec<bool>,
}

impl Solver<'_> {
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

    fn is_known(&self, slot: &Slot) -> bool {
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

    /// What `pick` makes of each triple that has the `fixed` terms, given its index and its terms.
    /// The work is done on several threads, and the results come in source order.
    fn scan<T: Send>(
        &self,
        fixed: [Option<&str>; 3],
        pick: impl Fn(usize, [&str; 3]) -> Option<T> + Sync,
    ) -> Vec<Vec<T>> {
        let syntax = Syntax::of(self.doc);
        let count = self.doc.relations().len();
        let fits = |place: usize, term: &str| fixed[place].is_none_or(|text| text == term);
        let starts = (0..count).step_by(PART_TRIPLES).collect();
        parallel::map(starts, |start: usize| {
            let mut picked = Vec::new();
            for index in start..count.min(start + PART_TRIPLES) {
                let triple = syntax.triple(index);
                // The predicate rules out most triples, before their other terms are decoded.
                let predicate = triple.predicate().text();
                if !fits(PREDICATE, &predicate) {
                    continue;
                }
                let subject = triple.subject().text();
                let object = triple.object().text();
                if fits(SUBJECT, &subject)
                    && fits(OBJECT, &object)
                    && let Some(result) = pick(index, [&subject, &predicate, &object])
                {
                    picked.push(result);
                }
            }
            picked
        })
    }

    fn intern_term(&mut self, triple: usize, place: usize) -> Id {
        let triple = Syntax::of(self.doc).triple(triple);
        let term = match place {
            SUBJECT => triple.subject(),
            PREDICATE => triple.predicate(),
            _ => triple.object(),
        };
        self.texts.intern(&term.text())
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

        let matches = self.scan(slots.map(Slot::text), |triple, terms| {
            let mut key = [UNBOUND; 3];
            for place in [SUBJECT, PREDICATE, OBJECT] {
                if bound[place].is_some() {
                    key[place] = self.texts.find(terms[place])?;
                }
            }
            let last_row = *index.last_with_key.get(&key)?;
            for &[first, second] in &equal_places {
                if terms[first] != terms[second] {
                    return None;
                }
            }
            Some(Match { triple, last_row })
        });

        let mut joined = rows.emptied();
        for Match { triple, last_row } in matches.into_iter().flatten() {
            let mut bindings = [None; 3];
            for place in [SUBJECT, PREDICATE, OBJECT] {
                if let Some(variable) = free[place] {
                    let value = self.intern_term(triple, place);
                    bindings[place] = Some(Binding { variable, value });
                }
            }
            let mut next_row = Some(last_row);
            while let Some(row) = next_row {
                joined.push(rows.get(row), &bindings)?;
                next_row = index.previous_with_key[row];
            }
        }
        Ok(joined)
    }

    fn end(&mut self, slot: &Slot) -> End {
        match *slot {
            Slot::Text(ref text) => End::Fixed(self.texts.intern(text)),
            Slot::Variable(variable) if self.is_bound[variable] => End::Bound { variable },
            Slot::Variable(variable) => End::Free { variable },
        }
    }

    /// Joins a `p+` pattern, walking from whichever end is known.
    fn join_path(&mut self, pattern: &Pattern, rows: &Rows) -> Result<Rows, Draft> {
        let [subject, predicate, object] = &pattern.slots;
        let only_object_is_known = self.is_known(object) && !self.is_known(subject);
        let only_object_is_fixed = object.text().is_some() && subject.text().is_none();
        let is_backward = only_object_is_known || only_object_is_fixed;
        let (from, to) = if is_backward {
            (OBJECT, SUBJECT)
        } else {
            (SUBJECT, OBJECT)
        };

        let mut edges = Vec::new();
        let steps = self.scan([None, predicate.text(), None], |triple, _| Some(triple));
        for triple in steps.into_iter().flatten() {
            edges.push(Edge {
                from: self.intern_term(triple, from),
                to: self.intern_term(triple, to),
            });
        }
        let start = self.end(&pattern.slots[from]);
        let end = self.end(&pattern.slots[to]);
        let mut paths = Paths::new(edges, self.texts.len());
        let is_on_cycle = if subject == object {
            Some(paths.on_cycles())
        } else {
            None
        };

        // Rows with one start are made neighbours, so that each start is walked once.
        let mut order: Vec<_> = (0..rows.count).collect();
        order.sort_by_key(|&row| start.node(rows.get(row)));
        let mut joined = rows.emptied();
        for row in order {
            let row = rows.get(row);
            let origins = match start.node(row) {
                Some(origin) => origin..origin + 1,
                None => 0..paths.node_count(),
            };
            for origin in origins {
                if let Some(is_on_cycle) = &is_on_cycle {
                    if is_on_cycle[origin as usize] {
                        joined.push(row, &[start.bind(origin)])?;
                    }
                } else if let Some(target) = end.node(row) {
                    if paths.reaches(origin, target) {
                        joined.push(row, &[start.bind(origin)])?;
                    }
                } else {
                    for &target in paths.reachable(origin) {
                        joined.push(row, &[start.bind(origin), end.bind(target)])?;
                    }
                }
            }
        }
        Ok(joined)
    }
}
