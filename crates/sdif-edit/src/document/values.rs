//! Setting and removing the part at a path, down to one item of an inline list.

use sdif_diagnostic::{Code, Diagnostics, Draft};
use sdif_lexer::token::comment_start;
use sdif_lexer::{list, narrative};
use sdif_lint::for_writers::is_doubtful_narrative;
use sdif_parser::data::Shape;
use sdif_parser::data::path::{Reached, Route, Step};
use sdif_parser::{Span, Statement, ValueKind, syntax};
use serde::Serialize;

use super::DocumentMut;
use super::given::Given;
use super::sweep::Sweep;
use super::write::is_block;
use crate::spell;
use crate::tree::{Kind, NodeId};

impl DocumentMut {
    /// Sets the part at `path` to `value`. A key that is absent is added, with any objects on the
    /// way to it. A row or an item must be there already. `tasks[*].cost` sets each cell of a
    /// column, and adds the column if need be. Of an object or a table, only what differs is written.
    ///
    /// ```
    /// let mut doc = sdif::DocumentMut::new();
    /// doc.set("code", "42")?;
    /// doc.set("sizes", [1, 2])?;
    /// doc.set("sizes[1]", 2.5)?;
    /// assert_eq!(doc.to_string(), "@sdif 1.0\ncode \"42\"\nsizes [1,2.5]\n");
    /// # Ok::<(), sdif::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`get`](crate::get); `SDIF_SERIALIZE`; a limit; `SDIF_DUPLICATE_KEY` if two rows would
    /// have one key; or `SDIF_EDIT` if the value does not fit there, as an object in a cell.
    pub fn set(&mut self, path: impl AsRef<str>, value: impl Serialize) -> Result<(), Diagnostics> {
        self.at(path.as_ref(), |doc, route| {
            let given = Given::serialized(value, doc.limits)?;
            doc.sweep(route, Sweep::Set, &|doc, route| {
                doc.set_given(route, &given)
            })
        })
    }

    /// Like [`set`](Self::set), with the value as JSON text. Numbers keep their digits.
    ///
    /// ```
    /// let mut doc = sdif::DocumentMut::new();
    /// doc.set_json("price", r#"{"net": 1.50}"#)?;
    /// assert_eq!(doc.to_string(), "@sdif 1.0\nprice:\n  net 1.50\n");
    /// # Ok::<(), sdif::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`set`](Self::set), or `SDIF_JSON`.
    pub fn set_json(&mut self, path: impl AsRef<str>, json: &str) -> Result<(), Diagnostics> {
        self.at(path.as_ref(), |doc, route| {
            let given = Given::json(json, doc.limits)?;
            doc.sweep(route, Sweep::Set, &|doc, route| {
                doc.set_given(route, &given)
            })
        })
    }

    /// Like [`set`](Self::set), with what a person typed: an SDIF value if `text` is one, such as
    /// `3`, `true`, `[a,b]` or `"3"`, and otherwise a string. Where a `$` or the
    /// [schema](Self::use_schema) declares text, it is text, and the text that is there already changes
    /// nothing. What may be a slip earns a [warning](Self::take_warnings).
    ///
    /// ```
    /// let mut doc = sdif::DocumentMut::new();
    /// doc.set_parsed("hours", "3")?;
    /// doc.set_parsed("note", "3 # or so")?;
    /// assert_eq!(doc.to_string(), "@sdif 1.0\nhours 3\nnote \"3 # or so\"\n");
    /// # Ok::<(), sdif::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`set`](Self::set).
    pub fn set_parsed(&mut self, path: impl AsRef<str>, text: &str) -> Result<(), Diagnostics> {
        self.at(path.as_ref(), |doc, route| {
            let given = Given::typed_in(text, doc.limits)?;
            doc.sweep(route, Sweep::Set, &|doc, route| {
                doc.set_typed(route, text, &given)
            })
        })
    }

