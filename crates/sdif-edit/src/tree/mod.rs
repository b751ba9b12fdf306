//! A document as a tree of its lines, from which the text comes back byte for byte.
//!
//! Each node is one line, or one whole narrative. The lines under a header are its children,
//! comments and blank lines among them. Nodes are linked, so one can be put in or taken out
//! anywhere at once, and a line that was never changed is only a span of the source.

mod build;
mod data;
mod parts;
mod settle;
mod walk;

use std::num::NonZeroU32;
use std::ops::Range;

use sdif_parser::Span;

pub(crate) use data::CellSource;
pub(crate) use parts::Column;

/// A node of a tree. Of two siblings that came from the source or were appended, the later has the
/// greater id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct NodeId(NonZeroU32);

impl NodeId {
    /// The whole document. Its text is the byte order mark, if there is one.
    pub(crate) const ROOT: Self = Self(NonZeroU32::MIN);
    /// An id that no other is greater than.
    pub(crate) const MAX: Self = Self(NonZeroU32::MAX);

    fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

/// What a node's line is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Root,
    Blank,
    Comment,
    Directive,
    Field,
    Narrative,
    Object,
    Table,
    Row,
    /// `rel:`, `label rel:` or `rel[subject]:`.
    Relations,
    Triple,
    Rules,
    Rule,
}

impl Kind {
    /// Whether the line means nothing.
    pub(crate) fn is_filler(self) -> bool {
        matches!(self, Self::Blank | Self::Comment)
    }

    /// Whether other lines can stand under it.
    fn is_header(self) -> bool {
        matches!(
            self,
            Self::Root | Self::Object | Self::Table | Self::Relations | Self::Rules
        )
    }

    /// Whether the line has a key of the data.
    pub(crate) fn is_statement(self) -> bool {
        matches!(
            self,
            Self::Field | Self::Narrative | Self::Object | Self::Table
        )
    }
}

#[derive(Clone, Debug)]
enum Text {
    Source(Span),
    Written(Box<str>),
}

#[derive(Clone, Debug)]
struct Node {
    kind: Kind,
    /// With its indentation and its line break.
    text: Text,
    parent: Option<NodeId>,
    previous: Option<NodeId>,
    next: Option<NodeId>,
    first_child: Option<NodeId>,
    last_child: Option<NodeId>,
}

/// A place among the children of a node.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Gap {
    pub(crate) parent: NodeId,
    /// The child before it, unless it comes first.
    pub(crate) after: Option<NodeId>,
}

#[derive(Clone, Debug)]
pub(crate) struct Tree {
    /// It always ends with a line break.
    source: String,
    nodes: Vec<Node>,
    /// What ends the first line, and so each new one.
    pub(crate) line_break: &'static str,
    /// Whether the text ended without a line break.
    pub(crate) lacks_final_break: bool,
    /// How many blank lines stand at the top level.
    pub(crate) top_level_blanks: usize,
    /// The comments and blank lines that an edit may have left in another block than a reader would.
    unsettled: Vec<NodeId>,
    checkpoint: Option<Checkpoint>,
}

/// What it takes to undo the changes since some moment.
#[derive(Clone, Debug)]
struct Checkpoint {
    node_count: usize,
    top_level_blanks: usize,
    /// Each node that was there, as it was before each change.
    changed: Vec<(NodeId, Node)>,
}

