//! Giving a whole object, table or list a new value, by changing only the parts that differ.
//!
//! Members are matched by name, and rows by key or else by what they say. So the comments of what
//! stays stay with it. Members and columns keep their order, and rows take that of the new value.
//!
//! ```text
//! t[id,n]:                                    t[id,n]:
//!   a⇥1       [{id: b, n: 5}, {id: c, n: 1}]    # mind
//!   # mind                                      b⇥5
//!   b⇥2                                         c⇥1
//! ```

use foldhash::HashMap;
use sdif_diagnostic::Draft;
use sdif_lexer::keys::{ITEM, VALUE};
use sdif_parser::Statement;
use sdif_parser::data::path::{DataPath, Path, Route};
use sdif_parser::data::{DASH, Layout, Node, Shape};

use super::DocumentMut;
use super::declared::{key_in, key_of_rows};
use super::given::Given;
use super::write::is_block;
use crate::matching::{Sides, pair_up};
use crate::spell;
use crate::tree::{Kind, NodeId};

impl DocumentMut {
    /// Makes `given` the value of `node`, and tells whether it could: both must have one shape.
    pub(super) fn assign(
        &mut self,
        node: NodeId,
        is_element: bool,
        given: &Given,
        route: Route<'_>,
    ) -> Result<bool, Draft> {
        let kind = self.tree.kind(node);
        if !matches!(kind, Kind::Object | Kind::Table) {
            return Ok(false);
        }
        let excerpt = self.parsed_excerpt(node)?;
        let (old, new) = (self.in_excerpt(&excerpt, node, is_element), given.node());
        if meaning(old) == meaning(new) {
            return Ok(true);
        }
        let is_map = |node: Node<'_>| matches!(node.shape(), Shape::Map(_));
        let has_items = new.items().next().is_some();
        let rows_fit = match self.tree.layout(node, &self.names) {
            _ if kind == Kind::Table => matches!(given.statement(), Statement::Table(_)),
            Layout::Map if is_map(new) => return self.assign_members(node, old, given, route),
            Layout::Blocks => new.items().all(is_map),
            Layout::Dashes => new.items().all(|item| spell::item(item).is_some()),
            _ => false,
        };
        if has_items && rows_fit {
            self.assign_elements(node, old, given, route)?;
        }
        Ok(has_items && rows_fit)
    }

    fn assign_members(
        &mut self,
        object: NodeId,
        old: Node<'_>,
        given: &Given,
        route: Route<'_>,
    ) -> Result<bool, Draft> {
        let mut left: HashMap<_, _> = old.members().map(|it| (it.key, it.value)).collect();
        let has_repeats = left.len() < old.members().count();
        let mut changed = Vec::new();
        for member in given.node().members() {
            if left.remove(&member.key).map(meaning) != Some(meaning(member.value)) {
                changed.push(member);
            }
        }
        // These are no plain members: they give their object its shape, or may be misread.
        let is_special = |key: &str| {
            matches!(key, "rules" | DASH | ITEM | VALUE) || self.names.meant(key) != key
        };
        let mut keys = changed.iter().map(|it| &it.key).chain(left.keys());
        let has_shape_key = old
            .members()
            .any(|it| matches!(&*it.key, DASH | ITEM | VALUE));
        if has_repeats || has_shape_key || keys.any(|key| is_special(key)) {
            return Ok(false);
        }

        let line_of = |doc: &mut Self, key: &str| *doc.members(object)?.by_key.get(key)?;
        for member in changed {
            let value = given.part(member.value)?;
            self.begin_edit();
            if let Some(line) = line_of(self, &member.key) {
                self.replace(line, false, &value, route)?;
                continue;
            }
            let path = DataPath::new().key(&member.key);
            let (path, statement) = (Path::parse(path.as_ref())?, value.statement());
            let write = |doc: &mut Self, line, key: &str| doc.write_statement(line, key, statement);
            let is_block = is_block(statement);
            self.add_member(object, Route::new(&path), value.depth(), is_block, write)?;
        }
        for member in old.members().filter(|it| left.contains_key(&it.key)) {
            self.begin_edit();
            if let Some(line) = line_of(self, &member.key) {
                self.remove_member(line);
            }
        }
        Ok(true)
    }

