//! SDIF to CSV.
//!
//! Cells are quoted here and not by the `csv` crate, which cannot be told to quote one cell: some
//! need quotes only so that a reader guesses right.

use std::borrow::Cow;
use std::fmt;
use std::io::{self, BufWriter, Write};
use std::ops::Range;

use foldhash::HashMap;
use sdif_diagnostic::suggest::counted;
use sdif_diagnostic::{Code, Diagnostics, Draft};
use sdif_parser::data::path::Paths;
use sdif_parser::data::{self, Node, Record, RecordColumn, Records};
use sdif_parser::syntax::Syntax;
use sdif_parser::{Document, Statement};

use super::dialect::USUAL_DELIMITERS;
use super::formula::is_formula;
use super::options::{Options, choice};
use super::select::{Selected, select};

/// Writes one table of `doc`, or its triples, as CSV or TSV. A `null` in a table is an empty cell.
///
/// Text that a spreadsheet would run as a formula gets a `'` before it, with one warning for all,
/// unless the options are [raw](Options::raw).
///
/// ```
/// use sdif::csv::{Options, export};
///
/// let doc = sdif::parse("@sdif 1.0\nnotes[id,text]:\n  1\ta, b\n  2\t=A1\n")?;
/// let exported = export(&doc, &Options::new())?;
/// assert_eq!(exported.to_string(), "id,text\n1,\"a, b\"\n2,'=A1\n");
/// assert_eq!(exported.warnings()[0].code(), sdif::Code::Formula);
/// # Ok::<(), sdif::Error>(())
/// ```
///
/// # Errors
/// `SDIF_USAGE` if there is no such table, or several parts and no choice, or the delimiter is
/// impossible; `SDIF_DUPLICATE_TABLE` if two tables have the name; `SDIF_EXPORT` for an `__item` block
/// that holds what no cell can.
pub fn export<'d>(doc: &'d Document<'d>, options: &Options) -> Result<Exported<'d>, Diagnostics> {
    let delimiter = options.given_delimiter()?.unwrap_or(b',');
    data::check_includes(doc)?;
    let (selected, warnings) = select(doc, &options.part)?;
    let mut columns = Vec::new();
    if let Selected::Table(table) = selected {
        check_blocks(table, doc)?;
        columns = table.columns();
    }
    let mut exported = Exported {
        selected,
        columns,
        delimiter,
        options: options.clone(),
        warnings,
    };
    if let Some(warning) = exported.formula_warning() {
        exported
            .warnings
            .append(Syntax::of(doc).diagnose(|sink| sink.push(warning)));
    }
    Ok(exported)
}

/// Checks that each block of `table` is a row of cells, so that nothing of it is lost.
fn check_blocks(table: Records<'_>, doc: &Document<'_>) -> Result<(), Diagnostics> {
    let Records::Blocks(object) = table else {
        return Ok(());
    };
    data::check_repeats(doc, Node::Object(object))?;
    let paths = Paths::of(doc);
    let problems = Syntax::of(doc).diagnose(|sink| {
        for row in table.iter() {
            let no_cell = row
                .members()
                .find(|&member| cell_text(Node::of(member)).is_none());
            let (statement, message) = match (row, no_cell) {
                (Record::Block(block), _) if row.is_wrapper() => (
                    Statement::Object(block),
                    "this item is one value, and no row",
                ),
                (_, Some(member)) => (member, "a cell cannot hold a block"),
                _ => continue,
            };
            let problem = Draft::error(Code::Export, message)
                .at(statement.key_span())
                .path(paths.to(statement));
            return sink.push(problem.hint("flatten it, or convert the document to JSON"));
        }
    });
    problems.into_result().map(drop)
}

/// What a spreadsheet gets for `cell`, unless it is a block.
#[inline]
fn cell_text(cell: Node<'_>) -> Option<Cow<'_, str>> {
    match cell {
        Node::Value(value) if value.is_null() => Some("".into()),
        Node::Value(value) => Some(value.text()),
        other => other.text(),
    }
}

/// What [`export`] has chosen. It displays as CSV.
#[derive(Debug)]
pub struct Exported<'d> {
    selected: Selected<'d>,
    columns: Vec<RecordColumn<'d>>,
    delimiter: u8,
    options: Options,
    warnings: Diagnostics,
}

struct Cell<'t> {
    text: &'t str,
    /// Where it stands in the document.
    span: Range<usize>,
    column: usize,
    is_header: bool,
}

