//! Which top-level `rel:` blocks become one.

use std::io;

use sdif_lexer::row::OpenTable;
use sdif_parser::syntax::Entry;
use sdif_parser::{Document, Statement};

use super::entries::{PlacedBlock, PlacedEntry, TableLayout, write_first_line};
use crate::LineWriter;

/// The blocks among `entries` that are written as one, where the first of them stands.
///
/// A block with a label or a subject stays apart. So does one that keeps a table from a line that
/// would otherwise read as its row.
pub(super) fn blocks_to_merge<'d>(
    entries: &[PlacedEntry<'d>],
    doc: &Document<'_>,
) -> io::Result<Vec<PlacedBlock<'d>>> {
    let mut merged = Vec::new();
    // The table that will stand directly above the current entry, once blocks have moved.
    let mut table_above = None;
    for (index, &PlacedEntry { entry, extent }) in entries.iter().enumerate() {
        match entry {
            Entry::Relations(block) if block.subject.is_none() && !block.labelled => {
                if merged.is_empty() {
                    // The first block does not move, so it still ends the table.
                    merged.push(PlacedBlock { block, extent });
                    table_above = None;
                } else if let Some(table) = table_above
                    && let Some(next) = entries.get(index + 1)
                    && would_read_as_row(next.entry, table, doc)?
                {
                    table_above = None;
                } else {
                    merged.push(PlacedBlock { block, extent });
                }
            }
            Entry::Statement(Statement::Table(table)) => {
                table_above = Some(TableLayout::of(table, 0, doc).open_table);
            }
            _ => table_above = None,
        }
    }
    Ok(merged)
}

/// Whether the first line of a top-level `entry`, once formatted, could be a row of `table`.
fn would_read_as_row(entry: Entry<'_>, table: OpenTable, doc: &Document<'_>) -> io::Result<bool> {
    let mut lines = LineWriter::new(Vec::new());
    write_first_line(&mut lines, entry, doc.source(), 0)?;
    let text = lines.into_string();
    Ok(text.lines().any(|line| table.could_be_row(0, line)))
}
