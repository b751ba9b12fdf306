//! The fields that mean something in any document.

use sdif_parser::Document;

/// Whether `doc` says that it is a schema, with the field `kind Schema`. It may be a faulty one.
pub fn is_schema(doc: &Document<'_>) -> bool {
    doc.field("kind")
        .is_some_and(|kind| kind.text() == "Schema")
}

/// Whether any document may have the field `key`.
pub(crate) fn is_standard_field(key: &str) -> bool {
    matches!(key, "kind" | "id" | "schema" | "authority" | "lifecycle")
}
