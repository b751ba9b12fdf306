//! What makes a look-up quick. Each part is built when it is first needed, and then kept true.
//!
//! A map gets its members by key. A sequence gets its elements by position, and by the text in each
//! column that a path has picked them by: after one `tasks[id=T2]`, `tasks[id=T9]` reads no other row.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::hash::BuildHasher;
use std::sync::{Mutex, MutexGuard, PoisonError};

use foldhash::HashMap;
use foldhash::fast::RandomState;
use sdif_lexer::keys::{ITEM, VALUE};
use sdif_parser::data::Node;
use sdif_parser::syntax;

use super::sections::Sections;
use crate::item::scalar_text;
use crate::names::{DASH, Names};
use crate::tree::{Kind, NodeId, Tree};

/// The index behind a lock, so that reading can build it too.
#[derive(Default)]
pub(super) struct SharedIndex(Mutex<Index>);

impl SharedIndex {
    pub(super) fn lock(&self) -> MutexGuard<'_, Index> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn get(&mut self) -> &mut Index {
        self.0.get_mut().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A copy builds its own.
impl Clone for SharedIndex {
    fn clone(&self) -> Self {
        Self::default()
    }
}

#[derive(Default)]
pub(super) struct Index {
    holders: HashMap<NodeId, Holder>,
    sections: Option<Sections>,
}

/// What the document, an object or a table is as data.
pub(super) enum Holder {
    /// A map.
    Members(Members),
    /// A sequence: rows, `- value` fields or `__item` blocks.
    Elements(Elements),
    /// Only the value of this `__value`.
    Wrapper(NodeId),
}

#[derive(Default)]
pub(super) struct Members {
    /// `None` for a key that is repeated.
    pub(super) by_key: HashMap<String, Option<NodeId>>,
    /// A new field goes after this.
    pub(super) last_field: Option<NodeId>,
    /// A new block goes after this.
    pub(super) last_statement: Option<NodeId>,
    /// The lines of each rule, by its text.
    pub(super) rules: HashMap<String, Vec<NodeId>>,
    /// A new rule goes into the last of these.
    pub(super) rule_blocks: Vec<NodeId>,
}

impl Index {
    pub(super) fn holder(&mut self, node: NodeId, tree: &Tree, names: &Names) -> &mut Holder {
        let entry = self.holders.entry(node);
        entry.or_insert_with(|| Holder::of(node, tree, names))
    }

    pub(super) fn members(
        &mut self,
        node: NodeId,
        tree: &Tree,
        names: &Names,
    ) -> Option<&mut Members> {
        match self.holder(node, tree, names) {
            Holder::Members(members) => Some(members),
            _ => None,
        }
    }

    pub(super) fn elements(
        &mut self,
        node: NodeId,
        tree: &Tree,
        names: &Names,
    ) -> Option<&mut Elements> {
        match self.holder(node, tree, names) {
            Holder::Elements(elements) => Some(elements),
            _ => None,
        }
    }

    /// Drops what is known of the children of `node`.
    pub(super) fn forget(&mut self, node: NodeId) {
        self.holders.remove(&node);
    }

    pub(super) fn sections(&mut self, tree: &Tree, names: &Names) -> &mut Sections {
        self.sections
            .get_or_insert_with(|| Sections::of(tree, names))
    }
}

impl Holder {
    /// This decides as the serde reader does, which has no tree to look at.
    fn of(node: NodeId, tree: &Tree, names: &Names) -> Self {
        let is_data = |&child: &NodeId| match tree.kind(child) {
            Kind::Rules => tree.entries(child).next().is_some(),
            kind => kind == Kind::Row || kind.is_statement(),
        };
        let data = tree.children(node).filter(is_data);
        let is_called = |line: NodeId, key: &str| names.resolve(tree.key(line)) == key;
        let all_are = |kind: Kind, key: &str| {
            let mut lines = data.clone();
            data.clone().next().is_some()
                && lines.all(|line| tree.kind(line) == kind && is_called(line, key))
        };
        // Triples are a member of the top level, which is then a map whatever else it holds.
        let has_triples = || {
            let mut lines = tree.descendants(node);
            node == NodeId::ROOT && lines.any(|line| tree.kind(line) == Kind::Triple)
        };
        let is_list = all_are(Kind::Field, DASH) || all_are(Kind::Object, ITEM);
        if tree.kind(node) == Kind::Table || (is_list && !has_triples()) {
            return Self::Elements(Elements::new(data));
        }
        let mut lines = data.clone();
        if let (Some(only), None) = (lines.next(), lines.next())
            && is_called(only, VALUE)
            && (node == NodeId::ROOT || is_called(node, ITEM))
            && !has_triples()
        {
            return Self::Wrapper(only);
        }
        Self::Members(Members::of(node, tree, names))
    }
}

impl Members {
    fn of(node: NodeId, tree: &Tree, names: &Names) -> Self {
        let mut members = Self::default();
        for child in tree.children(node) {
            let kind = tree.kind(child);
            if kind == Kind::Rules {
                members.rule_blocks.push(child);
                for rule in tree.entries(child) {
                    let lines = members.rules.entry(tree.code(rule).to_owned());
                    lines.or_default().push(rule);
                }
            } else if kind.is_statement() {
                let key = names.read_key(tree.key(child)).into_owned();
                let entry = members.by_key.entry(key);
                entry.and_modify(|line| *line = None).or_insert(Some(child));
                members.last_statement = Some(child);
                if kind == Kind::Field {
                    members.last_field = Some(child);
                }
            }
        }
        members
    }
}

/// Elements are kept in chunks, so that removing one moves few others.
const CHUNK_LEN: usize = 4096;

pub(super) struct Elements {
    /// None is empty, and the ids ascend.
    chunks: Vec<Vec<NodeId>>,
    len: usize,
    /// The columns that a path has picked rows by.
    columns: Vec<ColumnIndex>,
    hasher: RandomState,
}

struct ColumnIndex {
    column: Lookup,
    /// Each element after the hash of its text in the column.
    by_text: BTreeSet<(u64, NodeId)>,
}

/// How to get a text from each element.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Lookup {
    /// The cell of a row.
    Cell {
        position: usize,
        holds_strings: bool,
    },
    /// The field of an item.
    Field(String),
}

