//! Tables with faulty rows. What the rows have in common says more than any one of them, so a table
//! gets one error and one fix.
//!
//! The rows are read from the text, since the parser keeps only so many faults.

use foldhash::HashMap;
use sdif_diagnostic::{Code, Draft};
use sdif_lexer::Span;
use sdif_lexer::cells::cell_count;
use sdif_lexer::line::{Line, content_lines_from, line_above, lines_from, trim};
use sdif_lexer::row::OpenTable;
use sdif_lexer::spelling::is_key;
use sdif_lexer::token::{comment_start, key_len};
use sdif_parser::fault::{FaultKind, FaultyRow};
use sdif_parser::{Document, Object, Statement, Table};

use super::indentation::indent_lines;
use super::rewrite_lines;
use crate::cutting::Separator;
use crate::doubts::rows::SHORT_ROWS;
use crate::resembles::row::{is_ellipsis, is_ruler_cell};

/// What to do with a fault that may be one of many alike.
pub(super) enum Shared {
    /// It speaks for them all.
    First(Draft),
    /// An earlier one has.
    Told,
    /// It needs advice of its own.
    Alone(Draft),
}

/// How the faulty rows of one table are mended.
#[derive(Clone, Copy)]
enum Mend {
    /// The first so many rows are the heading of a Markdown table, and go.
    Cut(Separator, usize),
    /// Each short row gets an empty last cell.
    Lengthen,
    Unknown,
}

/// Advice on the tables of a document. It is asked in source order.
pub(super) struct Tables<'d> {
    doc: &'d Document<'d>,
    /// The source, as far as it was parsed.
    text: &'d str,
    /// By where their header lines start. It is filled when first needed.
    all: Option<HashMap<usize, Table<'d>>>,
    /// The table that was asked about last: its name, its rows, and their mend.
    current: Option<(Span, Span, Mend)>,
    /// The lines of the last fix. If it mends only the short ones, also the number of columns.
    told: Option<(Span, Option<usize>)>,
}

impl<'d> Tables<'d> {
    pub(super) fn new(doc: &'d Document<'d>, end: usize) -> Self {
        Self {
            doc,
            text: &doc.source()[..end],
            all: None,
            current: None,
            told: None,
        }
    }

    pub(super) fn advise(&mut self, problem: Draft, kind: &FaultKind, line: Line) -> Shared {
        let row = match kind {
            FaultKind::RowArity(row) | FaultKind::RowComment { row, .. } => Some(*row),
            FaultKind::BadKey { .. } => None,
            _ => return Shared::Alone(problem),
        };
        match row {
            _ if self.has_told(line.start) => Shared::Told,
            Some(row) => self.row(problem, line, row),
            None => self.level_row(problem, line),
        }
    }

    /// Whether the last fix mends the faulty line at `start`.
    pub(super) fn has_told(&self, start: usize) -> bool {
        self.told.is_some_and(|(lines, columns)| {
            lines.range().contains(&start)
                && columns
                    .is_none_or(|count| is_short(self.text, Line::at(self.text, start), count))
        })
    }

    fn table_at(&mut self, header: Line) -> Option<Table<'d>> {
        let all = self.all.get_or_insert_with(|| {
            let mut found = HashMap::default();
            collect_tables(self.doc.root(), self.text, &mut found);
            found
        });
        all.get(&header.start).copied()
    }

    /// Advice on `row`, which is on `line` and has the wrong cells.
    fn row(&mut self, problem: Draft, line: Line, row: FaultyRow) -> Shared {
        let text = self.text;
        let (rows, mend) = match self.current {
            Some((name, rows, mend)) if name == row.table => (rows, mend),
            _ => {
                let header = Line::around(text, row.table.start());
                let rows = rows_under(text, header, row.columns, self.doc.is_ai());
                let table = self.table_at(header);
                (
                    rows,
                    table.map_or(Mend::Unknown, |table| mend_of(text, rows, table)),
                )
            }
        };
        self.current = Some((row.table, rows, mend));
        match mend {
            _ if !rows.range().contains(&line.start) => Shared::Alone(problem),
            Mend::Cut(separator, heading) => {
                self.told = Some((rows, None));
                Shared::First(cut(problem, text, rows, separator, heading))
            }
            Mend::Lengthen if is_short(text, line, row.columns) => {
                let rest = Span::new(line.start, rows.end());
                self.told = Some((rest, Some(row.columns)));
                Shared::First(lengthen(problem, text, rest, row.columns))
            }
            Mend::Lengthen | Mend::Unknown => Shared::Alone(problem),
        }
    }

    /// Advice on `line`, which has a bad key, if it is a row with neither indentation nor tabs.
    fn level_row(&mut self, problem: Draft, line: Line) -> Shared {
        let text = self.text;
        let is_header = |above: &Line| above.next == line.start && above.spaces == line.spaces;
        let table = line_above(text, line)
            .filter(is_header)
            .and_then(|header| self.table_at(header));
        let Some(rows) = table.and_then(|table| level_rows(text, line, table)) else {
            return Shared::Alone(problem);
        };
        self.told = Some((rows, None));
        let message = "this line looks like a row, but has no indentation and no tabs";
        let problem = Draft::error(Code::Key, message)
            .at(line.content..line.end)
            .hint("indent the rows under their header, and put one tab between cells");
        Shared::First(indent_lines(problem, text, rows))
    }
}

