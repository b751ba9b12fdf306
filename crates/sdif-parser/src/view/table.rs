use std::ops::Range;

use sdif_lexer::{cells, line};

use super::{Statement, Value};
use crate::syntax::Run;
use crate::tree::Indices;
use crate::{Document, Span};

/// `name[columns]:` and its rows.
///
/// ```
/// let doc = sdif::parse("@sdif 1.0\ntasks[id,hours]:\n  T1\t3\n  T2\t5\n")?;
/// let mut total = 0;
/// for row in doc.table("tasks").unwrap().rows() {
///     total += row.get("hours").unwrap().as_u64().unwrap();
/// }
/// assert_eq!(total, 8);
/// # Ok::<(), sdif::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Table<'d> {
    pub(crate) doc: &'d Document<'d>,
    pub(crate) key: Span,
    pub(crate) columns: Indices,
    pub(crate) runs: Indices,
    pub(crate) rows: u32,
}

impl<'d> Table<'d> {
    /// The name.
    pub fn name(&self) -> &'d str {
        Statement::Table(*self).key()
    }

    /// The columns, from left to right.
    #[inline]
    pub fn columns(&self) -> impl ExactSizeIterator<Item = Column<'d>> + Clone + use<'d> {
        let doc = self.doc;
        doc.tree.columns[self.columns.range()]
            .iter()
            .map(move |&span| Column { doc, span })
    }

    /// The position of the column called `name`.
    pub fn column_index(&self, name: &str) -> Option<usize> {
        self.columns().position(|column| column.name() == name)
    }

    /// The number of rows.
    pub fn row_count(&self) -> usize {
        self.rows as usize
    }

    /// The rows, in source order.
    pub fn rows(&self) -> impl Iterator<Item = Row<'d>> + Clone + use<'d> {
        Run::all(*self).flat_map(Run::rows)
    }
}

/// A column of a table.
///
/// ```
/// let doc = sdif::parse("@sdif 1.0\ntowns[name,zip$]:\n")?;
/// let zip = doc.table("towns").unwrap().columns().nth(1).unwrap();
/// assert_eq!((zip.name(), zip.holds_strings()), ("zip", true));
/// # Ok::<(), sdif::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Column<'d> {
    pub(crate) doc: &'d Document<'d>,
    pub(crate) span: Span,
}

/// A column's name as written, less its `$`.
pub(crate) fn column_name(written: &str) -> &str {
    line::trim_end(written.strip_suffix('$').unwrap_or(written))
}

impl<'d> Column<'d> {
    /// The name, without any `$`.
    pub fn name(&self) -> &'d str {
        self.doc
            .tree
            .resolve(column_name(self.span.slice(&self.doc.text)), &self.doc.text)
    }

    /// Whether a `$` makes every cell a string.
    #[inline]
    pub fn holds_strings(&self) -> bool {
        self.doc.text.as_bytes()[self.span.end() - 1] == b'$'
    }

    /// Where the name stands in the source.
    pub fn span(&self) -> Range<usize> {
        self.span.range()
    }
}

/// A row of a table.
///
/// ```
/// let doc = sdif::parse("@sdif 1.0\ntasks[id,title]:\n  T1\tDraw the logo\n")?;
/// let row = doc.table("tasks").unwrap().rows().next().unwrap();
/// assert_eq!(row.get("title").unwrap(), "Draw the logo");
/// assert_eq!(row.cells().count(), 2);
/// # Ok::<(), sdif::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Row<'d> {
    pub(crate) table: Table<'d>,
    pub(crate) span: Span,
}

impl<'d> Row<'d> {
    /// The cells, one for each column.
    #[inline]
    pub fn cells(&self) -> impl Iterator<Item = Value<'d>> + use<'d> {
        let text: &'d str = &self.table.doc.text;
        cells::cells(self.span.slice(text))
            .zip(self.table.columns())
            .map(move |(cell, column)| {
                Value::new(cell, Span::of(cell, text).start()).always_string(column.holds_strings())
            })
    }

    /// The cell in the column called `column`.
    pub fn get(&self, column: &str) -> Option<Value<'d>> {
        self.cells().nth(self.table.column_index(column)?)
    }

    /// Where the row stands in the source, without its indentation.
    pub fn span(&self) -> Range<usize> {
        self.span.range()
    }
}