impl Tree {
    fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }

    fn node_mut(&mut self, id: NodeId) -> &mut Node {
        let node = &mut self.nodes[id.index()];
        if let Some(checkpoint) = &mut self.checkpoint
            && id.index() < checkpoint.node_count
        {
            checkpoint.changed.push((id, node.clone()));
        }
        node
    }

    /// Starts to note changes, until they are [kept](Self::commit) or [undone](Self::roll_back).
    pub(crate) fn begin(&mut self) {
        self.checkpoint = Some(Checkpoint {
            node_count: self.nodes.len(),
            top_level_blanks: self.top_level_blanks,
            changed: Vec::new(),
        });
    }

    pub(crate) fn commit(&mut self) {
        self.checkpoint = None;
    }

    /// Tells whether there was anything to undo.
    pub(crate) fn roll_back(&mut self) -> bool {
        let Some(checkpoint) = self.checkpoint.take().filter(|it| !it.changed.is_empty()) else {
            return false;
        };
        for (id, node) in checkpoint.changed.into_iter().rev() {
            self.nodes[id.index()] = node;
        }
        self.nodes.truncate(checkpoint.node_count);
        self.top_level_blanks = checkpoint.top_level_blanks;
        self.unsettled.clear();
        true
    }

    /// The text before any edit.
    pub(crate) fn source(&self) -> &str {
        &self.source
    }

    pub(crate) fn kind(&self, id: NodeId) -> Kind {
        self.node(id).kind
    }

    /// The node's own text, without that of its children.
    pub(crate) fn text(&self, id: NodeId) -> &str {
        match &self.node(id).text {
            Text::Source(span) => span.slice(&self.source),
            Text::Written(text) => text,
        }
    }

    /// Replaces the bytes at `range` of the node's text.
    pub(crate) fn splice(&mut self, id: NodeId, range: Range<usize>, new: &str) {
        let old = self.text(id);
        let text = [&old[..range.start], new, &old[range.end..]].concat();
        self.node_mut(id).text = Text::Written(text.into());
    }

    /// Makes the node another one, with no children, in the same place.
    pub(crate) fn reset(&mut self, id: NodeId, kind: Kind, text: String) {
        while let Some(child) = self.node(id).first_child {
            self.unlink(child);
        }
        let node = self.node_mut(id);
        node.kind = kind;
        node.text = Text::Written(text.into());
        self.unsettle(self.gap_after(id));
    }

    /// Puts a new node into `gap`.
    pub(crate) fn insert(&mut self, gap: Gap, kind: Kind, text: String) -> NodeId {
        self.unsettle(gap);
        let id = self.link(gap, kind, Text::Written(text.into()));
        self.unsettle(self.gap_after(id));
        id
    }

    fn link(&mut self, gap: Gap, kind: Kind, text: Text) -> NodeId {
        let id = NodeId(NonZeroU32::MIN.saturating_add(self.nodes.len() as u32));
        self.nodes.push(Node {
            kind,
            text,
            parent: None,
            previous: None,
            next: None,
            first_child: None,
            last_child: None,
        });
        self.relink(id, gap);
        id
    }

    /// Puts a node that is in no block into `gap`.
    fn relink(&mut self, id: NodeId, gap: Gap) {
        let next = self.after(gap);
        self.node_mut(id).parent = Some(gap.parent);
        self.join(gap.parent, gap.after, Some(id));
        self.join(gap.parent, Some(id), next);
        self.top_level_blanks +=
            usize::from(self.kind(id) == Kind::Blank && gap.parent == NodeId::ROOT);
    }

    /// Puts these children of `parent` first, in this order, each with the comments above it. They
    /// get new ids, since those must ascend.
    pub(crate) fn reorder(&mut self, parent: NodeId, order: &[NodeId]) {
        let mut lines = Vec::new();
        for &child in order {
            let start = lines.len();
            lines.push(child);
            let above = self.siblings_before(self.gap_before(child));
            lines.extend(above.take_while(|&line| self.kind(line).is_filler()));
            lines[start..].reverse();
        }
        for &line in &lines {
            self.unlink(line);
        }
        let leading = lines.iter().take_while(|&&it| self.kind(it) == Kind::Blank);
        let mut gap = self.gap_at_start(parent);
        for &old in &lines[leading.count()..] {
            let Node { kind, text, .. } = self.node(old).clone();
            let new = self.link(gap, kind, text);
            for child in self.children(old).collect::<Vec<_>>() {
                self.unlink(child);
                self.relink(child, self.gap_at_end(new));
            }
            self.unsettle(gap);
            gap.after = Some(new);
        }
        self.unsettle(gap);
    }

    /// Takes out the node with all that is under it, and says where it was.
    pub(crate) fn remove(&mut self, id: NodeId) -> Gap {
        let gap = self.unlink(id);
        self.unsettle(gap);
        gap
    }

    fn unlink(&mut self, id: NodeId) -> Gap {
        let gap = self.gap_before(id);
        self.join(gap.parent, gap.after, self.next(id));
        self.top_level_blanks -=
            usize::from(self.kind(id) == Kind::Blank && gap.parent == NodeId::ROOT);
        gap
    }

    /// Makes two children of `parent` neighbours. `None` is the start or the end.
    fn join(&mut self, parent: NodeId, left: Option<NodeId>, right: Option<NodeId>) {
        match left {
            Some(left) => self.node_mut(left).next = right,
            None => self.node_mut(parent).first_child = right,
        }
        match right {
            Some(right) => self.node_mut(right).previous = left,
            None => self.node_mut(parent).last_child = left,
        }
    }
}