fn collect_tables<'d>(object: Object<'d>, text: &str, found: &mut HashMap<usize, Table<'d>>) {
    for statement in object.statements() {
        match statement {
            Statement::Object(inner) => collect_tables(inner, text, found),
            Statement::Table(table) => {
                found.insert(Line::around(text, statement.key_span().start).start, table);
            }
            _ => {}
        }
    }
}

/// The lines under `header`, up to its last row.
fn rows_under(text: &str, header: Line, columns: usize, is_ai: bool) -> Span {
    let layout = OpenTable {
        header_indent: header.spaces,
        row_indent: None,
        columns,
        is_ai,
    };
    let is_row =
        |line: &Line| line.has_leading_tab() || layout.could_be_row(line.spaces, line.body(text));
    let last = content_lines_from(text, header.next)
        .take_while(is_row)
        .last();
    Span::new(header.next, last.unwrap_or(header).next)
}

fn written_rows(text: &str, rows: Span) -> impl Iterator<Item = &str> + Clone {
    content_lines_from(&text[..rows.end()], rows.start()).map(|line| line.after_spaces(text))
}

fn names(table: Table<'_>) -> Vec<&str> {
    table.columns().map(|column| column.name()).collect()
}

fn mend_of(text: &str, rows: Span, table: Table<'_>) -> Mend {
    let (rows, names) = (written_rows(text, rows), names(table));
    if rows.clone().any(|row| row.contains('\t')) {
        return Mend::Lengthen;
    }
    let Some(separator) = Separator::certain(rows.clone(), &names) else {
        return Mend::Unknown;
    };
    let is_ruler = |row: &str| separator.split(row).into_iter().all(is_ruler_cell);
    let names_the_columns = |row: &str| {
        let mut pairs = separator.split(row).into_iter().zip(&names);
        pairs.all(|(cell, name)| cell.eq_ignore_ascii_case(name))
    };
    if separator != Separator::Pipe {
        return Mend::Cut(separator, 0);
    }
    match rows.clone().position(is_ruler) {
        None => Mend::Cut(separator, 0),
        Some(0) => Mend::Cut(separator, 1),
        Some(1) if rows.take(1).all(names_the_columns) => Mend::Cut(separator, 2),
        // Other names, or in another order: which cell is which?
        Some(_) => Mend::Unknown,
    }
}

fn cut(problem: Draft, text: &str, rows: Span, separator: Separator, mut heading: usize) -> Draft {
    let mut hint = format!(
        "{} stand where tabs belong: in each row, put one tab between cells",
        separator.plural_name()
    );
    if heading > 0 {
        hint += "; remove the heading and the ruler";
    }
    let cut_rows = rewrite_lines(text, rows, |line, out| {
        if line.is_blank() || line.is_comment(text) {
            out.push_str(&text[line.start..line.next]);
        } else if heading > 0 {
            heading -= 1;
        } else {
            let cells = separator.split(line.body(text)).join("\t");
            out.extend([line.margin(text), &cells, &text[line.end..line.next]]);
        }
    });
    problem
        .hint(hint)
        .fix("put tabs between the cells", rows, cut_rows)
}

/// Whether `line` is a row that lacks one cell, and has no other reading.
fn is_short(text: &str, line: Line, columns: usize) -> bool {
    let row = line.after_spaces(text);
    // The last line of a text may be short because the text is cut off there.
    line.end < line.next
        && cell_count(row) + 1 == columns
        && !line.is_blank()
        && !line.has_leading_tab()
        && !is_ellipsis(trim(row))
        && comment_start(row).is_none()
        && Separator::likely(row, columns).is_none()
}

/// Gives each short row among `rows`, which start with one, its last tab.
fn lengthen(problem: Draft, text: &str, rows: Span, columns: usize) -> Draft {
    let mut is_marked = text[..rows.start()].trim_end().ends_with(SHORT_ROWS);
    let lengthened = rewrite_lines(text, rows, |line, out| {
        let line_break = &text[line.end..line.next];
        if !std::mem::replace(&mut is_marked, true) {
            out.extend([line.margin(text), SHORT_ROWS, line_break]);
        }
        let tab = if is_short(text, line, columns) {
            "\t"
        } else {
            ""
        };
        out.extend([&text[line.start..line.end], tab, line_break]);
    });
    problem
        .hint("in each short row, write `\"\"` or `null` where a cell is missing, with its tab")
        .fix("give the short rows an empty last cell", rows, lengthened)
}

/// The lines from `first` on, right under the header of `table`, that have bad keys and split into rows.
fn level_rows(text: &str, first: Line, table: Table<'_>) -> Option<Span> {
    let names = names(table);
    let is_level = |line: &Line| line.spaces == first.spaces && !line.is_blank();
    let has_bad_key = |line: &Line| {
        let body = line.body(text);
        !body.starts_with(['#', '@']) && !is_key(&body[..key_len(body)])
    };
    let lines = lines_from(text, first.start).take_while(is_level);
    let rows = Span::new(first.start, lines.take_while(has_bad_key).last()?.next);
    let has_marks = |separator: Option<Separator>| {
        separator.is_some_and(|separator| Separator::MARKS.contains(&separator))
    };
    // A valid field such as `New York,5` may be one more row.
    let mut next = lines_from(text, rows.end()).take(1).filter(is_level);
    let goes_on = next.any(|line| has_marks(Separator::likely(line.body(text), names.len())));
    let are_rows = has_marks(Separator::certain(written_rows(text, rows), &names));
    (table.row_count() == 0 && are_rows && !goes_on).then_some(rows)
}
