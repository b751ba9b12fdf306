//! What is known of several documents together: their keys, and the triples that are counted.
//!
//! No document is kept. Each leaves its [`Facts`], in which every name is a number, and a [`Project`]
//! indexes them. A file is validated once, on the assumption that the others have whatever it refers
//! to; what it assumed is among its facts. Only if the project proves it wrong, or finds it in a
//! conflict, is it read again for the messages.
//!
//! ```text
//! a.sdif   services[id]: web      facts: row web; link web owned_by core; asks for teams' core
//! b.sdif   teams[id]: core        facts: row core
//! ```
//!
//! A document on its own is a project of one, so each rule about keys and links is written once.

mod facts;
mod graph;
mod names;

use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use sdif_diagnostic::Location;
use sdif_parser::{Document, Span, parallel};

use crate::schema::Schema;
use names::NameId;

pub use facts::Facts;
pub(crate) use facts::{Gatherer, Link, Row, Term};
pub(crate) use graph::{Cycle, Graph};
pub use names::Names;

/// The facts of some documents, indexed. A file is known by its position among them.
#[derive(Debug)]
pub struct Project {
    names: Arc<Names>,
    files: Vec<Arc<Facts>>,
    /// Every row, grouped by its key. A group is sorted by table, and then by file.
    rows: Groups<RowAt>,
    shared: HashSet<NameId>,
    /// The rows of each table that the schema declares, over all files.
    row_counts: HashMap<NameId, usize>,
    tables: HashSet<NameId>,
    graphs: HashMap<String, Graph>,
}

/// Where a [`Row`] is.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct RowAt {
    table: Option<NameId>,
    is_primary: bool,
    pub(crate) file: u32,
    index: u32,
}

/// One thing that terms name, however they spell it.
pub(crate) type NodeId = u32;

/// Items that are grouped by a small number, in two allocations.
#[derive(Debug)]
struct Groups<T> {
    /// Where each group starts, and where the last ends.
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy + Default> Groups<T> {
    /// Each group keeps the order of `keyed`.
    fn new(group_count: usize, keyed: impl DoubleEndedIterator<Item = (usize, T)> + Clone) -> Self {
        let mut starts = vec![0; group_count + 1];
        for (group, _) in keyed.clone() {
            starts[group] += 1;
        }
        // Each holds its group's end now, and moves back to the start as the group is filled.
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut items = vec![T::default(); total as usize];
        for (group, item) in keyed.rev() {
            starts[group] -= 1;
            items[starts[group] as usize] = item;
        }
        Self { starts, items }
    }

    #[inline]
    fn range(&self, group: usize) -> std::ops::Range<usize> {
        match self.starts.get(group..group + 2) {
            Some(&[start, end]) => start as usize..end as usize,
            _ => 0..0,
        }
    }

    fn group_count(&self) -> usize {
        self.starts.len() - 1
    }
}

impl Project {
    /// The project of `files`, whose facts were gathered with `names` and under `schema`.
    pub fn new(schema: Option<&Schema>, names: Arc<Names>, files: Vec<Arc<Facts>>) -> Self {
        let predicates = schema.map(Schema::project_predicates).unwrap_or_default();
        Self::with_links(schema, &predicates, names, files)
    }

    /// The project of `doc` alone, with the links of these `predicates`.
    pub(crate) fn of_one(doc: &Document<'_>, schema: Option<&Schema>, predicates: &[&str]) -> Self {
        let names = Arc::new(Names::default());
        let facts = Gatherer::default().finish(doc, schema, predicates, &names);
        Self::with_links(schema, predicates, names, vec![Arc::new(facts)])
    }

