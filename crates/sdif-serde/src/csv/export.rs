//! SDIF to CSV.
//!
//! Cells are quoted here and not by the `csv` crate, which cannot be told to quote one cell: some
//! need quotes only so that a reader guesses right.

use std::borrow::Cow;
use std::fmt;
use std::io::{self, BufWriter, Write};
use std::ops::Range;

use foldhash::HashMap;
use sdif_diagnostic::suggest::{counted, did_you_mean};
use sdif_diagnostic::{Code, Diagnostics, Draft, shown};
use sdif_parser::data::path::Paths;
use sdif_parser::data::{self, Node, Record, RecordColumn, Records};
use sdif_parser::syntax::{self, Syntax};
use sdif_parser::{Document, Span, Statement, Value, ValueKind};

use super::dialect::USUAL_DELIMITERS;
use super::formula::{guarded, needs_guard};
use super::options::{Contents, Options, choice};
use super::select::{Selected, select_in_all};

/// Writes one table of `doc`, or its triples, as CSV or TSV. A `null` in a table is an empty cell,
/// unless the options [name a text](Options::null) for it.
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
/// that holds what no cell can, or a cell that needs [quotes](Options::quotes) where there are none.
pub fn export<'d>(doc: &'d Document<'d>, options: &Options) -> Result<Exported<'d>, Diagnostics> {
    export_all([doc], options)
}

/// Writes what [`export`] does for several documents as one sheet, in their order.
///
/// A table has the columns that any of them gives it. Documents that lack it are passed over.
///
/// ```
/// use sdif::csv::{Options, export_all};
///
/// let first = sdif::parse("@sdif 1.0\nhosts[id,port]:\n  a\t80\n")?;
/// let second = sdif::parse("@sdif 1.0\nhosts[zone,id]:\n  eu\tb\n")?;
/// let exported = export_all([&first, &second], &Options::new())?;
/// assert_eq!(exported.to_string(), "id,port,zone\na,80,\nb,,eu\n");
/// # Ok::<(), sdif::Error>(())
/// ```
///
/// # Errors
/// As for [`export`].
pub fn export_all<'d>(
    docs: impl IntoIterator<Item = &'d Document<'d>>,
    options: &Options,
) -> Result<Exported<'d>, Diagnostics> {
    let delimiter = options.given_delimiter()?.unwrap_or(b',');
    let docs: Vec<_> = docs.into_iter().collect();
    let (mut parts, mut columns, mut offset) = (Vec::new(), Vec::<RecordColumn<'d>>::new(), 0);
    let (chosen, warnings) = select_in_all(&docs, &options.part)?;
    for (&doc, selected) in docs.iter().zip(chosen) {
        data::check_includes(doc)?;
        let mut own_columns = Vec::new();
        if let Some(Selected::Table(table)) = selected {
            check_blocks(table, doc)?;
            let is_first = columns.is_empty();
            for column in table.columns() {
                let known = columns
                    .iter()
                    .position(|known| !is_first && known.name == column.name);
                own_columns.push(known.unwrap_or(columns.len()));
                if known.is_none() {
                    let span = Span::new(column.span.start() + offset, column.span.end() + offset);
                    columns.push(RecordColumn {
                        span,
                        position: columns.len(),
                        ..column
                    });
                }
            }
        }
        parts.extend(selected.map(|selected| Part {
            selected,
            own_columns,
            offset,
        }));
        offset += doc.source().len();
    }
    let mut exported = Exported {
        parts,
        columns,
        delimiter,
        options: options.clone(),
        has_formulas: false,
        warnings,
    };
    let formulas = exported.formula_warning();
    exported.has_formulas = formulas.is_some();
    let problems = [
        exported.unquotable_cell(),
        formulas,
        absent_predicate(&docs, options),
    ];
    let problems = syntax::diagnose_together(docs.iter().copied(), |sink| {
        problems
            .into_iter()
            .flatten()
            .for_each(|problem| sink.push(problem))
    });
    exported.warnings.append(problems.into_result()?);
    Ok(exported)
}

