//! The triples that a query is asked of: those of all its documents, and perhaps their cells.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::OnceLock;

use foldhash::HashSet;
use sdif_lexer::spelling::{is_bare_term, is_date, is_date_time, is_typed_scalar, stays_bare};
use sdif_parser::data::{Name, Node, Record, RecordColumn, Records, row_key};
use sdif_parser::syntax::{self, Run, Syntax};
use sdif_parser::{Document, Value, parallel};
use sdif_schema::namespaces::{Namespaces, is_blank_node};
use sdif_schema::{Declaration, Schema, SchemaPart, declaration, key_column, split_qualified};

use super::nodes::Term;
use super::pattern::{OBJECT, PREDICATE, SUBJECT};
use crate::row_names::RowNames;

/// The triples, and the bytes of a table, that one thread takes at a time.
const PART_TRIPLES: usize = 1 << 14;
const PART_BYTES: usize = 1 << 17;

/// For each place of a triple, the nodes that it may hold, sorted; or `None` for any.
pub(super) type Filter = [Option<Vec<String>>; 3];

struct Source<'d> {
    doc: &'d Document<'d>,
    schema: Option<&'d Schema>,
    namespaces: Namespaces,
    /// `namespaces` without their base. See [`is_value`].
    for_values: Namespaces,
}

/// Some of the triples of one document.
pub(super) struct TripleRun<'d> {
    source: usize,
    triples: Triples<'d>,
}

enum Triples<'d> {
    Relations(Range<usize>),
    Cells {
        table: Records<'d>,
        /// `None` for all the blocks.
        rows: Option<Run<'d>>,
        key_column: RecordColumn<'d>,
    },
}

/// A term before its node is known.
#[derive(Clone, Copy)]
struct WrittenTerm<'d> {
    node: Node<'d>,
    /// The table whose key it is, if its place or its type says so.
    table: Option<Name<'d>>,
}

pub(super) struct Graph<'d> {
    sources: Vec<Source<'d>>,
    parts: Vec<TripleRun<'d>>,
    has_one_base: bool,
    has_cells: bool,
    /// Whether tables of several names have keys, which they may then share.
    may_share_keys: bool,
    /// Few queries need it.
    row_names: OnceLock<RowNames<'d>>,
}

/// Whether an object is a value, such as `42` or `"open"`. It is the same in every document, where
/// a plain name is relative to its own document's base.
fn is_value(object: Value<'_>, text: &str) -> bool {
    if !is_bare_term(text) || is_typed_scalar(text) || is_date(text) || is_date_time(text) {
        return true;
    }
    object.is_quoted() && stays_bare(text)
}

