//! Renaming a key, a table or a column; and renaming a node together with all that points at it.

use std::borrow::Cow;

use sdif_diagnostic::{Code, Diagnostics, Draft, shown};
use sdif_emit::Term;
use sdif_lexer::spelling::{is_bare_term, is_key, is_number};
use sdif_parser::data::path::{DataPath, Path, Reached, Route, Step};
use sdif_parser::data::{DEFAULT_KEY, Name, Node, Records, Shape, row_key};
use sdif_parser::{Document, Value, ValueKind, syntax};
use sdif_schema::namespaces::Namespaces;
use sdif_schema::{Schema, SchemaPart, declaration};

use super::declared::{declaration_on, keys_on};
use super::given::Given;
use super::sweep::Sweep;
use super::{DocumentMut, unlocated};
use crate::matching::{declared_key, declared_name};
use crate::tree::{Kind, NodeId};

impl DocumentMut {
    /// Gives the key, table or column at `path` another `name`. A column is `tasks.cost` or
    /// `tasks[*].cost`. Terms such as `tasks#T1` follow their table.
    ///
    /// ```
    /// let mut doc: sdif::DocumentMut = "@sdif 1.0\nt[id,h]: # open\n  T1\t3\n".parse()?;
    /// doc.rename("t.h", "hours")?;
    /// doc.rename("t", "tasks")?;
    /// assert_eq!(doc.to_string(), "@sdif 1.0\ntasks[id,hours]: # open\n  T1\t3\n");
    /// # Ok::<(), sdif::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`get`](crate::get), or `SDIF_EDIT` if the name is taken or the part has none.
    pub fn rename(&mut self, path: impl AsRef<str>, name: &str) -> Result<(), Diagnostics> {
        self.at(path.as_ref(), |doc, route| {
            let Reached { part, rest, .. } = doc.reach(route)?;
            let is_column = matches!(rest.step(), Some(Step::Key(_)))
                && matches!(doc.tree.kind(part), Kind::Root | Kind::Object | Kind::Table)
                && doc.elements(part).is_some();
            let path = if is_column {
                rest.in_each_row()
            } else {
                route.path().to_owned()
            };
            let rename = |doc: &mut Self, route: Route<'_>| doc.rename_at(route, name);
            doc.sweep(
                Route::new(&Path::parse(&path)?),
                Sweep::Rename(name),
                &rename,
            )
        })
    }

    fn rename_at(&mut self, route: Route<'_>, name: &str) -> Result<(), Draft> {
        let Reached {
            part: node,
            rest,
            elements,
        } = self.locate(route)?;
        match (self.tree.kind(node), rest.step()) {
            (_, None) if node == NodeId::ROOT || elements.last() == Some(&node) => Err(rest
                .refusal("has no name to change")
                .hint("name a key, a table or a column; a row's key is renamed as a node")),
            (_, None) => self.changing(&elements, |doc| doc.rename_member(node, name, rest)),
            (Kind::Row, Some(_)) => Err(rest
                .refusal("is one row, and a column has the same name in all")
                .hint("name the column in each row, as in `tasks[*].cost`")),
            (Kind::Root | Kind::Object, Some(Step::Key(key))) if self.has_set(node, key) => {
                Err(rest.advanced().refusal("is a set, whose name is fixed"))
            }
            (Kind::Root | Kind::Object, Some(Step::Key(key))) => {
                Err(self.no_member(node, key, rest))
            }
            _ => Err(rest.not_a_container()),
        }
    }

    /// Whether `key` is the triples or the rules of `holder`.
    fn has_set(&mut self, holder: NodeId, key: &str) -> bool {
        match key {
            "rel" => holder == NodeId::ROOT && !self.sections().by_triple.is_empty(),
            "rules" => self.members(holder).is_some_and(|it| !it.rules.is_empty()),
            _ => false,
        }
    }

