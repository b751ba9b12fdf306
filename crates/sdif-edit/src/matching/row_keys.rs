//! What identifies a row from one version of a table to the next.

use std::borrow::Cow;

use sdif_parser::Value;
use sdif_schema::row_key::DEFAULT_KEY;
use sdif_schema::{Schema, primary_key};

/// The key column of `table`: the schema's, else `id`. Every version must have it.
pub(crate) fn key_column_name<'s>(
    table: &str,
    schema: Option<&'s Schema>,
    is_in_every_version: impl Fn(&str) -> bool,
) -> Option<&'s str> {
    let declared = schema.and_then(|schema| primary_key(schema, table));
    let mut candidates = declared.into_iter().chain([DEFAULT_KEY]);
    candidates.find(|name| is_in_every_version(name))
}

/// The key that `cell` gives its row. An empty cell or `null` gives none.
pub(crate) fn key_text(cell: Value<'_>) -> Option<Cow<'_, str>> {
    sdif_schema::row_key::unique_text(cell)
}
