//! The keys and the graph names that reading and writing share.

use sdif_serde::tape::Item;

use crate::formats::json::pointer_step;
use crate::iri;

/// How deep named graphs nest.
pub(super) const MAX_DEPTH: usize = 100;
pub(super) const CONTEXT: &str = "@context";

/// Whether `item` is a CDMI object, and not just one field of it.
pub(in crate::formats) fn is_whole_object(item: Item<'_>) -> bool {
    let own = [
        "objectType",
        "objectID",
        "objectName",
        "mimetype",
        "valuetransferencoding",
    ];
    own.iter()
        .any(|key| item.get(key).is_some_and(Item::is_scalar))
}

/// What the name of every graph starts with: the pointer to `rel`, in the object at `base`.
pub(super) fn graphs_root(base: &str) -> String {
    format!("{}#/rel", base.split('#').next().unwrap_or(base))
}

/// The name of the graph called `key` inside the one called `parent`.
pub(super) fn graph_name(parent: &str, key: &str) -> String {
    format!("{parent}/{}", iri::encode(&pointer_step(key), ""))
}
