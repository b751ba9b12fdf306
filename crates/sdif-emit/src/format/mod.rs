//! Formatting for files that people keep editing: comments and order stay, layout is normalized.

mod comments;
mod entries;
mod merge;
mod relations;
mod sections;
mod triple_comments;

use std::io::{self, Write};

use sdif_lexer::line::lines_from;
use sdif_lexer::row::OpenTable;
use sdif_parser::syntax::{Entries, Entry, Run, StatementKind, Syntax, Written, narrative_body};
use sdif_parser::{Document, Narrative, Span, Table};

use crate::LineWriter;
use crate::output::{self, Lines};
use crate::relation::{Names, TripleOrder};
use entries::{Extent, PlacedBlock, PlacedEntry, TableLayout, place_entries, write_first_line};

/// The source of `doc`, formatted. Its hash does not change.
///
/// Top-level `rel:` blocks merge where the first one stood; each block's triples are sorted and
/// deduplicated; indentation, spacing and line ends are normalized. Comments, single blank lines
/// and the order of everything else stay. Inside a block, a blank line and then a comment start a
/// section, which is sorted by itself. A block with a comment above it merges as such a section.
///
/// ```
/// let doc = sdif::parse("@sdif 1.0\nrel:\n    b  p c # why\n    a p b\n\n\nz   1\n")?;
/// assert_eq!(sdif::format(&doc), "@sdif 1.0\nrel:\n  a p b\n  b p c # why\n\nz 1\n");
/// # Ok::<(), sdif::Error>(())
/// ```
pub fn format(doc: &Document<'_>) -> String {
    output::to_string(doc.source().len(), |writer| format_to(doc, writer))
}

/// Whether [`format()`] would leave the source of `doc` as it is. No copy is made.
pub fn is_formatted(doc: &Document<'_>) -> bool {
    output::equals_source(doc, |writer| format_to(doc, writer))
}

/// Streams what [`format()`] returns to `writer`, which need not be buffered.
///
/// # Errors
/// When `writer` fails.
pub fn format_to(doc: &Document<'_>, mut writer: impl Write) -> io::Result<()> {
    let syntax = Syntax::of(doc);
    let writer: &mut dyn Write = &mut writer;
    let mut formatter = Formatter {
        doc,
        source: doc.source(),
        order: TripleOrder::new(doc, Names::Written),
        lines: LineWriter::buffered(writer),
        unwritten_comments: syntax.comments(),
        is_first_line: true,
        open_table: None,
    };
    formatter.top_level()?;
    formatter.lines.flush()
}

struct Formatter<'d, 'w> {
    doc: &'d Document<'d>,
    source: &'d str,
    order: TripleOrder<'d>,
    lines: Lines<'w>,
    unwritten_comments: &'d [Span],
    is_first_line: bool,
    /// The table that a line written now could be mistaken for a row of.
    open_table: Option<OpenTable>,
}

impl<'d> Formatter<'d, '_> {
    fn top_level(&mut self) -> io::Result<()> {
        let entries = place_entries(Syntax::of(self.doc).entries(), self.source.len());
        let merged = merge::blocks_to_merge(&entries, self.doc)?;
        for placed in entries {
            let start = placed.extent.head.start();
            match merged.binary_search_by_key(&start, |block| block.extent.head.start()) {
                Ok(0) => self.relations(&merged, 0)?,
                Ok(position) => self.skip_merged_block(merged[position])?,
                Err(_) => self.entry(placed, 0)?,
            }
        }
        self.comments_before(self.source.len(), 0)
    }

    /// Writes an entry and all that is inside it.
    ///
    /// The matches have no wildcard, so that nothing new can be dropped from a file unnoticed.
    fn entry(&mut self, placed: PlacedEntry<'d>, depth: usize) -> io::Result<()> {
        let PlacedEntry { entry, extent } = placed;
        match entry {
            Entry::Directive(_) => self.first_line(entry, depth),
            Entry::Relations(block) => self.relations(&[PlacedBlock { block, extent }], depth),
            Entry::Rules(block) => {
                self.first_line(entry, depth)?;
                for rule in block.rules() {
                    self.prepare_line(rule.span().start, depth + 1)?;
                    self.lines.rule(depth + 1, rule.text())?;
                }
                self.closing_comments(extent, depth + 1)
            }
            Entry::Statement(statement) => {
                self.first_line(entry, depth)?;
                self.statement_body(StatementKind::of(statement), extent, depth)
            }
        }
    }

    fn first_line(&mut self, entry: Entry<'d>, depth: usize) -> io::Result<()> {
        self.prepare_line(entry.head().start(), depth)?;
        write_first_line(&mut self.lines, entry, self.source, depth)
    }

    /// Writes what follows the first line of a statement that stands at `depth`.
    fn statement_body(
        &mut self,
        statement: StatementKind<'d>,
        extent: Extent,
        depth: usize,
    ) -> io::Result<()> {
        match statement {
            StatementKind::Field(_) => Ok(()),
            StatementKind::Narrative(narrative) => self.narrative_lines(narrative, depth),
            StatementKind::Table(table) => {
                self.table_rows(table, depth)?;
                self.closing_comments(extent, depth + 1)
            }
            StatementKind::Object(object) => {
                for child in place_entries(Entries::of(object), extent.end) {
                    self.entry(child, depth + 1)?;
                }
                self.closing_comments(extent, depth + 1)
            }
        }
    }

    fn narrative_lines(&mut self, narrative: Narrative<'d>, depth: usize) -> io::Result<()> {
        let source_lines = lines_from(self.source, narrative_body(narrative).start());
        for (line, source_line) in narrative.lines().zip(source_lines) {
            // An empty line stays empty, since editors strip what canonical form puts there.
            if source_line.start == source_line.end {
                self.lines.blank_line()?;
            } else {
                self.lines.narrative_line(depth, line)?;
            }
        }
        self.lines.narrative_end(depth)
    }

    fn table_rows(&mut self, table: Table<'d>, header_depth: usize) -> io::Result<()> {
        let layout = TableLayout::of(table, header_depth, self.doc);
        self.open_table = Some(layout.open_table);
        for run in Run::all(table) {
            let start = run.span().start();
            self.comments_among_rows(start, layout)?;
            self.keep_blank_line_before(start)?;
            if Syntax::of(self.doc).uses_fast_paths() {
                self.lines.copy_rows(layout.row_depth, run)?;
            } else {
                for row in run.rows() {
                    self.lines.joined_row(layout.row_depth, row.written())?;
                }
            }
        }
        Ok(())
    }
}
