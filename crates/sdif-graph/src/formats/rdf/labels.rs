//! Labels for Turtle's anonymous blank nodes.

use foldhash::{HashMap, HashSet};
use oxrdf::BlankNode;

/// The parser gives `[]` and list cells random labels. These number them instead, so that output is
/// deterministic.
pub(super) struct Labels<'a> {
    written: HashSet<&'a str>,
    numbered: HashMap<BlankNode, BlankNode>,
    next: usize,
}

impl<'a> Labels<'a> {
    pub(super) fn of(text: &'a str) -> Self {
        let ends_label = |c: char| c.is_ascii() && !c.is_ascii_alphanumeric() && !"_-.".contains(c);
        let mut written = HashSet::default();
        for rest in text.split("_:").skip(1) {
            let end = rest.find(ends_label).unwrap_or(rest.len());
            written.insert(rest[..end].trim_end_matches('.'));
        }
        Self {
            written,
            numbered: HashMap::default(),
            next: 0,
        }
    }

    pub(super) fn stable(&mut self, node: BlankNode) -> BlankNode {
        if self.written.contains(node.as_str()) {
            return node;
        }
        if let Some(numbered) = self.numbered.get(&node) {
            return numbered.clone();
        }
        let numbered = self.unused_label();
        self.numbered.insert(node, numbered.clone());
        numbered
    }

    fn unused_label(&mut self) -> BlankNode {
        loop {
            self.next += 1;
            let label = format!("b{}", self.next);
            if !self.written.contains(label.as_str()) {
                return BlankNode::new_unchecked(label);
            }
        }
    }
}
