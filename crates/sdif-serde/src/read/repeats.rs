//! Repeated keys, of which a map would keep only one.

use std::borrow::Cow;
use std::ops::Range;

use foldhash::HashMap;
use sdif_diagnostic::{Code, Diagnostics, Draft, Severity, Sink, shown};
use sdif_parser::syntax::Syntax;
use sdif_parser::{Document, Statement};

use super::node::{Node, Shape};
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
    let mut seen = Seen::default();
    match node.unwrapped() {
        Node::Statement(Statement::Table(table)) => {
            table.columns().for_each(|column| {
                seen.insert(unescape(column.name()), column.span(), false, sink)
            });
        }
        Node::Root(..) | Node::Item(_) | Node::Statement(Statement::Object(_)) => {
            match node.shape() {
                Shape::Sequence(items) => items.for_each(|item| check(item, sink)),
                Shape::Map(members) => members.for_each(|(key, member)| {
                    let at = if let Node::Statement(statement) = member {
                        statement.key_span()
                    } else {
                        member.span()
                    };
                    seen.insert(
                        key,
                        at,
                        matches!(member, Node::Statement(Statement::Table(_))),
                        sink,
                    );
                    check(member, sink);
                }),
                _ => {}
            }
        }
        _ => {}
    }
}

/// Each key so far: where it stands, and whether it is a table's.
#[derive(Default)]
struct Seen<'d>(HashMap<Cow<'d, str>, (Range<usize>, bool)>);

impl<'d> Seen<'d> {
    fn insert(&mut self, key: Cow<'d, str>, at: Range<usize>, is_table: bool, sink: &mut Sink) {
        let Some((first, was_table)) = self.0.get(&key) else {
            self.0.insert(key, (at, is_table));
            return;
        };
        sink.push_with(Severity::Error, || {
            let code = if is_table && *was_table {
                Code::DuplicateTable
            } else {
                Code::DuplicateField
            };
            Draft::error(
                code,
                format!(
                    "the key `{}` is repeated, and a map would lose one of its values",
                    shown(&key)
                ),
            )
            .at(at)
            .see(first.clone(), "first used here")
            .hint("rename one, or join the values in a list")
        });
    }
}
