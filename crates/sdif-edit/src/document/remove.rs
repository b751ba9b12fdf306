//! Removing the part at a path.

use sdif_diagnostic::{Diagnostics, Draft};

use super::DocumentMut;
use super::given::Given;
use super::lists::ListEdit;
use super::locate::Located;
use crate::path::{Route, Step};
use crate::tree::{Kind, NodeId};

impl DocumentMut {
    /// Removes the part at `path`, with the comments behind it and inside it. Those above it stay.
    ///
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
        self.at(path.as_ref(), Self::remove_at)
    }

    fn remove_at(&mut self, route: Route<'_>) -> Result<(), Draft> {
        let Located {
            node,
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

    fn remove_member(&mut self, node: NodeId) {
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
    fn remove_element(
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