    fn rename_member(&mut self, node: NodeId, name: &str, route: Route<'_>) -> Result<(), Draft> {
        let holder = self.tree.parent(node);
        let old = self.names.read_key(self.tree.key(node)).into_owned();
        let new = self.names.new_key(name).into_owned();
        if old == new {
            return Ok(());
        }
        if self.has_set(holder, &new)
            || self
                .members(holder)
                .is_some_and(|it| it.by_key.contains_key(&new))
        {
            let problem = route.refusal(&format!("stands beside a key `{}` already", shown(&new)));
            return Err(problem.hint("remove that one first, or choose another name"));
        }
        let is_block = matches!(self.tree.kind(node), Kind::Object | Kind::Table);
        let written = self.names.write_key(&new, is_block);
        self.tree.splice(
            node,
            self.tree.range_of(node, self.tree.key(node)),
            &written,
        );
        match self.members(holder) {
            Some(members) => {
                members.by_key.remove(&old);
                members.by_key.insert(new, Some(node));
            }
            None => self.index.get().forget(holder),
        }
        if is_block && holder == NodeId::ROOT && self.elements(node).is_some() {
            let table = self.names.resolve(&written).to_owned();
            self.retarget(|term, _| {
                let text = term.text();
                let (prefix, key) = text.split_once('#')?;
                let is_ours = Name::new(prefix).decoded() == old;
                is_ours.then(|| term_like(term, &format!("{table}#{key}")))
            });
        }
        Ok(())
    }

    /// Replaces each subject and object for which `replacement` has a term.
    fn retarget(
        &mut self,
        mut replacement: impl FnMut(Value<'_>, TermPlace<'_>) -> Option<Term>,
    ) -> bool {
        let mut changes = Vec::new();
        for line in self.tree.descendants(NodeId::ROOT) {
            if self.tree.kind(line) != Kind::Triple {
                continue;
            }
            let [subject, predicate, object] = self.tree.terms(line);
            let predicate = syntax::value(self.names.resolve(predicate), 0).text();
            let new = [(subject, false), (object, true)].map(|(term, is_object)| {
                let predicate = &*predicate;
                replacement(
                    syntax::value(term, 0),
                    TermPlace {
                        predicate,
                        is_object,
                    },
                )
            });
            if new.iter().any(Option::is_some) {
                changes.push((line, new));
            }
        }
        self.respell_triples(&changes);
        !changes.is_empty()
    }

    /// Changes the key of a row from `old` to `new`, together with the triples that name it and the
    /// values that the [schema](Self::use_schema) declares a `Ref` to its table. The document may hold
    /// only the row, or only those. Where several tables have the key, `old` is `table#key`.
    ///
    /// An object that is a number, or in quotes that it does not need, may be a mere value. Unless
    /// it is declared a `Ref`, it is left as it is, with a [warning](Self::take_warnings).
    ///
    /// ```
    /// let mut doc: sdif::DocumentMut = "@sdif 1.0\nt[id]:\n  a\nrel:\n  a p b\n  b p a\n".parse()?;
    /// doc.rename_node("a", "z")?;
    /// assert_eq!(doc.to_string(), "@sdif 1.0\nt[id]:\n  z\nrel:\n  b p z\n  z p b\n");
    /// # Ok::<(), sdif::Error>(())
    /// ```
    ///
    /// # Errors
    /// `SDIF_PATH_NOT_FOUND` if nothing is called `old`, and `SDIF_DUPLICATE_KEY` if several rows
    /// are, or if another row of the table has the key `new`.
    pub fn rename_node(&mut self, old: &str, new: &str) -> Result<(), Diagnostics> {
        let outcome = self.all_or_nothing(|doc| doc.rename_node_everywhere(old, new));
        outcome.map_err(|problem| self.report(problem))
    }

