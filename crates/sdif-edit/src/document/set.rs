//! Setting the value at a path.

use sdif_diagnostic::{Diagnostics, Draft};
use sdif_lexer::narrative;
use sdif_lint::for_writers::is_doubtful_narrative;
use sdif_parser::Statement;
use sdif_parser::data::Shape;
use serde::Serialize;

use super::DocumentMut;
use super::given::Given;
use super::lists::{ListEdit, needs_inline};
use super::locate::Located;
use super::write::is_block;
use crate::path::Route;
use crate::spell;
use crate::tree::{Kind, NodeId};

impl DocumentMut {
    /// Sets the part at `path` to `value`. A key that is absent is added, with any objects on the
    /// way to it. A row, a column or an item must be there already.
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
    /// As for [`get`](crate::get); `SDIF_SERIALIZE`; a limit; or `SDIF_EDIT` if the value does not
    /// fit there, as an object in a cell.
    pub fn set(&mut self, path: impl AsRef<str>, value: impl Serialize) -> Result<(), Diagnostics> {
        self.at(path.as_ref(), |doc, route| {
            doc.set_given(route, &Given::serialized(value, doc.limits)?)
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
            doc.set_given(route, &Given::json(json, doc.limits)?)
        })
    }

    /// Like [`set`](Self::set), with what a person typed: an SDIF value if `text` is one, such as
    /// `3`, `true`, `[a,b]` or `"3"`, and otherwise a string.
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
            doc.set_given(route, &Given::typed_in(text, doc.limits)?)
        })
    }

    fn set_given(&mut self, route: Route<'_>, given: &Given) -> Result<(), Draft> {
        let Located {
            node,
            rest,
            elements,
        } = self.locate(route)?;
        let is_element = elements.last() == Some(&node);
        self.changing(&elements, |doc| match (doc.tree.kind(node), rest.step()) {
            (Kind::Root, None) => Err(rest.refusal("cannot be set as a whole").hint("name a key")),
            (Kind::Row, None) => doc.replace_row(node, given, rest),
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
}
