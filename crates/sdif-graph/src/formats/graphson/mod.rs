//! A property graph in GraphSON, as DRAS-TIC lays RDF out: literals are properties, the rest edges.

mod reader;
mod writer;

pub(super) use reader::read;
pub(super) use writer::write;

const RESOURCE: &str = "resource";
/// A resource that is only pointed at.
const IMPLIED: &str = "implied_resource";

/// Whether `key` is one of a vertex's own, and so cannot name a property.
fn is_reserved(key: &str) -> bool {
    matches!(key, "_id" | "_type" | "_label" | "uri")
}
