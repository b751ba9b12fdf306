//! Which scalar, sequence or map each part of a document stands for.

use std::borrow::Cow;
use std::ops::Range;

use sdif_lexer::keys::VALUE;

use super::{Items, Members};
use crate::syntax::Syntax;
use crate::{Document, Narrative, Object, Row, Rule, Statement, Table, TripleRef};
use crate::{Value, ValueKind};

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
            Statement::Field(field) => Self::Value(field.value()),
            Statement::Object(object) => Self::Object(object),
            Statement::Table(table) => Self::Table(table),
            Statement::Narrative(narrative) => Self::Narrative(narrative),
        }
    }

    /// The value of an `__item` block.
    pub fn item(block: Object<'d>) -> Self {
        Self::lone_value(block).unwrap_or(Self::Object(block))
    }

    /// The value of `__value`, if that is all that `holder` holds.
    fn lone_value(holder: Object<'d>) -> Option<Self> {
        let mut statements = holder.statements();
        let only = statements.next()?;
        let is_alone =
            only.key() == VALUE && statements.next().is_none() && holder.rules().next().is_none();
        is_alone.then(|| Self::of(only))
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
        }
    }
}

#[inline]
fn object_shape(object: Object<'_>) -> Shape<'_> {
    match Items::of_object(object) {
        Some(items) => Shape::Sequence(items),
        None => Shape::Map(Members::of_object(object, false)),
    }
}
