//! The syntax tree in the reference implementation's JSON shape: names as written, and each triple
//! and rule a statement of the level that it stands on.

use std::io;

use sdif::{Document, Object, Statement, Value};
use sdif_parser::syntax::{Entries, Entry, Syntax, Written, written_terms};
use sdif_serde::json::Printer;

pub(super) fn statement_count(doc: &Document<'_>) -> usize {
    let count = |entry| match entry {
        Entry::Directive(_) => 0,
        Entry::Statement(_) => 1,
        Entry::Relations(block) => block.triples.range().len(),
        Entry::Rules(block) => block.rules().count(),
    };
    Syntax::of(doc).entries().map(count).sum()
}

pub(super) fn write(doc: &Document<'_>, printer: &mut Printer<'_>) -> io::Result<()> {
    // Included files stand first in the source, but their directives come after the header.
    let mut directives: Vec<_> = doc.directives().collect();
    if Syntax::of(doc).file_ranges().count() > 1 {
        directives.sort_by_key(|directive| !matches!(directive.name(), "sdif" | "sdif.ai"));
    }
    printer.object(|printer| {
        printer.key("directives")?.array(|printer| {
            directives.iter().try_for_each(|directive| {
                node(
                    printer,
                    "directive",
                    &[("name", directive.name())],
                    |printer| strings(printer.key("args")?, directive.args()),
                )
            })
        })?;
        statements(doc, doc.root(), printer)
    })
}

fn strings<'a>(
    printer: &mut Printer<'_>,
    mut items: impl Iterator<Item = &'a str>,
) -> io::Result<()> {
    printer.array(|printer| items.try_for_each(|item| printer.string(item)))
}

fn node(
    printer: &mut Printer<'_>,
    kind: &str,
    texts: &[(&str, &str)],
    rest: impl FnOnce(&mut Printer<'_>) -> io::Result<()>,
) -> io::Result<()> {
    printer.object(|printer| {
        printer.key("type")?.string(kind)?;
        texts
            .iter()
            .try_for_each(|(key, text)| printer.key(key)?.string(text))?;
        rest(printer)
    })
}

fn quoted(
    key: &'static str,
    value: Value<'_>,
) -> impl FnOnce(&mut Printer<'_>) -> io::Result<()> + use<> {
    let is_quoted = value.is_quoted();
    move |printer| printer.key(key)?.raw(&is_quoted.to_string())
}

fn statements(doc: &Document<'_>, object: Object<'_>, printer: &mut Printer<'_>) -> io::Result<()> {
    printer.key("statements")?.array(|printer| {
        Entries::of(object).try_for_each(|entry| match entry {
            Entry::Directive(_) => Ok(()),
            Entry::Statement(each) => statement(doc, each, printer),
            Entry::Rules(block) => block
                .rules()
                .try_for_each(|rule| node(printer, "rule", &[("source", rule.text())], |_| Ok(()))),
            Entry::Relations(block) => block.triples.range().try_for_each(|index| {
                let [subject, predicate, object] = written_terms(Syntax::of(doc).triple(index));
                let texts = [
                    ("subject", subject.spelling()),
                    ("predicate", predicate.spelling()),
                    ("object", &object.text()),
                ];
                node(printer, "relation", &texts, quoted("object_quoted", object))
            }),
        })
    })
}

fn statement(
    doc: &Document<'_>,
    statement: Statement<'_>,
    printer: &mut Printer<'_>,
) -> io::Result<()> {
    let key = ("key", statement.written());
    match statement {
        Statement::Field(field) => node(
            printer,
            "field",
            &[key, ("value", &field.value().text())],
            quoted("quoted", field.value()),
        ),
        Statement::Object(object) => node(printer, "object", &[key], |printer| {
            statements(doc, object, printer)
        }),
        Statement::Narrative(narrative) => node(
            printer,
            "narrative",
            &[key, ("text", &narrative.text())],
            |_| Ok(()),
        ),
        Statement::Table(table) => node(printer, "table", &[("name", key.1)], |printer| {
            strings(
                printer.key("columns")?,
                table.columns().map(|column| column.written()),
            )?;
            printer.key("rows")?.array(|printer| {
                table
                    .rows()
                    .try_for_each(|row| strings(printer, row.cells().map(|cell| cell.spelling())))
            })
        }),
        _ => Ok(()),
    }
}
