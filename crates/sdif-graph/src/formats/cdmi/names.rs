//! The keys and the graph names that reading and writing share.

use sdif_schema::iri;
use sdif_serde::tape::Item;

use crate::formats::json::pointer_step;

/// How deep named graphs nest.
pub(super) const MAX_DEPTH: usize = 100;
pub(super) const CONTEXT: &str = "@context";

/// The members that tell a CDMI object from one field of it.
const TELLING_MEMBERS: [&str; 5] = [
    "objectType",
    "objectID",
    "objectName",
    "mimetype",
    "valuetransferencoding",
];

/// The other members that the standard gives to data objects, containers and queues.
const OTHER_MEMBERS: [&str; 17] = [
    "capabilitiesURI",
    "children",
    "childrenrange",
    "completionStatus",
    "copy",
    "domainURI",
    "exports",
    "metadata",
    "move",
    "parentID",
    "parentURI",
    "percentComplete",
    "queueValues",
    "rel",
    "snapshots",
    "value",
    "valuerange",
];

/// Whether `item` is a CDMI object, and not just one field of it.
pub(in crate::formats) fn is_whole_object(item: Item<'_>) -> bool {
    let is_scalar = |key: &&str| item.get(key).is_some_and(Item::is_scalar);
    TELLING_MEMBERS.iter().any(is_scalar)
}

/// Whether `keys` are those of a CDMI object, and not of its user metadata. A user may well call a
/// key `mimetype`, so that tells only among the standard's other members.
pub(in crate::formats) fn are_keys_of_an_object(keys: &[&str]) -> bool {
    let is_telling = |key: &&str| TELLING_MEMBERS.contains(key);
    let is_standard = |key: &&str| is_telling(key) || OTHER_MEMBERS.contains(key);
    keys.contains(&"objectType")
        || keys.contains(&"objectID")
        || (keys.iter().any(is_telling) && keys.iter().all(is_standard))
}

/// What the name of every graph starts with: the pointer to `rel`, in the object at `base`.
pub(super) fn graphs_root(base: &str) -> String {
    format!("{}#/rel", base.split('#').next().unwrap_or(base))
}

/// The name of the graph called `key` inside the one called `parent`.
pub(super) fn graph_name(parent: &str, key: &str) -> String {
    format!("{parent}/{}", iri::encode(&pointer_step(key), ""))
}
