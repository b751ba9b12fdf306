//! Which part of one document is which part of another. Diff and merge share these answers.

mod anchors;
mod hunks;
mod pairing;

use sdif_parser::data::{DEFAULT_KEY, Name};
use sdif_schema::{Schema, primary_key};

pub(crate) use hunks::{common_ends, hunks};
pub(crate) use pairing::{Pair, Sides, is_reordered, pair_up};

/// The key column that `schema` declares for `table`.
pub(crate) fn declared_key<'s>(table: Name<'_>, schema: Option<&'s Schema>) -> Option<Name<'s>> {
    primary_key(schema?, table.written()).map(Name::new)
}

/// The column by which the rows of several versions of `table` are matched. As for one version, it is
/// the schema's, else `id`; but every version must have it.
pub(crate) fn shared_key_column<'s>(
    table: Name<'_>,
    schema: Option<&'s Schema>,
    is_in_every_version: impl Fn(Name<'s>) -> bool,
) -> Option<Name<'s>> {
    let mut candidates = declared_key(table, schema).into_iter().chain([DEFAULT_KEY]);
    candidates.find(|&name| is_in_every_version(name))
}
