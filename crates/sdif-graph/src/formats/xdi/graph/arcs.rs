//! The arcs that reading and writing treat specially.

use oxrdf::Literal;
use sdif_serde::tape::{Item, Kind};

use crate::formats::json;

/// The predicate of a literal arc.
pub(super) const LITERAL: &str = "!";
/// The predicate of a contextual arc.
pub(super) const CONTEXTUAL: &str = "()";

/// The one literal that a literal arc's array stands for. Several values are a JSON list, which
/// keeps their order.
pub(super) fn literal(array: Item<'_>) -> Literal {
    let mut values = array.children();
    match (values.next(), values.next()) {
        (Some(only), None) if only.kind() != Kind::Array => json::literal(only),
        _ => json::literal(array),
    }
}

/// The path of the `ordinal`th graph nested under `key`, in the graph at `parent`.
pub(super) fn nested_path(parent: &str, key: &str, ordinal: usize) -> String {
    if ordinal == 1 {
        format!("{parent}({key})")
    } else {
        format!("{parent}({key})*{ordinal}")
    }
}
