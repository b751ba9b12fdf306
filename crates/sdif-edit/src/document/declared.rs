//! What an edit owes to declarations: keys stay distinct, and text stays text.

use std::borrow::Cow;

use foldhash::HashSet;
use sdif_diagnostic::{Code, Draft, Setting, shown};
use sdif_lexer::quote;
use sdif_parser::data::path::{Reached, Route, Step, described};
use sdif_parser::data::{DEFAULT_KEY, Node, Role, Scalar, Shape, Typing, row_key};
use sdif_schema::{Declaration, Schema, SchemaPart, declaration, typing_of};

use super::DocumentMut;
use super::given::Given;
use crate::item::printed;
use crate::matching::{declared_key, declared_name, shared_key};
use crate::spell;
use crate::tree::{CellSource, Kind, NodeId};

/// The way to a part: a key for each member on it, and `None` for each row or item.
pub(super) type Trail<'a> = [Option<Cow<'a, str>>];

pub(super) fn keys_on<'a>(trail: &'a Trail<'_>) -> Vec<&'a str> {
    trail.iter().filter_map(Option::as_deref).collect()
}

/// What `schema` declares of the field or column on `trail`, and how many lists deep that goes on.
pub(super) fn declaration_on<'s>(
    trail: &Trail<'_>,
    schema: &'s Schema,
) -> Option<(&'s Declaration, usize)> {
    let end = trail.iter().rposition(Option::is_some)? + 1;
    let found = match trail[..end].iter().rposition(Option::is_none) {
        Some(row) => {
            let table = declared_name(&keys_on(&trail[..row]), schema);
            let column = keys_on(&trail[row..]).join(".");
            declaration(schema, SchemaPart::Columns(&table), &column)
        }
        None => declaration(schema, SchemaPart::Fields, &keys_on(trail).join(".")),
    };
    Some((found?, trail.len() - end))
}

/// The key columns that these versions of the table at `keys` share.
pub(super) fn key_of_rows(
    keys: &[impl AsRef<str>],
    schema: Option<&Schema>,
    tables: &[Node<'_>],
) -> Vec<String> {
    let key = shared_key(declared_key(keys, schema), |name| {
        let has_it = |row: Node<'_>| row.members().any(|member| member.key == name.decoded());
        tables.iter().all(|table| match table {
            Node::Table(_) => table.items().take(1).any(has_it),
            _ => table.items().any(has_it),
        })
    });
    key.iter().map(|name| name.decoded().into_owned()).collect()
}

/// The cells of `row` in the columns of `key`, if it has any. One that it lacks is empty.
pub(super) fn key_in<'d>(row: Node<'d>, key: &[String]) -> Option<Vec<Cow<'d, str>>> {
    let cell = |name: &String| row_key(row.members().find(|it| it.key == **name)?.value);
    let cells = Vec::from_iter(key.iter().map(|name| cell(name).unwrap_or_default()));
    cells.iter().any(|it| !it.is_empty()).then_some(cells)
}

/// The error for the first key that a table in `node`, which `keys` lead to, repeats.
fn repeat_in(node: Node<'_>, keys: &mut Vec<String>, schema: Option<&Schema>) -> Option<Draft> {
    if let Node::Value(_) | Node::Narrative(_) | Node::Row(_) = node {
        return None;
    }
    let key = key_of_rows(keys, schema, &[node]);
    let mut seen = HashSet::default();
    for row in node.items() {
        if let Some(cells) = key_in(row, &key).and_then(|cells| seen.replace(cells)) {
            return Some(repeated(keys, &key, &cells));
        }
    }
    let inside = node.items().find_map(|row| repeat_in(row, keys, schema));
    inside.or_else(|| {
        node.members().find_map(|member| {
            keys.push(member.key.into_owned());
            let found = repeat_in(member.value, keys, schema);
            keys.pop();
            found
        })
    })
}

