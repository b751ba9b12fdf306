//! The fast path of the search for repeated keys: keys with different hashes are different.

use std::hash::{BuildHasher, Hasher};

use foldhash::fast::RandomState;
use sdif_lexer::keys::{may_hold_escape, unescape};

use super::{Items, Node};
use crate::tree::NodeKind;
use crate::{Document, Object, Span, Table};

/// Up to this many hashes, comparing each pair is quicker than sorting.
const FEW: usize = 8;

/// True only if no map in `node`, a part of `doc`, has a key twice.
pub(super) fn has_distinct_keys(doc: &Document<'_>, node: Node<'_>) -> bool {
    let mut survey = Survey {
        doc,
        text: &doc.text,
        hashes: Vec::new(),
        hasher: RandomState::default(),
    };
    match node {
        Node::Root { has_rel, .. } => survey.object(doc.root(), has_rel),
        Node::Object(object) => survey.object(object, false),
        Node::Table(table) => survey.columns(table),
        _ => true,
    }
}

/// Each method that visits a part tells whether the keys in it are surely distinct.
struct Survey<'d> {
    doc: &'d Document<'d>,
    text: &'d str,
    /// The hashes of the keys so far, of each map that the survey is inside, outermost first.
    hashes: Vec<u64>,
    hasher: RandomState,
}

impl<'d> Survey<'d> {
    fn object(&mut self, object: Object<'d>, has_rel: bool) -> bool {
        let doc = self.doc;
        let start = self.hashes.len();
        if has_rel {
            self.push(b"rel");
        }
        let mut indices = object.children.range();
        while let Some(index) = indices.next() {
            let node = &doc.tree.nodes[index];
            let key = node.key;
            let is_distinct_inside = match node.kind {
                NodeKind::Directive { .. } | NodeKind::Relations { .. } => continue,
                NodeKind::Rules { .. } => {
                    self.push(b"rules");
                    continue;
                }
                NodeKind::Field { .. } | NodeKind::Narrative { .. } => true,
                NodeKind::Object { children } => {
                    indices.start = children.end();
                    self.object(Object { doc, key, children }, false)
                }
                NodeKind::Table {
                    columns,
                    runs,
                    rows,
                } => self.columns(Table {
                    doc,
                    key,
                    columns,
                    runs,
                    rows,
                }),
            };
            if !is_distinct_inside {
                return false;
            }
            self.push_key(key);
        }
        // An object that stands for a sequence is meant to repeat its key.
        self.end_map(start) || (!has_rel && Items::of_object(object).is_some())
    }

    fn columns(&mut self, table: Table<'_>) -> bool {
        let start = self.hashes.len();
        for column in table.columns() {
            self.push(unescape(column.name()).as_bytes());
        }
        self.end_map(start)
    }

    #[inline(always)]
    fn push_key(&mut self, key: Span) {
        let written = &self.text.as_bytes()[key.range()];
        if self.doc.tree.aliases.is_empty() && !may_hold_escape(written) {
            self.push(written);
        } else {
            let name = self.doc.tree.resolve(key.slice(self.text), self.text);
            self.push(unescape(name).as_bytes());
        }
    }

    #[inline(always)]
    fn push(&mut self, key: &[u8]) {
        let mut hasher = self.hasher.build_hasher();
        hasher.write(key);
        self.hashes.push(hasher.finish());
    }

    /// Takes off the hashes from `start` on, and tells whether they all differ.
    #[inline]
    fn end_map(&mut self, start: usize) -> bool {
        let hashes = &mut self.hashes[start..];
        let mut has_equal = false;
        if hashes.len() <= FEW {
            for (index, hash) in hashes.iter().enumerate() {
                has_equal |= hashes[..index].contains(hash);
            }
        } else {
            hashes.sort_unstable();
            has_equal = hashes.windows(2).any(|pair| pair[0] == pair[1]);
        }
        self.hashes.truncate(start);
        !has_equal
    }
}
