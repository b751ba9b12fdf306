//! Repeated keys, of which a map would keep only one.

use std::borrow::Cow;

use foldhash::HashMap;
use sdif_diagnostic::{Code, Draft, Severity, Sink, shown};
use sdif_lexer::keys::unescape;

use super::{Members, Node, Shape};
use crate::{Span, Table};

/// Reports each key in `node` that its map has already.
pub(super) fn check(node: Node<'_>, sink: &mut Sink) {
    match node {
        Node::Table(table) => check_columns(table, sink),
        Node::Root { .. } | Node::Object(_) => match node.shape() {
            Shape::Sequence(items) => {
                for item in items {
                    check(item, sink);
                }
            }
            Shape::Map(members) => check_members(members, sink),
            _ => {}
        },
        _ => {}
    }
}

/// The parser refuses a repeated column, but two spellings can unescape to one key.
fn check_columns(table: Table<'_>, sink: &mut Sink) {
    let mut seen = SeenKeys::default();
    for column in table.columns() {
        let key_use = KeyUse {
            span: column.span,
            is_table: false,
        };
        seen.insert(unescape(column.name()), key_use, sink);
    }
}

fn check_members(members: Members<'_>, sink: &mut Sink) {
    let mut seen = SeenKeys::default();
    for member in members {
        let key_use = KeyUse {
            span: member.key_span,
            is_table: matches!(member.value, Node::Table(_)),
        };
        seen.insert(member.key, key_use, sink);
        check(member.value, sink);
    }
}

struct KeyUse {
    span: Span,
    is_table: bool,
}

/// The first use of each key of one map.
#[derive(Default)]
struct SeenKeys<'d>(HashMap<Cow<'d, str>, KeyUse>);

impl<'d> SeenKeys<'d> {
    fn insert(&mut self, key: Cow<'d, str>, key_use: KeyUse, sink: &mut Sink) {
        if let Some(first) = self.0.get(&key) {
            sink.push_with(Severity::Error, || repeated_key(&key, first, key_use));
        } else {
            self.0.insert(key, key_use);
        }
    }
}

fn repeated_key(key: &str, first: &KeyUse, again: KeyUse) -> Draft {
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
