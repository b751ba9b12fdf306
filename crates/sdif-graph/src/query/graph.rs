//! The triples that a query is asked of: those of all its documents, and perhaps their cells.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::OnceLock;

use foldhash::{HashMap, HashSet};
use sdif_lexer::spelling::{is_bare_term, is_date, is_date_time, is_typed_scalar, stays_bare};
use sdif_parser::syntax::{self, Run, Syntax};
use sdif_parser::{Document, Table, Value, parallel};
use sdif_schema::namespaces::{Namespaces, is_blank_node};
use sdif_schema::row_key::{key_column, qualified_key, row_key};
use sdif_schema::{Schema, for_each_entity, tables_of};

use super::nodes::Term;
use super::pattern::{OBJECT, PREDICATE, SUBJECT};

/// The triples, and the bytes of a table, that one thread takes at a time.
const PART_TRIPLES: usize = 1 << 14;
const PART_BYTES: usize = 1 << 17;

/// For each place of a triple, the nodes that it may hold, sorted; or `None` for any.
pub(super) type Filter = [Option<Vec<String>>; 3];

struct Source<'d> {
    doc: &'d Document<'d>,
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
        table: Table<'d>,
        rows: Run<'d>,
        key_column: usize,
    },
}

pub(super) struct Graph<'d> {
    sources: Vec<Source<'d>>,
    parts: Vec<TripleRun<'d>>,
    has_one_base: bool,
    has_cells: bool,
    schema: Option<&'d Schema>,
    /// From the node of each `table#key` to that of the key. Few queries need it.
    row_names: OnceLock<HashMap<String, String>>,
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
    pub(super) fn new(
        docs: &[&'d Document<'d>],
        has_cells: bool,
        schema: Option<&'d Schema>,
    ) -> Self {
        let mut sources = Vec::new();
        let mut parts = Vec::new();
        for (source, &doc) in docs.iter().enumerate() {
            let mut add = |triples| parts.push(TripleRun { source, triples });
            let count = doc.relations().len();
            for start in (0..count).step_by(PART_TRIPLES) {
                add(Triples::Relations(start..count.min(start + PART_TRIPLES)));
            }
            let tables = if has_cells { tables_of(doc) } else { vec![] };
            for table in tables {
                let Some(key_column) = key_column(table, schema) else {
                    continue;
                };
                for rows in Run::all(table).flat_map(|run| run.parts(PART_BYTES)) {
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
            schema,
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

    /// [`Self::own_node`]; but where cells are triples, `table#key` is the same node as `key`.
    #[inline]
    fn node<'t>(&self, source: usize, text: &'t str, is_value: bool) -> Cow<'t, str> {
        let node = self.own_node(source, text, is_value);
        if self.has_cells
            && node.contains('#')
            && let Some(key) = self.row_names.get_or_init(|| self.row_names()).get(&*node)
        {
            return Cow::Owned(key.clone());
        }
        node
    }

    fn row_names(&self) -> HashMap<String, String> {
        let mut names = HashMap::default();
        for (source, Source { doc, .. }) in self.sources.iter().enumerate() {
            let node = |text: &str| self.own_node(source, text, false).into_owned();
            for_each_entity(doc, self.schema, |key, row| {
                if let Some((table, _)) = row {
                    names.insert(node(&qualified_key(table, key)), node(&key.text()));
                }
            });
        }
        names
    }

    /// The nodes that a pattern means by `text`: whatever it stands for in any of the documents.
    pub(super) fn nodes_called(&self, text: &str) -> Vec<String> {
        let mut nodes = Vec::new();
        for source in 0..self.sources.len() {
            nodes.push(self.node(source, text, false).into_owned());
            if !self.has_one_base {
                nodes.push(self.node(source, text, true).into_owned());
            }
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
        written: Value<'d>,
        place: usize,
        filter: &Filter,
    ) -> Option<Term<'d>> {
        let text = written.text();
        let is_value = !self.has_one_base && place == OBJECT && is_value(written, &text);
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
            self.for_each_triple(part, |written| {
                let spelling = written[PREDICATE].spelling();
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
    fn for_each_triple(&self, part: &TripleRun<'d>, mut visit: impl FnMut([Value<'d>; 3])) {
        match part.triples {
            Triples::Relations(ref indices) => {
                let syntax = Syntax::of(self.sources[part.source].doc);
                for index in indices.clone() {
                    let triple = syntax.triple(index);
                    visit([triple.subject(), triple.predicate(), triple.object()]);
                }
            }
            Triples::Cells {
                table,
                rows,
                key_column,
            } => {
                for row in rows.rows() {
                    let Some(key) = row_key(row, key_column) else {
                        continue;
                    };
                    for (column, cell) in table.columns().zip(row.cells()) {
                        visit([key, syntax::value(column.name(), 0), cell]);
                    }
                }
            }
        }
    }
}
