//! What one predicate reaches in one or more steps. Walks keep their own stacks, and end on cycles.

use crate::interner::Id;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Edge {
    pub(super) from: Id,
    pub(super) to: Id,
}

/// The edges of a graph, by the node that they leave.
struct Adjacency {
    /// Node `n` leads to `targets[starts[n]..starts[n + 1]]`, which are sorted.
    starts: Vec<usize>,
    targets: Vec<Id>,
}

impl Adjacency {
    fn new(mut edges: Vec<Edge>, nodes: usize) -> Self {
        edges.sort_unstable();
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

    fn node_count(&self) -> usize {
        self.starts.len() - 1
    }

    fn targets_of(&self, node: Id) -> &[Id] {
        &self.targets[self.starts[node as usize]..self.starts[node as usize + 1]]
    }

    fn reversed(&self) -> Self {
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
    fn walk(&self, origin: Id, seen: &mut [bool], found: &mut Vec<Id>) {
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

    /// The nodes in the order that a depth-first walk is done with them.
    fn finishing_order(&self) -> Vec<Id> {
        let mut seen = vec![false; self.node_count()];
        let mut finished = Vec::new();
        let mut stack = Vec::new();
        for root in 0..self.node_count() as Id {
            if seen[root as usize] {
                continue;
            }
            seen[root as usize] = true;
            stack.push((root, self.targets_of(root).iter()));
            while let Some((node, targets_left)) = stack.last_mut() {
                if let Some(&next) = targets_left.find(|&&next| !seen[next as usize]) {
                    seen[next as usize] = true;
                    stack.push((next, self.targets_of(next).iter()));
                } else {
                    finished.push(*node);
                    stack.pop();
                }
            }
        }
        finished
    }
}

pub(super) struct Paths {
    edges: Adjacency,
    /// The last walk: its origin, and what it reached as a list and as marks.
    origin: Option<Id>,
    found: Vec<Id>,
    seen: Vec<bool>,
}

impl Paths {
    pub(super) fn new(edges: Vec<Edge>, nodes: usize) -> Self {
        Self {
            edges: Adjacency::new(edges, nodes),
            origin: None,
            found: Vec::new(),
            seen: vec![false; nodes],
        }
    }

    pub(super) fn node_count(&self) -> Id {
        self.edges.node_count() as Id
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
        self.reachable(origin);
        self.seen[target as usize]
    }

    /// For each node, whether it reaches itself. This is Kosaraju's algorithm, in linear time.
    pub(super) fn on_cycles(&self) -> Vec<bool> {
        let reversed = self.edges.reversed();
        let mut is_placed = vec![false; reversed.node_count()];
        let mut is_on_cycle = vec![false; reversed.node_count()];
        let mut component = Vec::new();
        for root in self.edges.finishing_order().into_iter().rev() {
            if is_placed[root as usize] {
                continue;
            }
            // The walk finds the root itself only by way of a cycle.
            reversed.walk(root, &mut is_placed, &mut component);
            is_placed[root as usize] = true;
            for &node in &component {
                is_on_cycle[node as usize] = true;
            }
        }
        is_on_cycle
    }
}
