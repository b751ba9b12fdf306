//! What one predicate reaches in one or more steps. Walks keep their own stacks, and end on cycles.

use crate::interner::Id;

/// The edges of a graph, by the node that they leave.
struct Adjacency {
    starts: Vec<usize>,
    targets: Vec<Id>,
}

impl Adjacency {
    fn new(mut edges: Vec<(Id, Id)>, nodes: usize) -> Self {
        edges.sort_unstable();
        let mut starts = vec![0; nodes + 1];
        edges
            .iter()
            .for_each(|&(from, _)| starts[from as usize + 1] += 1);
        (0..nodes).for_each(|node| starts[node + 1] += starts[node]);
        Self {
            starts,
            targets: edges.into_iter().map(|(_, to)| to).collect(),
        }
    }

    fn of(&self, node: Id) -> &[Id] {
        &self.targets[self.starts[node as usize]..self.starts[node as usize + 1]]
    }

    /// Appends to `found` what `origin` leads to and is not yet `seen`, marking it.
    fn walk(&self, origin: Id, seen: &mut [bool], found: &mut Vec<Id>) {
        let (mut node, mut next) = (Some(origin), found.len());
        while let Some(from) = node {
            found.extend(
                self.of(from)
                    .iter()
                    .filter(|&&to| !std::mem::replace(&mut seen[to as usize], true)),
            );
            (node, next) = (found.get(next).copied(), next + 1);
        }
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
    pub(super) fn new(edges: Vec<(Id, Id)>, nodes: usize) -> Self {
        Self {
            edges: Adjacency::new(edges, nodes),
            origin: None,
            found: Vec::new(),
            seen: vec![false; nodes],
        }
    }

    pub(super) fn node_count(&self) -> Id {
        self.seen.len() as Id
    }

    pub(super) fn reachable(&mut self, origin: Id) -> &[Id] {
        if self.origin.replace(origin) != Some(origin) {
            self.found
                .drain(..)
                .for_each(|node| self.seen[node as usize] = false);
            self.edges.walk(origin, &mut self.seen, &mut self.found);
        }
        &self.found
    }

    pub(super) fn reaches(&mut self, origin: Id, target: Id) -> bool {
        self.edges.of(origin).binary_search(&target).is_ok()
            || !self.reachable(origin).is_empty() && self.seen[target as usize]
    }

    /// For each node, whether it reaches itself. This is Kosaraju's algorithm, so it takes linear time.
    pub(super) fn on_cycles(&self) -> Vec<bool> {
        let nodes = self.seen.len();
        let (mut seen, mut finished, mut stack) = (vec![false; nodes], Vec::new(), Vec::new());
        for root in 0..self.node_count() {
            if !std::mem::replace(&mut seen[root as usize], true) {
                stack.push((root, self.edges.of(root).iter()));
            }
            while let Some((node, edges)) = stack.last_mut() {
                match edges.find(|&&next| !std::mem::replace(&mut seen[next as usize], true)) {
                    Some(&next) => stack.push((next, self.edges.of(next).iter())),
                    None => {
                        finished.push(*node);
                        stack.pop();
                    }
                }
            }
        }
        let reversed = (0..self.node_count())
            .flat_map(|from| self.edges.of(from).iter().map(move |&to| (to, from)));
        let reversed = Adjacency::new(reversed.collect(), nodes);
        let (mut placed, mut on_cycle, mut component) =
            (vec![false; nodes], vec![false; nodes], Vec::new());
        for root in finished.into_iter().rev() {
            if !placed[root as usize] {
                // The walk finds the root itself only by way of a cycle.
                reversed.walk(root, &mut placed, &mut component);
                placed[root as usize] = true;
                component
                    .drain(..)
                    .for_each(|node| on_cycle[node as usize] = true);
            }
        }
        on_cycle
    }
}
