//! A table, however it is spelled.
//!
//! The serde and JSON writers turn to `__item` blocks as soon as one row lacks a member or holds an
//! object, and to `[]` when there are no rows. These all mean a table with the column `id`:
//!
//! ```text
//! t[id,hours]:     t:                t []
//!   T1⇥3             __item:
//!   T2⇥                id T1
//!                      hours 3
//!                    __item:
//!                      id T2
//! ```
//!
//! A member that a block lacks is an empty cell.

use std::borrow::Cow;
use std::ops::Range;

use foldhash::HashSet;
use sdif_lexer::keys::VALUE;

use super::{Layout, Name, Node};
use crate::syntax::Syntax;
use crate::{Document, Field, Object, Row, Span, Statement, Table, ValueKind};

/// The key column of a table for which no schema names one.
pub const DEFAULT_KEY: Name<'static> = Name::new("id");

/// The rows of a table.
#[derive(Clone, Copy, Debug)]
pub enum Records<'d> {
    /// Rows under a header.
    Rows(Table<'d>),
    /// An object, or the top level, that holds nothing but `__item` blocks, if any.
    Blocks(Object<'d>),
    /// A field with the value `[]`.
    EmptyList(Field<'d>),
}

/// One row.
#[derive(Clone, Copy, Debug)]
pub enum Record<'d> {
    /// A line under a header.
    Row(Row<'d>),
    /// An `__item` block.
    Block(Object<'d>),
}

/// A column of a header, or a member that some block has.
#[derive(Clone, Copy, Debug)]
pub struct RecordColumn<'d> {
    /// Its name.
    pub name: Name<'d>,
    /// Where the name first stands.
    pub span: Span,
    /// Its place in the header. Blocks have their members in any order.
    pub position: usize,
}

impl<'d> Records<'d> {
    /// The table that `statement` is, or could be: an empty list or block is one with no rows.
    #[inline]
    pub fn of(statement: Statement<'d>) -> Option<Self> {
        match statement {
            Statement::Table(table) => Some(Self::Rows(table)),
            Statement::Object(object) => Self::of_blocks(object),
            Statement::Field(field) => {
                let value = field.value();
                let is_empty_list = value.spelling().starts_with('[')
                    && value.kind() == ValueKind::List
                    && value.items().next().is_none();
                is_empty_list.then_some(Self::EmptyList(field))
            }
            Statement::Narrative(_) => None,
        }
    }

    /// The table that `node` is, if it has a header or blocks.
    pub fn of_node(node: Node<'d>) -> Option<Self> {
        let found = match node {
            Node::Table(table) => return Some(Self::Rows(table)),
            Node::Object(object) => Self::of_blocks(object),
            Node::Root {
                doc,
                has_rel: false,
            } => Self::of_blocks(doc.root()),
            _ => None,
        };
        found.filter(|blocks| !blocks.is_empty())
    }

    #[inline]
    fn of_blocks(object: Object<'d>) -> Option<Self> {
        matches!(Layout::of(object), Layout::Blocks | Layout::Empty).then_some(Self::Blocks(object))
    }

    /// Every table of `doc` that has a header or a row, at any depth, in source order.
    pub fn all(doc: &'d Document<'d>) -> Vec<Self> {
        let mut tables = Vec::new();
        Self::gather(doc.root(), &mut tables);
        tables
    }

    fn gather(object: Object<'d>, tables: &mut Vec<Self>) {
        tables.extend(Self::of_blocks(object).filter(|blocks| blocks.has_rows_or_header()));
        for statement in object.statements() {
            match statement {
                Statement::Object(inner) => Self::gather(inner, tables),
                Statement::Table(table) => tables.push(Self::Rows(table)),
                _ => {}
            }
        }
    }

    /// False for what may as well be any other list: an empty one, or one of wrapped values.
    pub fn has_rows_or_header(self) -> bool {
        matches!(self, Self::Rows(_)) || self.iter().any(|row| !row.is_wrapper())
    }

    /// Whether it is surely a table: it has a header, or blocks of which none only wraps a value.
    pub fn holds_only_rows(self) -> bool {
        matches!(self, Self::Rows(_)) || (!self.is_empty() && !self.iter().any(Record::is_wrapper))
    }

    /// Its statement. A whole document of blocks has one with no key.
    pub fn statement(self) -> Statement<'d> {
        match self {
            Self::Rows(table) => Statement::Table(table),
            Self::Blocks(object) => Statement::Object(object),
            Self::EmptyList(field) => Statement::Field(field),
        }
    }

    /// Its name. A whole document is called `__value`, as it is when it has a header.
    pub fn name(self) -> Name<'d> {
        match self.statement().key() {
            "" => Name::new(VALUE),
            key => Name::new(key),
        }
    }

    /// Where a problem with the whole table is shown.
    pub fn span(self) -> Range<usize> {
        match self.statement().parts() {
            (doc, key) if key.is_empty() => Syntax::of(doc).header().range(),
            (_, key) => key.range(),
        }
    }

    /// The number of rows.
    pub fn len(self) -> usize {
        match self {
            Self::Rows(table) => table.row_count(),
            _ => self.iter().count(),
        }
    }

    /// Whether there is no row.
    pub fn is_empty(self) -> bool {
        self.iter().next().is_none()
    }

    /// The rows, in source order.
    #[inline]
    pub fn iter(self) -> impl Iterator<Item = Record<'d>> + Clone {
        let (rows, blocks) = match self {
            Self::Rows(table) => (Some(table.rows()), None),
            Self::Blocks(object) => (None, Some(object.statements())),
            Self::EmptyList(_) => (None, None),
        };
        let blocks = blocks.into_iter().flatten().filter_map(|item| match item {
            Statement::Object(block) => Some(Record::Block(block)),
            _ => None,
        });
        rows.into_iter().flatten().map(Record::Row).chain(blocks)
    }

    /// The columns, in the order in which they first stand.
    pub fn columns(self) -> Vec<RecordColumn<'d>> {
        let mut seen = HashSet::default();
        let has_header = matches!(self, Self::Rows(_));
        let distinct = self
            .names()
            .filter(|(name, _)| has_header || seen.insert(*name));
        distinct
            .enumerate()
            .map(|(position, (name, span))| RecordColumn {
                name,
                span,
                position,
            })
            .collect()
    }

    /// The column called `name`.
    pub fn column(self, name: Name<'_>) -> Option<RecordColumn<'d>> {
        let (position, (name, span)) = self
            .names()
            .enumerate()
            .find(|(_, (own, _))| *own == name)?;
        Some(RecordColumn {
            name,
            span,
            position,
        })
    }

    /// The name of each column of the header, or of each member of each block.
    fn names(self) -> Box<dyn Iterator<Item = (Name<'d>, Span)> + 'd> {
        match self {
            Self::Rows(table) => Box::new(
                table
                    .columns()
                    .map(|column| (Name::new(column.name()), column.span)),
            ),
            _ => {
                let members = self.iter().flat_map(Record::members);
                Box::new(members.map(|member| (Name::of(member), member.parts().1)))
            }
        }
    }

    /// The column that holds the keys of the rows: the `declared` one, else `id`.
    pub fn key_column(self, declared: Option<Name<'_>>) -> Option<RecordColumn<'d>> {
        declared
            .and_then(|name| self.column(name))
            .or_else(|| self.column(DEFAULT_KEY))
    }

    /// The column that `table[text]` looks in: the key column, else the first.
    pub fn path_column(self, declared: Option<Name<'_>>) -> Option<RecordColumn<'d>> {
        self.key_column(declared)
            .or_else(|| self.column(self.names().next()?.0))
    }
}

impl<'d> Record<'d> {
    /// The cell in `column`, unless this is a block that lacks it.
    #[inline]
    pub fn cell(self, column: RecordColumn<'_>) -> Option<Node<'d>> {
        match self {
            Self::Row(row) => row.cells().nth(column.position).map(Node::Value),
            Self::Block(_) => self
                .members()
                .find(|&each| Name::of(each) == column.name)
                .map(Node::of),
        }
    }

    /// Each cell that the row has, with the name of its column.
    #[inline]
    pub fn cells(self) -> impl Iterator<Item = (Name<'d>, Node<'d>)> {
        let in_row = match self {
            Self::Row(row) => Some(row.table.columns().zip(row.cells())),
            Self::Block(_) => None,
        };
        let in_row = in_row.into_iter().flatten();
        in_row
            .map(|(column, cell)| (Name::new(column.name()), Node::Value(cell)))
            .chain(
                self.members()
                    .map(|member| (Name::of(member), Node::of(member))),
            )
    }

    /// The statements of a block. A row under a header has none, nor has a wrapped value.
    #[inline]
    pub fn members(self) -> impl Iterator<Item = Statement<'d>> {
        let statements = match self {
            Self::Block(block) if !self.is_wrapper() => Some(block.statements()),
            _ => None,
        };
        statements.into_iter().flatten()
    }

    /// The key, given the table's key column.
    #[inline]
    pub fn key(self, column: RecordColumn<'_>) -> Option<Cow<'d, str>> {
        row_key(self.cell(column)?)
    }

    /// Whether it is a block that only wraps a value, and so has no cells.
    #[inline]
    pub fn is_wrapper(self) -> bool {
        matches!(self, Self::Block(block) if Layout::of(block) == Layout::Wrapper)
    }

    /// The row as a value.
    pub fn node(self) -> Node<'d> {
        match self {
            Self::Row(row) => Node::Row(row),
            Self::Block(block) => Node::item(block),
        }
    }

    /// Where a problem with the whole row is shown.
    pub fn span(self) -> Range<usize> {
        match self {
            Self::Row(row) => row.span(),
            Self::Block(block) => block.key.range(),
        }
    }
}

/// The key that `cell` gives its row: its text. An empty cell, `null` or a block gives none, so such
/// rows neither repeat one another nor can be named. Under a `$`, `null` is text like any other.
#[inline]
pub fn row_key(cell: Node<'_>) -> Option<Cow<'_, str>> {
    let text = match cell {
        Node::Value(value) if !value.is_null() => value.text(),
        Node::Narrative(narrative) => narrative.text(),
        _ => return None,
    };
    (!text.is_empty()).then_some(text)
}
