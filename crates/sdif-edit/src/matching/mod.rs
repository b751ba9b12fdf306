//! Which part of one document is which part of another. Diff and merge share these answers.

mod anchors;
mod hunks;
mod pairing;

use std::borrow::Cow;

use sdif_lexer::keys::VALUE;
use sdif_parser::data::{DEFAULT_KEY, Name};
use sdif_schema::{Schema, SchemaPart, declaration, declarations, key_columns};

pub(crate) use hunks::{common_ends, hunks};
pub(crate) use pairing::{Pair, Sides, is_reordered, pair_up};

/// What `schema` calls the table that `keys` lead to: `order.lines` if it knows that, else `lines`.
pub(crate) fn declared_name(keys: &[impl AsRef<str>], schema: &Schema) -> String {
    let keys: Vec<&str> = keys.iter().map(AsRef::as_ref).collect();
    let dotted = keys.join(".");
    let is_known = declaration(schema, SchemaPart::Tables, &dotted).is_some()
        || !declarations(schema, SchemaPart::Columns(&dotted)).is_empty();
    match keys.last() {
        Some(_) if is_known => dotted,
        own => own.copied().unwrap_or(VALUE).to_owned(),
    }
}

/// The key columns that `schema` declares for the table that `keys` lead to.
pub(crate) fn declared_key<'s>(
    keys: &[impl AsRef<str>],
    schema: Option<&'s Schema>,
) -> Vec<Name<'s>> {
    let columns = schema.map(|schema| key_columns(schema, &declared_name(keys, schema)));
    let columns = columns.unwrap_or_default().iter();
    columns.map(|column| Name::new(column)).collect()
}

/// The columns by which the rows of several versions of a table are matched, if any. As for one
/// version, they are the `declared` ones, else `id`; but every version must have them.
pub(crate) fn shared_key<'s>(
    declared: Vec<Name<'s>>,
    is_in_every_version: impl Fn(Name<'s>) -> bool,
) -> Vec<Name<'s>> {
    if !declared.is_empty() && declared.iter().all(|&name| is_in_every_version(name)) {
        return declared;
    }
    Vec::from_iter(Some(DEFAULT_KEY).filter(|&name| is_in_every_version(name)))
}

/// One text for the `parts` of a row's key. A row that lacks them all has no key.
pub(crate) fn joined_key<'a>(
    mut parts: impl ExactSizeIterator<Item = Option<Cow<'a, str>>>,
) -> Option<Cow<'a, str>> {
    if parts.len() < 2 {
        return parts.next()?;
    }
    let parts: Vec<_> = parts.collect();
    parts
        .iter()
        .any(Option::is_some)
        .then(|| format!("{parts:?}").into())
}