impl<'d> Graph<'d> {
    pub(super) fn new(docs: &[(&'d Document<'d>, Option<&'d Schema>)], has_cells: bool) -> Self {
        let mut keyed_tables = HashSet::default();
        let mut sources = Vec::new();
        let mut parts = Vec::new();
        for (source, &(doc, schema)) in docs.iter().enumerate() {
            let mut add = |triples| parts.push(TripleRun { source, triples });
            let count = doc.relations().len();
            for start in (0..count).step_by(PART_TRIPLES) {
                add(Triples::Relations(start..count.min(start + PART_TRIPLES)));
            }
            // Otherwise no term says which table it means, and the tables do not matter.
            let may_name_tables = || schema.is_some() || doc.source().contains('#');
            let tables = if has_cells || may_name_tables() {
                Records::all(doc)
            } else {
                vec![]
            };
            for table in tables {
                let Some(key_column) = key_column(table, schema) else {
                    continue;
                };
                keyed_tables.insert(table.name());
                if !has_cells {
                    continue;
                }
                let Records::Rows(headed) = table else {
                    add(Triples::Cells {
                        table,
                        rows: None,
                        key_column,
                    });
                    continue;
                };
                for rows in Run::all(headed)
                    .flat_map(|run| run.parts(PART_BYTES))
                    .map(Some)
                {
                    add(Triples::Cells {
                        table,
                        rows,
                        key_column,
                    });
                }
            }
            let namespaces = Namespaces::of(doc);
            let mut for_values = namespaces.clone();
            for_values.base = None;
            sources.push(Source {
                doc,
                schema,
                namespaces,
                for_values,
            });
        }
        let same_base =
            |pair: &[Source<'_>]| pair[0].namespaces.base() == pair[1].namespaces.base();
        Self {
            has_one_base: sources.windows(2).all(same_base),
            sources,
            parts,
            has_cells,
            may_share_keys: keyed_tables.len() > 1,
            row_names: OnceLock::new(),
        }
    }

    pub(super) fn has_cells(&self) -> bool {
        self.has_cells
    }

    /// The node that `text` stands for in the document at `source`.
    #[inline]
    fn own_node<'t>(&self, source: usize, text: &'t str, is_value: bool) -> Cow<'t, str> {
        let document = &self.sources[source];
        if is_value {
            document.for_values.node(text)
        } else if self.sources.len() > 1 && is_blank_node(text) {
            Cow::Owned(format!("{text}@{}", source + 1))
        } else if self.has_one_base {
            document.namespaces.node(text)
        } else {
            document.namespaces.shared_node(text)
        }
    }

    /// [`Self::own_node`]; but `table#key` is the same node as `key`, unless other tables have that too.
    #[inline]
    fn node<'t>(&self, source: usize, text: &'t str, is_value: bool) -> Cow<'t, str> {
        if (text.contains('#') || text.contains("%23"))
            && let Some((table, key)) =
                split_qualified(&self.sources[source].namespaces.node(text), None)
            && let key = self.own_node(source, key, false)
            && self.row_names().is_only_in(&key, table)
        {
            return Cow::Owned(key.into_owned());
        }
        self.own_node(source, text, is_value)
    }

    fn row_names(&self) -> &RowNames<'d> {
        self.row_names.get_or_init(|| {
            let mut names = RowNames::default();
            for (source, &Source { doc, schema, .. }) in self.sources.iter().enumerate() {
                names.add(doc, schema, |key| match key {
                    Cow::Borrowed(key) => self.own_node(source, key, false),
                    Cow::Owned(key) => self.own_node(source, &key, false).into_owned().into(),
                });
            }
            names
        })
    }

    /// The tables that have the key `text` of the document at `source`, if several do.
    #[inline]
    fn tables_sharing(&self, source: usize, text: &str) -> Vec<Name<'d>> {
        if !self.may_share_keys {
            return Vec::new();
        }
        self.row_names()
            .sharing(&self.own_node(source, text, false))
            .collect()
    }

    /// The nodes that a pattern means by `text`: whatever it stands for in any of the documents.
    pub(super) fn nodes_called(&self, text: &str) -> Vec<String> {
        let mut nodes = Vec::new();
        for source in 0..self.sources.len() {
            nodes.push(self.node(source, text, false).into_owned());
            if !self.has_one_base {
                nodes.push(self.node(source, text, true).into_owned());
            }
            // A key that tables share means each of their rows.
            for table in self.tables_sharing(source, text) {
                nodes.push(
                    self.own_node(source, &format!("{table}#{text}"), false)
                        .into_owned(),
                );
            }
        }
        // A column is one predicate, however its name is spelled.
        if self.has_cells
            && let Cow::Owned(decoded) = Name::new(text).decoded()
        {
            nodes.extend(
                (0..self.sources.len())
                    .map(|source| self.node(source, &decoded, false).into_owned()),
            );
        }
        nodes.sort_unstable();
        nodes.dedup();
        nodes
    }

    /// The term that `written` is at `place`, if `filter` lets it through.
    #[inline]
    fn term(
        &self,
        source: usize,
        written: WrittenTerm<'d>,
        place: usize,
        filter: &Filter,
    ) -> Option<Term<'d>> {
        let (mut text, is_value) = match written.node {
            Node::Value(value) => {
                let text = value.text();
                let is_value = !self.has_one_base && place == OBJECT && is_value(value, &text);
                (text, is_value)
            }
            Node::Name(column) => (Name::new(column.spelling()).decoded(), false),
            block => (block.text()?, !self.has_one_base),
        };
        if let Some(table) = written.table
            && let Some(table) = self
                .tables_sharing(source, &text)
                .into_iter()
                .find(|&own| own == table)
        {
            text = format!("{table}#{text}").into();
        }
        let node = self.node(source, &text, is_value);
        if let Some(wanted) = &filter[place] {
            wanted
                .binary_search_by(|one| one.as_str().cmp(&node))
                .ok()?;
        }
        let other_node = match node {
            Cow::Borrowed(same) if same.len() == text.len() => None,
            other => Some(other.into_owned()),
        };
        Some(Term { text, other_node })
    }

    /// All the parts, in groups that are small enough to hold what [`Self::scan`] makes of them.
    pub(super) fn batches(&self) -> impl Iterator<Item = &[TripleRun<'d>]> {
        self.parts.chunks(8)
    }

    /// What `pick` makes of each triple of `batch` that passes `filter`. The work is done on
    /// several threads, and the results come in source order.
    pub(super) fn scan<T: Send>(
        &self,
        batch: &[TripleRun<'d>],
        filter: &Filter,
        pick: impl Fn([Term<'d>; 3]) -> Option<T> + Sync,
    ) -> Vec<Vec<T>> {
        let is_large = self.parts.len() > batch.len();
        parallel::map_if(is_large, batch.iter().collect(), |part| {
            let mut picked = Vec::new();
            // The predicate rules out most triples, before their other terms are decoded.
            let mut ruled_out = HashSet::default();
            self.for_each_triple(part, filter, |written| {
                let (Node::Value(predicate) | Node::Name(predicate)) = written[PREDICATE].node
                else {
                    return;
                };
                let spelling = predicate.spelling();
                if ruled_out.contains(spelling) {
                    return;
                }
                let term = |place: usize| self.term(part.source, written[place], place, filter);
                let Some(predicate) = term(PREDICATE) else {
                    ruled_out.insert(spelling);
                    return;
                };
                if let Some(subject) = term(SUBJECT)
                    && let Some(object) = term(OBJECT)
                {
                    picked.extend(pick([subject, predicate, object]));
                }
            });
            picked
        })
    }

    #[inline]
    fn for_each_triple(
        &self,
        part: &TripleRun<'d>,
        filter: &Filter,
        mut visit: impl FnMut([WrittenTerm<'d>; 3]),
    ) {
        let Source { doc, schema, .. } = self.sources[part.source];
        // Types matter here only to tell whose key a term is.
        let schema = schema.filter(|_| self.may_share_keys);
        let term = |node, table: Option<&'d str>| WrittenTerm {
            node,
            table: table.map(Name::new),
        };
        match part.triples {
            Triples::Relations(ref indices) => {
                for triple in indices.clone().map(|index| Syntax::of(doc).triple(index)) {
                    let predicate = triple.predicate();
                    let declared = schema.and_then(|schema| {
                        declaration(schema, SchemaPart::Relations, &predicate.text())
                    });
                    visit([
                        term(
                            Node::Value(triple.subject()),
                            declared.and_then(Declaration::subject_table),
                        ),
                        term(Node::Value(predicate), None),
                        term(
                            Node::Value(triple.object()),
                            declared.and_then(Declaration::referenced_table),
                        ),
                    ]);
                }
            }
            Triples::Cells {
                table,
                rows,
                key_column,
            } => {
                let name = table.name().written();
                let terms_of = |column: &'d str| {
                    let declared = schema
                        .and_then(|schema| declaration(schema, SchemaPart::Columns(name), column));
                    (
                        term(Node::Name(syntax::value(column, 0)), None),
                        declared.and_then(Declaration::referenced_table),
                    )
                };
                // Under a header, the columns are worked out once, and only those that are asked for are read.
                let mut header = Vec::new();
                if let Records::Rows(table) = table {
                    for (position, column) in table.columns().enumerate() {
                        let (predicate, target) = terms_of(column.name());
                        if self
                            .term(part.source, predicate, PREDICATE, filter)
                            .is_some()
                        {
                            header.push((position, predicate, target));
                        }
                    }
                }
                let mut cells = Vec::new();
                let mut visit_row = |row: Record<'d>| {
                    let Some(key) = row.cell(key_column).filter(|&cell| row_key(cell).is_some())
                    else {
                        return;
                    };
                    let key = term(key, Some(name));
                    if let Record::Row(row) = row {
                        cells.clear();
                        cells.extend(
                            row.cells()
                                .take(header.last().map_or(0, |(position, ..)| position + 1)),
                        );
                        for &(position, predicate, target) in &header {
                            visit([key, predicate, term(Node::Value(cells[position]), target)]);
                        }
                    }
                    for member in row.members() {
                        let (predicate, target) = terms_of(member.key());
                        visit([key, predicate, term(Node::of(member), target)]);
                    }
                };
                match rows {
                    Some(run) => run.rows().map(Record::Row).for_each(&mut visit_row),
                    None => table.iter().for_each(&mut visit_row),
                }
            }
        }
    }
}
