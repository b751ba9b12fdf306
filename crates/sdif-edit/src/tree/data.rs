//! What the lines of a tree say. The answers are those of `sdif_parser::data`, for lines.

use std::borrow::Cow;

use sdif_parser::data::{Aliases, Layout, Node, Role, row_key};
use sdif_parser::syntax;

use super::{Kind, NodeId, Tree};
use crate::matching::joined_key;

/// Where the rows of one table have their cell of some column.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum CellSource {
    /// Under a header.
    Position {
        position: usize,
        holds_strings: bool,
    },
    /// In `__item` blocks, by the decoded name.
    Member(String),
}

impl Tree {
    /// What the line is to its block. Triples, directives and comments are nothing to it.
    pub(crate) fn role(&self, line: NodeId, names: &Aliases) -> Option<Role> {
        match self.kind(line) {
            Kind::Rules => self.entries(line).next().map(|_| Role::Member),
            kind if kind.is_statement() => Some(Role::new(
                names.resolve(self.key(line)),
                kind == Kind::Field,
                kind == Kind::Object,
            )),
            _ => None,
        }
    }

    /// The layout of the document or of an object.
    pub(crate) fn layout(&self, block: NodeId, names: &Aliases) -> Layout {
        Layout::new(
            self.children(block)
                .filter_map(|line| self.role(line, names)),
        )
    }

    /// Where the rows of `table` have the column `name`. Any block may have any member.
    pub(crate) fn cell_source(
        &self,
        table: NodeId,
        name: &str,
        names: &Aliases,
    ) -> Option<CellSource> {
        if self.kind(table) != Kind::Table {
            return Some(CellSource::Member(name.to_owned()));
        }
        let columns = self.columns(table, names);
        let position = columns.iter().position(|column| column.name == name)?;
        Some(CellSource::Position {
            position,
            holds_strings: columns[position].holds_strings,
        })
    }

    /// The statement of `block` whose decoded name is `name`.
    pub(crate) fn member(&self, block: NodeId, name: &str, names: &Aliases) -> Option<NodeId> {
        let mut statements = self
            .children(block)
            .filter(|&line| self.kind(line).is_statement());
        statements.find(|&line| names.read_key(self.key(line)) == name)
    }

    /// The text of a cell of `row`, and whether that makes it a key.
    fn cell(
        &self,
        row: NodeId,
        source: &CellSource,
        names: &Aliases,
    ) -> Option<(Cow<'_, str>, bool)> {
        let value = match source {
            &CellSource::Position {
                position,
                holds_strings,
            } => syntax::cell_value(self.cells(row).nth(position)?, holds_strings),
            CellSource::Member(name) => match self.member(row, name, names)? {
                field if self.kind(field) == Kind::Field => syntax::value(self.value(field), 0),
                narrative if self.kind(narrative) == Kind::Narrative => {
                    let text = self
                        .narrative_lines(narrative)
                        .collect::<Vec<_>>()
                        .join("\n");
                    let is_key = !text.is_empty();
                    return Some((text.into(), is_key));
                }
                _ => return None,
            },
        };
        Some((value.text(), row_key(Node::Value(value)).is_some()))
    }

    /// The text of a cell of `row`.
    pub(crate) fn cell_text(
        &self,
        row: NodeId,
        source: &CellSource,
        names: &Aliases,
    ) -> Option<Cow<'_, str>> {
        Some(self.cell(row, source, names)?.0)
    }

    /// The key of `row`, given where its table has the key columns.
    pub(crate) fn row_key(
        &self,
        row: NodeId,
        sources: &[CellSource],
        names: &Aliases,
    ) -> Option<Cow<'_, str>> {
        joined_key(sources.iter().map(|source| {
            let (text, is_key) = self.cell(row, source, names)?;
            is_key.then_some(text)
        }))
    }

    /// The keys that lead to `line`, its own included, without the rows and items on the way.
    pub(crate) fn keys_to<'a>(&'a self, line: NodeId, names: &'a Aliases) -> Vec<&'a str> {
        if line == NodeId::ROOT {
            return Vec::new();
        }
        let mut keys = self.keys_to(self.parent(line), names);
        if self.role(line, names) == Some(Role::Member) {
            keys.push(names.resolve(self.key(line)));
        }
        keys
    }
}
