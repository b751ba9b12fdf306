//! The rows of a table or the items of a list, by position and by the text of a cell.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use sdif_parser::data::Node;
use sdif_parser::syntax;

use crate::item::scalar_text;
use crate::names::Names;
use crate::tree::{Kind, NodeId, Tree};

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
