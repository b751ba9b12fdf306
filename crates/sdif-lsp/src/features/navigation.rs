//! Hover, definitions and references: between triples, table rows and the schema.

use std::borrow::Cow;
use std::ops::Range;

use gen_lsp_types as lsp;
use sdif::Value;
use sdif_diagnostic::{printable, shown};
use sdif_parser::data::{Node, Record, Records};
use sdif_schema::namespaces::Namespaces;
use sdif_schema::{Declaration, for_each_entity, qualified_key};

use crate::buffer::Buffer;
use crate::cursor::{Cursor, Role};
use crate::failure::Failure;
use crate::workspace::Workspace;

/// How many cells of a row a hover shows.
const MAX_HOVER_CELLS: usize = 20;

/// How many entities of one name are followed. Only a faulty document has more than a few.
const MAX_ENTITIES: usize = 100;

/// A row, or a document's id, that a word names.
struct Entity<'w> {
    buffer: &'w Buffer,
    key: Cow<'w, str>,
    span: Range<usize>,
    /// `None` for a document's id.
    row: Option<(Records<'w>, Record<'w>)>,
}

/// A word, and the node that it stands for in its document.
struct Name<'t> {
    text: Cow<'t, str>,
    node: String,
}

impl<'t> Name<'t> {
    fn new(text: impl Into<Cow<'t, str>>, namespaces: &Namespaces) -> Self {
        let text = text.into();
        let node = namespaces.shared_node(&text).into_owned();
        Self { text, node }
    }

    fn is_same_as(&self, other: &Name<'_>) -> bool {
        self.text == other.text || self.node == other.node
    }
}

impl<'w> Entity<'w> {
    /// The entity's key, alone and as `table#key`. `namespaces` are those of its document.
    fn names(&self, namespaces: &Namespaces) -> Vec<Name<'w>> {
        let mut names = vec![Name::new(self.key.clone(), namespaces)];
        if let Some((table, _)) = self.row {
            names.push(Name::new(qualified_key(table, &self.key), namespaces));
        }
        names
    }
}

fn entities_called<'w>(name: &Name<'_>, buffer: &'w Buffer) -> Vec<Entity<'w>> {
    let namespaces = Namespaces::of(&buffer.doc);
    let mut found = Vec::new();
    for_each_entity(
        &buffer.doc,
        buffer.schema(),
        |sdif_schema::Entity { key, span, row }| {
            let entity = Entity {
                buffer,
                key,
                span,
                row,
            };
            if entity
                .names(&namespaces)
                .iter()
                .any(|own| own.is_same_as(name))
            {
                found.push(entity);
            }
        },
    );
    found
}

/// The word under the `cursor`, which is in `buffer`.
fn name_at<'c>(cursor: &'c Cursor<'_>, buffer: &Buffer) -> Name<'c> {
    Name::new(&cursor.text, &Namespaces::of(&buffer.doc))
}

/// The entities that the cursor names.
fn entities<'w>(workspace: &'w Workspace, own: &'w Buffer, cursor: &Cursor<'_>) -> Vec<Entity<'w>> {
    if !cursor.is_entity() {
        return Vec::new();
    }
    nearest_entities(workspace, own, &name_at(cursor, own))
}

/// The entities called `name`: those of `own`, or if it has none, of the open documents.
fn nearest_entities<'w>(
    workspace: &'w Workspace,
    own: &'w Buffer,
    name: &Name<'_>,
) -> Vec<Entity<'w>> {
    let mut found = entities_called(name, own);
    if found.is_empty() {
        for buffer in workspace.buffers() {
            found.extend(entities_called(name, buffer));
        }
    }
    found
}

pub(crate) fn hover(
    workspace: &Workspace,
    params: lsp::TextDocumentPositionParams,
) -> Result<Option<lsp::Hover>, Failure> {
    let buffer = workspace.buffer(&params.text_document.uri)?;
    let positions = workspace.positions(buffer.text());
    let cursor = match Cursor::at(&buffer.doc, positions.offset(params.position)) {
        Some(cursor) if !cursor.range.is_empty() => cursor,
        _ => return Ok(None),
    };

    let mut sections = Vec::new();
    for entity in entities(workspace, buffer, &cursor) {
        // On the row's own key, the row is already in view.
        if let Some(row) = entity.row
            && entity.span != cursor.range
        {
            sections.push(describe_row(row));
            break;
        }
    }
    if let Some(schema) = buffer.schema()
        && let Some(declaration) = cursor.declaration(schema)
    {
        sections.push(describe_declaration(declaration));
    }
    if sections.is_empty() {
        return Ok(None);
    }
    // The text is written to read well either way.
    let kind = if workspace.client.takes_markdown {
        lsp::MarkupKind::Markdown
    } else {
        lsp::MarkupKind::PlainText
    };
    Ok(Some(lsp::Hover {
        contents: lsp::Contents::MarkupContent(lsp::MarkupContent {
            kind,
            value: sections.join("\n\n"),
        }),
        range: Some(positions.range(cursor.range)),
    }))
}

