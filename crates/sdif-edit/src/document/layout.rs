//! Where a new line goes and how it is indented, so that it looks like its neighbours.

use super::DocumentMut;
use crate::tree::{Gap, Kind, NodeId, Tree};

/// The habits of a document's author.
#[derive(Clone, Copy)]
pub(super) struct Style {
    /// The spaces of one level.
    step: usize,
    /// Whether blank lines set the top-level blocks apart.
    has_blank_lines: bool,
}

impl Style {
    pub(super) fn of(tree: &Tree) -> Self {
        const USUAL_STEP: usize = 2;
        let mut top_level = tree.children(NodeId::ROOT);
        let first_lines = top_level.clone().filter_map(|top| tree.entries(top).next());
        let mut indents = first_lines.map(|line| tree.indent(line));
        Self {
            step: indents.find(|&indent| indent > 0).unwrap_or(USUAL_STEP),
            has_blank_lines: top_level.any(|line| tree.kind(line) == Kind::Blank),
        }
    }
}

impl DocumentMut {
    /// The indentation of a new line under `parent`, beside `sibling` if there is one.
    pub(super) fn indent_under(&self, parent: NodeId, sibling: Option<NodeId>) -> usize {
        if parent == NodeId::ROOT {
            return 0;
        }
        match sibling.or_else(|| self.tree.entries(parent).next()) {
            Some(sibling) => self.tree.indent(sibling),
            None => self.tree.indent(parent) + self.style.step,
        }
    }

    /// `lines`, which end with LF, indented and ended as this document does.
    pub(super) fn laid_out(&self, lines: &str, indent: usize) -> String {
        let mut text = String::new();
        for line in lines.split_terminator('\n') {
            if !line.is_empty() {
                text.extend(std::iter::repeat_n(' ', indent));
            }
            text.extend([line, self.tree.line_break]);
        }
        text
    }

    /// Puts a line of `kind` under `parent`, after `sibling` or else first.
    pub(super) fn insert_line(
        &mut self,
        parent: NodeId,
        sibling: Option<NodeId>,
        kind: Kind,
        line: &str,
    ) -> NodeId {
        let text = self.laid_out(line, self.indent_under(parent, sibling));
        let after = sibling;
        self.tree.insert(Gap { parent, after }, kind, text)
    }

    pub(super) fn insert_blank_line(&mut self, gap: Gap) {
        self.tree
            .insert(gap, Kind::Blank, self.tree.line_break.to_owned());
    }

    /// Sets a new block apart from the line above it, if the author does so.
    pub(super) fn set_apart(&mut self, block: NodeId) {
        let gap = self.tree.gap_before(block);
        if self.style.has_blank_lines && gap.parent == NodeId::ROOT && gap.after.is_some() {
            self.insert_blank_line(gap);
        }
    }

    /// The last of the directives that `holder` starts with. A first statement goes after it.
    pub(super) fn last_leading_directive(&self, holder: NodeId) -> Option<NodeId> {
        let entries = self.tree.entries(holder);
        entries
            .take_while(|&line| self.tree.kind(line) == Kind::Directive)
            .last()
    }

    /// Takes out `node`, and a blank line that has nothing left to set apart.
    pub(super) fn remove_line(&mut self, node: NodeId) {
        let indent = self.tree.indent(node);
        let is_row = matches!(self.tree.kind(node), Kind::Row | Kind::Triple | Kind::Rule);
        let mut gap = self.tree.remove(node);
        let next = self.tree.after(gap);
        let is_blank = |line: &NodeId| self.tree.kind(*line) == Kind::Blank;
        match (gap.after, next) {
            (Some(above), _) if is_blank(&above) && next.as_ref().is_none_or(is_blank) => {
                gap = self.tree.remove(above);
            }
            (None, Some(below)) if is_blank(&below) => {
                self.tree.remove(below);
            }
            _ => {}
        }
        if !is_row {
            self.close_gap_under_table(gap, indent);
        }
    }
}
