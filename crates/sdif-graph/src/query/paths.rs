//! What one predicate reaches in one or more steps.

use super::adjacency::{Adjacency, Edge};
use super::reach::Reach;
use crate::interner::Id;

pub(super) struct Paths {
    edges: Adjacency,
    /// Built when a pair of nodes is first asked about.
    reach: Option<Reach>,
    /// The last walk: its origin, and what it reached as a list and as marks.
    origin: Option<Id>,
    found: Vec<Id>,
    seen: Vec<bool>,
}

impl Paths {
    pub(super) fn new(edges: Vec<Edge>, nodes: usize) -> Self {
        Self {
            edges: Adjacency::new(edges, nodes),
            reach: None,
            origin: None,
            found: Vec::new(),
            seen: vec![false; nodes],
        }
    }

    pub(super) fn node_count(&self) -> Id {
        self.edges.node_count() as Id
    }

    pub(super) fn leads_anywhere(&self, origin: Id) -> bool {
        !self.edges.targets_of(origin).is_empty()
    }

    pub(super) fn reachable(&mut self, origin: Id) -> &[Id] {
        if self.origin != Some(origin) {
            self.origin = Some(origin);
            for &node in &self.found {
                self.seen[node as usize] = false;
            }
            self.edges.walk(origin, &mut self.seen, &mut self.found);
        }
        &self.found
    }

    pub(super) fn reaches(&mut self, origin: Id, target: Id) -> bool {
        if self.edges.targets_of(origin).binary_search(&target).is_ok() {
            return true;
        }
        let reach = self.reach.get_or_insert_with(|| Reach::new(&self.edges));
        if let Some(answer) = reach.decide(origin, target) {
            return answer;
        }
        self.reachable(origin);
        self.seen[target as usize]
    }
}
