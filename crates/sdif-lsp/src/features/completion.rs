//! What could be typed at the cursor: from the schema, the open documents and the project.

use std::collections::BTreeMap;

use gen_lsp_types::{self as lsp, CompletionItemKind as Kind};
use sdif::ValueKind;
use sdif_lexer::spelling::{Place, is_bare_term, push_string};
use sdif_parser::data::Name;
use sdif_schema::{RULE_FUNCTIONS, SchemaPart, declarations, for_each_entity};

use crate::buffer::Buffer;
use crate::cursor::{Cursor, Role, table_and_member};
use crate::failure::Failure;
use crate::workspace::Workspace;

/// With more offers than this, only those that start with the typed text are sent.
const MAX_ITEMS: usize = 1000;

pub(crate) fn completion(
    workspace: &Workspace,
    params: lsp::TextDocumentPositionParams,
) -> Result<lsp::CompletionList, Failure> {
    let buffer = workspace.buffer(&params.text_document.uri)?;
    let positions = workspace.positions(buffer.text());
    let offset = positions.offset(params.position);
    let Some(cursor) = Cursor::at(&buffer.doc, offset) else {
        return Ok(lsp::CompletionList::default());
    };
    let typed = buffer
        .text()
        .get(cursor.range.start..offset)
        .unwrap_or_default();
    let typed = typed.trim_start_matches('"');
    let mut offers = Offers {
        workspace,
        buffer,
        cursor: &cursor,
        typed,
        by_label: BTreeMap::new(),
    };
    offers.add_all();

    let is_incomplete = offers.by_label.len() > MAX_ITEMS;
    let range = positions.range(cursor.range.clone());
    let mut items = Vec::new();
    for (label, offer) in offers.by_label {
        if is_incomplete && !label.starts_with(typed) {
            continue;
        }
        let new_text = spelled(&label, &cursor.role);
        items.push(lsp::CompletionItem {
            label,
            kind: Some(offer.kind),
            detail: offer.detail,
            text_edit: Some(lsp::CompletionItemTextEdit::TextEdit(lsp::TextEdit {
                range,
                new_text,
            })),
            ..Default::default()
        });
        if items.len() == MAX_ITEMS {
            break;
        }
    }
    Ok(lsp::CompletionList {
        is_incomplete,
        items,
        ..Default::default()
    })
}

/// `label` as it must be typed in the place of `role`.
fn spelled(label: &str, role: &Role<'_>) -> String {
    let place = match role {
        Role::Subject | Role::Predicate | Role::Object { .. } => Place::Term,
        Role::Cell { .. } => Place::Cell,
        Role::Value { .. } => Place::Item,
        Role::Key { .. } | Role::Column { .. } | Role::Function => return label.to_owned(),
    };
    // A label such as `3`, `true` or `tasks#T1` is meant as that term, and not as a string.
    if is_bare_term(label) {
        return label.to_owned();
    }
    let mut text = String::new();
    push_string(&mut text, label, place);
    text
}

struct Offer {
    kind: Kind,
    detail: Option<String>,
}

struct Offers<'a> {
    workspace: &'a Workspace,
    buffer: &'a Buffer,
    cursor: &'a Cursor<'a>,
    typed: &'a str,
    by_label: BTreeMap<String, Offer>,
}

