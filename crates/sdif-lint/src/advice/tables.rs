//! What a table's faulty rows have in common, which says more than any one of them.

use foldhash::HashMap;
use sdif_lexer::Span;
use sdif_lexer::line::{Line, lines_from};
use sdif_parser::fault::{Fault, FaultKind, FaultyRow};
use sdif_parser::{Document, Object, Statement, Table};

use super::trimmed_tab::Columns;
use crate::resembles::has_balanced_brackets;
use crate::resembles::quotes::inside_foreign_quotes;
use crate::resembles::row::{Separator, inside_markdown_row, is_ruler_cell};

/// What is known of a table that has faulty rows.
pub(super) struct FaultyTable<'d> {
    /// What stands for the tabs in every row, if that is certain.
    pub(super) separator: Option<Separator>,
    /// Where the heading and the ruler of a Markdown table start. They are not data.
    pub(super) markdown_heading: Vec<usize>,
    pub(super) columns: Columns<'d>,
}

/// The tables of a document with faults.
pub(super) struct Tables<'d> {
    /// By where their names start.
    faulty: HashMap<usize, FaultyTable<'d>>,
    /// Rows with neither indentation nor tabs, which were read as lines with bad keys. Each stretch
    /// is listed under the start of each of its lines.
    level_rows: HashMap<usize, Span>,
}

impl<'d> Tables<'d> {
    pub(super) fn new(doc: &'d Document<'d>, faults: &[Fault]) -> Self {
        let text = doc.source();
        let mut rows_by_table: HashMap<usize, Vec<FaultyRow>> = HashMap::default();
        let mut bad_key_lines = Vec::new();
        for fault in faults {
            match fault.kind {
                FaultKind::RowArity(row) | FaultKind::RowComment { row, .. } => {
                    rows_by_table
                        .entry(row.table.start())
                        .or_default()
                        .push(row);
                }
                FaultKind::BadKey { .. } => bad_key_lines.push(fault.line.start),
                _ => {}
            }
        }
        let mut tables = Self {
            faulty: HashMap::default(),
            level_rows: HashMap::default(),
        };
        if rows_by_table.is_empty() && bad_key_lines.is_empty() {
            return tables;
        }
        let mut all = Vec::new();
        collect_tables(doc.root(), &mut all);
        for table in all {
            let start = Statement::Table(table).key_span().start;
            if let Some(rows) = rows_by_table.get(&start) {
                tables
                    .faulty
                    .insert(start, FaultyTable::new(table, rows, text));
            } else if let Some(lines) = level_rows(table, text, &bad_key_lines) {
                for line in lines_from(&text[..lines.end()], lines.start()) {
                    tables.level_rows.insert(line.start, lines);
                }
            }
        }
        tables
    }

    /// The table of `row`, unless its header has a fault too.
    pub(super) fn of(&self, row: FaultyRow) -> Option<&FaultyTable<'d>> {
        self.faulty.get(&row.table.start())
    }

    /// The stretch of unindented rows that `line` is in.
    pub(super) fn level_rows_around(&self, line: Line) -> Option<Span> {
        self.level_rows.get(&line.start).copied()
    }
}

fn collect_tables<'d>(object: Object<'d>, found: &mut Vec<Table<'d>>) {
    for statement in object.statements() {
        match statement {
            Statement::Object(inner) => collect_tables(inner, found),
            Statement::Table(table) => found.push(table),
            _ => {}
        }
    }
}

impl<'d> FaultyTable<'d> {
    fn new(table: Table<'d>, rows: &[FaultyRow], text: &'d str) -> Self {
        let mut found = Self {
            separator: None,
            markdown_heading: Vec::new(),
            columns: Columns::of(table),
        };
        // Among rows with tabs, `Smith, John` is one cell of a row that is too short.
        if table.row_count() > 0 || table.columns().len() < 2 {
            return found;
        }
        let rows: Vec<&str> = rows.iter().map(|row| row.text.slice(text)).collect();
        found.separator = common_separator(&rows, table);
        if found.separator != Some(Separator::Pipe) {
            return found;
        }
        let is_ruler = |row: &&str| Separator::Pipe.split(row).into_iter().all(is_ruler_cell);
        let heading = match rows.iter().position(is_ruler) {
            None => &[][..],
            Some(0) => &rows[..1],
            Some(1) if names_the_columns(rows[0], table) => &rows[..2],
            // Other names, or in another order: which cell is which?
            Some(_) => {
                found.separator = None;
                &[]
            }
        };
        found.markdown_heading = heading
            .iter()
            .map(|row| Span::of(row, text).start())
            .collect();
        found
    }
}

