//! Following a path through the tree as far as it leads to lines, and reading the part there.
//!
//! To read a part, its lines alone are parsed, as a small document.

use sdif_diagnostic::{Diagnostics, Draft};
use sdif_parser::data::Node;
use sdif_parser::data::path::{Naming, Path, Reached, Route, Step, follow_all, walk};
use sdif_parser::{Document, Statement};
use sdif_serde::from_node;
use sdif_serde::json::node_to_json;
use serde::de::DeserializeOwned;

use super::given::Given;
use super::index::{Elements, IndexedTree, Members};
use super::{DocumentMut, unlocated};
use crate::item::{json_array, with_naming};
use crate::tree::{Column, Kind, NodeId};

impl DocumentMut {
    /// The last line on `route`. What is left goes on inside the line, or to a key that it lacks.
    pub(super) fn locate<'p>(&self, route: Route<'p>) -> Result<Reached<'p, NodeId>, Draft> {
        let reached = self.reach(route)?;
        if let Some(Step::Each(_)) = reached.rest.step() {
            return Err(reached.rest.not_one_part());
        }
        if let Some(Step::Key(key)) = reached.rest.step()
            && matches!(
                self.tree.kind(reached.part),
                Kind::Root | Kind::Object | Kind::Table
            )
            && self
                .index
                .lock()
                .elements(reached.part, &self.tree, &self.names)
                .is_some()
        {
            return Err(reached.rest.not_a_map(key));
        }
        Ok(reached)
    }

    /// As [`locate`](Self::locate), but what is left may also name a whole column, or many rows.
    pub(super) fn reach<'p>(&self, route: Route<'p>) -> Result<Reached<'p, NodeId>, Draft> {
        let mut parts = IndexedTree {
            tree: &self.tree,
            names: &self.names,
            index: &mut self.index.lock(),
        };
        with_naming(&self.names, self.schema.as_deref(), |naming| {
            walk(&mut parts, NodeId::ROOT, route, naming)
        })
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

    /// Runs `edit`, which may change the cells that `elements` are found by, but may not give one
    /// the key of another.
    pub(super) fn changing(
        &mut self,
        elements: &[NodeId],
        edit: impl FnOnce(&mut Self) -> Result<(), Draft>,
    ) -> Result<(), Draft> {
        let keys: Vec<_> = elements.iter().map(|&it| self.key_of(it)).collect();
        self.list_cells(elements, false);
        let outcome = edit(self);
        self.list_cells(elements, true);
        outcome?;
        for (&element, key) in elements.iter().zip(keys) {
            if self.key_of(element) != key {
                self.check_key(element)?;
            }
        }
        Ok(())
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

    /// Reads the part at `path` as a `T`. The empty path is the whole document, and one with `[*]`
    /// or `[?…]` gives a list.
    ///
    /// ```
    /// let doc: sdif::DocumentMut = "@sdif 1.0\ntags [a,b]\n".parse()?;
    /// assert_eq!(doc.get::<Vec<String>>("tags")?, ["a", "b"]);
    /// assert_eq!(doc.get::<String>("tag").unwrap_err()[0].code(), sdif::Code::PathNotFound);
    /// # Ok::<(), sdif::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`get`](crate::get), or a value that does not fit `T`.
    pub fn get<T: DeserializeOwned>(&self, path: impl AsRef<str>) -> Result<T, Diagnostics> {
        self.read_path(path.as_ref(), |doc, node| from_node(doc, node))
    }

    /// The part at `path` as indented JSON, in which numbers keep their digits.
    ///
    /// ```
    /// let doc: sdif::DocumentMut = "@sdif 1.0\nprice 1.50\n".parse()?;
    /// assert_eq!(doc.get_json("price")?, "1.50\n");
    /// # Ok::<(), sdif::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`get`](crate::get), or a repeated key inside the part.
    pub fn get_json(&self, path: impl AsRef<str>) -> Result<String, Diagnostics> {
        self.read_path(path.as_ref(), node_to_json)
    }

    /// Whether `path` leads to exactly one part, or with `[*]` or `[?…]` to a list.
    ///
    /// ```
    /// let doc: sdif::DocumentMut = "@sdif 1.0\nt[id]:\n  T1\n".parse()?;
    /// assert!(doc.contains("t[id=T1]") && !doc.contains("t[id=T2]"));
    /// # Ok::<(), sdif::Error>(())
    /// ```
    pub fn contains(&self, path: impl AsRef<str>) -> bool {
        let Ok(path) = Path::parse(path.as_ref()) else {
            return false;
        };
        match self.reach(Route::new(&path)) {
            Ok(located) if located.rest.step().is_none() => true,
            Ok(_) => self.read(Route::new(&path), |_, _| Ok(())).is_ok(),
            Err(_) => false,
        }
    }

    /// Runs `read` on the part at `path`.
    #[doc(hidden)]
    pub fn read_path<T>(
        &self,
        path: &str,
        read: impl for<'d> FnOnce(&'d Document<'d>, Node<'d>) -> Result<T, Diagnostics>,
    ) -> Result<T, Diagnostics> {
        let outcome = Path::parse(path).and_then(|parsed| {
            if self.has_includes() {
                return Err(sdif_parser::include_refused().hint(
                    "the part may be in the included file, which an editable document never reads",
                ));
            }
            self.read(Route::new(&parsed), read)
        });
        outcome.map_err(|problem| self.report(problem.path(path)))
    }

    fn has_includes(&self) -> bool {
        let mut lines = self.directives.iter();
        lines.any(|&line| self.tree.code(line).starts_with("@include"))
    }

    pub(super) fn read<T>(
        &self,
        route: Route<'_>,
        read: impl for<'d> FnOnce(&'d Document<'d>, Node<'d>) -> Result<T, Diagnostics>,
    ) -> Result<T, Draft> {
        self.walking(route, |doc, start, rest, naming| {
            let found = follow_all(start, rest, naming)?;
            if !route.names_many() {
                return read(doc, found[0]).map_err(unlocated);
            }
            let json = json_array(found.into_iter().map(|node| node_to_json(doc, node)));
            // As a list, the parts may stand deeper than they did.
            let mut limits = self.limits;
            limits.max_depth = sdif_parser::Limits::MAX_DEPTH;
            let list = Given::json(&json.map_err(unlocated)?, limits)?;
            read(list.document(), list.node()).map_err(unlocated)
        })
    }

    /// Parses the last line on `route`, and runs `walk` on it and on what is left of the route.
    pub(super) fn walking<'p, T>(
        &self,
        route: Route<'p>,
        walk: impl for<'d> FnOnce(&'d Document<'d>, Node<'d>, Route<'p>, Naming<'_>) -> Result<T, Draft>,
    ) -> Result<T, Draft> {
        let Reached {
            part: node,
            rest,
            elements,
        } = self.reach(route)?;
        if let (Kind::Root | Kind::Object, Some(Step::Key(key))) =
            (self.tree.kind(node), rest.step())
            && !matches!(&**key, "rel" | "rules")
            && self
                .index
                .lock()
                .members(node, &self.tree, &self.names)
                .is_some()
        {
            return Err(self.no_member(node, key, rest));
        }
        let doc = self.parsed_excerpt(node)?;
        let start = self.in_excerpt(&doc, node, elements.last() == Some(&node));
        with_naming(&self.names, self.schema.as_deref(), |naming| {
            walk(&doc, start, rest, naming)
        })
    }

    pub(super) fn parsed_excerpt(&self, node: NodeId) -> Result<Document<'static>, Draft> {
        sdif_lint::parse(self.excerpt(node).into(), None, self.limits).map_err(unlocated)
    }

    /// The statement that `node` is, or whose row it is.
    fn statement_of(&self, node: NodeId) -> NodeId {
        match self.tree.kind(node) {
            Kind::Row => self.tree.parent(node),
            _ => node,
        }
    }

    /// A document with the lines of `node`. If they are indented, they stand in an object.
    fn excerpt(&self, node: NodeId) -> String {
        if node == NodeId::ROOT {
            return self.to_string();
        }
        let mut text = String::from(if self.is_ai {
            "@sdif.ai 1.0\n"
        } else {
            "@sdif 1.0\n"
        });
        for &directive in &self.directives {
            if self.tree.key(directive) == "alias" {
                text += self.tree.text(directive);
            }
        }
        let statement = self.statement_of(node);
        if self.tree.indent(statement) > 0 {
            text += "outer:\n";
        }
        if statement != node {
            text += self.tree.text(statement);
        }
        text + &self.tree.whole_text(node)
    }

    /// What `node` has become in `doc`, its parsed excerpt.
    pub(super) fn in_excerpt<'d>(
        &self,
        doc: &'d Document<'d>,
        node: NodeId,
        is_element: bool,
    ) -> Node<'d> {
        let mut statement = doc.statements().next();
        if self.tree.indent(self.statement_of(node)) > 0
            && let Some(Statement::Object(outer)) = statement
        {
            statement = outer.statements().next();
        }
        match (self.tree.kind(node), statement) {
            (Kind::Root, _) | (_, None) => Node::root(doc),
            (Kind::Row, Some(Statement::Table(table))) => {
                Node::Row(table.rows().next().expect("the excerpt has the row"))
            }
            (_, Some(Statement::Object(item))) if is_element => Node::item(item),
            (_, Some(statement)) => Node::of(statement),
        }
    }
}
