//! Repeated keys, of which a map would keep only one.

use std::borrow::Cow;
use std::collections::hash_map::Entry;

use foldhash::HashMap;
use sdif_diagnostic::{Code, Draft, Severity, Sink, shown};
use sdif_lexer::keys::unescape;

use super::{Members, Node, Shape};
use crate::{Span, Table};

/// Up to this many keys, comparing each with all before it is quicker than hashing.
const FEW_KEYS: usize = 16;

/// Reports each key in `node` that its map has already.
pub(super) fn check(node: Node<'_>, sink: &mut Sink) {
    let mut search = Search {
        keys: Vec::new(),
        sink,
    };
    search.node(&node);
}

struct Search<'d, 's> {
    /// The first few keys of each map that the search is inside, outermost first.
    keys: Vec<(Cow<'d, str>, KeyUse)>,
    sink: &'s mut Sink,
}

#[derive(Clone, Copy)]
struct KeyUse {
    span: Span,
    is_table: bool,
}

/// Where the keys of one map are kept.
struct Seen<'d> {
    /// Where its first few start in [`Search::keys`].
    start: usize,
    /// All of them, once there are more.
    many: Option<HashMap<Cow<'d, str>, KeyUse>>,
}

impl<'d> Search<'d, '_> {
    #[inline]
    fn node(&mut self, node: &Node<'d>) {
        match node {
            Node::Table(table) => self.columns(*table),
            Node::Root { .. } | Node::Object(_) => self.object(node),
            _ => {}
        }
    }

    fn object(&mut self, object: &Node<'d>) {
        match object.shape() {
            Shape::Sequence(items) => {
                for item in items {
                    self.node(&item);
                }
            }
            Shape::Map(members) => self.members(members),
            _ => {}
        }
    }

    #[inline]
    fn members(&mut self, members: Members<'d>) {
        let mut seen = self.start_map();
        for member in members {
            let key_use = KeyUse {
                span: member.key_span,
                is_table: matches!(member.value, Node::Table(_)),
            };
            self.insert(&mut seen, member.key, key_use);
            self.node(&member.value);
        }
        self.keys.truncate(seen.start);
    }

    /// The parser refuses a repeated column, but two spellings can unescape to one key.
    fn columns(&mut self, table: Table<'d>) {
        let mut seen = self.start_map();
        for column in table.columns() {
            let key_use = KeyUse {
                span: column.span,
                is_table: false,
            };
            self.insert(&mut seen, unescape(column.name()), key_use);
        }
        self.keys.truncate(seen.start);
    }

    fn start_map(&self) -> Seen<'d> {
        Seen {
            start: self.keys.len(),
            many: None,
        }
    }

    #[inline]
    fn insert(&mut self, seen: &mut Seen<'d>, key: Cow<'d, str>, key_use: KeyUse) {
        let few = &self.keys[seen.start..];
        if few.len() == FEW_KEYS {
            let many = seen
                .many
                .get_or_insert_with(|| few.iter().cloned().collect());
            match many.entry(key) {
                Entry::Occupied(first) => report(first.key(), *first.get(), key_use, self.sink),
                Entry::Vacant(place) => _ = place.insert(key_use),
            }
        } else if let Some((_, first)) = few.iter().find(|(known, _)| *known == key) {
            report(&key, *first, key_use, self.sink);
        } else {
            self.keys.push((key, key_use));
        }
    }
}

#[cold]
fn report(key: &str, first: KeyUse, again: KeyUse, sink: &mut Sink) {
    sink.push_with(Severity::Error, || repeated_key(key, first, again));
}

fn repeated_key(key: &str, first: KeyUse, again: KeyUse) -> Draft {
    let code = if first.is_table && again.is_table {
        Code::DuplicateTable
    } else {
        Code::DuplicateField
    };
    let key = shown(key);
    let message = format!("the key `{key}` is repeated, and a map would lose one of its values");
    Draft::error(code, message)
        .at(again.span)
        .see(first.span, "first used here")
        .hint("rename one, or join the values in a list")
}
