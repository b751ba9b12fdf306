//! Whether a row that is one cell short surely lacks only the tab before an empty last cell.
//!
//! Editors trim that tab. But a cell may as well be missing from the middle, or two may be joined
//! by a space, so the row is held against what the table's other rows have in each column.

use foldhash::HashSet;
use sdif_lexer::cells::cells;
use sdif_lexer::spelling::{is_date, is_date_time, is_number};
use sdif_parser::Table;
use sdif_parser::syntax::Written;

/// How many rows are enough to know the columns by.
const SAMPLE: usize = 200;

/// Last columns that are often left empty, and that no other column is mistaken for.
const REMARK_COLUMNS: [&str; 12] = [
    "comment",
    "comments",
    "description",
    "detail",
    "details",
    "extra",
    "memo",
    "note",
    "notes",
    "reason",
    "remark",
    "remarks",
];

/// How a cell looks at a glance.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Shape {
    Number,
    Boolean,
    Date,
    /// Letters and then digits, as in `T1`.
    Code,
    Capitalized,
    Lowercase,
    Other,
}

impl Shape {
    fn of(cell: &str) -> Self {
        if is_number(cell) {
            Self::Number
        } else if matches!(cell, "true" | "false") {
            Self::Boolean
        } else if is_date(cell) || is_date_time(cell) {
            Self::Date
        } else if !cell.contains(' ') && cell.ends_with(|last: char| last.is_ascii_digit()) {
            Self::Code
        } else if cell.starts_with(char::is_uppercase) {
            Self::Capitalized
        } else if cell.starts_with(char::is_lowercase) {
            Self::Lowercase
        } else {
            Self::Other
        }
    }
}

#[derive(Clone, Default)]
struct Column {
    shapes: HashSet<Shape>,
    has_gaps: bool,
}

/// What the well-formed rows of a table hold.
pub(super) struct Columns<'d> {
    columns: Vec<Column>,
    last_values: HashSet<&'d str>,
    ends_with_remarks: bool,
}

/// Whether `cell` holds something that may stand for a tab.
fn has_gap(cell: &str) -> bool {
    cell.contains(|character: char| {
        character.is_whitespace() || matches!(character, ',' | ';' | '|')
    })
}

impl<'d> Columns<'d> {
    pub(super) fn of(table: Table<'d>) -> Self {
        let mut columns = vec![Column::default(); table.columns().len()];
        let mut last_values = HashSet::default();
        for row in table.rows().take(SAMPLE) {
            for (cell, column) in cells(row.written()).zip(&mut columns) {
                column.shapes.insert(Shape::of(cell));
                column.has_gaps |= has_gap(cell);
            }
            last_values.extend(cells(row.written()).last());
        }
        let last_name = table
            .columns()
            .last()
            .map_or("", |column| column.name())
            .to_lowercase();
        let ends_with_remarks = REMARK_COLUMNS.contains(&last_name.as_str());
        Self {
            columns,
            last_values,
            ends_with_remarks,
        }
    }

    /// Whether `row`, which is one cell short, fits the columns only with an empty last cell.
    pub(super) fn lack_only_a_last_tab(&self, row: &str) -> bool {
        let Some(last_column) = self.columns.last() else {
            return false;
        };
        // An editor that trims would have trimmed those rows too.
        if self.last_values.contains("") {
            return false;
        }
        let has_other_rows = !self.last_values.is_empty();
        let mut last_cell = "";
        for (cell, column) in cells(row).zip(&self.columns) {
            let fits = !has_other_rows || column.shapes.contains(&Shape::of(cell));
            if !fits || !cell.contains(char::is_alphanumeric) || (has_gap(cell) && !column.has_gaps)
            {
                return false;
            }
            last_cell = cell;
        }
        let last_word = last_cell.rsplit(' ').next().unwrap_or(last_cell);
        if self.last_values.contains(last_cell) || self.last_values.contains(last_word) {
            return false;
        }
        let could_be_last_cell = last_column.shapes.contains(&Shape::of(last_word));
        self.ends_with_remarks || (has_other_rows && !could_be_last_cell)
    }
}
