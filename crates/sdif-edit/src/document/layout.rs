//! Where a new line goes and how it is indented, so that it looks like its neighbours.
//!
//! A line with a tab is a row if a table stands above it, and a comment may look like one. So when
//! an edit brings such a line under a table, its tabs have to go. That is rare, and it is the only
//! time that an edit changes a line which it was not asked to.

use sdif_lexer::line::trim_start;
use sdif_lexer::row::OpenTable;
use sdif_lint::for_writers::is_request_for_next;

use super::DocumentMut;
use crate::tree::{Gap, Kind, NodeId, Tree};
use crate::untab::without_tabs;

/// The spaces of one level, as the document's first indented line has them.
#[derive(Clone, Copy)]
pub(super) struct IndentStep {
    spaces: usize,
    line: Option<NodeId>,
}

impl IndentStep {
    pub(super) fn of(tree: &Tree) -> Self {
        const USUAL: usize = 2;
        let mut first_lines = tree
            .children(NodeId::ROOT)
            .filter_map(|top| tree.entries(top).next());
        let line = first_lines.find(|&line| tree.indent(line) > 0);
        Self {
            spaces: line.map_or(USUAL, |line| tree.indent(line)),
            line,
        }
    }

    /// Looks again if that line is gone.
    pub(super) fn refresh(&mut self, tree: &Tree) {
        if self.line.is_some_and(|line| !tree.is_attached(line)) {
            *self = Self::of(tree);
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
            None => self.tree.indent(parent) + self.indent_step.spaces,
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
        if self.tree.top_level_blanks > 0 && gap.parent == NodeId::ROOT && gap.after.is_some() {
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
        // Left behind, a request would silence the next statement.
        while let Some(above) = self.tree.previous(node)
            && self.tree.kind(above) == Kind::Comment
            && is_request_for_next(trim_start(self.tree.line(above)))
        {
            self.tree.remove(above);
        }
        let indent = self.tree.indent(node);
        let is_row = matches!(self.tree.kind(node), Kind::Row | Kind::Triple | Kind::Rule);
        let blank_or_comment =
            |line| self.tree.is(line, Kind::Blank) || self.tree.is(line, Kind::Comment);
        let (above, below) = (self.tree.previous(node), self.tree.next(node));
        // With no triple left between them, a comment may start a section or cease to.
        if self.tree.kind(node) == Kind::Triple
            && (above.is_none() || blank_or_comment(above))
            && blank_or_comment(below)
            && [above, below, below.and_then(|line| self.tree.next(line))]
                .into_iter()
                .any(|line| self.tree.is(line, Kind::Comment))
        {
            self.has_stale_sections = true;
        }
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

    /// Looks after the lines below `gap`, where a line that had this `indent` was taken out.
    pub(super) fn close_gap_under_table(&mut self, gap: Gap, indent: usize) {
        // Either side can show that there is nothing to do, so the shorter run of comments decides.
        let lines = self.tree.lines_above(gap).zip(self.tree.lines_below(gap));
        for (above, below) in lines {
            let kind_above = self.tree.kind(above);
            if matches!(kind_above, Kind::Row | Kind::Table)
                || self.tree.line(below).contains('\t')
                || self.tree.indent(below) > indent
            {
                break;
            }
            if !kind_above.is_filler() || !self.tree.kind(below).is_filler() {
                return;
            }
        }
        self.keep_out_of_table_above(gap);
    }

    /// Mends the lines below `gap` that would read as rows of a table above it.
    pub(super) fn keep_out_of_table_above(&mut self, gap: Gap) {
        let tree = &self.tree;
        let table = match tree
            .lines_above(gap)
            .find(|&line| !tree.kind(line).is_filler())
        {
            Some(line) if tree.kind(line) == Kind::Table => line,
            Some(line) if tree.kind(line) == Kind::Row => tree.parent(line),
            _ => return,
        };
        let first_row = tree.entries(table).next();
        let open = OpenTable {
            header_indent: tree.indent(table),
            row_indent: first_row.map(|row| tree.indent(row)),
            columns: tree.written_columns(table).count(),
            is_ai: self.is_ai,
        };
        let mut mistaken = Vec::new();
        for line in tree.lines_below(gap) {
            let kind = tree.kind(line);
            if !matches!(kind, Kind::Row | Kind::Blank)
                && open.could_be_row(tree.indent(line), tree.line(line))
            {
                mistaken.push(line);
            }
            if kind != Kind::Row && !kind.is_filler() {
                break;
            }
        }
        for line in mistaken {
            self.remove_tabs(line, open);
        }
        // Right under an empty table, a field would raise the doubt that it was meant as a row.
        if first_row.is_none() && self.tree.is(self.tree.next(table), Kind::Field) {
            self.insert_blank_line(self.tree.gap_after(table));
        }
    }

    fn remove_tabs(&mut self, node: NodeId, table: OpenTable) {
        let tree = &self.tree;
        let line = tree.line(node);
        let mut range = tree.range_of(node, line);
        let mended = match tree.kind(node) {
            Kind::Comment if table.columns == 1 => {
                // Any comment is one cell, so it has to leave the place of the rows.
                range.start = 0;
                " ".repeat(table.header_indent) + trim_start(line)
            }
            kind => without_tabs(kind, tree.code(node), tree.tail(node)),
        };
        self.tree.splice(node, range, &mended);
    }
}
