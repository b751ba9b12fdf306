//! What rules are evaluated against, and what a name in one means.

use std::borrow::Cow;
use std::cell::OnceCell;

use foldhash::{HashMap, HashSet};
use sdif_parser::data::path::Paths;
use sdif_parser::data::{Name, Named, Outline, Records};
use sdif_parser::syntax::Syntax;
use sdif_parser::{Document, TripleRef, Value};

use super::report::Findings;
use crate::keys::PrimaryKeys;
use crate::namespaces::Namespaces;
use crate::project::{Member, Others, Project};
use crate::schema::Schema;
use crate::tables::Tables;

/// The name that stands for every predicate.
pub(crate) const ANY_PREDICATE: &str = "rel";

pub(super) struct Context<'d> {
    pub(super) doc: &'d Document<'d>,
    pub(super) outline: Outline<'d>,
    pub(super) paths: Paths<'d>,
    pub(super) schema: Option<AppliedSchema<'d>>,
    /// Who knows the rows of this document, and of all that it is checked with.
    others: Option<Others<'d>>,
    /// The predicates that the document's own rules look for cycles in.
    pub(super) cycle_predicates: HashSet<String>,
    /// The document as a project of one, with the links of those.
    alone: OnceCell<Project>,
    pub(super) cycles: CycleScope<'d>,
    pub(super) namespaces: Namespaces,
    /// The columns of every table, by their decoded names alone.
    columns: HashMap<Cow<'d, str>, Vec<Named<'d>>>,
    triples: OnceCell<TriplesByPredicate<'d>>,
}

/// Whose triples `cycle` looks at.
#[derive(Clone, Copy)]
pub(super) enum CycleScope<'d> {
    Document,
    /// Until the project is read, none is found.
    Project(Option<Member<'d>>),
}

/// The indices of the triples of each predicate, by its node.
type TriplesByPredicate<'d> = HashMap<Cow<'d, str>, Vec<usize>>;

/// A schema, with the keys that it finds in the document.
pub(super) struct AppliedSchema<'d> {
    pub(super) schema: &'d Schema,
    pub(super) keys: PrimaryKeys<'d>,
}

/// What a name in a rule refers to.
pub(super) struct Lookup<'d> {
    pub(super) found: Vec<Named<'d>>,
    /// Whether any of `found` is not a column.
    has_statement: bool,
    /// The name from the top level of the document.
    pub(super) name: String,
}

impl Lookup<'_> {
    pub(super) fn is_empty(&self) -> bool {
        self.found.is_empty()
    }
}

impl<'d> Context<'d> {
    pub(super) fn new(
        doc: &'d Document<'d>,
        schema: Option<&'d Schema>,
        others: Option<Others<'d>>,
        cycles: CycleScope<'d>,
    ) -> Self {
        let mut columns: HashMap<_, Vec<_>> = HashMap::default();
        for table in Records::all(doc) {
            for column in table.columns() {
                columns
                    .entry(column.name.decoded())
                    .or_default()
                    .push(Named::Column(table, column));
            }
        }
        Self {
            doc,
            outline: Outline::of(doc),
            paths: Paths::of(doc),
            schema: schema.map(|schema| AppliedSchema {
                schema,
                keys: PrimaryKeys::new(schema, &Tables::of(doc, schema), others),
            }),
            others,
            cycle_predicates: HashSet::default(),
            alone: OnceCell::new(),
            cycles,
            namespaces: Namespaces::of(doc),
            columns,
            triples: OnceCell::new(),
        }
    }

    pub(super) fn others(&self) -> Others<'_> {
        self.others.unwrap_or_else(|| Others::Read(self.alone()))
    }

    pub(super) fn alone(&self) -> &Project {
        self.alone.get_or_init(|| {
            let predicates: Vec<_> = self.cycle_predicates.iter().map(String::as_str).collect();
            Project::of_one(
                self.doc,
                self.schema.as_ref().map(|applied| applied.schema),
                &predicates,
            )
        })
    }

    pub(super) fn no_findings(&self) -> Findings {
        Findings::new(Syntax::of(self.doc).limits().max_diagnostics)
    }

    /// What `name` reaches from the object `scope` itself. At the top, that is any table's column too.
    pub(super) fn lookup(&self, name: &str, scope: usize) -> Lookup<'d> {
        let mut found = self.outline.resolve(scope, name);
        let has_statement = found.iter().any(|each| matches!(each, Named::Statement(_)));
        if scope == Outline::ROOT
            && let Some(columns) = self.columns.get(&*Name::new(name).decoded())
        {
            found.extend(columns);
        }
        Lookup {
            found,
            has_statement,
            name: self.outline.prefix(scope) + name,
        }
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