impl Exported<'_> {
    /// The warning about formulas, if there were any.
    pub fn warnings(&self) -> &Diagnostics {
        &self.warnings
    }

    /// Writes the CSV, without building it in memory first.
    ///
    /// # Errors
    /// Only those of `writer`.
    pub fn write_to(&self, writer: impl Write) -> io::Result<()> {
        let mut out = BufWriter::with_capacity(1 << 16, writer);
        if self.options.byte_order_mark {
            out.write_all("\u{feff}".as_bytes())?;
        }
        let width = match self.selected {
            Selected::Table(_) => self.columns.len(),
            Selected::Relations(_) => 3,
        };
        let mut is_row_empty = true;
        self.for_each_cell(|cell| {
            let is_last = cell.column + 1 == width;
            is_row_empty = (is_row_empty || cell.column == 0) && cell.text.is_empty();
            let guard = if !self.options.raw && is_formula(cell.text) {
                "'"
            } else {
                ""
            };
            // A row of bare delimiters would be dropped as unused.
            if (is_last && is_row_empty) || self.needs_quotes(&cell, width) {
                write!(out, "\"{guard}{}\"", cell.text.replace('"', "\"\""))?;
            } else {
                out.write_all(guard.as_bytes())?;
                out.write_all(cell.text.as_bytes())?;
            }
            out.write_all(&[if is_last { b'\n' } else { self.delimiter }])
        })?;
        out.flush()
    }

    fn needs_quotes(&self, cell: &Cell<'_>, width: usize) -> bool {
        let text = cell.text;
        // Readers guess the delimiter, or split at all the usual ones. That could also make a
        // formula of the end of `a;=1+1`.
        let may_mislead = cell.is_header || width == 1 || self.delimiter == b',';
        let breaks_cell = |byte: u8| {
            byte == self.delimiter
                || matches!(byte, b'"' | b'\n' | b'\r')
                || (may_mislead && USUAL_DELIMITERS.contains(&byte))
        };
        let is_unnamed = cell.is_header && text.is_empty() && !self.is_index(cell.column);
        let looks_blank = width == 1 && text.trim_ascii().is_empty();
        let looks_like_a_mark =
            cell.column == 0 && (text.starts_with("sep=") || text.starts_with('\u{feff}'));
        text.bytes().any(breaks_cell) || is_unnamed || looks_blank || looks_like_a_mark
    }

    /// Whether `column` could be the index of pandas, which readers expect to lack a name.
    fn is_index(&self, column: usize) -> bool {
        let Selected::Table(table) = self.selected else {
            return false;
        };
        let first_cell = table
            .iter()
            .next()
            .and_then(|row| cell_text(row.cell(*self.columns.first()?)?));
        column == 0 && first_cell.is_some_and(|text| !text.is_empty())
    }

    fn formula_warning(&self) -> Option<Draft> {
        if self.options.raw {
            return None;
        }
        let mut count = 0;
        let mut first = None;
        let counting = self.for_each_cell(|cell| {
            if is_formula(cell.text) {
                count += 1;
                first.get_or_insert(cell.span);
            }
            Ok(())
        });
        counting.ok()?;
        let cells = counted(count, "cell");
        let message =
            format!("{cells} that a spreadsheet would run as a formula got a `'` in front");
        let raw = choice("raw", "raw(true)");
        let hint = format!("to keep the text as it is, give {raw}");
        Some(
            Draft::warning(Code::Formula, message)
                .at(first?)
                .hint(hint)
                .naming([raw]),
        )
    }

    /// Visits the cells row by row, until `visit` fails.
    fn for_each_cell(&self, mut visit: impl FnMut(Cell<'_>) -> io::Result<()>) -> io::Result<()> {
        let mut visit = |text: &str, span, column, is_header: bool| {
            if is_header && self.options.no_header {
                return Ok(());
            }
            visit(Cell {
                text,
                span,
                column,
                is_header,
            })
        };
        match self.selected {
            Selected::Table(table) => {
                for column in &self.columns {
                    visit(
                        &column.name.decoded(),
                        column.span.range(),
                        column.position,
                        true,
                    )?;
                }
                for row in table.iter() {
                    let mut visit_cell = |index, cell: Option<Node<'_>>| {
                        let text = cell.and_then(cell_text).unwrap_or_default();
                        visit(&text, cell.map_or(row.span(), Node::span), index, false)
                    };
                    if let Record::Row(row) = row {
                        for (index, cell) in row.cells().enumerate() {
                            visit_cell(index, Some(Node::Value(cell)))?;
                        }
                        continue;
                    }
                    let members: HashMap<_, _> = row.cells().collect();
                    for column in &self.columns {
                        visit_cell(column.position, members.get(&column.name).copied())?;
                    }
                }
            }
            Selected::Relations(doc) => {
                for (index, name) in ["subject", "predicate", "object"].into_iter().enumerate() {
                    visit(name, 0..0, index, true)?;
                }
                for triple in doc.relations() {
                    let terms = [triple.subject(), triple.predicate(), triple.object()];
                    for (index, term) in terms.into_iter().enumerate() {
                        visit(&term.text(), term.span(), index, false)?;
                    }
                }
            }
        }
        Ok(())
    }
}

impl fmt::Display for Exported<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        super::display(f, |bytes| self.write_to(bytes))
    }
}
