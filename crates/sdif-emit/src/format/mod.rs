//! Formatting for files that people keep editing: comments and order stay, layout is normalized.

mod comments;
mod relations;

use std::io::{self, Write};

use sdif_lexer::line::lines_from;
use sdif_parser::syntax::{Entries, Entry, Run, Syntax, Written, indent_of, narrative_body};
use sdif_parser::{Document, Narrative, Span, Statement, Table};

use crate::emitter::directive_text;
use crate::out::{self, Out};
use crate::relation::{Names, TripleOrder};
use crate::rows::copy_run;
use comments::OpenTable;

/// The source of `doc`, formatted. Its hash does not change.
///
/// Top-level `rel:` blocks merge where the first one stood; each block's triples are sorted and
/// deduplicated; indentation, spacing and line ends are normalized. Comments, single blank lines and
/// the order of everything else stay.
///
/// ```
/// let doc = sdif::parse("@sdif 1.0\nrel:\n    b  p c # why\n    a p b\n\n\nz   1\n")?;
/// assert_eq!(sdif::format(&doc), "@sdif 1.0\nrel:\n  a p b\n  b p c # why\n\nz 1\n");
/// # Ok::<(), sdif::Error>(())
/// ```
pub fn format(doc: &Document<'_>) -> String {
    out::to_string(doc.source().len(), |writer| format_to(doc, writer))
}

/// Whether [`format()`] would leave the source of `doc` as it is. No copy is made.
pub fn is_formatted(doc: &Document<'_>) -> bool {
    out::writes(doc.source(), |writer| format_to(doc, writer))
}

/// Streams what [`format()`] returns to `writer`, which need not be buffered.
///
/// # Errors
/// When `writer` fails.
pub fn format_to(doc: &Document<'_>, mut writer: impl Write) -> io::Result<()> {
    Out::with(&mut writer, |out| {
        let syntax = Syntax::of(doc);
        let order = TripleOrder::new(doc, Names::Written);
        let text = doc.source();
        let mut formatter = Formatter {
            doc,
            text,
            order,
            out,
            comments: syntax.comments(),
            started: false,
            open_table: None,
        };
        formatter.level(syntax.entries(), 0, text.len())?;
        formatter.comments_before(text.len(), 0)?;
        Ok(formatter.out)
    })
}

struct Formatter<'d, 'w> {
    doc: &'d Document<'d>,
    text: &'d str,
    order: TripleOrder<'d>,
    out: Out<'w>,
    /// The comments that are still to be written.
    comments: &'d [Span],
    started: bool,
    /// The table that a line written now could be mistaken for a row of.
    open_table: Option<OpenTable>,
}

/// An entry, and where the next line of content after it starts.
#[derive(Clone, Copy)]
struct Placed<'d> {
    entry: Entry<'d>,
    end: usize,
}

impl<'d> Formatter<'d, '_> {
    fn level(&mut self, entries: Entries<'d>, depth: usize, end: usize) -> io::Result<()> {
        let ends = entries
            .clone()
            .skip(1)
            .map(|next| next.head().start())
            .chain([end]);
        let placed: Vec<_> = entries
            .zip(ends)
            .map(|(entry, end)| Placed { entry, end })
            .collect();
        let merged = if depth == 0 {
            relations::merged_blocks(&placed)
        } else {
            Vec::new()
        };
        for (index, here) in placed.iter().enumerate() {
            match (here.entry, merged.binary_search(&index)) {
                (Entry::Relations(_), Ok(0)) => {
                    self.relations(
                        &merged
                            .iter()
                            .map(|&index| placed[index])
                            .collect::<Vec<_>>(),
                        depth,
                    )?;
                }
                (Entry::Relations(_), Ok(_)) => self.pass_merged_block(*here)?,
                _ => self.entry(*here, depth)?,
            }
        }
        Ok(())
    }

    fn entry(&mut self, placed: Placed<'d>, depth: usize) -> io::Result<()> {
        let head = placed.entry.head();
        let key = head.slice(self.text);
        match placed.entry {
            Entry::Directive(directive) => {
                return self.line(head, depth, &[&directive_text(&directive)]);
            }
            Entry::Relations(_) => return self.relations(&[placed], depth),
            Entry::Statement(Statement::Field(field)) => {
                return self.line(head, depth, &[key, " ", field.value().spelling()]);
            }
            Entry::Statement(Statement::Narrative(narrative)) => {
                return self.narrative(head, narrative, depth);
            }
            Entry::Statement(Statement::Table(table)) => self.table(head, table, depth)?,
            Entry::Statement(Statement::Object(object)) => {
                self.line(head, depth, &[key, ":"])?;
                self.level(Entries::of(object), depth + 1, placed.end)?;
            }
            Entry::Statement(_) => {}
            Entry::Rules(block) => {
                self.line(head, depth, &["rules:"])?;
                block.rules().try_for_each(|rule| {
                    self.line(rule.span().into(), depth + 1, &[rule.text()])
                })?;
            }
        }
        self.closing_comments(placed, depth + 1)
    }

    /// Writes the line that starts at `head`, with the comments and the blank line around it.
    fn line(&mut self, head: Span, depth: usize, parts: &[&str]) -> io::Result<()> {
        self.comments_before(head.start(), depth)?;
        self.blank_line_before(head.start())?;
        self.out.start(depth, parts)?;
        self.comment_behind(head.start())?;
        self.open_table = None;
        self.out.text("\n")
    }

    fn narrative(&mut self, head: Span, narrative: Narrative<'d>, depth: usize) -> io::Result<()> {
        self.line(head, depth, &[head.slice(self.text), " \"\"\""])?;
        for (line, source) in narrative
            .lines()
            .zip(lines_from(self.text, narrative_body(narrative).start()))
        {
            // An empty line stays empty, since editors strip what canonical form puts there.
            self.out
                .line(if source.start == source.end { 0 } else { depth }, &[line])?;
        }
        self.out.line(depth, &["\"\"\""])
    }

    fn table(&mut self, head: Span, table: Table<'d>, depth: usize) -> io::Result<()> {
        let columns: Vec<_> = table.columns().map(|column| column.written()).collect();
        self.line(
            head,
            depth,
            &[head.slice(self.text), "[", &columns.join(","), "]:"],
        )?;
        // The AI profile's unindented rows are a saving that their author chose.
        let indent = indent_of(head, self.text);
        let is_flush = table.row_count() > 0 && Run::all(table).all(|run| run.indent() == indent);
        let row_depth = depth + usize::from(!is_flush);
        let rows_at = (table.row_count() > 0).then_some(row_depth);
        let open = OpenTable {
            depth,
            rows_at,
            width: columns.len(),
            is_ai: self.doc.is_ai(),
        };
        self.open_table = Some(open);
        for run in Run::all(table) {
            self.comments_among_rows(run.span().start(), open)?;
            self.blank_line_before(run.span().start())?;
            copy_run(&mut self.out, run, row_depth)?;
        }
        Ok(())
    }
}
