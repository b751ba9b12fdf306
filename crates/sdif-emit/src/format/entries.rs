//! Where an entry stands in the source, and how its first line and its rows are laid out.

use std::io::{self, Write};
use std::ops::Range;

use sdif_lexer::row::OpenTable;
use sdif_parser::syntax::{Entries, Entry, RelationBlock, Run, StatementKind, Written, indent_of};
use sdif_parser::{Document, Span, Statement, Table};

use crate::line_writer::{LineWriter, spaces_at};

/// The stretch of the source that an entry has, with the comments that follow it.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    /// The entry's first word.
    pub(super) head: Span,
    /// Where the next entry starts, or else the end of the source.
    pub(super) end: usize,
}

#[derive(Clone, Copy)]
pub(super) struct PlacedEntry<'d> {
    pub(super) entry: Entry<'d>,
    pub(super) extent: Extent,
}

#[derive(Clone, Copy)]
pub(super) struct PlacedBlock<'d> {
    pub(super) block: RelationBlock<'d>,
    pub(super) extent: Extent,
}

/// The entries of a level that ends at `end`, each with its extent.
pub(super) fn place_entries(entries: Entries<'_>, end: usize) -> Vec<PlacedEntry<'_>> {
    let mut placed: Vec<PlacedEntry<'_>> = Vec::new();
    for entry in entries {
        let head = entry.head();
        if let Some(previous) = placed.last_mut() {
            previous.extent.end = head.start();
        }
        let extent = Extent { head, end };
        placed.push(PlacedEntry { entry, extent });
    }
    placed
}

/// Writes the line that starts `entry`, with its names and values as their author spelled them.
pub(super) fn write_first_line(
    lines: &mut LineWriter<impl Write>,
    entry: Entry<'_>,
    source: &str,
    depth: usize,
) -> io::Result<()> {
    let key = entry.head().slice(source);
    match entry {
        Entry::Directive(directive) => lines.directive(directive.name(), directive.args()),
        Entry::Rules(_) => lines.rules_header(depth),
        Entry::Relations(block) => match block.subject {
            Some(subject) => lines.group_header(depth, key, subject),
            None if block.labelled => lines.labelled_relation_header(depth, key),
            None => lines.relation_header(depth),
        },
        Entry::Statement(statement) => match StatementKind::of(statement) {
            StatementKind::Field(field) => lines.field(depth, key, field.value().spelling()),
            StatementKind::Object(_) => lines.object_header(depth, key),
            StatementKind::Narrative(_) => lines.narrative_start(depth, key),
            StatementKind::Table(table) => {
                lines.table_header(depth, key, table.columns().map(|column| column.written()))
            }
        },
    }
}

/// Where a table is written.
#[derive(Clone, Copy)]
pub(super) struct TableLayout {
    pub(super) header_depth: usize,
    pub(super) row_depth: usize,
    /// The table as a reader of the formatted text will see it.
    pub(super) open_table: OpenTable,
}

impl TableLayout {
    pub(super) fn of(table: Table<'_>, header_depth: usize, doc: &Document<'_>) -> Self {
        let has_rows = table.row_count() > 0;
        let head = Entry::Statement(Statement::Table(table)).head();
        let indent = indent_of(head, doc.source());
        // The AI profile's unindented rows are a saving that their author chose.
        let row_depth = if has_rows && Run::all(table).all(|run| run.indent() == indent) {
            header_depth
        } else {
            header_depth + 1
        };
        let open_table = OpenTable {
            header_indent: spaces_at(header_depth),
            row_indent: has_rows.then_some(spaces_at(row_depth)),
            columns: table.columns().len(),
            is_ai: doc.is_ai(),
        };
        Self {
            header_depth,
            row_depth,
            open_table,
        }
    }
}

/// Adjacent lines of one block.
#[derive(Clone)]
pub(super) struct Stretch<'d> {
    /// The indices of its triples.
    pub(super) triples: Range<usize>,
    /// The comments among the triples, and those after the last.
    pub(super) comments: &'d [Span],
}
