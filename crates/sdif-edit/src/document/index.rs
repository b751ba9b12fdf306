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
use sdif_parser::data::path::{Inside, Matches, Parts};
use sdif_parser::data::{Aliases, Layout, Role};

use super::sections::Sections;
use crate::matching::joined_key;
use crate::tree::{CellSource, Kind, NodeId, Tree};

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
    holders: HashMap<NodeId, BlockIndex>,
    sections: Option<Sections>,
}

/// The index of the document, an object or a table.
pub(super) enum BlockIndex {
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
    pub(super) fn holder(&mut self, node: NodeId, tree: &Tree, names: &Aliases) -> &mut BlockIndex {
        let entry = self.holders.entry(node);
        entry.or_insert_with(|| BlockIndex::of(node, tree, names))
    }

    pub(super) fn members(
        &mut self,
        node: NodeId,
        tree: &Tree,
        names: &Aliases,
    ) -> Option<&mut Members> {
        match self.holder(node, tree, names) {
            BlockIndex::Members(members) => Some(members),
            _ => None,
        }
    }

    pub(super) fn elements(
        &mut self,
        node: NodeId,
        tree: &Tree,
        names: &Aliases,
    ) -> Option<&mut Elements> {
        match self.holder(node, tree, names) {
            BlockIndex::Elements(elements) => Some(elements),
            _ => None,
        }
    }

    /// Drops what is known of the children of `node`.
    pub(super) fn forget(&mut self, node: NodeId) {
        self.holders.remove(&node);
    }

    pub(super) fn forget_sections(&mut self) {
        self.sections = None;
    }

    pub(super) fn sections(&mut self, tree: &Tree, names: &Aliases) -> &mut Sections {
        self.sections
            .get_or_insert_with(|| Sections::of(tree, names))
    }
}

impl BlockIndex {
    fn of(node: NodeId, tree: &Tree, names: &Aliases) -> Self {
        if tree.kind(node) == Kind::Table {
            return Self::Elements(Elements::new(tree.entries(node)));
        }
        // Triples are a member of the top level, which is then a map whatever else it holds.
        let has_triples = || {
            node == NodeId::ROOT
                && tree
                    .descendants(node)
                    .any(|line| tree.kind(line) == Kind::Triple)
        };
        let may_wrap = || node == NodeId::ROOT || tree.role(node, names) == Some(Role::Item);
        let mut statements = tree
            .children(node)
            .filter(|&line| tree.kind(line).is_statement());
        match tree.layout(node, names) {
            layout if layout.is_list() && !has_triples() => {
                Self::Elements(Elements::new(statements))
            }
            Layout::Wrapper
                if may_wrap()
                    && !has_triples()
                    && let Some(only) = statements.next() =>
            {
                Self::Wrapper(only)
            }
            _ => Self::Members(Members::of(node, tree, names)),
        }
    }
}

impl Members {
    fn of(node: NodeId, tree: &Tree, names: &Aliases) -> Self {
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
    /// The sets of columns that rows have been picked by.
    indices: Vec<ColumnIndex>,
    hasher: RandomState,
}

struct ColumnIndex {
    columns: Vec<CellSource>,
    /// Each element after the hash of its texts in the columns.
    by_text: BTreeSet<(u64, NodeId)>,
}

impl Elements {
    pub(super) fn new(lines: impl Iterator<Item = NodeId>) -> Self {
        let mut elements = Self {
            chunks: Vec::new(),
            len: 0,
            indices: Vec::new(),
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

    /// The elements that have these `texts` in `columns`, but no more than two.
    pub(super) fn matching(
        &mut self,
        columns: &[CellSource],
        texts: &[&str],
        tree: &Tree,
        names: &Aliases,
    ) -> Vec<NodeId> {
        let known = self.indices.iter().position(|each| each.columns == columns);
        let at = known.unwrap_or_else(|| {
            let entry = |element| {
                let text = text_in(element, columns, tree, names)?;
                Some((self.hasher.hash_one(&*text), element))
            };
            let by_text = self.iter().filter_map(entry).collect();
            let columns = columns.to_vec();
            self.indices.push(ColumnIndex { columns, by_text });
            self.indices.len() - 1
        });
        let wanted = joined_key(texts.iter().map(|&text| Some(text.into())));
        let hash = self.hasher.hash_one(wanted.as_deref().unwrap_or(""));
        let candidates = (hash, NodeId::ROOT)..=(hash, NodeId::MAX);
        let elements = self.indices[at].by_text.range(candidates).map(|it| it.1);
        let found = elements.filter(|&element| text_in(element, columns, tree, names) == wanted);
        found.take(2).collect()
    }

    /// Takes the cells of `element` out of the index before it changes, or puts them in after.
    pub(super) fn list_cells(
        &mut self,
        element: NodeId,
        listed: bool,
        tree: &Tree,
        names: &Aliases,
    ) {
        for index in &mut self.indices {
            if let Some(text) = text_in(element, &index.columns, tree, names) {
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
        self.indices.clear();
    }
}

/// One text for the cells of `element` in `columns`.
fn text_in<'t>(
    element: NodeId,
    columns: &[CellSource],
    tree: &'t Tree,
    names: &Aliases,
) -> Option<Cow<'t, str>> {
    joined_key(columns.iter().map(|it| tree.cell_text(element, it, names)))
}

/// A tree with its index, for a path to be followed through.
pub(super) struct IndexedTree<'a> {
    pub(super) tree: &'a Tree,
    pub(super) names: &'a Aliases,
    pub(super) index: &'a mut Index,
}

impl IndexedTree<'_> {
    fn elements(&mut self, sequence: NodeId) -> Option<&mut Elements> {
        self.index.elements(sequence, self.tree, self.names)
    }
}

impl Parts for IndexedTree<'_> {
    type Part = NodeId;

