//! The doubts that a schema settles: under `String`, `True` is just text, and under `Boolean` an error.

use crate::{Code, Diagnostic, Diagnostics, Document, Schema};

/// The warnings of `doc`, less the doubts about a type that `schema` declares.
pub(crate) fn warnings(doc: &Document<'_>, schema: Option<&Schema>) -> Diagnostics {
    match schema {
        Some(schema) if !doc.warnings().is_empty() => warnings_under(doc, schema),
        _ => doc.warnings().clone(),
    }
}

/// The warnings about what is well formed in `doc`, found anew under the types of `schema`.
pub fn warnings_under(doc: &Document<'_>, schema: &Schema) -> Diagnostics {
    let typings = sdif_schema::typings(schema, doc);
    sdif_lint::warnings_under(doc, &|name_start| typings.declares(name_start))
}

/// The doubts that are left in `doc`, which a repair without `schema` has made and has `warned` of.
pub(crate) fn after_repair(
    warned: &Diagnostics,
    doc: &Document<'_>,
    schema: Option<&Schema>,
) -> Diagnostics {
    // The fence is gone from the text.
    let is_gone = |warning: &&Diagnostic| warning.code() == Code::FenceUnclosed;
    let mut left: Diagnostics = warned.iter().filter(is_gone).cloned().collect();
    let found = warnings(doc, schema);
    if found.omitted() > 0 {
        left.append(found);
    } else {
        // In `note call back`, the schema shows where the key ends. Quotes would then change no data.
        let is_open =
            |warning: &Diagnostic| !(warning.code() == Code::Unquoted && warning.fix().is_some());
        left.append(found.into_iter().filter(is_open).collect());
    }
    left
}