fn names_the_columns(row: &str, table: Table<'_>) -> bool {
    let mut names = Separator::Pipe.split(row).into_iter().zip(table.columns());
    names.all(|(cell, column)| cell.eq_ignore_ascii_case(column.name()))
}

/// The one separator that gives each of `rows` a cell for each column.
fn common_separator(rows: &[&str], table: Table<'_>) -> Option<Separator> {
    let mut fitting = Separator::ALL
        .into_iter()
        .filter(|&separator| rows.iter().all(|row| splits_cleanly(row, separator, table)));
    match (fitting.next()?, fitting.next()) {
        // Pipes are seldom data, so they win over commas that would fit too.
        (only, None) | (only @ (Separator::Pipe | Separator::Escape), _) => Some(only),
        _ => None,
    }
}

fn splits_cleanly(row: &str, separator: Separator, table: Table<'_>) -> bool {
    let is_markdown = separator == Separator::Pipe && inside_markdown_row(row.trim_end()).is_some();
    let is_half_markdown = row.starts_with('|') && !is_markdown;
    let is_bullet = row.starts_with("- ") || row.starts_with("* ");
    if row.contains('\t') || row.contains("\\|") || is_half_markdown || is_bullet {
        return false;
    }
    let cells = separator.split(row);
    if cells.len() != table.columns().len() || cells.iter().all(|cell| cell.is_empty()) {
        return false;
    }
    if separator == Separator::Comma && may_be_split_by_spaces(row, &cells) {
        return false;
    }
    for (cell, column) in cells.into_iter().zip(table.columns()) {
        let after_name = cell.strip_prefix(column.name()).map(str::trim_start);
        let is_labelled = after_name.is_some_and(|rest| rest.starts_with([':', '=']));
        // The separator may be inside something else: `[a,b]`, `f(a,b)`, `'a,b'`.
        let is_a_piece =
            !cell.starts_with('"') && (!has_balanced_brackets(cell) || cell.starts_with('\''));
        let ends_with_separator = separator != Separator::Pipe && cell.ends_with([',', ';']);
        if is_labelled || is_a_piece || ends_with_separator || inside_foreign_quotes(cell).is_some()
        {
            return false;
        }
    }
    true
}

/// Whether the commas that split `row` into `cells` may be data, as in `Ann Lee   Austin, TX` or
/// `Brot 2,50`.
fn may_be_split_by_spaces(row: &str, cells: &[&str]) -> bool {
    let is_digit = |character: char| character.is_ascii_digit();
    let is_decimal_comma =
        |(at, _)| row[..at].ends_with(is_digit) && row[at + 1..].starts_with(is_digit);
    let is_aligned = |cell: &&str| !cell.starts_with('"') && cell.contains("  ");
    let ends_with_number = |cell: &&str| {
        let last_word = cell.rsplit_once(' ').map_or("", |(_, last)| last);
        last_word.starts_with(is_digit) || last_word.starts_with(['$', '€', '£', '-'])
    };
    cells.iter().any(is_aligned)
        || (row.split(' ').count() >= cells.len()
            && cells[..cells.len() - 1].iter().any(ends_with_number)
            && row.match_indices(',').all(is_decimal_comma))
}

/// The lines right under the header of an empty `table` that have bad keys, and split into rows.
fn level_rows(table: Table<'_>, text: &str, bad_key_lines: &[usize]) -> Option<Span> {
    if table.row_count() > 0 || table.columns().len() < 2 {
        return None;
    }
    let header = Line::around(text, Statement::Table(table).key_span().start);
    let mut rows = Vec::new();
    let mut end = header.next;
    for line in lines_from(text, header.next) {
        let is_level = line.spaces == header.spaces && !line.is_blank();
        if is_level && bad_key_lines.binary_search(&line.start).is_ok() {
            rows.push(line.body(text));
            end = line.next;
            continue;
        }
        // A valid field such as `New York,5` may be one more row.
        if is_level && common_separator(&[line.body(text)], table).is_some() {
            return None;
        }
        break;
    }
    if rows.is_empty() {
        return None;
    }
    common_separator(&rows, table)?;
    Some(Span::new(header.next, end))
}
