//! Keeping the lines under a table from turning into its rows.
//!
//! A line with a tab is a row if a table stands above it, and a comment may look like one. So when
//! an edit brings such a line under a table, its tabs have to go. That is rare, and it is the only
//! time that an edit changes a line which it was not asked to.

use sdif_lexer::line::trim_start;
use sdif_lexer::row::OpenTable;

use super::DocumentMut;
use crate::tree::{Gap, Kind, NodeId};
use crate::untab::without_tabs;

impl DocumentMut {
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