    fn with_links(
        schema: Option<&Schema>,
        predicates: &[&str],
        names: Arc<Names>,
        files: Vec<Arc<Facts>>,
    ) -> Self {
        let shared_tables = schema
            .into_iter()
            .flat_map(|schema| &schema.tables.rows)
            .filter(|table| table.shared);
        let shared = shared_tables
            .map(|table| names.table(&table.name))
            .collect();
        let keyed = files.iter().enumerate().flat_map(|(file, facts)| {
            facts.rows.iter().enumerate().map(move |(index, row)| {
                let at = RowAt {
                    table: row.table,
                    is_primary: row.is_primary,
                    file: file as u32,
                    index: index as u32,
                };
                (row.key.index(), at)
            })
        });
        let mut rows = Groups::new(names.len(), keyed);
        for key in 0..rows.group_count() {
            let group = rows.range(key);
            if group.len() > 1 {
                rows.items[group].sort_by_key(|row| row.table);
            }
        }
        let mut row_counts = HashMap::default();
        let mut tables = HashSet::default();
        for table in files.iter().flat_map(|facts| &facts.tables) {
            tables.insert(table.name);
            if table.is_declared {
                *row_counts.entry(table.name).or_default() += table.row_count;
            }
        }
        let mut project = Self {
            names,
            files,
            rows,
            shared,
            row_counts,
            tables,
            graphs: HashMap::default(),
        };
        let is_large = project.files.len() > 1;
        let graphs = parallel::map_if(is_large, (0..predicates.len()).collect(), |index| {
            Graph::new(&project, index)
        });
        project.graphs = predicates
            .iter()
            .map(|&predicate| predicate.to_owned())
            .zip(graphs)
            .collect();
        project
    }

    /// The facts of each file.
    pub fn files(&self) -> &[Arc<Facts>] {
        &self.files
    }

    fn term(&self, text: &str, table: Option<&str>) -> Term {
        let declared = table.map(|table| (table, self.names.table(table)));
        Term::new(text, declared, |text| self.names.number(text))
    }

    /// The rows that have the key `name`, and the documents that have it for their `id`.
    #[inline]
    fn called(&self, name: NameId) -> std::ops::Range<usize> {
        self.rows.range(name.index())
    }

    #[inline]
    fn called_in(&self, name: NameId, table: NameId) -> std::ops::Range<usize> {
        let all = self.called(name);
        let rows = &self.rows.items[all.clone()];
        if matches!(rows, [only] if only.table == Some(table)) {
            return all;
        }
        let start = rows.partition_point(|row| row.table < Some(table));
        let end = rows.partition_point(|row| row.table <= Some(table));
        all.start + start..all.start + end
    }

    /// The rows that `term` names in the table that it gives or is declared to be of.
    #[inline]
    fn rows_in_table(&self, term: Term) -> std::ops::Range<usize> {
        let Some((table, key)) = term.in_table else {
            return 0..0;
        };
        // A key may itself have a `#` in it.
        match self.called_in(term.name, table) {
            none if none.is_empty() && key != term.name => self.called_in(key, table),
            found => found,
        }
    }

    #[inline]
    fn rows_named(&self, term: Term) -> std::ops::Range<usize> {
        match self.rows_in_table(term) {
            none if none.is_empty() => self.called(term.name),
            found => found,
        }
    }

    /// Whether `term` is a primary key of its table.
    fn is_key(&self, term: Term) -> bool {
        self.rows.items[self.rows_in_table(term)]
            .iter()
            .any(|row| row.is_primary)
    }

    /// The node that `term` stands for in `file`: the row that it names, if there is just one.
    ///
    /// Of several rows with one key in a table that is not shared, each file means its own.
    pub(crate) fn node(&self, term: Term, file: usize) -> NodeId {
        let mut range = self.rows_named(term);
        range.start += self.rows.items[range.clone()].partition_point(|row| row.table.is_none());
        let rows = &self.rows.items[range.clone()];
        let offset = match rows {
            [_] => Some(0),
            [first, .., last] if first.table == last.table => {
                if first.file == last.file
                    || first
                        .table
                        .is_some_and(|table| self.shared.contains(&table))
                {
                    Some(0)
                } else {
                    let own = rows.partition_point(|row| (row.file as usize) < file);
                    rows.get(own)
                        .filter(|row| row.file as usize == file)
                        .map(|_| own)
                }
            }
            _ => None,
        };
        match offset {
            Some(offset) => (range.start + offset) as NodeId,
            None => (self.rows.items.len() + term.name.index()) as NodeId,
        }
    }

    /// Whether `node`, which `term` stands for, shows that the term is a key of its table, if it has one.
    fn is_sound(&self, term: Term, node: NodeId) -> bool {
        let row = self.rows.items.get(node as usize);
        term.in_table.is_none_or(|(table, _)| {
            row.is_some_and(|row| row.is_primary && row.table == Some(table))
        })
    }

    fn node_count(&self) -> usize {
        self.rows.items.len() + self.rows.group_count()
    }

