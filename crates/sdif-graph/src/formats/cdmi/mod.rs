//! The `rel` field of SNIA's CDMI graph relationships extension.

mod reader;
mod target;
mod writer;

pub(super) use reader::read;
pub(crate) use target::Target;
pub(super) use writer::write;

use sdif_serde::tape::Item;

use super::json::pointer_step;
use crate::iri;

/// How deep named graphs nest.
const DEEPEST: usize = 100;
const CONTEXT: &str = "@context";

/// Whether `item` is a CDMI object, and not just one field of it.
pub(super) fn is_whole_object(item: Item<'_>) -> bool {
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
fn graphs_root(base: &str) -> String {
    format!("{}#/rel", base.split('#').next().unwrap_or(base))
}

/// The name of the graph called `key` inside the one called `parent`.
fn graph_name(parent: &str, key: &str) -> String {
    format!("{parent}/{}", iri::encode(&pointer_step(key), ""))
}