fn repeated(table: &[impl AsRef<str>], key: &[String], cells: &[impl AsRef<str>]) -> Draft {
    let cells = key
        .iter()
        .zip(cells)
        .map(|(name, it)| (&**name, it.as_ref()));
    let table = match table.last() {
        Some(name) => format!("`{}`", shown(name.as_ref())),
        None => "the document".to_owned(),
    };
    let cells = described(&cells.collect::<Vec<_>>());
    let message = format!("{table} would have two rows whose {cells}");
    Draft::error(Code::DuplicateKey, message).hint("give each row a key of its own")
}

impl DocumentMut {
    /// The key columns of `table`, where its rows have them, and whether the schema declares them.
    fn key_columns(&self, table: NodeId) -> (Vec<String>, Vec<CellSource>, bool) {
        let schema = self.schema.as_deref();
        let declared = declared_key(&self.tree.keys_to(table, &self.names), schema);
        for key in [&declared[..], &[DEFAULT_KEY]] {
            let names: Vec<_> = key.iter().map(|it| it.decoded().into_owned()).collect();
            let source = |name: &String| self.tree.cell_source(table, name, &self.names);
            let sources: Option<Vec<_>> = names.iter().map(source).collect();
            if let Some(sources) = sources.filter(|sources| !sources.is_empty()) {
                return (names, sources, key == declared);
            }
        }
        Default::default()
    }

    pub(super) fn key_of(&self, row: NodeId) -> Option<String> {
        let (_, sources, _) = self.key_columns(self.tree.parent(row));
        Some(self.tree.row_key(row, &sources, &self.names)?.into_owned())
    }

    /// Checks that no other row has the key of `row`.
    pub(super) fn check_key(&mut self, row: NodeId) -> Result<(), Draft> {
        let table = self.tree.parent(row);
        let (columns, sources, is_declared) = self.key_columns(table);
        let Self { tree, names, .. } = &*self;
        let key_of = |row| tree.row_key(row, &sources, names);
        let mut index = self.index.lock();
        let (Some(key), Some(rows)) = (key_of(row), index.elements(table, tree, names)) else {
            return Ok(());
        };
        let cell = |one| tree.row_key(row, one, names).unwrap_or_default();
        let cells: Vec<_> = sources.chunks(1).map(cell).collect();
        let texts: Vec<&str> = cells.iter().map(AsRef::as_ref).collect();
        // A part that is lacking has several spellings, so the index cannot find it.
        let alike = if texts.contains(&"") {
            rows.iter().collect()
        } else {
            rows.matching(&sources, &texts, tree, names)
        };
        if !alike
            .iter()
            .any(|&it| it != row && key_of(it).as_ref() == Some(&key))
        {
            return Ok(());
        }
        // An `id` that other rows repeat already is plainly no key.
        let mut seen = HashSet::default();
        let mut others = rows.iter().filter(|&it| it != row).filter_map(key_of);
        if !is_declared && !others.all(|key| seen.insert(key)) {
            return Ok(());
        }
        Err(repeated(&tree.keys_to(table, names), &columns, &texts))
    }

    /// Checks that no table in `given` repeats a key, unless what it replaces did. It goes where
    /// `rest` leads from `line`.
    pub(super) fn check_keys_in(
        &self,
        given: &Given,
        line: NodeId,
        rest: Route<'_>,
    ) -> Result<(), Draft> {
        if let Node::Value(_) = given.node() {
            return Ok(());
        }
        let trail = self.trail(line, rest);
        let keys = || Vec::from_iter(keys_on(&trail).into_iter().map(str::to_owned));
        let schema = self.schema.as_deref();
        let Some(problem) = repeat_in(given.node(), &mut keys(), schema) else {
            return Ok(());
        };
        if rest.step().is_none() {
            let excerpt = self.parsed_excerpt(line)?;
            if repeat_in(self.in_excerpt(&excerpt, line, false), &mut keys(), schema).is_some() {
                return Ok(());
            }
        }
        Err(problem)
    }

