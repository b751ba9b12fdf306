//! The links of one predicate over a whole project, and the cycles among them.
//!
//! A link lies on a cycle exactly when both its ends are in one strongly connected component. Those
//! are found once, so each file can tell by itself whether it takes part in a cycle. The cycle that is
//! shown is the shortest way back from the link's object to its subject.

use std::collections::VecDeque;
use std::sync::OnceLock;

use foldhash::{HashMap, HashSet};

use super::{Groups, Link, Member, NodeId, Project};

/// Stands for a position or a component that a node does not have.
const UNSEEN: u32 = u32::MAX;

/// A link, seen from its subject.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Edge {
    pub(crate) to: NodeId,
    pub(crate) file: u32,
    /// Its position among that file's links.
    link: u32,
}

#[derive(Debug)]
pub(crate) struct Graph {
    /// The position of the predicate in each file's facts.
    pub(crate) predicate: usize,
    /// By the slot of their subject.
    edges: Groups<Edge>,
    /// The slot of each subject, where they are few. Otherwise a node is its own slot.
    slots: Option<HashMap<NodeId, u32>>,
    /// The files in which a term that should be a key of some table may be none.
    pub(super) files_with_loose_ends: HashSet<usize>,
    /// The most edges that any one subject has.
    pub(crate) widest: usize,
    /// For each slot, its component. It is empty if there is no cycle at all.
    components: OnceLock<Vec<u32>>,
}

/// A cycle that one file takes part in.
pub(crate) struct Cycle<'a> {
    /// Its links with their files, in order. The first is the file's own.
    pub(crate) links: Vec<(usize, &'a Link)>,
    /// If false, the way back was too long to find, and only the first link is known.
    pub(crate) is_whole: bool,
}

impl Graph {
    pub(super) fn new(project: &Project, predicate: usize) -> Self {
        let link_count = project
            .files
            .iter()
            .filter_map(|facts| facts.links.get(predicate))
            .map(Vec::len)
            .sum();
        let mut keyed = Vec::with_capacity(link_count);
        let mut files_with_loose_ends = HashSet::default();
        for (file, facts) in project.files.iter().enumerate() {
            for (index, link) in facts.links.get(predicate).into_iter().flatten().enumerate() {
                let [from, to] = [link.subject, link.object].map(|term| project.node(term, file));
                if !(project.is_sound(link.subject, from) && project.is_sound(link.object, to)) {
                    files_with_loose_ends.insert(file);
                }
                let edge = Edge {
                    to,
                    file: file as u32,
                    link: index as u32,
                };
                keyed.push((from, edge));
            }
        }
        // A slot for every node would be too much, if there are many predicates.
        const MOST_SLOTS_PER_LINK: usize = 32;
        let mut slots =
            (project.node_count() > MOST_SLOTS_PER_LINK * keyed.len()).then(HashMap::default);
        if let Some(slots) = &mut slots {
            for (from, _) in &mut keyed {
                let next = slots.len() as u32;
                *from = *slots.entry(*from).or_insert(next);
            }
        }
        let slot_count = slots.as_ref().map_or(project.node_count(), HashMap::len);
        let edges = Groups::new(
            slot_count,
            keyed.iter().map(|&(from, edge)| (from as usize, edge)),
        );
        let widest = edges
            .starts
            .windows(2)
            .map(|pair| pair[1] - pair[0])
            .max()
            .unwrap_or(0) as usize;
        Self {
            predicate,
            edges,
            slots,
            files_with_loose_ends,
            widest,
            components: OnceLock::new(),
        }
    }

    #[inline]
    fn slot(&self, node: NodeId) -> Option<usize> {
        match &self.slots {
            Some(slots) => slots.get(&node).map(|&slot| slot as usize),
            None => Some(node as usize).filter(|&slot| slot < self.edges.group_count()),
        }
    }

    /// The edges of `node`, in the order of the files and of their triples.
    #[inline]
    pub(crate) fn from(&self, node: NodeId) -> &[Edge] {
        self.slot(node)
            .map_or(&[], |slot| &self.edges.items[self.edges.range(slot)])
    }

    fn component(&self, node: NodeId) -> Option<u32> {
        self.components()
            .get(self.slot(node)?)
            .copied()
            .filter(|&component| component != UNSEEN)
    }

    fn components(&self) -> &[u32] {
        self.components.get_or_init(|| self.find_components())
    }

