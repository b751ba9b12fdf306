//! Repeated keys, of which a map would keep only one.

use std::borrow::Cow;
use std::ops::Range;

use foldhash::HashMap;
use sdif_diagnostic::{Code, Diagnostics, Draft, Severity, Sink, shown};
use sdif_parser::syntax::Syntax;
use sdif_parser::{Document, Statement, Table};

use super::node::{Members, Node, Shape};
use crate::keys::unescape;

pub(crate) fn check_repeats(doc: &Document<'_>) -> Result<(), Diagnostics> {
    let problems = Syntax::of(doc).diagnose(|sink| check(Node::root(doc), sink));
    if problems.has_errors() {
        Err(problems)
    } else {
        Ok(())
    }
}

fn check(node: Node<'_>, sink: &mut Sink) {
    match node.unwrapped() {
        Node::Statement(Statement::Table(table)) => check_columns(table, sink),
        Node::Root { .. } | Node::Item(_) | Node::Statement(Statement::Object(_)) => {
            match node.shape() {
                Shape::Sequence(items) => {
                    for item in items {
                        check(item, sink);
                    }
                }
                Shape::Map(members) => check_members(members, sink),
                _ => {}
            }
        }
        _ => {}
    }
}

/// The parser refuses a repeated column, but two spellings can unescape to one key.
fn check_columns(table: Table<'_>, sink: &mut Sink) {
    let mut seen = SeenKeys::default();
    for column in table.columns() {
        let key_use = KeyUse {
            span: column.span(),
            is_table: false,
        };
        seen.insert(unescape(column.name()), key_use, sink);
    }
}

fn check_members(members: Members<'_>, sink: &mut Sink) {
    let mut seen = SeenKeys::default();
    for member in members {
        let key_use = KeyUse {
            span: member.key_span(),
            is_table: matches!(member.value, Node::Statement(Statement::Table(_))),
        };
        seen.insert(member.key, key_use, sink);
        check(member.value, sink);
    }
}

struct KeyUse {
    span: Range<usize>,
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
        .see(first.span.clone(), "first used here")
        .hint("rename one, or join the values in a list")
}
