//! What a project keeps of one document.

use std::sync::{Mutex, MutexGuard, PoisonError};

use foldhash::{HashMap, HashSet};
use sdif_parser::data::Name;
use sdif_parser::{Document, Span};

use crate::keys::{PrimaryKey, keyed_tables, split_qualified};
use crate::namespaces::Namespaces;
use crate::rules::ANY_PREDICATE;
use crate::schema::Schema;
use string_interner::backend::StringBackend;
use string_interner::{StringInterner, Symbol};

pub(crate) type NameId = string_interner::symbol::SymbolU32;

type Interner = StringInterner<StringBackend<NameId>, foldhash::fast::RandomState>;

/// Every name that some documents use, each stored once and known by a number.
#[derive(Debug)]
pub struct Names(Mutex<Interner>);

impl Default for Names {
    fn default() -> Self {
        Self(Mutex::new(Interner::new()))
    }
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Names {
    pub(super) fn len(&self) -> usize {
        locked(&self.0).len()
    }

    pub(crate) fn table(&self, name: &str) -> NameId {
        table_id(&mut locked(&self.0), name)
    }

    pub(super) fn term(&self, text: &str, declared: Option<&str>) -> Term {
        Term::new(&mut locked(&self.0), text, declared)
    }

    pub(crate) fn text(&self, name: NameId) -> String {
        locked(&self.0).resolve(name).unwrap_or_default().to_owned()
    }

    pub(super) fn texts(
        &self,
        names: impl Iterator<Item = NameId>,
        prefix: &str,
        most: usize,
    ) -> Vec<String> {
        let all = locked(&self.0);
        let texts = names.filter_map(|name| all.resolve(name));
        texts
            .filter(|text| text.starts_with(prefix))
            .take(most)
            .map(str::to_owned)
            .collect()
    }
}

fn table_id(names: &mut Interner, table: &str) -> NameId {
    names.get_or_intern(Name::new(table).decoded())
}

/// A subject, an object or a `Ref`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Term {
    pub(crate) name: NameId,
    /// A table and a key, if the term is `table#key` or is declared a `Ref`.
    pub(super) in_table: Option<(NameId, NameId)>,
}

impl Term {
    fn new(names: &mut Interner, text: &str, declared: Option<&str>) -> Self {
        let name = names.get_or_intern(text);
        let in_table = match (split_qualified(text, declared), declared) {
            (Some((table, key)), _) => Some((table_id(names, table), names.get_or_intern(key))),
            (None, Some(table)) => Some((table_id(names, table), name)),
            (None, None) => None,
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
        Gatherer::new(doc).finish(doc, schema, &predicates, names)
    }

    /// Whether `other` has the same keys and links, as another form of the same document does.
    pub fn says_the_same(&self, other: &Self) -> bool {
        let rows = |facts: &Self| facts.rows.iter().map(Row::term).collect::<HashSet<_>>();
        let ends = |links: &Vec<Link>| {
            links
                .iter()
                .map(|link| (link.subject, link.object))
                .collect::<HashSet<_>>()
        };
        rows(self) == rows(other) && self.links.iter().map(ends).eq(other.links.iter().map(ends))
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

/// Collects the facts of one document. It numbers names by itself, so that the [`Names`] of the
/// project, which every thread wants, are locked once and asked about each name once.
pub(crate) struct Gatherer(Mutex<(Interner, Facts)>);

impl Gatherer {
    pub(crate) fn new(doc: &Document<'_>) -> Self {
        // A guess that spares most of the growing.
        const BYTES_PER_NAME: usize = 48;
        let names = Interner::with_capacity(doc.source().len() / BYTES_PER_NAME);
        Self(Mutex::new((names, Facts::default())))
    }

    /// Notes that `text` is taken for a key of `table`, or with none, for any entity.
    pub(super) fn assume(&self, text: &str, table: Option<&str>) -> bool {
        let (names, facts) = &mut *locked(&self.0);
        let assumed = if table.is_some() {
            &mut facts.assumed_keys
        } else {
            &mut facts.assumed_entities
        };
        let term = Term::new(names, text, table);
        if assumed.last() != Some(&term) {
            assumed.push(term);
        }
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
        let numbers: Vec<_> = {
            let mut all = locked(&all.0);
            names
                .iter()
                .map(|(_, text)| all.get_or_intern(text))
                .collect()
        };
        facts.renumber(|name| numbers[name.to_usize()]);
        facts
    }
}

fn gather_rows(
    doc: &Document<'_>,
    schema: Option<&Schema>,
    namespaces: &Namespaces,
    names: &mut Interner,
    facts: &mut Facts,
) {
    let mut add = |names: &mut Interner, key: &str, table, is_primary, span| {
        facts.rows.push(Row {
            key: names.get_or_intern(key),
            table,
            is_primary,
            span,
        });
        // Under a base or a prefix, other documents may have another name for it.
        let node = namespaces.shared_node(key);
        if node != key {
            facts.rows.push(Row {
                key: names.get_or_intern(node),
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
        let (name, records) = (table_id(names, &keyed.table.name), keyed.table.records);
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
    names: &mut Interner,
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
    for (index, triple) in doc.relations().enumerate() {
        let written = triple.predicate().text();
        for &list in lists_of
            .get(&*namespaces.node(&written))
            .into_iter()
            .flatten()
            .chain(&of_any)
        {
            let relation = schema.and_then(|schema| schema.relations.exactly(&written));
            // A `Ref` is to a key as it is written.
            let mut term = |text: &str, table: Option<&str>| match table {
                Some(_) => Term::new(names, text, table),
                None => Term::new(names, &namespaces.node(text), None),
            };
            links[list].push(Link {
                subject: term(
                    &triple.subject().text(),
                    relation.and_then(|relation| relation.subject_table()),
                ),
                object: term(
                    &triple.object().text(),
                    relation.and_then(|relation| relation.referenced_table()),
                ),
                triple: index as u32,
                span: triple.object().span().into(),
            });
        }
    }
    links
}
