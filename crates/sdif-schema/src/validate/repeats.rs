//! Keys that are used twice at one level of a document.

use foldhash::{HashMap, HashSet};
use sdif_diagnostic::{Code, Diagnostics, Draft, Severity, Sink, shown};
use sdif_parser::data::path::Paths;
use sdif_parser::data::{Name, Role};
use sdif_parser::syntax::Syntax;
use sdif_parser::{Document, Object, Span, Statement};

/// A warning for each repeated key, for a document that has no schema to make it an error.
pub fn repeated_keys(doc: &Document<'_>) -> Diagnostics {
    Syntax::of(doc).diagnose(|sink| check(doc.root(), &Paths::of(doc), Severity::Warning, sink))
}

/// The repeats as validation reports them under any schema: those at the top level are errors.
pub(crate) fn repeats_under_a_schema(doc: &Document<'_>) -> Diagnostics {
    Syntax::of(doc).diagnose(|sink| check(doc.root(), &Paths::of(doc), Severity::Error, sink))
}

/// Reports the repeats in `object` with `severity`, and those in the objects inside it as warnings.
pub(super) fn check(object: Object<'_>, paths: &Paths<'_>, severity: Severity, sink: &mut Sink) {
    let mut seen: HashMap<Name<'_>, Span> = HashMap::default();
    // Canonical form puts fields before tables, which must not change the codes.
    let mut tables = HashSet::default();
    for statement in object.statements() {
        let repeats_a_table =
            matches!(statement, Statement::Table(_)) && !tables.insert(Name::of(statement));
        let key = statement.key();
        let is_item = matches!(Role::of(statement), Role::Dash | Role::Item);
        let first = *seen
            .entry(Name::new(key))
            .or_insert(statement.key_span().into());
        if first.range() != statement.key_span() && !is_item {
            sink.push_with(severity, || {
                let (code, what) = if repeats_a_table {
                    (Code::DuplicateTable, "table")
                } else {
                    (Code::DuplicateField, "key")
                };
                Draft::error(code, format!("the {what} `{}` is repeated", shown(key)))
                    .at(statement.key_span())
                    .path(paths.to(statement))
                    .see(first, "first used here")
                    .hint("keep one, rename one, or join their values")
            });
        }
        if let Statement::Object(inner) = statement {
            check(inner, paths, Severity::Warning, sink);
        }
    }
}