    pub(super) fn set_given(&mut self, route: Route<'_>, given: &Given) -> Result<(), Draft> {
        let Reached {
            part: node,
            rest,
            elements,
        } = self.locate(route)?;
        let is_element = elements.last() == Some(&node);
        self.check_keys_in(given, node, rest)?;
        self.changing(&elements, |doc| match (doc.tree.kind(node), rest.step()) {
            (Kind::Root, None) => Err(rest.refusal("cannot be set as a whole").hint("name a key")),
            (Kind::Row, None) => doc.replace_row(node, given.node(), rest),
            (Kind::Row, Some(_)) => doc.set_cell(node, given, rest),
            (_, None) => doc.replace(node, is_element, given, rest),
            (Kind::Field, Some(_)) => doc.edit_list_field(node, ListEdit::set(given, rest)?, rest),
            (Kind::Narrative, Some(_)) => Err(rest.not_a_container()),
            (_, Some(_)) => {
                if doc.set_triples(node, given, rest)? || doc.set_rules(node, given, rest)? {
                    return Ok(());
                }
                let value = given.statement();
                doc.add_member(
                    node,
                    rest,
                    given.depth(),
                    is_block(value),
                    |doc, line, key| {
                        doc.write_statement(line, key, value);
                    },
                )
            }
        })
    }

    /// Gives a statement or an item of a list a new value.
    pub(super) fn replace(
        &mut self,
        node: NodeId,
        is_element: bool,
        given: &Given,
        route: Route<'_>,
    ) -> Result<(), Draft> {
        let (kind, value) = (self.tree.kind(node), given.statement());
        let is_inline = matches!(value, Statement::Field(_)) || is_element;
        if kind == Kind::Field && is_inline {
            let spelled = spell::field(self.tree.key(node), given.node());
            let spelled = spelled.ok_or_else(|| needs_inline(route))?;
            if !spell::is_same(spell::read(self.tree.value(node)), given.node()) {
                self.set_field_value(node, &spelled);
            }
            return Ok(());
        }
        if kind == Kind::Narrative && self.set_narrative(node, given) {
            return Ok(());
        }
        if self.assign(node, is_element, given, route)? {
            return Ok(());
        }
        if kind == Kind::Table && spell::item(given.node()).as_deref() == Some("[]") {
            self.remove_all_rows(node);
            return Ok(());
        }
        let depth =
            given.depth() + usize::from(is_element && !matches!(value, Statement::Object(_)));
        self.check_depth(self.tree.parent(node), depth)?;
        let key = self.key_for(node, is_block(value));
        self.keeping_triples_of(node, |doc| {
            if is_element {
                doc.write_item(node, value);
            } else {
                doc.write_statement(node, &key, value);
            }
            doc.keep_out_of_table_above(doc.tree.gap_after(node));
        });
        if (kind == Kind::Field) != (self.tree.kind(node) == Kind::Field) {
            self.note_new_kind(node);
        }
        Ok(())
    }

    pub(super) fn set_field_value(&mut self, field: NodeId, spelled: &str) {
        let range = self.tree.range_of(field, self.tree.value(field));
        self.tree.splice(field, range, spelled);
    }

    /// The key of `node` as it is written, unless a block with it would be `rel:` or `rules:`.
    pub(super) fn key_for(&self, node: NodeId, is_block: bool) -> String {
        let written = self.tree.key(node);
        let is_reserved = |key| matches!(key, "rel" | "rules");
        if is_block && (is_reserved(written) || is_reserved(self.names.resolve(written))) {
            return self.names.write_key(&self.names.read_key(written), true);
        }
        written.to_owned()
    }

    /// Replaces only the lines between the quotes, if they can hold the value.
    fn set_narrative(&mut self, node: NodeId, given: &Given) -> bool {
        let Shape::String(text) = given.node().shape() else {
            return false;
        };
        let is_one_plain_line = !text.contains(char::is_control) && !narrative::closes(text.trim());
        let fits = is_one_plain_line || matches!(given.statement(), Statement::Narrative(_));
        if !fits || is_doubtful_narrative(&text) {
            return false;
        }
        if !self.tree.narrative_lines(node).eq(text.split('\n')) {
            let body = self.laid_out(&format!("{text}\n"), self.tree.indent(node));
            let range = self.tree.range_of(node, self.tree.narrative_body(node));
            self.tree.splice(node, range, &body);
        }
        true
    }

