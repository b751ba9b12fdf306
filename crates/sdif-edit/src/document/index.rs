//! What makes a look-up quick. Each part is built when it is first needed, and then kept true.

use std::sync::{Mutex, MutexGuard, PoisonError};

use foldhash::HashMap;
use sdif_lexer::keys::{ITEM, VALUE};

use super::elements::Elements;
use super::sections::Sections;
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
