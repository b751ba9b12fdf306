//! The syntax tree in the reference implementation's JSON shape: names as written, and each triple
//! and rule a statement of the level that it stands on.

use std::io;

use sdif_parser::syntax::{Entries, Entry, Syntax, Written, written_terms};
use sdif_serde::json::Printer;

use crate::{Directive, Document, Object, Statement, TripleRef};

/// The number of statements at the top level of the tree.
pub fn statement_count(doc: &Document<'_>) -> usize {
    let mut count = 0;
    for entry in Syntax::of(doc).entries() {
        count += match entry {
            Entry::Directive(_) => 0,
            Entry::Statement(_) => 1,
            Entry::Relations(block) => block.triples.range().len(),
            Entry::Rules(block) => block.rules().count(),
        };
    }
    count
}

/// Writes the tree of `doc` as one JSON object.
///
/// # Errors
/// When the printer's writer fails.
pub fn write(doc: &Document<'_>, json: &mut Printer<'_>) -> io::Result<()> {
    // Included files stand first in the source, but their directives come after the header.
    let mut directives: Vec<_> = doc.directives().collect();
    if Syntax::of(doc).file_ranges().count() > 1 {
        directives.sort_by_key(|directive| !matches!(directive.name(), "sdif" | "sdif.ai"));
    }
    json.object(|json| {
        json.key("directives")?.array(|json| {
            for directive in directives {
                json.object(|json| directive_members(directive, json))?;
            }
            Ok(())
        })?;
        json.key("statements")?
            .array(|json| statements(doc, doc.root(), json))
    })
}

fn statements(doc: &Document<'_>, object: Object<'_>, json: &mut Printer<'_>) -> io::Result<()> {
    for entry in Entries::of(object) {
        match entry {
            Entry::Directive(_) => {}
            Entry::Statement(statement) => {
                json.object(|json| statement_members(doc, statement, json))?
            }
            Entry::Rules(block) => {
                for rule in block.rules() {
                    json.object(|json| {
                        json.key("type")?.string("rule")?;
                        json.key("source")?.string(rule.text())
                    })?;
                }
            }
            Entry::Relations(block) => {
                for index in block.triples.range() {
                    json.object(|json| triple_members(Syntax::of(doc).triple(index), json))?;
                }
            }
        }
    }
    Ok(())
}

fn directive_members(directive: Directive<'_>, json: &mut Printer<'_>) -> io::Result<()> {
    json.key("type")?.string("directive")?;
    json.key("name")?.string(directive.name())?;
    string_array(directive.args(), json.key("args")?)
}

fn triple_members(triple: TripleRef<'_>, json: &mut Printer<'_>) -> io::Result<()> {
    let [subject, predicate, object] = written_terms(triple);
    json.key("type")?.string("relation")?;
    json.key("subject")?.string(subject.spelling())?;
    json.key("predicate")?.string(predicate.spelling())?;
    json.key("object")?.string(&object.text())?;
    json.key("object_quoted")?
        .raw(&object.is_quoted().to_string())
}

fn statement_members(
    doc: &Document<'_>,
    statement: Statement<'_>,
    json: &mut Printer<'_>,
) -> io::Result<()> {
    let key = statement.written();
    match statement {
        Statement::Field(field) => {
            json.key("type")?.string("field")?;
            json.key("key")?.string(key)?;
            json.key("value")?.string(&field.value().text())?;
            json.key("quoted")?
                .raw(&field.value().is_quoted().to_string())
        }
        Statement::Object(object) => {
            json.key("type")?.string("object")?;
            json.key("key")?.string(key)?;
            json.key("statements")?
                .array(|json| statements(doc, object, json))
        }
        Statement::Narrative(narrative) => {
            json.key("type")?.string("narrative")?;
            json.key("key")?.string(key)?;
            json.key("text")?.string(&narrative.text())
        }
        Statement::Table(table) => {
            json.key("type")?.string("table")?;
            json.key("name")?.string(key)?;
            let columns = table.columns().map(|column| column.written());
            string_array(columns, json.key("columns")?)?;
            json.key("rows")?.array(|json| {
                for row in table.rows() {
                    string_array(row.cells().map(|cell| cell.spelling()), json)?;
                }
                Ok(())
            })
        }
        _ => Ok(()),
    }
}

fn string_array<'a>(
    items: impl Iterator<Item = &'a str>,
    json: &mut Printer<'_>,
) -> io::Result<()> {
    json.array(|json| {
        for item in items {
            json.string(item)?;
        }
        Ok(())
    })
}