/// The warning that the predicate asked for has no triples, since it may be misspelt.
fn absent_predicate(docs: &[&Document<'_>], options: &Options) -> Option<Draft> {
    let Contents::Relations(Some(wanted)) = &options.part else {
        return None;
    };
    let predicates = docs
        .iter()
        .flat_map(|doc| doc.relations())
        .map(|triple| triple.predicate().text());
    if predicates.clone().any(|predicate| predicate == *wanted) {
        return None;
    }
    let known: std::collections::BTreeSet<_> = predicates.collect();
    let hint = did_you_mean(wanted, known.iter().map(AsRef::as_ref));
    let message = format!("no triple has the predicate `{}`", shown(wanted));
    Some(Draft::warning(Code::Csv, message).hint(hint.as_deref().unwrap_or("check its spelling")))
}

/// Checks that each block of `table` is a row of cells, so that nothing of it is lost.
///
/// # Errors
/// `SDIF_EXPORT` at the first that is not.
pub fn check_blocks(table: Records<'_>, doc: &Document<'_>) -> Result<(), Diagnostics> {
    let Records::Blocks(object) = table else {
        return Ok(());
    };
    data::check_repeats(doc, Node::Object(object))?;
    let paths = Paths::of(doc);
    let problems = Syntax::of(doc).diagnose(|sink| {
        for row in table.iter() {
            let no_cell = row
                .members()
                .find(|&member| !matches!(member, Statement::Field(_) | Statement::Narrative(_)));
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

/// What a spreadsheet gets for `cell`, before any guard. A block may have no such cell.
pub fn cell_text<'a>(cell: Option<Node<'a>>, options: &'a Options) -> Cow<'a, str> {
    match cell {
        Some(Node::Value(value)) => value_text(value, "", options),
        other => other.and_then(Node::text).unwrap_or_default(),
    }
}

/// What it gets for the object of a triple.
pub fn term_text<'a>(object: Value<'a>, options: &'a Options) -> Cow<'a, str> {
    value_text(object, "null", options)
}

#[inline(always)]
fn value_text<'a>(value: Value<'a>, null: &'a str, options: &'a Options) -> Cow<'a, str> {
    if value.is_null() {
        options.nulls.first().map_or(null, String::as_str).into()
    } else if options.decimal_comma && value.kind() == ValueKind::Number {
        value.spelling().replace('.', ",").into()
    } else {
        value.text()
    }
}

/// What [`export`] has chosen. It displays as CSV.
#[derive(Debug)]
pub struct Exported<'d> {
    parts: Vec<Part<'d>>,
    columns: Vec<RecordColumn<'d>>,
    delimiter: u8,
    options: Options,
    has_formulas: bool,
    warnings: Diagnostics,
}

/// What one document adds to the sheet. All are tables, or all are triples.
#[derive(Debug)]
struct Part<'d> {
    selected: Selected<'d>,
    /// The sheet's column for each of the table's.
    own_columns: Vec<usize>,
    /// Where the document would start if they all stood one behind the other.
    offset: usize,
}

struct Cell<'t> {
    text: &'t str,
    /// Where it stands in the document.
    span: Range<usize>,
    column: usize,
    is_header: bool,
}

