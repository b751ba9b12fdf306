//! Getting from one node to another.

use std::iter::successors;

use super::{Gap, Kind, NodeId, Tree};

impl Tree {
    /// The header that the node stands under. The root is its own.
    pub(crate) fn parent(&self, id: NodeId) -> NodeId {
        self.node(id).parent.unwrap_or(NodeId::ROOT)
    }

    pub(crate) fn previous(&self, id: NodeId) -> Option<NodeId> {
        self.node(id).previous
    }

    pub(crate) fn next(&self, id: NodeId) -> Option<NodeId> {
        self.node(id).next
    }

    /// Whether there is a node, and it is of this kind.
    pub(crate) fn is(&self, id: Option<NodeId>, kind: Kind) -> bool {
        id.is_some_and(|id| self.kind(id) == kind)
    }

    /// Whether neither the node nor one around it has been taken out.
    pub(crate) fn is_attached(&self, id: NodeId) -> bool {
        id == NodeId::ROOT
            || (self.after(self.gap_before(id)) == Some(id) && self.is_attached(self.parent(id)))
    }

    pub(crate) fn children(&self, id: NodeId) -> impl Iterator<Item = NodeId> + Clone {
        successors(self.node(id).first_child, |&child| self.next(child))
    }

    /// The children that are neither comments nor blank lines.
    pub(crate) fn entries(&self, id: NodeId) -> impl Iterator<Item = NodeId> + Clone {
        self.children(id)
            .filter(|&child| !self.kind(child).is_filler())
    }

    /// The siblings before `gap`, the nearest first.
    pub(crate) fn siblings_before(&self, gap: Gap) -> impl Iterator<Item = NodeId> {
        successors(gap.after, |&sibling| self.previous(sibling))
    }

    /// The node and all that is under it, in the order of the text.
    pub(crate) fn descendants(&self, top: NodeId) -> impl Iterator<Item = NodeId> {
        successors(Some(top), move |&id| self.line_after(id, top))
    }

    fn line_after(&self, id: NodeId, top: NodeId) -> Option<NodeId> {
        self.node(id).first_child.or_else(|| self.past(id, top))
    }

    /// The first line inside `top` that comes after `id` and all that is under it.
    fn past(&self, mut id: NodeId, top: NodeId) -> Option<NodeId> {
        while id != top {
            if let Some(next) = self.next(id) {
                return Some(next);
            }
            id = self.parent(id);
        }
        None
    }

    /// Every line after `gap`, at any depth.
    pub(crate) fn lines_below(&self, gap: Gap) -> impl Iterator<Item = NodeId> {
        let first = self
            .after(gap)
            .or_else(|| self.past(gap.parent, NodeId::ROOT));
        successors(first, |&id| self.line_after(id, NodeId::ROOT))
    }

    /// Every line before `gap`, at any depth, the nearest first.
    pub(crate) fn lines_above(&self, gap: Gap) -> impl Iterator<Item = NodeId> {
        successors(Some(self.line_above(gap)), |&id| {
            (id != NodeId::ROOT).then(|| self.line_above(self.gap_before(id)))
        })
    }

    fn line_above(&self, gap: Gap) -> NodeId {
        let last_descendant = successors(gap.after, |&id| self.node(id).last_child).last();
        last_descendant.unwrap_or(gap.parent)
    }

    /// The child that follows `gap`.
    pub(crate) fn after(&self, gap: Gap) -> Option<NodeId> {
        match gap.after {
            Some(before) => self.next(before),
            None => self.node(gap.parent).first_child,
        }
    }

    pub(crate) fn gap_before(&self, id: NodeId) -> Gap {
        Gap {
            parent: self.parent(id),
            after: self.previous(id),
        }
    }

    pub(crate) fn gap_after(&self, id: NodeId) -> Gap {
        Gap {
            parent: self.parent(id),
            after: Some(id),
        }
    }

    pub(crate) fn gap_at_start(&self, parent: NodeId) -> Gap {
        let after = None;
        Gap { parent, after }
    }

    pub(crate) fn gap_at_end(&self, parent: NodeId) -> Gap {
        let after = self.node(parent).last_child;
        Gap { parent, after }
    }

    /// How many objects the node's children are inside.
    pub(crate) fn depth(&self, id: NodeId) -> usize {
        successors(Some(id), |&inner| self.node(inner).parent).count() - 1
    }

    /// The text of the node and of all that is under it.
    pub(crate) fn whole_text(&self, id: NodeId) -> String {
        self.descendants(id).map(|line| self.text(line)).collect()
    }
}
