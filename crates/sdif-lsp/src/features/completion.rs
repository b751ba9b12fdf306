use std::collections::BTreeMap;

use gen_lsp_types::{self as lsp, CompletionItemKind as Kind};
use sdif_lexer::spelling::{Place, push_string};
use sdif_schema::{Part, RULE_FUNCTIONS, declaration, declarations, for_each_entity};

use crate::buffer::Buffer;
use crate::cursor::{Cursor, Role};
use crate::server::Failure;
use crate::workspace::Workspace;

/// More entities than this are offered only as the typed start narrows them down.
const MOST: usize = 1000;

pub(crate) fn completion(
    workspace: &Workspace,
    params: lsp::TextDocumentPositionParams,
) -> Result<lsp::CompletionList, Failure> {
    let (buffer, positions) = workspace.buffer(&params.text_document.uri)?;
    let offset = positions.offset(params.position);
    let Some(cursor) = Cursor::at(&buffer.doc, offset) else {
        return Ok(lsp::CompletionList::default());
    };
    let mut offers = Offers {
        buffer,
        cursor: &cursor,
        found: BTreeMap::new(),
    };
    offers.collect(workspace);
    let is_incomplete = offers.found.len() > MOST;
    let typed = buffer
        .text()
        .get(cursor.range.start..offset)
        .unwrap_or_default()
        .trim_start_matches('"');
    let range = positions.range(cursor.range.clone());
    let item = |(label, (kind, detail)): (String, (Kind, Option<String>))| {
        let mut new_text = String::new();
        match cursor.role {
            _ if !label.contains([' ', '\t', '"', '\n', '\r'])
                && sdif::Term::parse(&label).is_some() =>
            {
                new_text.push_str(&label)
            }
            Role::Subject | Role::Predicate | Role::Object { .. } => {
                push_string(&mut new_text, &label, Place::Term)
            }
            Role::Cell { .. } => push_string(&mut new_text, &label, Place::Cell),
            Role::Value { .. } => push_string(&mut new_text, &label, Place::Item),
            _ => new_text.push_str(&label),
        }
        let text_edit = Some(lsp::CompletionItemTextEdit::TextEdit(lsp::TextEdit {
            range,
            new_text,
        }));
        lsp::CompletionItem {
            label,
            kind: Some(kind),
            detail,
            text_edit,
            ..Default::default()
        }
    };
    let items = offers
        .found
        .into_iter()
        .filter(|(label, _)| !is_incomplete || label.starts_with(typed))
        .take(MOST)
        .map(item)
        .collect();
    Ok(lsp::CompletionList {
        is_incomplete,
        items,
        ..Default::default()
    })
}

struct Offers<'a> {
    buffer: &'a Buffer,
    cursor: &'a Cursor<'a>,
    found: BTreeMap<String, (Kind, Option<String>)>,
}

impl Offers<'_> {
    fn add(&mut self, label: &str, kind: Kind, detail: Option<&str>) {
        if !label.is_empty() && !self.found.contains_key(label) {
            self.found.insert(
                label.to_owned(),
                (kind, detail.map(|detail| detail.replace('\n', ", "))),
            );
        }
    }

    /// Offers the names that the schema declares and that start with `prefix`, less that.
    fn declared(&mut self, part: Part<'_>, prefix: &str, kind: Kind) {
        for row in self
            .buffer
            .schema()
            .map_or(&[][..], |schema| declarations(schema, part))
        {
            self.add(
                row.name.strip_prefix(prefix).unwrap_or_default(),
                kind,
                Some(&row.summary),
            );
        }
    }

    fn collect(&mut self, workspace: &Workspace) {
        let (buffer, cursor) = (self.buffer, self.cursor);
        match &cursor.role {
            Role::Key { prefix } => {
                self.declared(Part::Fields, prefix, Kind::Field);
                if prefix.is_empty() {
                    self.declared(Part::Tables, "", Kind::Struct);
                    ["rel:", "rules:"]
                        .into_iter()
                        .for_each(|keyword| self.add(keyword, Kind::Keyword, None));
                }
            }
            Role::Column { table } => self.declared(Part::Columns(table), "", Kind::Field),
            Role::Function => {
                self.declared(Part::Functions, "", Kind::Function);
                RULE_FUNCTIONS
                    .into_iter()
                    .for_each(|(name, _)| self.add(name, Kind::Function, None));
                ["deny", "warn"]
                    .into_iter()
                    .for_each(|keyword| self.add(keyword, Kind::Keyword, None));
            }
            Role::Predicate => {
                self.declared(Part::Relations, "", Kind::Property);
                if self.found.is_empty() {
                    let others = buffer
                        .doc
                        .relations()
                        .map(|triple| triple.predicate())
                        .filter(|used| used.span() != cursor.range);
                    others.for_each(|used| self.add(&used.text(), Kind::Property, None));
                }
            }
            Role::Subject | Role::Object { .. } | Role::Cell { .. } | Role::Value { .. } => {
                let declared = cursor
                    .declared_as()
                    .into_iter()
                    .find_map(|(part, name)| declaration(buffer.schema()?, part, &name));
                declared
                    .iter()
                    .flat_map(|row| row.choices())
                    .for_each(|choice| self.add(choice, Kind::EnumMember, None));
                let target = declared.and_then(|row| row.referenced_table());
                if self.found.is_empty()
                    && (target.is_some()
                        || matches!(cursor.role, Role::Subject | Role::Object { .. }))
                {
                    self.entities(workspace, target);
                }
            }
        }
    }

    /// Offers the rows of `table`; or with none, every row, id and name that triples use.
    fn entities(&mut self, workspace: &Workspace, table: Option<&str>) {
        let own = self.buffer;
        for buffer in workspace
            .buffers()
            .filter(|buffer| buffer.uri == own.uri || (table.is_none() && !buffer.is_schema()))
        {
            for_each_entity(&buffer.doc, buffer.schema(), |key, row| {
                let holder = row.map(|(holder, _)| holder.name());
                if table.is_none() || holder == table {
                    self.add(&key.text(), Kind::Reference, holder);
                }
            });
        }
        let terms = own
            .doc
            .relations()
            .filter(|_| table.is_none())
            .flat_map(|triple| [triple.subject(), triple.object()]);
        for term in terms.filter(|term| {
            !term.is_quoted()
                && term.kind() == sdif::ValueKind::String
                && term.span() != self.cursor.range
        }) {
            self.add(term.spelling(), Kind::Reference, None);
        }
    }
}
