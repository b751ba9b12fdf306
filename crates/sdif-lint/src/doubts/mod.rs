//! Warnings about valid text that is probably not what its author meant.

mod field;
mod table;

use sdif_diagnostic::Draft;
use sdif_lexer::line::Line;
use sdif_parser::syntax::{Entries, Entry};
use sdif_parser::{Document, Object, Statement};

/// Takes each doubt, with its line.
type Report<'r> = dyn FnMut(Line, Draft) + 'r;

/// Calls `report` with each doubt about `doc`, in source order.
pub(crate) fn find_doubts(doc: &Document<'_>, report: &mut Report<'_>) {
    in_object(doc, doc.root(), report);
}

fn in_object(doc: &Document<'_>, object: Object<'_>, report: &mut Report<'_>) {
    let text = doc.source();
    let mut previous = None;
    for entry in Entries::of(object) {
        match entry {
            Entry::Statement(Statement::Field(field)) => {
                let key = entry.head();
                let follows_triples = matches!(previous, Some(Entry::Relations(_)));
                if let Some(doubt) =
                    field::unquoted(key.slice(text), field.value(), follows_triples)
                {
                    report(Line::around(text, key.start()), doubt);
                }
            }
            Entry::Statement(Statement::Table(table)) => table::check(doc, table, report),
            Entry::Statement(Statement::Object(inner)) => in_object(doc, inner, report),
            _ => {}
        }
        previous = Some(entry);
    }
}