    fn assign_elements(
        &mut self,
        holder: NodeId,
        old: Node<'_>,
        given: &Given,
        route: Route<'_>,
    ) -> Result<(), Draft> {
        let values = Sides {
            old,
            new: given.node(),
        };
        let values = values.map(|list| list.items().collect::<Vec<_>>());
        let is_table = self.tree.kind(holder) == Kind::Table;
        if is_table {
            self.assign_columns(holder, values.new[0])?;
        }
        let keys = self.tree.keys_to(holder, &self.names);
        let key = key_of_rows(&keys, self.schema.as_deref(), &[old, given.node()]);
        let mut partners = partners(&values, &key);

        self.index.get().forget(holder);
        let lines = Vec::from_iter(self.elements(holder).into_iter().flat_map(|it| it.iter()));
        let columns = self.tree.columns(holder, &self.names);
        let mut order = Vec::new();
        for (&partner, &value) in partners.iter().zip(&values.new) {
            self.begin_edit();
            order.push(match partner {
                Some(at) if meaning(values.old[at]) == meaning(value) => lines[at],
                Some(at) if is_table => self
                    .replace_row(lines[at], value, route)
                    .map(|()| lines[at])?,
                Some(at) => self
                    .replace(lines[at], true, &given.part(value)?, route)
                    .map(|()| lines[at])?,
                None if is_table => {
                    let cells = self.new_cells(&columns, value, route)?;
                    self.append_row(holder, &cells)
                }
                None => self.append_item(holder, &given.part(value)?, route)?,
            });
        }
        partners.sort_unstable();
        for (at, &line) in lines.iter().enumerate() {
            if partners.binary_search(&Some(at)).is_err() {
                self.begin_edit();
                self.remove_element(line, false, route)?;
            }
        }
        if !order.is_sorted() {
            self.begin_edit();
            self.tree.reorder(holder, &order);
            self.index.get().forget(holder);
            let blocks = self.tree.entries(holder).filter(|_| !is_table);
            for block in blocks.collect::<Vec<_>>() {
                self.keep_out_of_table_above(self.tree.gap_after(block));
            }
        }
        Ok(())
    }

    /// Gives `table` the columns of `row`.
    fn assign_columns(&mut self, table: NodeId, row: Node<'_>) -> Result<(), Draft> {
        let old = self.tree.columns(table, &self.names);
        for member in row.members() {
            if old.iter().all(|column| column.name != member.key) {
                self.add_column(table, &member.key)?;
            }
        }
        for (position, column) in old.iter().enumerate().rev() {
            if row.members().all(|member| member.key != column.name) {
                self.remove_column(table, position)?;
            }
        }
        Ok(())
    }
}

/// For each new value, the index of the old one that it is a version of.
fn partners(values: &Sides<Vec<Node<'_>>>, key: &[String]) -> Vec<Option<usize>> {
    let identities = values.as_ref().map(|list| {
        let identity = |&row| key_in(row, key).ok_or_else(|| meaning(row));
        Vec::from_iter(list.iter().map(identity))
    });
    let mut partners = vec![None; values.new.len()];
    // Those that are left and have no key are taken to have changed.
    let mut keyless: Sides<Vec<usize>> = Sides::default();
    for pair in pair_up(identities.as_ref().map(|list| list.iter())) {
        match (pair.old, pair.new) {
            (Some(old), Some(new)) => partners[new] = Some(old),
            (Some(old), None) if identities.old[old].is_err() => keyless.old.push(old),
            (None, Some(new)) if identities.new[new].is_err() => keyless.new.push(new),
            _ => {}
        }
    }
    for (old, new) in keyless.old.into_iter().zip(keyless.new) {
        partners[new] = Some(old);
    }
    partners
}

/// A text that is equal for two parts exactly if they are the same data.
fn meaning(node: Node<'_>) -> String {
    match node.shape() {
        Shape::Sequence(items) => spell::list(&items.map(meaning).collect::<Vec<_>>()),
        Shape::Map(members) => {
            let members = members.map(|it| format!("{:?}:{}", it.key, meaning(it.value)));
            let mut members: Vec<_> = members.collect();
            members.sort_unstable();
            format!("{{{}}}", members.join(","))
        }
        Shape::String(text) => format!("{text:?}"),
        _ => spell::item(node).unwrap_or_default(),
    }
}
