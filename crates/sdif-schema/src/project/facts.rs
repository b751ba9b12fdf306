//! What a project keeps of one document.

use std::sync::{Mutex, PoisonError};

use foldhash::{HashMap, HashSet};
use sdif_parser::data::Name;
use sdif_parser::{Document, Span};

use super::names::{NameId, Names, OwnNames, locked};
use crate::keys::{PrimaryKey, keyed_tables, split_qualified};
use crate::namespaces::Namespaces;
use crate::rules::ANY_PREDICATE;
use crate::schema::{Declaration, Schema};

/// A subject, an object or a `Ref`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Term {
    pub(crate) name: NameId,
    /// A table and a key, if the term is `table#key` or is declared a `Ref`.
    pub(super) in_table: Option<(NameId, NameId)>,
}

impl Term {
    /// `declared` is the table that it is a `Ref` to, by name and by number.
    #[inline]
    pub(super) fn new(
        text: &str,
        declared: Option<(&str, NameId)>,
        mut number: impl FnMut(&str) -> NameId,
    ) -> Self {
        let name = number(text);
        let in_table = match (
            split_qualified(text, declared.map(|(name, _)| name)),
            declared,
        ) {
            (Some((table, key)), _) => Some((number(&Name::new(table).decoded()), number(key))),
            (None, declared) => declared.map(|(_, table)| (table, name)),
        };
        Self { name, in_table }
    }

    fn renumber(&mut self, new: &impl Fn(NameId) -> NameId) {
        self.name = new(self.name);
        self.in_table = self.in_table.map(|(table, key)| (new(table), new(key)));
    }
}

/// The key of a row, or with no table, the `id` of a document.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Row {
    pub(crate) key: NameId,
    pub(crate) table: Option<NameId>,
    /// Whether the schema declares this key. Any other is only an `id` cell.
    pub(crate) is_primary: bool,
    pub(crate) span: Span,
}

