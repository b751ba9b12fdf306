//! Which part of one document is which part of another. Diff and merge share these answers.

mod anchors;
mod hunks;
mod pairing;
mod row_keys;

pub(crate) use hunks::{common_ends, hunks};
pub(crate) use pairing::{Pair, Sides, is_reordered, pair_up};
pub(crate) use row_keys::{key_column_name, key_text};
