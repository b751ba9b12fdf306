//! Explaining rows that do not fit their header. Often the "header" is a title above the real one.

use sdif_diagnostic::position::Locator;
use sdif_diagnostic::suggest::counted;
use sdif_diagnostic::{Code, Draft};

use super::dialect::{SAMPLE_ROWS, most_common};
use super::options::choice;
use super::sheet::{Row, Sheet};

/// A later row that looks more like a header than the first one does.
pub(super) struct BetterHeader {
    lines_above: usize,
}

impl BetterHeader {
    /// The first row of the usual width that has a name in all its cells, or all but an index's.
    pub(super) fn find(sheet: &Sheet) -> Option<Self> {
        let mut sample = Vec::new();
        let mut rows = sheet.rows();
        let mut row = Row::default();
        while sample.len() < SAMPLE_ROWS && rows.read(&mut row) {
            sample.push(row.clone());
        }
        let width = most_common(sample.iter().skip(1).map(|row| row.cells.len()))?;
        // Rows that are narrower than the first do not make that one a title.
        if sample[0].cells.len() > width {
            return None;
        }
        let most_filled = sample.iter().map(Row::filled_cells).max()?;
        let is_header = |row: &Row| {
            let unnamed_index = usize::from(row.cells[0].is_empty());
            row.cells.len() == width && row.filled_cells() + unnamed_index >= most_filled.min(width)
        };
        let index = sample.iter().position(is_header)?;
        // A header has a row of data under it.
        if index == 0 || index + 1 == sample.len() {
            return None;
        }
        let (line, _) = Locator::new(&sheet.text).locate(sample[index].span.start);
        Some(Self {
            lines_above: line - 1,
        })
    }

    /// The error for the `first` row, which does not name the columns that stand under it.
    pub(super) fn blame(&self, first: &Row) -> Draft {
        let lines = self.lines_above;
        let skip = choice("skip", &format!("skip({lines})")).with_value(lines);
        let delimiter = choice("delimiter", "delimiter");
        let mut hint = format!(
            "if it is a title, and the header is line {}, give {skip}",
            lines + 1
        );
        if first.cells.len() == 1 {
            hint += &format!("; for one column, give {delimiter} a character that the file lacks");
        }
        let names = counted(first.filled_cells(), "name");
        let message = format!("this row has {names}, but the rows under it have more columns");
        Draft::error(Code::Csv, message)
            .at(first.span.clone())
            .hint(hint)
            .naming([skip, delimiter])
    }
}

/// The error for a row with another number of cells than the first, which has `width`.
pub(super) fn ragged(row: &Row, width: usize) -> Draft {
    let cells = counted(row.cells.len(), "cell");
    let delimiter = choice("delimiter", "delimiter");
    let skip = choice("skip", "skip").with_value("N");
    let mend = if row.cells.len() > width {
        "put quotes around a cell that holds the delimiter"
    } else {
        "add the missing cells, or remove the row"
    };
    Draft::error(
        Code::Csv,
        format!("this row has {cells}, but the first row has {width}"),
    )
    .at(row.span.clone())
    .hint(format!(
        "{mend}; if another character separates the cells, give {delimiter}; \
             for a title above the header, {skip}"
    ))
    .naming([delimiter, skip])
}
