//! Hover, definitions and references: between triples, table rows and the schema.

use std::ops::Range;

use gen_lsp_types as lsp;
use sdif_diagnostic::shown;
use sdif_schema::{Declaration, declaration, for_each_entity};

use crate::buffer::{Buffer, Positions};
use crate::cursor::{Cursor, Role};
use crate::server::Failure;
use crate::workspace::Workspace;

/// A row, or a document's id, that a word names.
struct Entity<'w> {
    buffer: &'w Buffer,
    key: sdif::Value<'w>,
    row: Option<(sdif::Table<'w>, sdif::Row<'w>)>,
}

impl Entity<'_> {
    fn is_called(&self, name: &str) -> bool {
        let qualified = self
            .row
            .and_then(|(table, _)| name.strip_prefix(table.name())?.strip_prefix('#'));
        self.key.text() == name || qualified == Some(&self.key.text())
    }
}

/// The entities that the cursor names: those of its own document, or else of the others that are open.
fn entities<'w>(workspace: &'w Workspace, own: &'w Buffer, cursor: &Cursor<'_>) -> Vec<Entity<'w>> {
    let in_buffer = |buffer: &'w Buffer| {
        let mut found = Vec::new();
        for_each_entity(&buffer.doc, buffer.schema(), |key, row| {
            found.extend(
                Some(Entity { buffer, key, row }).filter(|entity| entity.is_called(&cursor.text)),
            )
        });
        found
    };
    match in_buffer(own) {
        _ if !cursor.is_entity() => Vec::new(),
        found if found.is_empty() => workspace.buffers().flat_map(in_buffer).collect(),
        found => found,
    }
}

fn declared<'b>(buffer: &'b Buffer, cursor: &Cursor<'_>) -> Option<&'b Declaration> {
    cursor
        .declared_as()
        .into_iter()
        .find_map(|(part, name)| declaration(buffer.schema()?, part, &name))
}

fn locations(
    workspace: &Workspace,
    buffer: &Buffer,
    ranges: impl IntoIterator<Item = Range<usize>>,
) -> Vec<lsp::Location> {
    let positions = Positions::new(buffer.text(), workspace.unit);
    ranges
        .into_iter()
        .map(|range| lsp::Location {
            uri: buffer.uri.clone(),
            range: positions.range(range),
        })
        .collect()
}

pub(crate) fn hover(
    workspace: &Workspace,
    params: lsp::TextDocumentPositionParams,
) -> Result<Option<lsp::Hover>, Failure> {
    let (buffer, positions) = workspace.buffer(&params.text_document.uri)?;
    let Some(cursor) = Cursor::at(&buffer.doc, positions.offset(params.position))
        .filter(|cursor| !cursor.range.is_empty())
    else {
        return Ok(None);
    };
    // Indented lines are a code block, so no text of a document is read as Markdown.
    let section = |title: &str, lines: Vec<String>| {
        lines.iter().fold(format!("{title}\n"), |text, line| {
            text + "\n    " + &sdif_diagnostic::printable(line)
        })
    };
    let named = entities(workspace, buffer, &cursor)
        .into_iter()
        .filter(|entity| entity.key.span() != cursor.range)
        .find_map(|entity| entity.row);
    let row = named.map(|(table, row)| {
        let cells = table
            .columns()
            .zip(row.cells())
            .take(20)
            .map(|(column, cell)| format!("{} {}", shown(column.name()), shown(cell.spelling())));
        section(&format!("A row of `{}`:", table.name()), cells.collect())
    });
    let declaration = declared(buffer, &cursor).map(|row| {
        section(
            "The schema declares:",
            [row.name.clone()]
                .into_iter()
                .chain(row.summary.lines().map(|line| format!("  {line}")))
                .collect(),
        )
    });
    let value = row
        .into_iter()
        .chain(declaration)
        .collect::<Vec<_>>()
        .join("\n\n");
    let range = Some(positions.range(cursor.range));
    Ok((!value.is_empty()).then_some(lsp::Hover {
        contents: lsp::Contents::MarkupContent(lsp::MarkupContent {
            kind: lsp::MarkupKind::Markdown,
            value,
        }),
        range,
    }))
}

pub(crate) fn definition(
    workspace: &Workspace,
    params: lsp::TextDocumentPositionParams,
) -> Result<Vec<lsp::Location>, Failure> {
    let (buffer, positions) = workspace.buffer(&params.text_document.uri)?;
    let Some(cursor) = Cursor::at(&buffer.doc, positions.offset(params.position)) else {
        return Ok(Vec::new());
    };
    let named = entities(workspace, buffer, &cursor);
    let in_schema = match &cursor.role {
        Role::Value { field } if field == "schema" => Some(0..0),
        _ if !named.is_empty() => {
            return Ok(named
                .iter()
                .take(100)
                .flat_map(|entity| locations(workspace, entity.buffer, [entity.key.span()]))
                .collect());
        }
        Role::Object { .. } => None,
        _ => declared(buffer, &cursor).map(|row| row.location.range()),
    };
    Ok(in_schema
        .and_then(|range| workspace.location(buffer.schema_path()?, range))
        .into_iter()
        .collect())
}

pub(crate) fn references(
    workspace: &Workspace,
    params: lsp::ReferenceParams,
) -> Result<Vec<lsp::Location>, Failure> {
    let at = params.text_document_position_params;
    let (own, positions) = workspace.buffer(&at.text_document.uri)?;
    let Some(cursor) = Cursor::at(&own.doc, positions.offset(at.position)) else {
        return Ok(Vec::new());
    };
    let named = entities(workspace, own, &cursor);
    let is_meant = |term: &sdif::Value<'_>| {
        term.text() == cursor.text
            || named
                .iter()
                .take(100)
                .any(|entity| entity.is_called(&term.text()))
    };
    let in_buffer = |buffer: &Buffer| {
        let terms = buffer.doc.relations().flat_map(|triple| match cursor.role {
            Role::Predicate => [Some(triple.predicate()), None],
            _ => [triple.subject(), triple.object()].map(|term| cursor.is_entity().then_some(term)),
        });
        let declarations = named
            .iter()
            .filter(|entity| params.context.include_declaration && entity.buffer.uri == buffer.uri);
        let mut ranges: Vec<_> = declarations
            .map(|entity| entity.key)
            .chain(terms.flatten().filter(is_meant))
            .map(|term| term.span())
            .collect();
        // The triples of a group share their subject.
        ranges.sort_by_key(|range| range.start);
        ranges.dedup();
        locations(workspace, buffer, ranges)
    };
    // A document with its own row of that name means that one.
    let means_the_same = |buffer: &&Buffer| {
        let theirs = entities(workspace, buffer, &cursor);
        theirs.is_empty()
            || theirs.iter().any(|entity| {
                named
                    .iter()
                    .any(|ours| ours.buffer.uri == entity.buffer.uri)
            })
    };
    Ok(workspace
        .buffers()
        .filter(means_the_same)
        .flat_map(in_buffer)
        .collect())
}
