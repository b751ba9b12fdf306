//! The edges of one predicate. Walks over them keep their own stacks, and end on cycles.

use crate::interner::Id;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Edge {
    pub(super) from: Id,
    pub(super) to: Id,
}

/// The edges of a graph, by the node that they leave.
pub(super) struct Adjacency {
    /// Node `n` leads to `targets[starts[n]..starts[n + 1]]`, which are sorted.
    starts: Vec<usize>,
    targets: Vec<Id>,
}

impl Adjacency {
    pub(super) fn new(mut edges: Vec<Edge>, nodes: usize) -> Self {
        edges.sort_unstable();
        edges.dedup();
        let mut starts = vec![0; nodes + 1];
        for edge in &edges {
            starts[edge.from as usize + 1] += 1;
        }
        for node in 0..nodes {
            starts[node + 1] += starts[node];
        }
        let targets = edges.into_iter().map(|edge| edge.to).collect();
        Self { starts, targets }
    }

    pub(super) fn node_count(&self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn targets_of(&self, node: Id) -> &[Id] {
        &self.targets[self.starts[node as usize]..self.starts[node as usize + 1]]
    }

    pub(super) fn reversed(&self) -> Self {
        let mut edges = Vec::with_capacity(self.targets.len());
        for node in 0..self.node_count() as Id {
            for &target in self.targets_of(node) {
                edges.push(Edge {
                    from: target,
                    to: node,
                });
            }
        }
        Self::new(edges, self.node_count())
    }

    /// Replaces `found` with what `origin` leads to and is not yet `seen`, and marks that as seen.
    pub(super) fn walk(&self, origin: Id, seen: &mut [bool], found: &mut Vec<Id>) {
        found.clear();
        let mut node = origin;
        // `found` is also the queue of nodes to go on from.
        for next in 0.. {
            for &target in self.targets_of(node) {
                if !seen[target as usize] {
                    seen[target as usize] = true;
                    found.push(target);
                }
            }
            match found.get(next) {
                Some(&queued) => node = queued,
                None => break,
            }
        }
    }

    /// The nodes in the order that a depth-first walk from each of `roots` is done with them.
    pub(super) fn depth_first(&self, roots: impl Iterator<Item = Id>) -> Vec<Finished> {
        let mut seen = vec![false; self.node_count()];
        let mut finished = Vec::new();
        let mut stack = Vec::new();
        for root in roots {
            let mut next = Some(root).filter(|&root| !seen[root as usize]);
            loop {
                if let Some(node) = next {
                    seen[node as usize] = true;
                    let first_below = finished.len() as Id;
                    stack.push((Finished { node, first_below }, self.targets_of(node).iter()));
                }
                let Some((visit, targets_left)) = stack.last_mut() else {
                    break;
                };
                next = targets_left.find(|&&node| !seen[node as usize]).copied();
                if next.is_none() {
                    finished.push(*visit);
                    stack.pop();
                }
            }
        }
        finished
    }
}

/// A node that a depth-first walk is done with.
#[derive(Clone, Copy)]
pub(super) struct Finished {
    pub(super) node: Id,
    /// The nodes that the walk found by way of this one stand directly before it, from this index.
    pub(super) first_below: Id,
}