    fn rename_node_everywhere(&mut self, old: &str, new: &str) -> Result<(), Draft> {
        let doc = self.to_document().map_err(unlocated)?;
        let schema = self.schema.clone();
        let schema = schema.as_deref();
        let (node, mentions) = NodeRename::find(&doc, schema, old, new)?;
        self.check_spelling(Term::quoted(node.new).value().spelling())?;

        let mut is_found = false;
        for mention in mentions {
            let text = match &mention.role {
                Mentioned::Key(table) if node.is_table(table) => Some(node.new.to_owned()),
                Mentioned::DocumentId if node.table.is_none() => Some(node.new.to_owned()),
                Mentioned::Ref(table) if node.is_table(table) => node.renamed(&mention.text),
                _ => None,
            };
            let Some(text) = text else { continue };
            let given = if mention.is_number && is_number(&text) {
                Given::typed_in(&text, self.limits)?
            } else {
                Given::serialized(&text, self.limits)?
            };
            self.begin_edit();
            self.set_given(Route::new(&Path::parse(mention.path.as_ref())?), &given)?;
            is_found = true;
        }

        let mut left = Vec::new();
        is_found |= self.retarget(|term, place| {
            let text = term.text();
            let renamed = node.renamed(&text)?;
            let declared =
                schema.and_then(|it| declaration(it, SchemaPart::Relations, place.predicate));
            let referred = declared.and_then(|it| {
                if place.is_object {
                    it.referenced_table()
                } else {
                    it.subject_table()
                }
            });
            let may_be_value =
                place.is_object && (term.kind() != ValueKind::String || has_needless_quotes(term));
            let is_meant = match referred {
                _ if node.is_qualified(&text) => true,
                Some(table) => node.is_table(table),
                None if node.is_shared || may_be_value => {
                    left.push(place.predicate.to_owned());
                    false
                }
                None => true,
            };
            is_meant.then(|| term_like(term, &renamed))
        });
        let (old, hint) = (
            shown(old),
            "if it means the row, declare it a `Ref`, or unlink it and link anew",
        );
        if !is_found {
            let problem = Draft::error(
                Code::PathNotFound,
                format!("the document has no node `{old}`"),
            );
            return Err(if left.is_empty() {
                problem
            } else {
                problem.hint(hint)
            });
        }
        left.sort_unstable();
        left.dedup();
        for predicate in left {
            let (key, predicate) = (shown(node.key), shown(&predicate));
            let message = format!(
                "`{key}` stays in the triples of `{predicate}`, where it may mean something else"
            );
            self.warn(Draft::warning(Code::Edit, message).hint(hint));
        }
        Ok(())
    }
}

#[derive(Clone, Copy)]
struct TermPlace<'a> {
    predicate: &'a str,
    is_object: bool,
}

fn has_needless_quotes(term: Value<'_>) -> bool {
    term.is_quoted() && !Term::from(&*term.text()).value().is_quoted()
}

/// The term with this `text`, spelled in the manner of `old`.
fn term_like(old: Value<'_>, text: &str) -> Term {
    let stays_number = old.kind() == ValueKind::Number && is_bare_term(text);
    match Term::parse(text) {
        _ if has_needless_quotes(old) => Term::quoted(text),
        Some(bare) if stays_number => bare,
        _ => text.into(),
    }
}

/// The node that is being renamed.
struct NodeRename<'a> {
    key: &'a str,
    new: &'a str,
    /// The table of its row, unless nothing says which that is.
    table: Option<String>,
    /// Whether a row of another table has the same key.
    is_shared: bool,
    namespaces: Namespaces,
}

/// A value outside the triples that has the node's text, and may mean it.
struct Mention {
    path: DataPath,
    text: String,
    is_number: bool,
    role: Mentioned,
}

enum Mentioned {
    /// The key of a row of this table.
    Key(String),
    DocumentId,
    /// A reference to a row of this table.
    Ref(String),
}

impl<'a> NodeRename<'a> {
    fn find(
        doc: &Document<'_>,
        schema: Option<&Schema>,
        old: &'a str,
        new: &'a str,
    ) -> Result<(Self, Vec<Mention>), Draft> {
        let is_table = |name: &str| {
            Records::all(doc)
                .iter()
                .any(|it| it.name() == Name::new(name))
                || schema.is_some_and(|it| declaration(it, SchemaPart::Tables, name).is_some())
        };
        let (table, key, new) = match old.split_once('#').filter(|(table, _)| is_table(table)) {
            Some((table, key)) => {
                let unqualified = new.strip_prefix(&old[..=table.len()]);
                (Some(table), key, unqualified.unwrap_or(new))
            }
            None => (None, old, new),
        };
        if key.is_empty() || new.is_empty() {
            return Err(Draft::error(
                Code::Edit,
                "the name of a node cannot be empty",
            ));
        }
        let mut search = Search {
            key,
            schema,
            trail: Vec::new(),
            positions: Vec::new(),
            found: Vec::new(),
        };
        search.visit(Node::root(doc));

        let owners = search.found.iter().filter_map(|it| match &it.role {
            Mentioned::Key(table) => Some(&**table),
            _ => None,
        });
        let (meant, others): (Vec<_>, Vec<_>) = owners
            .partition(|&owner| table.is_none_or(|table| Name::new(table) == Name::new(owner)));
        if let [first, second, ..] = meant[..] {
            let problem = format!("several rows have the key `{}`", shown(key));
            let hint = if first == second {
                "set the key of each by its path".to_owned()
            } else {
                format!(
                    "say which is meant, as in `{}`",
                    shown(&format!("{first}#{key}"))
                )
            };
            return Err(Draft::error(Code::DuplicateKey, problem).hint(hint));
        }
        let node = Self {
            key,
            new,
            table: table.or(meant.first().copied()).map(str::to_owned),
            is_shared: !others.is_empty(),
            namespaces: Namespaces::of(doc),
        };
        Ok((node, search.found))
    }

