//! Whether one node leads to another, mostly without a walk.
//!
//! A walk for each of many pairs is quadratic on a long chain. So the graph's cycles are shrunk to
//! single nodes, and what is left is numbered by one depth-first walk in each direction. The
//! numbers decide every pair of a chain, a ring or a tree, and most pairs of other graphs.

use super::adjacency::{Adjacency, Edge};
use crate::interner::Id;

/// The place of a node in a depth-first walk's finishing order, and two bounds below it.
#[derive(Clone, Copy, Default)]
struct Numbers {
    place: Id,
    /// The node leads to every node from here up to its own place.
    all_from: Id,
    /// The node leads to none before this.
    none_before: Id,
}

impl Numbers {
    /// Those of each node of `graph`, which has no cycles.
    fn of_each(graph: &Adjacency, roots: impl Iterator<Item = Id>) -> Vec<Self> {
        let mut all = vec![Self::default(); graph.node_count()];
        for (place, finished) in (0..).zip(graph.depth_first(roots)) {
            let mut none_before = finished.first_below;
            for &target in graph.targets_of(finished.node) {
                none_before = none_before.min(all[target as usize].none_before);
            }
            all[finished.node as usize] = Self {
                place,
                all_from: finished.first_below,
                none_before,
            };
        }
        all
    }

    fn leads_to(self, other: Self) -> Option<bool> {
        if other.place > self.place || other.none_before < self.none_before {
            Some(false)
        } else if other.place >= self.all_from {
            Some(true)
        } else {
            None
        }
    }
}

pub(super) struct Reach {
    /// For each node, the number of its group: the nodes that all lead to one another.
    group_of: Vec<Id>,
    /// For each group, whether it holds a cycle.
    is_cyclic: Vec<bool>,
    forward: Vec<Numbers>,
    backward: Vec<Numbers>,
}

impl Reach {
    pub(super) fn new(edges: &Adjacency) -> Self {
        let nodes = 0..edges.node_count() as Id;
        // This is Kosaraju's algorithm. It finds each group before those that it leads to.
        let reversed = edges.reversed();
        let mut is_placed = vec![false; edges.node_count()];
        let mut group_of = vec![0; edges.node_count()];
        let mut is_cyclic = Vec::new();
        let mut members = Vec::new();
        for finished in edges.depth_first(nodes.clone()).into_iter().rev() {
            let root = finished.node;
            if is_placed[root as usize] {
                continue;
            }
            // The walk finds the root itself only by way of a cycle.
            reversed.walk(root, &mut is_placed, &mut members);
            is_placed[root as usize] = true;
            for &node in members.iter().chain([&root]) {
                group_of[node as usize] = is_cyclic.len() as Id;
            }
            is_cyclic.push(!members.is_empty());
        }

        let mut between_groups = Vec::new();
        for node in nodes {
            for &target in edges.targets_of(node) {
                let (from, to) = (group_of[node as usize], group_of[target as usize]);
                if from != to {
                    between_groups.push(Edge { from, to });
                }
            }
        }
        let between_groups = Adjacency::new(between_groups, is_cyclic.len());
        let groups = 0..is_cyclic.len() as Id;
        Self {
            group_of,
            is_cyclic,
            forward: Numbers::of_each(&between_groups, groups.clone()),
            backward: Numbers::of_each(&between_groups.reversed(), groups.rev()),
        }
    }

    /// Whether `from` leads to `to` in one or more steps, or `None` if only a walk can tell.
    pub(super) fn decide(&self, from: Id, to: Id) -> Option<bool> {
        let from = self.group_of[from as usize] as usize;
        let to = self.group_of[to as usize] as usize;
        if from == to {
            return Some(self.is_cyclic[from]);
        }
        let forward = self.forward[from].leads_to(self.forward[to]);
        forward.or_else(|| self.backward[to].leads_to(self.backward[from]))
    }
}