    /// Removes the part at `path`, with the comments behind it and inside it. Those above it stay.
    ///
    /// `tasks[*].cost` removes a column, and `tasks[?state=done]` each such row.
    /// Triples belong to the whole document, so any that stood inside an object move out of it.
    ///
    /// ```
    /// let mut doc: sdif::DocumentMut = "@sdif 1.0\ndraft true\nt[id]:\n  T1\n  T2\n".parse()?;
    /// doc.remove("draft")?;
    /// doc.remove("t[id=T1]")?;
    /// assert_eq!(doc.to_string(), "@sdif 1.0\nt[id]:\n  T2\n");
    /// # Ok::<(), sdif::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`get`](crate::get), or `SDIF_EDIT` for a cell, which a row cannot do without.
    pub fn remove(&mut self, path: impl AsRef<str>) -> Result<(), Diagnostics> {
        self.at(path.as_ref(), |doc, route| {
            doc.sweep(route, Sweep::Remove, &Self::remove_at)
        })
    }

    fn remove_at(&mut self, route: Route<'_>) -> Result<(), Draft> {
        let Reached {
            part: node,
            rest,
            mut elements,
        } = self.locate(route)?;
        if rest.step().is_none() && elements.last() == Some(&node) {
            elements.pop();
            let is_in_element = elements.last() == Some(&self.tree.parent(node));
            return self.changing(&elements, |doc| {
                doc.remove_element(node, is_in_element, rest)
            });
        }
        self.changing(&elements, |doc| match (doc.tree.kind(node), rest.step()) {
            (Kind::Root, None) => Err(rest.refusal("cannot be removed").hint("name a key")),
            (_, None) => {
                doc.remove_member(node);
                Ok(())
            }
            (Kind::Row, Some(_)) => doc.edit_list_cell(node, ListEdit::Remove, rest),
            (Kind::Field, Some(_)) => doc.edit_list_field(node, ListEdit::Remove, rest),
            (Kind::Root, Some(Step::Key(key))) if key == "rel" => doc.remove_triples(route),
            (Kind::Root | Kind::Object, Some(Step::Key(key))) if key == "rules" => {
                doc.remove_rules(node, route)
            }
            (Kind::Root | Kind::Object, Some(Step::Key(key))) => {
                Err(doc.no_member(node, key, rest))
            }
            _ => Err(rest.not_a_container()),
        })
    }

    pub(super) fn remove_member(&mut self, node: NodeId) {
        let Self { tree, names, .. } = self;
        if let Some(members) = self.index.get().members(tree.parent(node), tree, names) {
            members.by_key.remove(&*names.read_key(tree.key(node)));
            let mut earlier = tree.siblings_before(tree.gap_before(node));
            if members.last_statement == Some(node) {
                members.last_statement = earlier.find(|&line| tree.kind(line).is_statement());
            }
            if members.last_field == Some(node) {
                let mut earlier = tree.siblings_before(tree.gap_before(node));
                members.last_field = earlier.find(|&line| tree.kind(line) == Kind::Field);
            }
        }
        self.keeping_triples_of(node, |doc| doc.remove_line(node));
    }

    /// `is_in_element` tells whether the list is itself an item of another.
    pub(super) fn remove_element(
        &mut self,
        node: NodeId,
        is_in_element: bool,
        route: Route<'_>,
    ) -> Result<(), Draft> {
        let holder = self.tree.parent(node);
        let is_only = self.elements(holder).is_some_and(|all| all.len() == 1);
        if is_only && self.tree.kind(holder) == Kind::Object {
            // With no lines under it, the list would read as an empty object.
            let empty = Given::typed_in("[]", self.limits)?;
            return self.replace(holder, is_in_element, &empty, route);
        }
        self.list_cells(&[node], false);
        if let Some(all) = self.elements(holder) {
            all.remove(node);
        }
        if self.tree.kind(node) == Kind::Row {
            self.remove_row(node);
        } else {
            self.keeping_triples_of(node, |doc| doc.remove_line(node));
            if is_only {
                self.index.get().forget(holder);
            }
        }
        Ok(())
    }
}

/// What to do at the end of a path into a list. Values are spelled already.
pub(super) enum ListEdit {
    Set(String),
    Remove,
    /// The path ends at a list, and this goes on its end.
    Push(String),
}

impl ListEdit {
    pub(super) fn set(given: &Given, route: Route<'_>) -> Result<Self, Draft> {
        let item = spell::item(given.node());
        Ok(Self::Set(item.ok_or_else(|| needs_inline(route))?))
    }
}

