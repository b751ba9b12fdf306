//! Which object and which block a line is in, judged by the well-formed lines above it.

use sdif::{Document, Statement, Table};
use sdif_lexer::line::Line;
use sdif_lexer::row::OpenTable;
use sdif_parser::syntax::{Entries, Entry, indent_of, narrative_body};

/// What the lines of a block are.
pub(super) enum Block<'d> {
    Statements,
    Rows(Table<'d>),
    /// Under `rel[subject]:`, a line has no subject of its own.
    Triples {
        has_subject: bool,
    },
    Rules,
    Narrative,
}

pub(super) struct Scope<'d> {
    /// The path of the enclosing object and a dot, or empty at the top level.
    pub(super) prefix: String,
    pub(super) block: Block<'d>,
}

impl<'d> Scope<'d> {
    pub(super) fn of(doc: &'d Document<'d>, line: Line) -> Self {
        let mut object = doc.root();
        let mut prefix = String::new();
        let block = loop {
            let entries_above =
                Entries::of(object).take_while(|entry| entry.head().start() < line.content);
            let Some(above) = entries_above.last() else {
                break Block::Statements;
            };
            let indent = indent_of(above.head(), doc.source());
            let is_deeper = line.spaces > indent;
            match above {
                Entry::Statement(Statement::Object(inner)) if is_deeper => {
                    prefix.push_str(inner.key());
                    prefix.push('.');
                    object = inner;
                }
                Entry::Statement(Statement::Narrative(narrative))
                    if line.start <= narrative_body(narrative).end() =>
                {
                    break Block::Narrative;
                }
                Entry::Statement(Statement::Table(table)) if is_row(doc, table, indent, line) => {
                    break Block::Rows(table);
                }
                Entry::Relations(block) if is_deeper => {
                    break Block::Triples {
                        has_subject: block.subject.is_none(),
                    };
                }
                Entry::Rules(_) if is_deeper => break Block::Rules,
                _ => break Block::Statements,
            }
        };
        Self { prefix, block }
    }
}

/// Whether `line` is a row of `table`, or will be once something is typed on it.
fn is_row(doc: &Document<'_>, table: Table<'_>, header_indent: usize, line: Line) -> bool {
    let source = doc.source();
    let first_row = table.rows().next();
    let open_table = OpenTable {
        header_indent,
        row_indent: first_row.map(|row| indent_of(row.span().into(), source)),
        columns: table.columns().len(),
        is_ai: doc.is_ai(),
    };
    let text = &source[line.start + line.spaces..line.end];
    if line.is_blank() || line.is_comment(source) {
        // The line has no content yet, so a letter stands in for what will be typed.
        return open_table.could_be_row(line.spaces, &format!("x{text}"));
    }
    open_table.could_be_row(line.spaces, text)
}
