//! A row's key: its cell in the table's primary-key column, else in the `id` column.

use std::borrow::Cow;

use sdif_parser::{Row, Table, Value};

use crate::schema::Schema;

/// The key column of a table for which no schema names one.
pub const DEFAULT_KEY: &str = "id";

/// The column that holds the keys of `table`: its primary key, else `id`.
pub fn key_column(table: Table<'_>, schema: Option<&Schema>) -> Option<usize> {
    if let Some(schema) = schema
        && let Some(column) = primary_key_column(table, schema)
    {
        return Some(column);
    }
    table.column_index(DEFAULT_KEY)
}

/// The column that `schema` declares as the primary key of `table`, if the table has it.
///
/// Only such a column must be free of repeats, and only its cells satisfy a `Ref`.
pub fn primary_key_column(table: Table<'_>, schema: &Schema) -> Option<usize> {
    table.column_index(schema.primary_key(table.name())?)
}

/// The key of `row`, given the key column of its table. A row with `null` there has none.
pub fn row_key(row: Row<'_>, key_column: usize) -> Option<Value<'_>> {
    let cell = row.cells().nth(key_column)?;
    if cell.is_null() { None } else { Some(cell) }
}

/// `table#key`, which names a row whichever other tables have the same key.
pub fn qualified_key(table: Table<'_>, key: Value<'_>) -> String {
    format!("{}#{key}", table.name())
}

/// The text of a primary-key cell, which no other row may have. Empty and `null` cells may repeat.
#[inline]
pub fn unique_text(cell: Value<'_>) -> Option<Cow<'_, str>> {
    let text = cell.text();
    if cell.is_null() || text.is_empty() {
        None
    } else {
        Some(text)
    }
}