    fn is_table(&self, name: &str) -> bool {
        let own = self.table.as_deref();
        own.map_or(is_key(name), |own| Name::new(own) == Name::new(name))
    }

    fn is_qualified(&self, text: &str) -> bool {
        let table = text
            .strip_suffix(self.key)
            .and_then(|it| it.strip_suffix('#'));
        table.is_some_and(|table| self.is_table(table))
    }

    /// What `text` becomes, if it is the key in some spelling.
    fn renamed(&self, text: &str) -> Option<String> {
        if self.is_qualified(text) {
            return Some([&text[..text.len() - self.key.len()], self.new].concat());
        }
        (self.namespaces.node(text) == self.namespaces.node(self.key)).then(|| self.new.to_owned())
    }
}

/// A walk through the data for the mentions of `key`.
struct Search<'a, 'd> {
    key: &'a str,
    schema: Option<&'a Schema>,
    trail: Vec<Option<Cow<'d, str>>>,
    /// Of each row and item on the trail.
    positions: Vec<usize>,
    found: Vec<Mention>,
}

impl<'d> Search<'_, 'd> {
    fn visit(&mut self, node: Node<'d>) {
        match node.shape() {
            _ if matches!(node, Node::Relations(_) | Node::Rules(_)) => {}
            Shape::Map(members) => {
                for member in members {
                    self.trail.push(Some(member.key));
                    self.visit(member.value);
                    self.trail.pop();
                }
            }
            Shape::Sequence(items) => {
                self.trail.push(None);
                for (position, item) in items.enumerate() {
                    self.positions.push(position);
                    self.visit(item);
                    self.positions.pop();
                }
                self.trail.pop();
            }
            shape => {
                if let Some(text) = row_key(node).filter(|text| text.ends_with(self.key))
                    && let Some(role) = self.role(&text)
                {
                    self.found.push(Mention {
                        path: self.path(),
                        text: text.into_owned(),
                        is_number: matches!(shape, Shape::Number(_)),
                        role,
                    });
                }
            }
        }
    }

    fn role(&self, text: &str) -> Option<Mentioned> {
        let declared = self.schema.and_then(|it| declaration_on(&self.trail, it));
        if let Some(table) = declared.and_then(|(it, _)| it.referenced_table()) {
            return Some(Mentioned::Ref(table.to_owned()));
        }
        match &self.trail[..] {
            _ if text != self.key => None,
            [Some(name)] if name == "id" => Some(Mentioned::DocumentId),
            [table @ .., None, Some(column)] => {
                let keys = keys_on(table);
                let is_key = match declared_key(&keys, self.schema)[..] {
                    [] => *column == DEFAULT_KEY.decoded(),
                    [only] => *column == only.decoded(),
                    _ => false,
                };
                let name = || declared_name(&keys, self.schema.unwrap_or(&Schema::default()));
                is_key.then(|| Mentioned::Key(name()))
            }
            _ => None,
        }
    }

    fn path(&self) -> DataPath {
        let mut positions = self.positions.iter().copied();
        self.trail
            .iter()
            .fold(DataPath::new(), |path, turn| match turn {
                Some(key) => path.key(key),
                None => path.index(positions.next().unwrap_or(0)),
            })
    }
}