    /// The first edge to each of the objects of `node`.
    pub(crate) fn distinct_from(&self, node: NodeId) -> Vec<Edge> {
        let mut seen = HashSet::default();
        self.from(node)
            .iter()
            .filter(|edge| seen.insert(edge.to))
            .copied()
            .collect()
    }

    pub(crate) fn link<'p>(&self, edge: Edge, project: &'p Project) -> &'p Link {
        &project.files[edge.file as usize].links[self.predicate][edge.link as usize]
    }

    /// The first link of `member` in each component that has a cycle, with its subject and object.
    pub(crate) fn links_on_cycles<'a>(
        &self,
        member: Member<'a>,
    ) -> Vec<(&'a Link, NodeId, NodeId)> {
        let mut found = Vec::new();
        if self.components().is_empty() {
            return found;
        }
        let mut seen = HashSet::default();
        for link in &member.facts.links[self.predicate] {
            let [from, to] =
                [link.subject, link.object].map(|term| member.project.node(term, member.file));
            if let Some(component) = self.component(from)
                && Some(component) == self.component(to)
                && seen.insert(component)
            {
                found.push((link, from, to));
            }
        }
        found
    }

    /// The shortest cycle through one of [`Self::links_on_cycles`].
    pub(crate) fn cycle_through<'a>(
        &self,
        (first, from, to): (&'a Link, NodeId, NodeId),
        member: Member<'a>,
    ) -> Cycle<'a> {
        // Every file of one huge cycle would search all of it, so they share this much work.
        const MOST_VISITS: usize = 20_000_000;
        let most_visits = MOST_VISITS / member.project.files.len();
        let mut reached_by = HashMap::default();
        let mut queue = VecDeque::from([to]);
        while let Some(node) = queue.pop_front()
            && node != from
            && reached_by.len() < most_visits
        {
            for &edge in self.from(node) {
                if self.component(edge.to) == self.component(to)
                    && edge.to != to
                    && !reached_by.contains_key(&edge.to)
                {
                    reached_by.insert(edge.to, (node, edge));
                    queue.push_back(edge.to);
                }
            }
        }
        let mut links = Vec::new();
        let mut node = from;
        while let Some(&(before, edge)) = reached_by.get(&node) {
            links.push((edge.file as usize, self.link(edge, member.project)));
            node = before;
        }
        links.push((member.file, first));
        links.reverse();
        Cycle {
            links,
            is_whole: node == to,
        }
    }

    /// Tarjan's algorithm. It keeps its own stack, since a chain of triples may be millions long.
    fn find_components(&self) -> Vec<u32> {
        struct Visit {
            slot: usize,
            /// The edges that are still to be taken.
            edges: std::ops::Range<usize>,
            /// The position of the earliest open slot that it reaches.
            lowest: u32,
        }
        let count = self.edges.group_count();
        // A slot's position in `open`, until it has a component.
        let mut positions = vec![UNSEEN; count];
        let mut components = vec![UNSEEN; count];
        let (mut open, mut path) = (Vec::new(), Vec::new());
        let mut has_cycle = false;
        for root in 0..count {
            let mut entered =
                (positions[root] == UNSEEN && !self.edges.range(root).is_empty()).then_some(root);
            loop {
                if let Some(slot) = entered.take() {
                    positions[slot] = open.len() as u32;
                    path.push(Visit {
                        slot,
                        edges: self.edges.range(slot),
                        lowest: positions[slot],
                    });
                    open.push(slot);
                }
                let Some(visit) = path.last_mut() else {
                    break;
                };
                if let Some(edge) = visit.edges.next() {
                    match self.slot(self.edges.items[edge].to) {
                        Some(to) if positions[to] == UNSEEN => entered = Some(to),
                        Some(to) if components[to] == UNSEEN => {
                            has_cycle = true;
                            visit.lowest = visit.lowest.min(positions[to]);
                        }
                        _ => {}
                    }
                    continue;
                }
                let (slot, lowest) = (visit.slot, visit.lowest);
                path.pop();
                if lowest == positions[slot] {
                    for member in open.drain(lowest as usize..) {
                        components[member] = slot as u32;
                    }
                } else if let Some(parent) = path.last_mut() {
                    parent.lowest = parent.lowest.min(lowest);
                }
            }
        }
        if has_cycle { components } else { Vec::new() }
    }
}
