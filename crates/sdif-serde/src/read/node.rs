//! Which scalar, sequence or map each part of a document stands for.

use std::borrow::Cow;
use std::ops::Range;

use sdif_parser::syntax::Syntax;
use sdif_parser::{Document, Object, Row, Rule, Statement, Table, TripleRef, Value, ValueKind};

use crate::keys::{ITEM, VALUE, unescape};

/// A part of a document that stands for one value.
#[derive(Clone, Copy)]
pub(crate) enum Node<'d> {
    Root {
        doc: &'d Document<'d>,
        /// Whether the relation set is a member, `rel`.
        has_rel: bool,
    },
    Statement(Statement<'d>),
    /// An `__item` block.
    Item(Object<'d>),
    Value(Value<'d>),
    /// A subject or predicate, which is a string however it is spelled.
    Name(Value<'d>),
    Row {
        table: Table<'d>,
        row: Row<'d>,
    },
    Relations(&'d Document<'d>),
    Triple(TripleRef<'d>),
    Rules(Object<'d>),
    Rule(Rule<'d>),
}

/// A key of a map, and its value.
pub(crate) struct Member<'d> {
    pub(crate) key: Cow<'d, str>,
    pub(crate) value: Node<'d>,
}

impl<'d> Member<'d> {
    fn new(key: impl Into<Cow<'d, str>>, value: Node<'d>) -> Self {
        let key = key.into();
        Self { key, value }
    }

    /// Where a problem with the key is shown: at the value, if the key is not written beside it.
    pub(super) fn key_span(&self) -> Range<usize> {
        match self.value {
            Node::Statement(statement) => statement.key_span(),
            other => other.span(),
        }
    }
}

pub(crate) type Items<'d> = Box<dyn Iterator<Item = Node<'d>> + 'd>;
pub(crate) type Members<'d> = Box<dyn Iterator<Item = Member<'d>> + 'd>;

/// The value that a node stands for.
pub(crate) enum Shape<'d> {
    Null,
    Boolean(bool),
    Number(&'d str),
    String(Cow<'d, str>),
    Sequence(Items<'d>),
    Map(Members<'d>),
}

impl<'d> Node<'d> {
    pub(crate) fn root(doc: &'d Document<'d>) -> Self {
        let has_rel = doc.relations().len() > 0;
        Self::Root { doc, has_rel }
    }

    /// The node itself, or what it only wraps: a field's value, or a lone `__value`.
    pub(crate) fn unwrapped(self) -> Self {
        let holder = match self {
            Self::Root {
                doc,
                has_rel: false,
            } => doc.root(),
            Self::Item(object) => object,
            Self::Statement(Statement::Field(field)) => return Self::Value(field.value()),
            _ => return self,
        };
        let mut statements = holder.statements();
        if let Some(only) = statements.next()
            && statements.next().is_none()
            && only.key() == VALUE
            && holder.rules().next().is_none()
        {
            return Self::Statement(only).unwrapped();
        }
        self
    }

    pub(crate) fn shape(self) -> Shape<'d> {
        match self.unwrapped() {
            Self::Root { doc, has_rel } => object_shape(doc.root(), has_rel.then_some(doc)),
            Self::Item(object) | Self::Statement(Statement::Object(object)) => {
                object_shape(object, None)
            }
            Self::Statement(Statement::Table(table)) => {
                let rows = table.rows().map(move |row| Self::Row { table, row });
                Shape::Sequence(Box::new(rows))
            }
            Self::Statement(Statement::Narrative(narrative)) => Shape::String(narrative.text()),
            Self::Statement(_) => Shape::Null,
            Self::Value(value) => match value.kind() {
                ValueKind::Null => Shape::Null,
                ValueKind::Boolean => Shape::Boolean(value.spelling() == "true"),
                ValueKind::Number => Shape::Number(value.spelling()),
                ValueKind::List => Shape::Sequence(Box::new(value.items().map(Self::Value))),
                _ => Shape::String(value.text()),
            },
            Self::Name(name) => Shape::String(name.text()),
            Self::Row { table, row } => {
                let members = table
                    .columns()
                    .zip(row.cells())
                    .map(|(column, cell)| Member::new(unescape(column.name()), Self::Value(cell)));
                Shape::Map(Box::new(members))
            }
            Self::Relations(doc) => Shape::Sequence(Box::new(doc.relations().map(Self::Triple))),
            Self::Triple(triple) => {
                let members = [
                    Member::new("subject", Self::Name(triple.subject())),
                    Member::new("predicate", Self::Name(triple.predicate())),
                    Member::new("object", Self::Value(triple.object())),
                ];
                Shape::Map(Box::new(members.into_iter()))
            }
            Self::Rules(object) => Shape::Sequence(Box::new(object.rules().map(Self::Rule))),
            Self::Rule(rule) => Shape::String(rule.text().into()),
        }
    }

    /// Where a problem with the value is shown.
    pub(crate) fn span(self) -> Range<usize> {
        match self.unwrapped() {
            Self::Root { doc, .. } => Syntax::of(doc).header().range(),
            Self::Relations(doc) => match doc.relations().next() {
                Some(first) => Self::Triple(first).span(),
                None => Syntax::of(doc).header().range(),
            },
            Self::Statement(statement) => statement.key_span(),
            Self::Item(object) => Statement::Object(object).key_span(),
            Self::Rules(object) => match object.rules().next() {
                Some(first) => first.span(),
                None => 0..0,
            },
            Self::Value(value) | Self::Name(value) => value.span(),
            Self::Row { row, .. } => row.span(),
            Self::Triple(triple) => triple.predicate().span().start..triple.object().span().end,
            Self::Rule(rule) => rule.span(),
        }
    }
}

/// The items, if `object` holds `- value` fields or `__item` blocks and nothing else.
fn items(object: Object<'_>) -> Option<Items<'_>> {
    if let Some(values) = object.list_items() {
        return Some(Box::new(values.map(Node::Value)));
    }
    let is_array = object.statements().next().is_some()
        && object.statements().all(|each| item_block(each).is_some())
        && object.rules().next().is_none();
    if !is_array {
        return None;
    }
    Some(Box::new(object.statements().filter_map(item_block)))
}

fn item_block(statement: Statement<'_>) -> Option<Node<'_>> {
    match statement {
        Statement::Object(object) if object.key() == ITEM => Some(Node::Item(object)),
        _ => None,
    }
}

/// The shape of `object`. It has a member `rel` if it is given the document with the `relations`.
fn object_shape<'d>(object: Object<'d>, relations: Option<&'d Document<'d>>) -> Shape<'d> {
    if relations.is_none()
        && let Some(items) = items(object)
    {
        return Shape::Sequence(items);
    }
    let statements = object
        .statements()
        .map(|statement| Member::new(unescape(statement.key()), Node::Statement(statement)));
    let mut last_members = Vec::new();
    if let Some(doc) = relations {
        last_members.push(Member::new("rel", Node::Relations(doc)));
    }
    if object.rules().next().is_some() {
        last_members.push(Member::new("rules", Node::Rules(object)));
    }
    Shape::Map(Box::new(statements.chain(last_members)))
}