/// The error for an object where a value has to stay on its line.
pub(super) fn needs_inline(route: Route<'_>) -> Draft {
    route
        .refusal("has no room for an object, since its values stand on one line")
        .hint("give a single value or a list, or set the whole list or table anew")
}

impl DocumentMut {
    pub(super) fn edit_list_field(
        &mut self,
        field: NodeId,
        edit: ListEdit,
        route: Route<'_>,
    ) -> Result<(), Draft> {
        let list = self.edited_list(self.tree.value(field), edit, route)?;
        self.set_field_value(field, &list);
        Ok(())
    }

    /// `list` after `edit`, which is made where `route` leads.
    pub(super) fn edited_list(
        &self,
        list: &str,
        edit: ListEdit,
        route: Route<'_>,
    ) -> Result<String, Draft> {
        let new = edited(list, edit, route)?;
        self.check_spelling(&new)?;
        Ok(new)
    }

    /// Checks a value, a cell or a term against the limits.
    pub(super) fn check_spelling(&self, spelling: &str) -> Result<(), Draft> {
        let (longest, deepest) = (self.limits.max_string, self.limits.max_list_depth);
        if syntax::value(spelling, 0).text().len() > longest {
            let what = "the length in bytes";
            return Err(Draft::over_limit(
                Code::PolicyStringLength,
                what,
                longest,
                "max-string",
            ));
        }
        if list::depth(spelling).is_some_and(|depth| depth > deepest) {
            let (what, flag) = ("the depth of this list", "max-list-depth");
            return Err(Draft::over_limit(
                Code::PolicyNestingDepth,
                what,
                deepest,
                flag,
            ));
        }
        Ok(())
    }
}

fn edited(list: &str, edit: ListEdit, route: Route<'_>) -> Result<String, Draft> {
    if syntax::value(list, 0).kind() != ValueKind::List {
        return Err(match route.step() {
            Some(_) => route.not_a_container(),
            None => route.refusal("is not a table or a list"),
        });
    }
    let items: Vec<&str> = list::items(list).collect();
    let index = match (route.step(), &edit) {
        (None, ListEdit::Push(new)) => return Ok(spliced(list, &items, items.len(), Some(new))),
        _ if let Some(index) = route.position(items.len())? => index,
        (Some(Step::Key(key)), _) => return Err(route.not_a_map(key)),
        (Some(_), _) => return Err(route.not_a_sequence_of_rows()),
        (None, _) => return Err(route.refusal("has no item to change")),
    };
    let rest = route.advanced();
    let new = match (rest.step(), edit) {
        (None, ListEdit::Set(new)) => Some(new),
        (None, ListEdit::Remove) => None,
        (_, edit) => Some(edited(items[index], edit, rest)?),
    };
    Ok(spliced(list, &items, index, new.as_deref()))
}

/// `list` with the item at `index`, which may be one past its `items`, as `new`, or without it.
fn spliced(list: &str, items: &[&str], index: usize, new: Option<&str>) -> String {
    let at = |index: usize| Span::of(items[index], list);
    let mut expected = items.to_vec();
    expected.splice(index..items.len().min(index + 1), new);

    let mut text = list.to_owned();
    match (new, items.len()) {
        (Some(new), 0) => text.insert_str(1, new),
        (Some(new), len) if index == len => {
            let comma = if len > 1 {
                &list[at(0).end()..at(1).start()]
            } else {
                ","
            };
            text.insert_str(at(len - 1).end(), &format!("{comma}{new}"));
        }
        (Some(new), _) => text.replace_range(at(index).range(), new),
        (None, 1) => text = spell::list(&[]),
        (None, _) if index == 0 => text.replace_range(at(0).start()..at(1).start(), ""),
        (None, _) => text.replace_range(at(index - 1).end()..at(index).end(), ""),
    }
    if list::depth(&text).is_some()
        && list::items(&text).eq(expected.iter().copied())
        && comment_start(&text).is_none()
    {
        return text;
    }
    // An empty item, or one with a stray quote, reads differently beside its new neighbours.
    let respelled = expected
        .iter()
        .filter_map(|item| spell::item(spell::read(item)));
    spell::list(&respelled.collect::<Vec<_>>())
}