impl Row {
    /// A term that names the row.
    pub(crate) fn term(&self) -> Term {
        Term {
            name: self.key,
            in_table: self.table.map(|table| (table, self.key)),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Table {
    pub(crate) name: NameId,
    pub(crate) is_declared: bool,
    pub(crate) row_count: usize,
    pub(crate) span: Span,
}

/// A triple, whose predicate is that of the list that it is in.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub(crate) subject: Term,
    pub(crate) object: Term,
    /// Its position among all the document's triples.
    pub(crate) triple: u32,
    /// Where its object stands.
    pub(crate) span: Span,
}

/// The keys of one document, the triples that its project counts, and the names that it relies on.
#[derive(Debug, Default)]
pub struct Facts {
    pub(crate) rows: Vec<Row>,
    pub(crate) tables: Vec<Table>,
    /// For each predicate that was asked for.
    pub(crate) links: Vec<Vec<Link>>,
    pub(super) assumed_keys: Vec<Term>,
    pub(super) assumed_entities: Vec<Term>,
}

impl Facts {
    /// The facts of `doc` for the project of `schema`, whichever schema the document names.
    pub fn of(doc: &Document<'_>, schema: Option<&Schema>, names: &Names) -> Self {
        let predicates = schema.map(Schema::project_predicates).unwrap_or_default();
        Gatherer::default().finish(doc, schema, &predicates, names)
    }

    /// Whether `other` has the same keys, and there are some.
    pub fn has_the_keys_of(&self, other: &Self) -> bool {
        !self.rows.is_empty() && self.rows.len() == other.rows.len() && self.keys() == other.keys()
    }

    fn keys(&self) -> HashSet<Term> {
        self.rows.iter().map(Row::term).collect()
    }

    /// Whether `other` has the same keys and links, as another form of the same document does.
    pub fn says_the_same(&self, other: &Self) -> bool {
        let ends = |links: &Vec<Link>| {
            links
                .iter()
                .map(|link| (link.subject, link.object))
                .collect::<HashSet<_>>()
        };
        self.keys() == other.keys() && self.links.iter().map(ends).eq(other.links.iter().map(ends))
    }

    fn renumber(&mut self, new: impl Fn(NameId) -> NameId) {
        for row in &mut self.rows {
            (row.key, row.table) = (new(row.key), row.table.map(&new));
        }
        for table in &mut self.tables {
            table.name = new(table.name);
        }
        let ends = self
            .links
            .iter_mut()
            .flatten()
            .flat_map(|link| [&mut link.subject, &mut link.object]);
        for term in ends
            .chain(&mut self.assumed_keys)
            .chain(&mut self.assumed_entities)
        {
            term.renumber(&new);
        }
    }
}

/// Collects the facts of one document.
#[derive(Default)]
pub(crate) struct Gatherer(Mutex<(OwnNames, Facts)>);

impl Gatherer {
    /// Notes that `text` is taken for a key of `table`, or with none, for any entity.
    pub(super) fn assume(&self, text: &str, table: Option<&str>) -> bool {
        let (names, facts) = &mut *locked(&self.0);
        let assumed = if table.is_some() {
            &mut facts.assumed_keys
        } else {
            &mut facts.assumed_entities
        };
        let declared = table.map(|table| (table, names.table(table)));
        assumed.push(Term::new(text, declared, |text| names.add(text)));
        true
    }

    pub(crate) fn finish(
        self,
        doc: &Document<'_>,
        schema: Option<&Schema>,
        predicates: &[&str],
        all: &Names,
    ) -> Facts {
        let (mut names, mut facts) = self.0.into_inner().unwrap_or_else(PoisonError::into_inner);
        let namespaces = Namespaces::of(doc);
        gather_rows(doc, schema, &namespaces, &mut names, &mut facts);
        facts.links = gather_links(doc, schema, predicates, &namespaces, &mut names);
        let numbers = all.adopt(&names);
        facts.renumber(|name| numbers[name.index()]);
        for assumed in [&mut facts.assumed_keys, &mut facts.assumed_entities] {
            assumed.sort_unstable();
            assumed.dedup();
            assumed.shrink_to_fit();
        }
        facts.rows.shrink_to_fit();
        facts.links.iter_mut().for_each(Vec::shrink_to_fit);
        facts
    }
}

fn gather_rows(
    doc: &Document<'_>,
    schema: Option<&Schema>,
    namespaces: &Namespaces,
    names: &mut OwnNames,
    facts: &mut Facts,
) {
    let mut add = |names: &mut OwnNames, key: &str, table, is_primary, span| {
        facts.rows.push(Row {
            key: names.add(key),
            table,
            is_primary,
            span,
        });
        // Under a base or a prefix, other documents may have another name for it.
        let node = namespaces.shared_node(key);
        if node != key {
            facts.rows.push(Row {
                key: names.add(&node),
                table: None,
                is_primary: false,
                span,
            });
        }
    };
    if let Some(id) = doc.field("id") {
        add(names, &id.text(), None, false, id.span().into());
    }
    for keyed in keyed_tables(doc, schema) {
        let (name, records) = (names.table(&keyed.table.name), keyed.table.records);
        facts.tables.push(Table {
            name,
            is_declared: keyed.is_declared,
            row_count: records.len(),
            span: records.span().into(),
        });
        let by_id = keyed.column.filter(|_| {
            !keyed
                .primary
                .as_ref()
                .is_some_and(PrimaryKey::is_one_column)
        });
        for row in records.iter() {
            if let Some((key, span)) = keyed.primary.as_ref().and_then(|primary| primary.of(row)) {
                add(names, &key, Some(name), true, span);
            }
            if let Some((key, span)) = by_id.and_then(|column| PrimaryKey::in_column(row, column)) {
                add(names, &key, Some(name), false, span);
            }
        }
    }
}

fn gather_links(
    doc: &Document<'_>,
    schema: Option<&Schema>,
    predicates: &[&str],
    namespaces: &Namespaces,
    names: &mut OwnNames,
) -> Vec<Vec<Link>> {
    let mut links = vec![Vec::new(); predicates.len()];
    if predicates.is_empty() {
        return links;
    }
    let mut lists_of: HashMap<_, Vec<_>> = HashMap::default();
    for (list, predicate) in predicates.iter().enumerate() {
        lists_of
            .entry(namespaces.node(predicate))
            .or_default()
            .push(list);
    }
    let of_any = lists_of.remove(ANY_PREDICATE).unwrap_or_default();
    // For each spelling of a predicate: its lists, and the tables that its subjects and objects are of.
    let mut known = HashMap::default();
    for (index, triple) in doc.relations().enumerate() {
        let (lists, [subjects, objects]) = known
            .entry(triple.predicate().spelling())
            .or_insert_with(|| {
                let written = triple.predicate().text();
                let lists: Vec<_> = lists_of
                    .get(&*namespaces.node(&written))
                    .into_iter()
                    .flatten()
                    .chain(&of_any)
                    .copied()
                    .collect();
                let relation = schema.and_then(|schema| schema.relations.exactly(&written));
                let tables = [
                    relation.and_then(Declaration::subject_table),
                    relation.and_then(Declaration::referenced_table),
                ];
                (
                    lists,
                    tables.map(|table| table.map(|table| (table, names.table(table)))),
                )
            });
        for &mut list in lists {
            // A `Ref` is to a key as it is written.
            let mut term = |text: &str, declared: Option<(&str, NameId)>| match declared {
                Some(_) => Term::new(text, declared, |text| names.add(text)),
                None => Term::new(&namespaces.node(text), None, |text| names.add(text)),
            };
            links[list].push(Link {
                subject: term(&triple.subject().text(), *subjects),
                object: term(&triple.object().text(), *objects),
                triple: index as u32,
                span: triple.object().span().into(),
            });
        }
    }
    links
}
