//! Following a path through the tree, as far as it leads to lines.

use sdif_diagnostic::Draft;

use super::DocumentMut;
use super::elements::{Elements, Lookup};
use super::index::{Holder, Members};
use crate::path::{Route, Step};
use crate::tree::{Column, Kind, NodeId};

/// The last line on a path.
pub(super) struct Located<'p> {
    pub(super) node: NodeId,
    /// The steps that go on inside the line, or to a key that the node does not have.
    pub(super) rest: Route<'p>,
    /// The rows and items on the way, the node included if it is one.
    pub(super) elements: Vec<NodeId>,
}

impl DocumentMut {
    pub(super) fn locate<'p>(&self, mut route: Route<'p>) -> Result<Located<'p>, Draft> {
        let mut index = self.index.lock();
        let mut node = NodeId::ROOT;
        let mut elements = Vec::new();
        while let Some(step) = route.step()
            && matches!(
                self.tree.kind(node),
                Kind::Root | Kind::Object | Kind::Table
            )
        {
            node = match (index.holder(node, &self.tree, &self.names), step) {
                (Holder::Wrapper(inner), _) => {
                    node = *inner;
                    continue;
                }
                (Holder::Members(members), Step::Key(key)) => {
                    let by_alias = || members.by_key.get(&*self.names.read_meant(key));
                    match members.by_key.get(&**key).or_else(by_alias) {
                        Some(Some(member)) => *member,
                        Some(None) => return Err(route.repeated_key(key)),
                        None => break,
                    }
                }
                (Holder::Members(_), _) => return Err(route.not_a_sequence()),
                (Holder::Elements(all), _) => {
                    let element = self.element(node, all, step, route)?;
                    elements.push(element);
                    element
                }
            };
            route = route.advanced();
        }
        Ok(Located {
            node,
            rest: route,
            elements,
        })
    }

    fn element(
        &self,
        holder: NodeId,
        all: &mut Elements,
        step: &Step<'_>,
        route: Route<'_>,
    ) -> Result<NodeId, Draft> {
        let (column, text) = match step {
            Step::Key(key) => return Err(route.not_a_map(key)),
            Step::Index(at) => return all.get(*at).ok_or_else(|| route.no_index(*at, all.len())),
            Step::Match { column, text } => (column, text),
        };
        let lookup = if self.tree.kind(holder) == Kind::Table {
            let columns = self.tree.columns(holder, &self.names);
            let position = self.column_position(&columns, column, route)?;
            Lookup::Cell {
                position,
                holds_strings: columns[position].holds_strings,
            }
        } else {
            Lookup::Field(self.names.read_meant(column).into_owned())
        };
        match all.matching(&lookup, text, &self.tree, &self.names)[..] {
            [only] => Ok(only),
            [] => {
                let cell = |element| lookup.text(element, &self.tree, &self.names);
                Err(route.no_row(column, text, all.iter().filter_map(cell)))
            }
            _ => Err(route.several_rows(column, text)),
        }
    }

    pub(super) fn column_position(
        &self,
        columns: &[Column],
        name: &str,
        route: Route<'_>,
    ) -> Result<usize, Draft> {
        let find = |name: &str| columns.iter().position(|column| column.name == name);
        find(name)
            .or_else(|| find(&self.names.read_meant(name)))
            .ok_or_else(|| route.no_name("column", name, columns.iter().map(|each| &each.name)))
    }

    /// The error for a `key` that `holder`, which `route` has reached, does not have.
    pub(super) fn no_member(&self, holder: NodeId, key: &str, route: Route<'_>) -> Draft {
        let keys = self.tree.children(holder).filter_map(|child| {
            let kind = self.tree.kind(child);
            match kind {
                Kind::Relations if holder == NodeId::ROOT => Some("rel".into()),
                Kind::Rules => Some("rules".into()),
                _ if kind.is_statement() => Some(self.names.read_key(self.tree.key(child))),
                _ => None,
            }
        });
        route.no_name("key", key, keys)
    }

    /// Runs `edit`, which may change the cells that `elements` are found by.
    pub(super) fn changing<T>(
        &mut self,
        elements: &[NodeId],
        edit: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.list_cells(elements, false);
        let outcome = edit(self);
        self.list_cells(elements, true);
        outcome
    }

    pub(super) fn list_cells(&mut self, elements: &[NodeId], listed: bool) {
        let Self { tree, names, .. } = self;
        for &element in elements {
            if let Some(all) = self.index.get().elements(tree.parent(element), tree, names) {
                all.list_cells(element, listed, tree, names);
            }
        }
    }

    /// The index of `holder`, if it is a sequence.
    pub(super) fn elements(&mut self, holder: NodeId) -> Option<&mut Elements> {
        self.index.get().elements(holder, &self.tree, &self.names)
    }

    /// The index of `holder`, if it is a map.
    pub(super) fn members(&mut self, holder: NodeId) -> Option<&mut Members> {
        self.index.get().members(holder, &self.tree, &self.names)
    }
}
