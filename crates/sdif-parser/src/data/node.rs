//! Which scalar, sequence or map each part of a document stands for.

use std::borrow::Cow;
use std::ops::Range;

use super::spread::{Spread, members_under};
use super::{Items, Layout, Member, Members, Record, RecordColumn, Records};
use crate::syntax::Syntax;
use crate::{
    Document, Narrative, Object, Row, Rule, Span, Statement, Table, TripleRef, Value, ValueKind,
};

/// A part of a document that stands for one value.
#[derive(Clone, Copy, Debug)]
pub enum Node<'d> {
    /// The top level.
    Root {
        /// The document.
        doc: &'d Document<'d>,
        /// Whether the relation set is a member, `rel`.
        has_rel: bool,
    },
    /// An object, or an `__item` block.
    Object(Object<'d>),
    /// A table.
    Table(Table<'d>),
    /// A row of a table.
    Row(Row<'d>),
    /// A narrative.
    Narrative(Narrative<'d>),
    /// A field's value, a list item, a cell, or the object of a triple.
    Value(Value<'d>),
    /// A subject or predicate, which is a string however it is spelled.
    Name(Value<'d>),
    /// The relation set.
    Relations(&'d Document<'d>),
    /// One of its triples.
    Triple(TripleRef<'d>),
    /// The rules directly inside an object.
    Rules(Object<'d>),
    /// One of them.
    Rule(Rule<'d>),
    /// The cells of one column. A block that lacks the member has none.
    Column(ColumnOf<'d>),
    /// An object whose members are cells of a row, which only a schema can say.
    Spread(Spread<'d>),
}

/// A column of a table, small enough to be a [`Node`].
#[derive(Clone, Copy, Debug)]
pub struct ColumnOf<'d> {
    table: Records<'d>,
    /// Where its name first stands.
    name: Span,
}

impl<'d> ColumnOf<'d> {
    fn cells(self) -> impl Iterator<Item = Node<'d>> {
        let mut columns = self.table.columns().into_iter();
        let column = columns.find(|column| column.span == self.name);
        self.table.iter().filter_map(move |row| row.cell(column?))
    }
}

/// The value that a node stands for.
pub enum Shape<'d> {
    /// `null`
    Null,
    /// `true` or `false`
    Boolean(bool),
    /// A number, with its digits as written.
    Number(&'d str),
    /// A string.
    String(Cow<'d, str>),
    /// A sequence.
    Sequence(Items<'d>),
    /// A map with string keys.
    Map(Members<'d>),
}

impl<'d> Node<'d> {
    /// The whole of `doc`.
    pub fn root(doc: &'d Document<'d>) -> Self {
        let has_rel = doc.relations().len() > 0;
        match Self::lone_value(doc.root()) {
            Some(value) if !has_rel => value,
            _ => Self::Root { doc, has_rel },
        }
    }

    /// The value of `statement`.
    #[inline(always)]
    pub fn of(statement: Statement<'d>) -> Self {
        match statement {
            Statement::Field(field) => Self::Value(field.doc.tree.typings.field(field)),
            Statement::Object(object) => Self::Object(object),
            Statement::Table(table) => Self::Table(table),
            Statement::Narrative(narrative) => Self::Narrative(narrative),
        }
    }

    /// The value of an `__item` block.
    pub fn item(block: Object<'d>) -> Self {
        Self::lone_value(block).unwrap_or(Self::Object(block))
    }

    /// The whole of one `column` of `table`.
    pub fn column(table: Records<'d>, column: RecordColumn<'d>) -> Self {
        let name = column.span;
        Self::Column(ColumnOf { table, name })
    }

    /// The value of `__value`, if that is all that `holder` holds.
    fn lone_value(holder: Object<'d>) -> Option<Self> {
        match Layout::of(holder) {
            Layout::Wrapper => holder.statements().next().map(Self::of),
            _ => None,
        }
    }

    /// The text of a single value. A number keeps its digits.
    pub fn text(self) -> Option<Cow<'d, str>> {
        match self.shape() {
            Shape::Null => Some("null".into()),
            Shape::Boolean(value) => Some(if value { "true" } else { "false" }.into()),
            Shape::Number(digits) => Some(digits.into()),
            Shape::String(text) => Some(text),
            Shape::Sequence(_) | Shape::Map(_) => None,
        }
    }

    /// The items of a sequence. Anything else has none.
    pub fn items(self) -> impl Iterator<Item = Node<'d>> {
        let items = match self.shape() {
            Shape::Sequence(items) => Some(items),
            _ => None,
        };
        items.into_iter().flatten()
    }

    /// The members of a map. Anything else has none.
    pub fn members(self) -> impl Iterator<Item = Member<'d>> {
        let members = match self.shape() {
            Shape::Map(members) => Some(members),
            _ => None,
        };
        members.into_iter().flatten()
    }

    /// Whether it is `key:` with nothing under it, which is as much a list as a map.
    pub fn is_empty_block(self) -> bool {
        matches!(self, Self::Object(object) if Layout::of(object) == Layout::Empty)
    }

    /// The value that the node stands for.
    #[inline]
    pub fn shape(self) -> Shape<'d> {
        match self {
            Self::Root { doc, has_rel } if has_rel => {
                Shape::Map(Members::of_object(doc.root(), true))
            }
            Self::Root { doc, .. } => object_shape(doc.root()),
            Self::Object(object) => object_shape(object),
            Self::Table(table) => Shape::Sequence(Items::new(table.rows().map(Self::Row))),
            Self::Row(row) => Shape::Map(Members::of_row(row)),
            Self::Narrative(narrative) => Shape::String(narrative.text()),
            Self::Value(value) => match value.kind() {
                ValueKind::Null => Shape::Null,
                ValueKind::Boolean => Shape::Boolean(value.spelling() == "true"),
                ValueKind::Number => Shape::Number(value.spelling()),
                ValueKind::List => Shape::Sequence(Items::new(value.items().map(Self::Value))),
                ValueKind::String => Shape::String(value.text()),
            },
            Self::Name(name) => Shape::String(name.text()),
            Self::Relations(doc) => Shape::Sequence(Items::new(doc.relations().map(Self::Triple))),
            Self::Triple(triple) => Shape::Map(Members::of_triple(triple)),
            Self::Rules(object) => Shape::Sequence(Items::new(object.rules().map(Self::Rule))),
            Self::Rule(rule) => Shape::String(rule.text().into()),
            Self::Column(column) => Shape::Sequence(Items::new(column.cells())),
            Self::Spread(object) => object.shape(),
        }
    }

    /// Where a problem with the value is shown.
    pub fn span(self) -> Range<usize> {
        match self {
            Self::Root { doc, .. } => Syntax::of(doc).header().range(),
            Self::Object(Object { key, .. })
            | Self::Table(Table { key, .. })
            | Self::Narrative(Narrative { key, .. }) => key.range(),
            Self::Row(row) => row.span(),
            Self::Value(value) | Self::Name(value) => value.span(),
            Self::Relations(doc) => match doc.relations().next() {
                Some(first) => Self::Triple(first).span(),
                None => Syntax::of(doc).header().range(),
            },
            Self::Triple(triple) => triple.predicate().span().start..triple.object().span().end,
            Self::Rules(object) => match object.rules().next() {
                Some(first) => first.span(),
                None => 0..0,
            },
            Self::Rule(rule) => rule.span(),
            Self::Column(column) => column.name.range(),
            Self::Spread(object) => object.span(),
        }
    }
}

#[inline]
fn object_shape(object: Object<'_>) -> Shape<'_> {
    match Items::of_object(object) {
        Some(items) => Shape::Sequence(items),
        None if object.doc.tree.typings.spread.are_in(object.key) => {
            Shape::Map(members_under(Record::Block(object), ""))
        }
        None => Shape::Map(Members::of_object(object, false)),
    }
}
