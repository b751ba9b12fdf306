//! Joining a `p+` pattern.

use sdif_diagnostic::Draft;

use super::adjacency::Edge;
use super::join::Solver;
use super::paths::Paths;
use super::pattern::{OBJECT, Pattern, SUBJECT, Slot};
use super::rows::{Binding, Rows};
use crate::interner::Id;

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

impl Solver<'_, '_> {
    /// Joins a `p+` pattern, walking from whichever end is known.
    pub(super) fn join_path(&mut self, pattern: &Pattern, rows: &Rows) -> Result<Rows, Draft> {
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
        let filter = [None, self.fixed_nodes(predicate), None];
        for batch in self.graph.batches() {
            for terms in self.graph.scan(batch, &filter, Some).iter().flatten() {
                edges.push(Edge {
                    from: self.nodes.intern(&terms[from]),
                    to: self.nodes.intern(&terms[to]),
                });
            }
        }
        let spare = self.nodes.len() as Id;
        let start = self.end(&pattern.slots[from], spare, &mut edges, |edge| {
            &mut edge.from
        });
        let end = self.end(&pattern.slots[to], spare + 1, &mut edges, |edge| {
            &mut edge.to
        });
        let mut paths = Paths::new(edges, self.nodes.len() + 2);
        let is_round_trip = subject == object && subject.text().is_none();

        // Where any node may be the start, those that have an answer are found once for all rows.
        let mut any_origin = Vec::new();
        if let End::Free { .. } = start {
            for origin in 0..paths.node_count() {
                if paths.leads_anywhere(origin) && (!is_round_trip || paths.reaches(origin, origin))
                {
                    any_origin.push(origin);
                }
            }
        }

        // Rows with one start are made neighbours, so that each start is walked once.
        let mut order: Vec<_> = (0..rows.count).collect();
        order.sort_by_key(|&row| start.node(rows.get(row)));
        let mut joined = rows.emptied();
        for row in order {
            let row = rows.get(row);
            let known_origin = start.node(row);
            let origins = match known_origin {
                Some(_) => known_origin.as_slice(),
                None => &any_origin,
            };
            for &origin in origins {
                let target = if is_round_trip {
                    Some(origin)
                } else {
                    end.node(row)
                };
                if let Some(target) = target {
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

    /// The end that `slot` is. A fixed term may stand for several nodes, so the `spare` node takes
    /// their place, with a copy of each edge that has one of them on that `side`.
    fn end(
        &self,
        slot: &Slot,
        spare: Id,
        edges: &mut Vec<Edge>,
        side: fn(&mut Edge) -> &mut Id,
    ) -> End {
        let text = match *slot {
            Slot::Variable(variable) if self.is_bound[variable] => return End::Bound { variable },
            Slot::Variable(variable) => return End::Free { variable },
            Slot::Text(ref text) => text,
        };
        let mut is_meant = vec![false; self.nodes.len() + 2];
        for node in self.graph.nodes_called(text) {
            if let Some(id) = self.nodes.find(&node) {
                is_meant[id as usize] = true;
            }
        }
        for index in 0..edges.len() {
            let mut copy = edges[index];
            if is_meant[*side(&mut copy) as usize] {
                *side(&mut copy) = spare;
                edges.push(copy);
            }
        }
        End::Fixed(spare)
    }
}