fn describe_row((table, row): (Records<'_>, Record<'_>)) -> String {
    let mut text = format!("A row of `{}`:\n", table.name());
    for (column, cell) in row.cells().take(MAX_HOVER_CELLS) {
        let spelling = match cell {
            Node::Value(value) => value.spelling(),
            _ => "…",
        };
        let line = format!("{} {}", shown(column.written()), shown(spelling));
        push_code_line(&mut text, &line);
    }
    text
}

fn describe_declaration(declaration: &Declaration) -> String {
    let mut text = "The schema declares:\n".to_owned();
    push_code_line(&mut text, &declaration.name);
    for line in declaration.summary.lines() {
        push_code_line(&mut text, &format!("  {line}"));
    }
    if let Some(description) = &declaration.description {
        text.push('\n');
        for line in description.lines() {
            push_code_line(&mut text, line);
        }
    }
    text
}

/// Indented lines are a code block, so no text of a document is read as Markdown.
fn push_code_line(markdown: &mut String, line: &str) {
    markdown.push_str("\n    ");
    markdown.push_str(&printable(line));
}

pub(crate) fn definition(
    workspace: &Workspace,
    params: lsp::TextDocumentPositionParams,
) -> Result<Vec<lsp::Location>, Failure> {
    let buffer = workspace.buffer(&params.text_document.uri)?;
    let offset = workspace.positions(buffer.text()).offset(params.position);
    let mut locations = Vec::new();
    let Some(cursor) = Cursor::at(&buffer.doc, offset) else {
        return Ok(locations);
    };

    if matches!(&cursor.role, Role::Value { field } if field == "schema") {
        if let Some(path) = buffer.schema_path() {
            locations.extend(workspace.location(path, 0..0));
        }
        return Ok(locations);
    }
    let mut named = entities(workspace, buffer, &cursor);
    if cursor.is_entity() && named.iter().all(|entity| entity.buffer.uri != buffer.uri) {
        locations = workspace.definitions_in_project(buffer, &cursor.text);
    }
    // The project has those of the open documents that count.
    if !locations.is_empty() {
        named.clear();
    }
    for entity in named.iter().take(MAX_ENTITIES) {
        locations.push(lsp::Location {
            uri: entity.buffer.uri.clone(),
            range: workspace
                .positions(entity.buffer.text())
                .range(entity.span.clone()),
        });
    }
    // The declaration of a triple's predicate is no definition of its object.
    if locations.is_empty()
        && !matches!(cursor.role, Role::Object { .. })
        && let Some(schema) = buffer.schema()
        && let Some(path) = buffer.schema_path()
        && let Some(declaration) = cursor.declaration(schema)
    {
        locations.extend(workspace.location(path, declaration.location.range()));
    }
    Ok(locations)
}

pub(crate) fn references(
    workspace: &Workspace,
    params: lsp::ReferenceParams,
) -> Result<Vec<lsp::Location>, Failure> {
    let at = params.text_document_position_params;
    let own = workspace.buffer(&at.text_document.uri)?;
    let offset = workspace.positions(own.text()).offset(at.position);
    let mut locations = Vec::new();
    let Some(cursor) = Cursor::at(&own.doc, offset) else {
        return Ok(locations);
    };

    let named = entities(workspace, own, &cursor);
    let mut names = vec![name_at(&cursor, own)];
    for entity in named.iter().take(MAX_ENTITIES) {
        names.extend(entity.names(&Namespaces::of(&entity.buffer.doc)));
    }
    for buffer in workspace.buffers() {
        // A document with its own row of that name means that one.
        if !named.is_empty()
            && !share_a_document(&named, &nearest_entities(workspace, buffer, &names[0]))
        {
            continue;
        }
        let mut ranges = Vec::new();
        for entity in &named {
            if params.context.include_declaration && entity.buffer.uri == buffer.uri {
                ranges.push(entity.span.clone());
            }
        }
        for term in uses(buffer, &cursor, &names) {
            ranges.push(term.span());
        }
        // The triples of a group share their subject.
        ranges.sort_by_key(|range| range.start);
        ranges.dedup();

        let positions = workspace.positions(buffer.text());
        for range in ranges {
            locations.push(lsp::Location {
                uri: buffer.uri.clone(),
                range: positions.range(range),
            });
        }
    }
    Ok(locations)
}

fn share_a_document(ours: &[Entity<'_>], theirs: &[Entity<'_>]) -> bool {
    for entity in theirs {
        if ours.iter().any(|own| own.buffer.uri == entity.buffer.uri) {
            return true;
        }
    }
    false
}

/// The terms of `buffer`'s triples that have the cursor's role and one of `names`.
fn uses<'b>(buffer: &'b Buffer, cursor: &Cursor<'_>, names: &[Name<'_>]) -> Vec<Value<'b>> {
    let namespaces = Namespaces::of(&buffer.doc);
    let mut terms = Vec::new();
    let mut add_if_meant = |term: Value<'b>| {
        let used = Name::new(term.text(), &namespaces);
        if names.iter().any(|name| name.is_same_as(&used)) {
            terms.push(term);
        }
    };
    for triple in buffer.doc.relations() {
        if matches!(cursor.role, Role::Predicate) {
            add_if_meant(triple.predicate());
        } else if cursor.is_entity() {
            add_if_meant(triple.subject());
            add_if_meant(triple.object());
        }
    }
    terms
}