    fn inside(&mut self, part: NodeId) -> Inside<NodeId> {
        if !matches!(
            self.tree.kind(part),
            Kind::Root | Kind::Object | Kind::Table
        ) {
            return Inside::Nothing;
        }
        match self.index.holder(part, self.tree, self.names) {
            BlockIndex::Members(_) => Inside::Members,
            BlockIndex::Elements(_) => Inside::Elements,
            BlockIndex::Wrapper(inner) => Inside::Wrapped(*inner),
        }
    }

    fn member(&mut self, map: NodeId, name: &str) -> Matches<NodeId> {
        let members = self.index.members(map, self.tree, self.names);
        match members.and_then(|members| members.by_key.get(name)) {
            Some(&Some(only)) => Matches::One(only),
            Some(None) => Matches::Several,
            None => Matches::None,
        }
    }

    fn count(&mut self, sequence: NodeId) -> usize {
        self.elements(sequence).map_or(0, |all| all.len())
    }

    fn element(&mut self, sequence: NodeId, index: usize) -> Option<NodeId> {
        self.elements(sequence)?.get(index)
    }

    fn has_column(&mut self, sequence: NodeId, name: &str) -> bool {
        let Self { tree, names, .. } = *self;
        match tree.kind(sequence) {
            Kind::Table => tree.cell_source(sequence, name, names).is_some(),
            _ => tree
                .entries(sequence)
                .any(|block| tree.member(block, name, names).is_some()),
        }
    }

    fn columns(&mut self, sequence: NodeId, most: usize) -> Vec<String> {
        let Self { tree, names, .. } = *self;
        if tree.kind(sequence) == Kind::Table {
            return tree
                .columns(sequence, names)
                .into_iter()
                .take(most)
                .map(|column| column.name)
                .collect();
        }
        let first = tree
            .entries(sequence)
            .find(|&block| tree.layout(block, names) == Layout::Map);
        let lines = first.into_iter().flat_map(|block| tree.children(block));
        let members = lines.filter(|&line| tree.kind(line).is_statement());
        members
            .take(most)
            .map(|line| names.read_key(tree.key(line)).into_owned())
            .collect()
    }

    fn matching(&mut self, sequence: NodeId, cells: &[(&str, &str)]) -> Matches<NodeId> {
        let Self { tree, names, .. } = *self;
        let source = |(column, _): &(&str, _)| tree.cell_source(sequence, column, names);
        let sources: Option<Vec<_>> = cells.iter().map(source).collect();
        let texts: Vec<_> = cells.iter().map(|&(_, text)| text).collect();
        match (sources, self.elements(sequence)) {
            (Some(sources), Some(all)) => Matches::of(all.matching(&sources, &texts, tree, names)),
            _ => Matches::None,
        }
    }

    fn cells(&mut self, sequence: NodeId, column: &str, most: usize) -> Vec<String> {
        let Self { tree, names, .. } = *self;
        let source = tree.cell_source(sequence, column, names);
        let cells = tree
            .entries(sequence)
            .filter_map(|row| tree.cell_text(row, source.as_ref()?, names));
        cells.take(most).map(String::from).collect()
    }
}