    /// The way to where `rest` leads from `line`.
    fn trail<'a>(&'a self, mut line: NodeId, rest: Route<'a>) -> Vec<Option<Cow<'a, str>>> {
        let mut trail = Vec::new();
        while line != NodeId::ROOT {
            match self.tree.role(line, &self.names) {
                Some(Role::Member) => trail.push(Some(self.names.read_key(self.tree.key(line)))),
                Some(Role::Wrapped) => {}
                _ => trail.push(None),
            }
            line = self.tree.parent(line);
        }
        trail.reverse();
        trail.extend(rest.steps().iter().map(|step| match step {
            Step::Key(key) => Some(self.names.new_key(key)),
            _ => None,
        }));
        trail
    }

    /// How a `$` or the schema says that the value is read where `rest` leads from `line`.
    fn typing(&self, line: NodeId, rest: Route<'_>) -> Typing {
        if self.tree.kind(line) == Kind::Row {
            let columns = self.tree.columns(self.tree.parent(line), &self.names);
            let found = self.next_column(&columns, rest);
            if found.is_ok_and(|(position, _)| columns[position].holds_strings) {
                return Typing {
                    scalar: Scalar::Text,
                    ..Typing::default()
                };
            }
        }
        let declared = self.schema.as_deref().and_then(|schema| {
            let (declared, entered) = declaration_on(&self.trail(line, rest), schema)?;
            let mut typing = typing_of(schema, declared);
            typing.lists = typing.lists.checked_sub(entered.try_into().ok()?)?;
            typing.is_optional &= entered == 0;
            Some(typing)
        });
        declared.unwrap_or_default()
    }

    /// Sets what a person typed as `text`, which by its spelling is `given`.
    pub(super) fn set_typed(
        &mut self,
        route: Route<'_>,
        text: &str,
        given: &Given,
    ) -> Result<(), Draft> {
        let Reached { part, rest, .. } = self.locate(route)?;
        let is_there =
            rest.step().is_none() || !matches!(self.tree.kind(part), Kind::Root | Kind::Object);
        let old = is_there.then(|| {
            self.read(route, |_, old| {
                let was_text = matches!(old.shape(), Shape::String(text) if !text.is_empty());
                Ok((printed(old) == text, was_text))
            })
        });
        let (is_same, was_text) = old.and_then(Result::ok).unwrap_or_default();
        if is_same {
            return Ok(());
        }

        let typing = self.typing(part, rest);
        let new = given.node();
        let is_null = typing.is_optional && matches!(new.shape(), Shape::Null);
        if typing.scalar == Scalar::Text && !is_null && !quote::is_quoted(text) {
            let as_text = match (typing.lists, new.shape()) {
                (0, _) => Given::serialized(text, self.limits)?,
                (_, Shape::Sequence(_)) => Given::typed_in(&with_text_items(new), self.limits)?,
                _ => return self.set_given(route, given),
            };
            return self.set_given(route, &as_text);
        }
        self.set_given(route, given)?;

        let (slip, setting, meant) = match new.shape() {
            Shape::Number(_) if was_text && typing.scalar == Scalar::Any => (
                "was text, and is now a number",
                Setting::new("set-string", "DocumentMut::set"),
                "keep it text",
            ),
            _ if holds_json_object(text, self) => (
                "now holds the text of JSON, and not its data",
                Setting::new("set-json", "DocumentMut::set_json"),
                "give the data",
            ),
            _ => return Ok(()),
        };
        let warning = Draft::warning(Code::Edit, format!("`{}` {slip}", shown(route.path())));
        let warning = warning.hint(format!("to {meant}, use {setting}"));
        self.warn(warning.naming([setting]).path(route.path()));
        Ok(())
    }
}

/// Whether `text` is JSON with an object in it, which no SDIF value on one line can have.
fn holds_json_object(text: &str, doc: &DocumentMut) -> bool {
    let has_object = |value: Given| spell::item(value.node()).is_none();
    text.trim_start().starts_with(['{', '[']) && Given::json(text, doc.limits).is_ok_and(has_object)
}

/// The spelling of the inline `list`, with each single value in it as a string.
fn with_text_items(list: Node<'_>) -> String {
    match list.text() {
        Some(text) => spell::string(&text, true),
        None => spell::list(&list.items().map(with_text_items).collect::<Vec<_>>()),
    }
}