impl Lookup {
    pub(super) fn text<'t>(
        &self,
        element: NodeId,
        tree: &'t Tree,
        names: &Names,
    ) -> Option<Cow<'t, str>> {
        let value = match self {
            Self::Cell {
                position,
                holds_strings,
            } => syntax::cell_value(tree.cells(element).nth(*position)?, *holds_strings),
            Self::Field(key) => {
                let field = tree.children(element).find(|&child| {
                    tree.kind(child) == Kind::Field && names.read_key(tree.key(child)) == *key
                })?;
                syntax::value(tree.value(field), 0)
            }
        };
        scalar_text(Node::Value(value))
    }
}

impl Elements {
    pub(super) fn new(lines: impl Iterator<Item = NodeId>) -> Self {
        let mut elements = Self {
            chunks: Vec::new(),
            len: 0,
            columns: Vec::new(),
            hasher: RandomState::default(),
        };
        for line in lines {
            elements.push(line);
        }
        elements
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = NodeId> {
        self.chunks.iter().flatten().copied()
    }

    pub(super) fn last(&self) -> Option<NodeId> {
        self.chunks.last()?.last().copied()
    }

    pub(super) fn get(&self, mut position: usize) -> Option<NodeId> {
        for chunk in &self.chunks {
            if let Some(&element) = chunk.get(position) {
                return Some(element);
            }
            position -= chunk.len();
        }
        None
    }

    pub(super) fn push(&mut self, element: NodeId) {
        match self.chunks.last_mut() {
            Some(last) if last.len() < CHUNK_LEN => last.push(element),
            _ => self.chunks.push(vec![element]),
        }
        self.len += 1;
    }

    pub(super) fn remove(&mut self, element: NodeId) {
        let at = self.chunks.partition_point(|chunk| chunk[0] <= element) - 1;
        if let Ok(position) = self.chunks[at].binary_search(&element) {
            self.chunks[at].remove(position);
            self.len -= 1;
        }
        if self.chunks[at].is_empty() {
            self.chunks.remove(at);
        }
    }

    /// The elements that have `text` in `column`, but no more than two.
    pub(super) fn matching(
        &mut self,
        column: &Lookup,
        text: &str,
        tree: &Tree,
        names: &Names,
    ) -> Vec<NodeId> {
        let known = self.columns.iter().position(|each| each.column == *column);
        let at = known.unwrap_or_else(|| {
            let mut entries = Vec::with_capacity(self.len);
            for element in self.iter() {
                if let Some(cell) = column.text(element, tree, names) {
                    entries.push((self.hasher.hash_one(&*cell), element));
                }
            }
            self.columns.push(ColumnIndex {
                column: column.clone(),
                by_text: entries.into_iter().collect(),
            });
            self.columns.len() - 1
        });
        let hash = self.hasher.hash_one(text);
        let candidates = (hash, NodeId::ROOT)..=(hash, NodeId::MAX);
        let mut found = Vec::new();
        for &(_, element) in self.columns[at].by_text.range(candidates) {
            if column.text(element, tree, names).as_deref() == Some(text) {
                found.push(element);
            }
            if found.len() == 2 {
                break;
            }
        }
        found
    }

    /// Takes the cells of `element` out of the index before it changes, or puts them in after.
    pub(super) fn list_cells(&mut self, element: NodeId, listed: bool, tree: &Tree, names: &Names) {
        for index in &mut self.columns {
            if let Some(text) = index.column.text(element, tree, names) {
                let entry = (self.hasher.hash_one(&*text), element);
                if listed {
                    index.by_text.insert(entry);
                } else {
                    index.by_text.remove(&entry);
                }
            }
        }
    }

    /// Drops what is known of the cells, since the columns have changed.
    pub(super) fn forget_cells(&mut self) {
        self.columns.clear();
    }
}
