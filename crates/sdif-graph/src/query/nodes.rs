//! The nodes that a query has met, and how its answers spell them.

use std::borrow::Cow;

use foldhash::HashMap;

use crate::interner::{Id, Interner};

/// A term of a triple.
pub(super) struct Term<'d> {
    pub(super) text: Cow<'d, str>,
    /// The node that it stands for, unless that is its text.
    pub(super) other_node: Option<String>,
}

impl Term<'_> {
    #[inline]
    pub(super) fn node(&self) -> &str {
        self.other_node.as_deref().unwrap_or(&self.text)
    }
}

#[derive(Default)]
pub(super) struct Nodes<'d> {
    nodes: Interner,
    /// For each node, the shortest spelling that was met, unless that is the node itself.
    spellings: Vec<Option<Cow<'d, str>>>,
}

impl<'d> Nodes<'d> {
    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    #[inline]
    pub(super) fn find(&self, node: &str) -> Option<Id> {
        self.nodes.find(node)
    }

    pub(super) fn intern(&mut self, term: &Term<'d>) -> Id {
        let id = self.nodes.intern(term.node());
        // Angle brackets, like quotes, are no part of a name.
        let spelling = match term.other_node {
            Some(_) if !term.text.starts_with('<') => Some(term.text.clone()),
            _ => None,
        };
        match self.spellings.get_mut(id as usize) {
            None => self.spellings.push(spelling),
            Some(known) if *known != spelling => {
                let new = spelling.as_deref().unwrap_or(term.node());
                let old = known.as_deref().unwrap_or(term.node());
                if (new.len(), new) < (old.len(), old) {
                    *known = spelling;
                }
            }
            Some(_) => {}
        }
        id
    }

    /// Replaces each of `values` with the number of its spelling in the result.
    ///
    /// Two documents may mean different nodes by one spelling. Those are then written in full.
    pub(super) fn spell(self, values: &mut [Id]) -> Interner {
        if self.spellings.iter().all(Option::is_none) {
            return self.nodes;
        }
        let mut is_used = vec![false; self.len()];
        for &value in values.iter() {
            is_used[value as usize] = true;
        }
        let used = (0..self.len()).filter(|&id| is_used[id]);
        let in_full = |id: usize| self.nodes.get(id as Id);
        let spelling = |id: usize| self.spellings[id].as_deref().unwrap_or(in_full(id));
        let mut meanings: HashMap<&str, usize> = HashMap::default();
        for id in used.clone() {
            *meanings.entry(spelling(id)).or_default() += 1;
        }

        let mut texts = Interner::default();
        let mut text_of = vec![0; self.len()];
        for id in used {
            let is_clear = meanings[spelling(id)] == 1;
            text_of[id] = texts.intern(if is_clear { spelling(id) } else { in_full(id) });
        }
        for value in values {
            *value = text_of[*value as usize];
        }
        texts
    }
}