    pub(crate) fn graph(&self, predicate: &str) -> Option<&Graph> {
        self.graphs.get(predicate)
    }

    pub(crate) fn names(&self) -> &Names {
        &self.names
    }

    /// The same row of a shared table in another file than `file`.
    pub(crate) fn twin(&self, row: &Row, file: usize) -> Option<(usize, Span)> {
        let table = row.table.filter(|_| row.is_primary)?;
        let same_key = self.called(row.key);
        if same_key.len() < 2 || !self.shared.contains(&table) {
            return None;
        }
        let mut rows = self.rows.items[self.called_in(row.key, table)].iter();
        Some(self.place(rows.find(|other| other.is_primary && other.file as usize != file)?))
    }

    fn place(&self, row: &RowAt) -> (usize, Span) {
        let file = row.file as usize;
        (file, self.files[file].rows[row.index as usize].span)
    }

    pub(crate) fn row_count(&self, table: NameId) -> Option<usize> {
        self.row_counts.get(&table).copied()
    }

    /// Whether all that a file took for granted is so.
    pub(crate) fn confirms(&self, facts: &Facts, file: usize) -> bool {
        self.graphs
            .values()
            .all(|graph| !graph.files_with_loose_ends.contains(&file))
            && facts.assumed_keys.iter().all(|&term| self.is_key(term))
            && facts
                .assumed_entities
                .iter()
                .all(|&term| !self.rows_named(term).is_empty())
    }

    /// The file and the place of each row, and of each document's `id`, that `text` names.
    pub fn definitions(&self, text: &str) -> Vec<(usize, Span)> {
        let rows = &self.rows.items[self.rows_named(self.term(text, None))];
        rows.iter().map(|row| self.place(row)).collect()
    }

    /// The first `most` keys that start with `prefix`: those of `table`, or of anything.
    pub fn keys(&self, table: Option<&str>, prefix: &str, most: usize) -> Vec<String> {
        let table = table.map(|table| self.names.table(table));
        let rows = self.files.iter().flat_map(|facts| &facts.rows);
        let keys = rows
            .filter(|row| table.is_none() || (row.is_primary && row.table == table))
            .map(|row| row.key);
        self.names.texts(keys, prefix, most)
    }
}

/// Finds a span of one of a project's files. That takes reading the file again.
pub type Locate<'a> = &'a (dyn Fn(usize, Span) -> Option<Location> + Sync);

/// One document in its project.
#[derive(Clone, Copy)]
pub struct Member<'a> {
    /// The project.
    pub project: &'a Project,
    /// The document's position there, or that of another form of it.
    pub file: usize,
    /// Its facts.
    pub facts: &'a Facts,
    /// For a problem that has a place in another file too.
    pub locate: Locate<'a>,
}

impl<'a> Member<'a> {
    /// Whether the places that the project has for the file are those of this very text.
    pub(crate) fn is_as_indexed(self) -> bool {
        std::ptr::eq(self.facts, &*self.project.files[self.file])
    }

    /// The document of a project of one.
    pub(crate) fn only(project: &'a Project) -> Self {
        Self {
            project,
            file: 0,
            facts: &project.files[0],
            locate: &|_, _| None,
        }
    }
}

/// Where a document's questions about names go when it cannot answer them itself.
#[derive(Clone, Copy)]
pub(crate) enum Others<'a> {
    /// The other files are not read yet. The answer is yes, and the question is kept.
    Unread(&'a Gatherer),
    Read(&'a Project),
}

impl Others<'_> {
    /// Whether `text` is a primary key of `table`, plain or as `table#key`.
    pub(crate) fn have_key(self, table: &str, text: &str) -> bool {
        match self {
            Self::Unread(gatherer) => gatherer.assume(text, Some(table)),
            Self::Read(project) => project.is_key(project.term(text, Some(table))),
        }
    }

    /// Whether `text` names a row or a document.
    pub(crate) fn have_entity(self, text: &str) -> bool {
        match self {
            Self::Unread(gatherer) => gatherer.assume(text, None),
            Self::Read(project) => !project.rows_named(project.term(text, None)).is_empty(),
        }
    }

    pub(crate) fn may_have_table(self, name: &str) -> bool {
        match self {
            Self::Unread(_) => true,
            Self::Read(project) => project.tables.contains(&project.names.table(name)),
        }
    }
}