impl Offers<'_> {
    /// The first offer of a label is the one that counts.
    fn add(&mut self, label: &str, kind: Kind, detail: Option<&str>) {
        if !label.is_empty() && !self.by_label.contains_key(label) {
            let detail = detail.map(|detail| detail.replace('\n', ", "));
            self.by_label
                .insert(label.to_owned(), Offer { kind, detail });
        }
    }

    fn add_all(&mut self) {
        match &self.cursor.role {
            Role::Key { prefix } => {
                self.add_declared(SchemaPart::Fields, prefix, Kind::Field);
                if let Some((table, "")) = table_and_member(prefix) {
                    self.add_declared(SchemaPart::Columns(table), "", Kind::Field);
                }
                if prefix.is_empty() {
                    let kinds = &self.workspace.client.completion_kinds;
                    self.add_declared(
                        SchemaPart::Tables,
                        "",
                        kinds.either(Kind::Struct, Kind::Class),
                    );
                    self.add("rel:", Kind::Keyword, None);
                    self.add("rules:", Kind::Keyword, None);
                }
            }
            Role::Column { table } => {
                self.add_declared(SchemaPart::Columns(table), "", Kind::Field)
            }
            Role::Function => {
                self.add_declared(SchemaPart::Functions, "", Kind::Function);
                for (name, _) in RULE_FUNCTIONS {
                    self.add(name, Kind::Function, None);
                }
                self.add("deny", Kind::Keyword, None);
                self.add("warn", Kind::Keyword, None);
            }
            Role::Predicate => {
                self.add_declared(SchemaPart::Relations, "", Kind::Property);
                if self.by_label.is_empty() {
                    self.add_used_predicates();
                }
            }
            Role::Subject | Role::Object { .. } | Role::Cell { .. } | Role::Value { .. } => {
                self.add_values()
            }
        }
    }

    /// Offers the rest of each name that the schema declares and that starts with `prefix`.
    fn add_declared(&mut self, part: SchemaPart<'_>, prefix: &str, kind: Kind) {
        let Some(schema) = self.buffer.schema() else {
            return;
        };
        for declaration in declarations(schema, part) {
            if let Some(rest) = declaration.name.strip_prefix(prefix) {
                self.add(rest, kind, Some(&declaration.summary));
            }
        }
    }

    fn add_used_predicates(&mut self) {
        for triple in self.buffer.doc.relations() {
            let predicate = triple.predicate();
            if predicate.span() != self.cursor.range {
                self.add(&predicate.text(), Kind::Property, None);
            }
        }
    }

    /// Offers what the declared type allows; in a triple with no such type, every known name.
    fn add_values(&mut self) {
        if let Some(schema) = self.buffer.schema()
            && let Some(declaration) = self.cursor.declaration(schema)
        {
            let kinds = &self.workspace.client.completion_kinds;
            let kind = kinds.either(Kind::EnumMember, Kind::Value);
            for choice in declaration.choices() {
                self.add(choice, kind, None);
            }
            if !self.by_label.is_empty() {
                return;
            }
            if let Some(table) = declaration.referenced_table() {
                self.add_entities(self.buffer, Some(table));
                if sdif_schema::declaration(schema, SchemaPart::Tables, table)
                    .is_some_and(|table| table.shared)
                {
                    self.add_project_keys(Some(table));
                }
                return;
            }
        }
        if matches!(self.cursor.role, Role::Subject | Role::Object { .. }) {
            for buffer in self.workspace.buffers() {
                if buffer.uri == self.buffer.uri || !buffer.is_schema() {
                    self.add_entities(buffer, None);
                }
            }
            self.add_project_keys(None);
            self.add_used_names();
        }
    }

    /// Offers the keys that the project's other files have. One too many marks the list as incomplete.
    fn add_project_keys(&mut self, table: Option<&str>) {
        let keys = |prefix| {
            self.workspace
                .keys_in_project(self.buffer, table, prefix, MAX_ITEMS + 1)
        };
        let mut offered = keys("");
        if offered.len() > MAX_ITEMS {
            offered.extend(keys(self.typed));
        }
        for key in offered {
            self.add(&key, Kind::Reference, table);
        }
    }

    /// Offers the id of `buffer` and the keys of its rows, or only the keys of one table.
    fn add_entities(&mut self, buffer: &Buffer, only_table: Option<&str>) {
        for_each_entity(&buffer.doc, buffer.schema(), |entity| {
            let table = entity.row.map(|(table, _)| table.name());
            if only_table.is_none() || table == only_table.map(Name::new) {
                self.add(&entity.key, Kind::Reference, table.map(Name::written));
            }
        });
    }

    /// Offers the bare names that the document's other triples use.
    fn add_used_names(&mut self) {
        for triple in self.buffer.doc.relations() {
            for term in [triple.subject(), triple.object()] {
                let is_name = !term.is_quoted() && term.kind() == ValueKind::String;
                if is_name && term.span() != self.cursor.range {
                    self.add(term.spelling(), Kind::Reference, None);
                }
            }
        }
    }
}
