//! A sheet that comes back to the document that it was exported from.

use std::ops::Range;

use sdif_diagnostic::{Diagnostics, Sink};

use super::cells::{Kind, Spot};
use super::formula::unguarded;
use super::import::Source;
use super::options::{Contents, Options};
use super::survey::{Declared, Layout};

/// The text of each cell of a sheet, without the `'` that guards a formula.
pub struct Returned {
    /// The columns. An edge list has a subject, a predicate and an object.
    pub columns: Vec<ReturnedColumn>,
    /// The rows under the header.
    pub rows: Vec<ReturnedRow>,
    /// Where the sheet may have been meant otherwise than it was read.
    pub warnings: Diagnostics,
    /// Whether the `'` that guards a formula has been taken off its cells.
    pub had_guards: bool,
    source: Source,
    layout: Option<Layout>,
}

/// A column of a [`Returned`] sheet.
pub struct ReturnedColumn {
    /// The text of its cell in the header, which another column may have too.
    pub heading: String,
    /// A name of its own, not yet escaped.
    pub name: String,
    /// As declared, or else as guessed.
    pub kind: Kind,
    index: usize,
}

/// A row of a [`Returned`] sheet.
pub struct ReturnedRow {
    /// One for each column.
    pub cells: Vec<String>,
    start: usize,
}

impl Returned {
    /// Reads `bytes` as triples or as a table. A file with no rows is fine if `may_be_empty`.
    ///
    /// A spreadsheet saves a row of empty cells as it does an unused one, so such rows count only
    /// if the document `has_empty_rows`.
    ///
    /// # Errors
    /// As for [`import`](super::import()).
    pub fn read(
        bytes: Vec<u8>,
        options: &Options,
        contents: Contents,
        declared: Declared<'_>,
        may_be_empty: bool,
        has_empty_rows: bool,
    ) -> Result<Self, Diagnostics> {
        let has_guards = !options.raw;
        let text_of = |cell: &str| match has_guards {
            true => unguarded(cell).into_owned(),
            false => cell.to_owned(),
        };
        // `raw` means what it meant to the export, which wrote quotes all the same.
        let options = &Options {
            part: contents,
            raw: false,
            keeps_empty_rows: has_empty_rows,
            ..options.clone()
        };
        let (mut source, warnings) = Source::read(bytes, options)?;
        // A spreadsheet drops the quotes that kept `a;b` from looking like two cells.
        if !options.no_header {
            source.keep_one_column(|name| declared(name).is_some());
        }
        let mut returned = Self {
            columns: Vec::new(),
            rows: Vec::new(),
            warnings,
            had_guards: has_guards,
            source,
            layout: None,
        };
        let sheet = returned.source.sheet();
        let first = sheet.rows().next();
        if first.is_none() && (may_be_empty || options.no_header) {
            return Ok(returned);
        }
        let (layout, warnings) = returned
            .source
            .survey(options, &|name| declared(&text_of(name)))?;
        returned.warnings.append(warnings);

        let has_header = !options.no_header;
        if let Layout::Table(columns) = &layout {
            for column in columns {
                returned.columns.push(ReturnedColumn {
                    heading: text_of(&column.heading),
                    name: text_of(&column.name),
                    kind: column.kind,
                    index: column.index,
                });
            }
        }
        let mut above = first.filter(|_| has_header).map(|header| header.span.end);
        let mut rows = sheet.data_rows(has_header);
        loop {
            let row = rows.next();
            let start = row.as_ref().map_or(sheet.text.len(), |row| row.span.start);
            if has_empty_rows && let Some(above) = above {
                for _ in 0..sheet.lines_between(above, start) {
                    let cells = vec![String::new(); returned.columns.len()];
                    returned.rows.push(ReturnedRow {
                        cells,
                        start: above,
                    });
                }
            }
            let Some(row) = row else { break };
            let cells = match &layout {
                Layout::Table(columns) => columns
                    .iter()
                    .map(|column| text_of(&row.cells[column.index]))
                    .collect(),
                Layout::Edges(edges) => edges.terms(&row).map(text_of).into(),
            };
            returned.rows.push(ReturnedRow { cells, start });
            above = Some(row.span.end);
        }
        returned.layout = Some(layout);
        Ok(returned)
    }

    /// How the objects of `predicate` are read: as declared, or else as guessed.
    pub fn kind_of_objects(&self, predicate: &str) -> Kind {
        match &self.layout {
            Some(Layout::Edges(edges)) => edges.kind(predicate),
            _ => Kind::Strings,
        }
    }

    /// Where a cell stands in the sheet.
    pub fn span(&self, row: &ReturnedRow, column: usize) -> Range<usize> {
        let index = match &self.layout {
            Some(Layout::Edges(edges)) => edges.index_of_term(column),
            _ => self.columns[column].index,
        };
        let row_start = row.start;
        self.source.sheet().cell_span(Spot { row_start, index })
    }

    /// Locates in the sheet what `pass` reports.
    pub fn diagnose(&self, pass: impl FnOnce(&mut Sink)) -> Diagnostics {
        self.source.diagnose(pass)
    }
}
