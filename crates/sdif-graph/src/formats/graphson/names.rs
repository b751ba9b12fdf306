//! The labels and keys that reading and writing share.

pub(super) const RESOURCE: &str = "resource";
/// A resource that is only pointed at.
pub(super) const IMPLIED: &str = "implied_resource";

/// Whether `key` is one of a vertex's own, and so cannot name a property.
pub(super) fn is_reserved(key: &str) -> bool {
    matches!(key, "_id" | "_type" | "_label" | "uri")
}