impl Exported<'_> {
    /// The warning about formulas, if there were any, and about what was left out.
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
        let width = self.names_of_terms().map_or(self.columns.len(), <[_]>::len);
        let mut is_row_empty = true;
        self.for_each_cell(|cell| {
            let is_last = cell.column + 1 == width;
            is_row_empty = (is_row_empty || cell.column == 0) && cell.text.is_empty();
            let text = match self.has_formulas {
                true => guarded(cell.text),
                false => Cow::Borrowed(cell.text),
            };
            // A row of bare delimiters would be dropped as unused.
            if !self.options.no_quotes
                && ((is_last && is_row_empty) || self.needs_quotes(&cell, width))
            {
                write!(out, "\"{}\"", text.replace('"', "\"\""))?;
            } else {
                out.write_all(text.as_bytes())?;
            }
            out.write_all(&[if is_last { b'\n' } else { self.delimiter }])
        })?;
        out.flush()
    }

    /// The header, if the sheet holds triples.
    fn names_of_terms(&self) -> Option<&'static [&'static str]> {
        match (self.parts.first()?.selected, self.predicate()) {
            (Selected::Table(_), _) => None,
            (Selected::Relations(_), Some(_)) => Some(&["subject", "object"]),
            (Selected::Relations(_), None) => Some(&["subject", "predicate", "object"]),
        }
    }

    fn predicate(&self) -> Option<&str> {
        match &self.options.part {
            Contents::Relations(predicate) => predicate.as_deref(),
            _ => None,
        }
    }

    /// The error for the first cell that cannot be written without quotes, if there are to be none.
    fn unquotable_cell(&self) -> Option<Draft> {
        if !self.options.no_quotes {
            return None;
        }
        let (span, _) =
            self.first_and_count(|text| text.contains([self.delimiter.into(), '\n', '\r']))?;
        let message = "this cell holds the delimiter or a line break, and so needs quotes";
        let flag = choice("no-quotes", "quotes(false)");
        let hint = format!("change the cell, or leave out {flag}");
        Some(
            Draft::error(Code::Export, message)
                .at(span)
                .hint(hint)
                .naming([flag]),
        )
    }

    /// Where the first cell stands whose text `is_such`, and how many there are.
    fn first_and_count(&self, is_such: impl Fn(&str) -> bool) -> Option<(Range<usize>, usize)> {
        let mut found = None;
        let counting = self.for_each_cell(|cell| {
            if is_such(cell.text) {
                found.get_or_insert((cell.span, 0)).1 += 1;
            }
            Ok(())
        });
        counting.ok().and(found)
    }

    #[inline]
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
        let Some(Selected::Table(table)) = self.parts.first().map(|part| part.selected) else {
            return false;
        };
        let first_cell = table
            .iter()
            .next()
            .and_then(|row| Some(cell_text(row.cell(*self.columns.first()?), &self.options)));
        column == 0 && first_cell.is_some_and(|text| !text.is_empty())
    }

    fn formula_warning(&self) -> Option<Draft> {
        if self.options.raw {
            return None;
        }
        let (first, count) = self.first_and_count(needs_guard)?;
        let cells = counted(count, "cell");
        let message =
            format!("{cells} that a spreadsheet would run as a formula got a `'` in front");
        let raw = choice("raw", "raw(true)");
        let hint = format!("to keep the text as it is, give {raw}");
        Some(
            Draft::warning(Code::Formula, message)
                .at(first)
                .hint(hint)
                .naming([raw]),
        )
    }

    /// Visits the cells row by row, until `visit` fails.
    fn for_each_cell(&self, mut visit: impl FnMut(Cell<'_>) -> io::Result<()>) -> io::Result<()> {
        if !self.options.no_header {
            let mut title = |text: &str, span, column| {
                visit(Cell {
                    text,
                    span,
                    column,
                    is_header: true,
                })
            };
            for (index, name) in self.names_of_terms().unwrap_or_default().iter().enumerate() {
                title(name, 0..0, index)?;
            }
            for column in &self.columns {
                title(&column.name.decoded(), column.span.range(), column.position)?;
            }
        }
        for part in &self.parts {
            self.for_each_cell_of(part, |text, span: Range<usize>, column| {
                let span = span.start + part.offset..span.end + part.offset;
                visit(Cell {
                    text,
                    span,
                    column,
                    is_header: false,
                })
            })?;
        }
        Ok(())
    }

    #[inline]
    fn for_each_cell_of(
        &self,
        part: &Part<'_>,
        mut visit: impl FnMut(&str, Range<usize>, usize) -> io::Result<()>,
    ) -> io::Result<()> {
        match part.selected {
            // Most tables have the sheet's own header, and their cells need not become nodes.
            Selected::Table(Records::Rows(table))
                if part.own_columns.iter().copied().eq(0..self.columns.len()) =>
            {
                for row in table.rows() {
                    for (index, cell) in row.cells().enumerate() {
                        visit(&value_text(cell, "", &self.options), cell.span(), index)?;
                    }
                }
            }
            Selected::Table(table) => {
                for row in table.iter() {
                    let members: HashMap<_, _> = row.cells().collect();
                    for column in &self.columns {
                        let cell = members.get(&column.name).copied();
                        let span = cell.map_or(row.span(), Node::span);
                        visit(&cell_text(cell, &self.options), span, column.position)?;
                    }
                }
            }
            Selected::Relations(doc) => {
                let only = self.predicate();
                for triple in doc.relations() {
                    let (subject, predicate, object) =
                        (triple.subject(), triple.predicate(), triple.object());
                    if only.is_some_and(|only| predicate.text() != only) {
                        continue;
                    }
                    visit(&subject.text(), subject.span(), 0)?;
                    if only.is_none() {
                        visit(&predicate.text(), predicate.span(), 1)?;
                    }
                    visit(
                        &term_text(object, &self.options),
                        object.span(),
                        1 + usize::from(only.is_none()),
                    )?;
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
