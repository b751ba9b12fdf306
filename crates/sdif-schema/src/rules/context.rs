//! What rules are evaluated against, and what a name in one means.

use std::borrow::Cow;
use std::cell::OnceCell;

use foldhash::{HashMap, HashSet};
use sdif_parser::syntax::Syntax;
use sdif_parser::{Document, TripleRef, Value};

use super::item_columns::ItemColumns;
use super::report::Findings;
use crate::entities::Entities;
use crate::names::{NameIndex, Named, ROOT};
use crate::namespaces::Namespaces;
use crate::primary_keys::PrimaryKeys;
use crate::schema::Schema;

/// The name that stands for every predicate.
pub(super) const ANY_PREDICATE: &str = "rel";

pub(super) struct Context<'d> {
    pub(super) doc: &'d Document<'d>,
    pub(super) names: NameIndex<'d>,
    pub(super) item_columns: ItemColumns<'d>,
    pub(super) schema: Option<AppliedSchema<'d>>,
    pub(super) entities: &'d Entities,
    pub(super) namespaces: Namespaces,
    /// The columns of every table, by their names alone.
    columns: HashMap<&'d str, Vec<Named<'d>>>,
    triples: OnceCell<TriplesByPredicate<'d>>,
}

/// The indices of the triples of each predicate, by its node.
type TriplesByPredicate<'d> = HashMap<Cow<'d, str>, Vec<usize>>;

/// A schema, with the keys that it finds in the document.
pub(super) struct AppliedSchema<'d> {
    pub(super) schema: &'d Schema,
    pub(super) keys: PrimaryKeys<'d>,
    /// Each declared column, by its name alone and as `table.column`.
    column_names: HashSet<String>,
}

impl<'d> AppliedSchema<'d> {
    fn new(schema: &'d Schema, doc: &'d Document<'d>) -> Self {
        let mut column_names = HashSet::default();
        for columns in &schema.columns {
            for name in columns.declared.names() {
                column_names.insert(name.to_owned());
                column_names.insert(format!("{}.{name}", columns.table));
            }
        }
        Self {
            schema,
            keys: PrimaryKeys::new(schema, doc),
            column_names,
        }
    }

    /// Whether `name` is a field, a table, a predicate, a column or a `table.column` of the schema.
    pub(super) fn declares(&self, name: &str) -> bool {
        self.schema.fields.get(name).is_some()
            || self.schema.declares_table(name)
            || self.schema.relations.get(name).is_some()
            || self.column_names.contains(name)
    }
}

/// What a name in a rule refers to.
pub(super) struct Lookup<'d> {
    pub(super) found: Vec<Named<'d>>,
    /// Whether any of `found` is not a column.
    has_statement: bool,
    /// Indices into the context's `item_columns`.
    pub(super) item_columns: Vec<usize>,
    /// The name from the top level of the document.
    pub(super) name: String,
}

impl Lookup<'_> {
    pub(super) fn is_empty(&self) -> bool {
        self.found.is_empty() && self.item_columns.is_empty()
    }
}

impl<'d> Context<'d> {
    pub(super) fn new(
        doc: &'d Document<'d>,
        schema: Option<&'d Schema>,
        entities: &'d Entities,
    ) -> Self {
        let names = NameIndex::new(doc);
        let mut columns: HashMap<_, Vec<_>> = HashMap::default();
        for &table in &names.tables {
            for (index, column) in table.columns().enumerate() {
                columns
                    .entry(column.name())
                    .or_default()
                    .push(Named::Column(table, index));
            }
        }
        Self {
            doc,
            item_columns: ItemColumns::new(&names),
            names,
            schema: schema.map(|schema| AppliedSchema::new(schema, doc)),
            entities,
            namespaces: Namespaces::of(doc),
            columns,
            triples: OnceCell::new(),
        }
    }

    pub(super) fn no_findings(&self) -> Findings {
        Findings::new(Syntax::of(self.doc).limits().max_diagnostics)
    }

    /// What `name` reaches from the object `scope` itself.
    pub(super) fn lookup(&self, name: &str, scope: usize) -> Lookup<'d> {
        let found = self.names.resolve(scope, name);
        let mut lookup = Lookup {
            has_statement: found.iter().any(|each| matches!(each, Named::Statement(_))),
            found,
            item_columns: self.item_columns.resolve(&self.names, scope, name),
            name: self.names.prefix(scope) + name,
        };
        if scope != ROOT {
            return lookup;
        }
        if let Some(columns) = self.columns.get(name) {
            lookup.found.extend(columns);
        }
        // Any list of objects has members, so they only count if they must be what is meant.
        let has_no_other_meaning = lookup.is_empty();
        for &index in self.item_columns.called(name) {
            let column = &self.item_columns.all[index];
            let is_declared = self.schema.as_ref().is_some_and(|applied| {
                column.scope == ROOT && applied.schema.declares_table(column.table.name())
            });
            if is_declared || (has_no_other_meaning && self.default_of(&lookup).is_none()) {
                lookup.item_columns.push(index);
            }
        }
        lookup
    }

    /// The schema's default for the field that was looked up, if the document lacks that field.
    pub(super) fn default_of(&self, lookup: &Lookup<'d>) -> Option<&'d str> {
        if lookup.has_statement {
            return None;
        }
        let schema = self.schema.as_ref()?.schema;
        schema.fields.get(&lookup.name)?.default.as_deref()
    }

    /// The node that `term` stands for, however it is spelled.
    pub(super) fn node(&self, term: Value<'d>) -> Cow<'d, str> {
        match term.text() {
            Cow::Borrowed(text) => self.namespaces.node(text),
            Cow::Owned(text) => Cow::Owned(self.namespaces.node(&text).into_owned()),
        }
    }

    pub(super) fn triples_by_predicate(&self) -> &TriplesByPredicate<'d> {
        self.triples.get_or_init(|| {
            let mut triples = TriplesByPredicate::default();
            for (index, triple) in self.doc.relations().enumerate() {
                let predicate = self.node(triple.predicate());
                triples.entry(predicate).or_default().push(index);
            }
            triples
        })
    }

    /// The triples that a rule about `predicate` covers, with their indices.
    pub(super) fn triples_of(
        &self,
        predicate: &str,
    ) -> Box<dyn Iterator<Item = (usize, TripleRef<'d>)> + '_> {
        if predicate == ANY_PREDICATE {
            return Box::new(self.doc.relations().enumerate());
        }
        let syntax = Syntax::of(self.doc);
        let indices = self
            .triples_by_predicate()
            .get(&*self.namespaces.node(predicate));
        let indices = indices.into_iter().flatten();
        Box::new(indices.map(move |&index| (index, syntax.triple(index))))
    }
}
