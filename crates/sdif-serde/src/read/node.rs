use std::borrow::Cow;
use std::ops::Range;

use sdif_parser::syntax::Syntax;
use sdif_parser::{Document, Object, Row, Rule, Statement, Table, TripleRef, Value, ValueKind};

use crate::keys::{ITEM, VALUE, unescape};

/// A part of a document that stands for one value.
#[derive(Clone, Copy)]
pub(crate) enum Node<'d> {
    /// The document, and whether it has a member `rel`.
    Root(&'d Document<'d>, bool),
    Statement(Statement<'d>),
    /// An `__item` block.
    Item(Object<'d>),
    Value(Value<'d>),
    /// A subject or predicate, which is a string however it is spelled.
    Name(Value<'d>),
    Row(Table<'d>, Row<'d>),
    Relations(&'d Document<'d>),
    Triple(TripleRef<'d>),
    Rules(Object<'d>),
    Rule(Rule<'d>),
}

pub(crate) type Member<'d> = (Cow<'d, str>, Node<'d>);

/// The value that a node stands for.
pub(crate) enum Shape<'d> {
    Null,
    Boolean(bool),
    Number(&'d str),
    String(Cow<'d, str>),
    Sequence(Box<dyn Iterator<Item = Node<'d>> + 'd>),
    Map(Box<dyn Iterator<Item = Member<'d>> + 'd>),
}

impl<'d> Node<'d> {
    pub(crate) fn root(doc: &'d Document<'d>) -> Self {
        Self::Root(doc, doc.relations().len() > 0)
    }

    /// The node itself, or what it only wraps: a field's value, or a lone `__value`.
    pub(crate) fn unwrapped(self) -> Self {
        let holder = match self {
            Self::Root(doc, false) => doc.root(),
            Self::Item(object) => object,
            Self::Statement(Statement::Field(field)) => return Self::Value(field.value()),
            _ => return self,
        };
        let mut statements = holder.statements();
        match (statements.next(), statements.next()) {
            (Some(only), None) if only.key() == VALUE && holder.rules().next().is_none() => {
                Self::Statement(only).unwrapped()
            }
            _ => self,
        }
    }

    pub(crate) fn shape(self) -> Shape<'d> {
        match self.unwrapped() {
            Self::Root(doc, has_rel) => object_shape(doc.root(), has_rel.then_some(doc)),
            Self::Item(object) | Self::Statement(Statement::Object(object)) => {
                object_shape(object, None)
            }
            Self::Statement(Statement::Table(table)) => {
                Shape::Sequence(Box::new(table.rows().map(move |row| Self::Row(table, row))))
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
            Self::Row(table, row) => Shape::Map(Box::new(
                table
                    .columns()
                    .map(|column| unescape(column.name()))
                    .zip(row.cells().map(Self::Value)),
            )),
            Self::Relations(doc) => Shape::Sequence(Box::new(doc.relations().map(Self::Triple))),
            Self::Triple(triple) => {
                let terms = [
                    Self::Name(triple.subject()),
                    Self::Name(triple.predicate()),
                    Self::Value(triple.object()),
                ];
                Shape::Map(Box::new(
                    ["subject", "predicate", "object"]
                        .map(Cow::Borrowed)
                        .into_iter()
                        .zip(terms),
                ))
            }
            Self::Rules(object) => Shape::Sequence(Box::new(object.rules().map(Self::Rule))),
            Self::Rule(rule) => Shape::String(rule.text().into()),
        }
    }

    /// Where a problem with the value is shown.
    pub(crate) fn span(self) -> Range<usize> {
        match self.unwrapped() {
            Self::Root(doc, _) => Syntax::of(doc).header().range(),
            Self::Relations(doc) => doc
                .relations()
                .next()
                .map_or(Self::Root(doc, true), Self::Triple)
                .span(),
            Self::Statement(statement) => statement.key_span(),
            Self::Item(object) => Statement::Object(object).key_span(),
            Self::Rules(object) => object.rules().next().map_or(0..0, |rule| rule.span()),
            Self::Value(value) | Self::Name(value) => value.span(),
            Self::Row(_, row) => row.span(),
            Self::Triple(triple) => triple.predicate().span().start..triple.object().span().end,
            Self::Rule(rule) => rule.span(),
        }
    }
}

/// The items, if `object` holds `- value` fields or `__item` blocks and nothing else.
pub(super) fn items<'d>(object: Object<'d>) -> Option<Box<dyn Iterator<Item = Node<'d>> + 'd>> {
    if let Some(values) = object.list_items() {
        return Some(Box::new(values.map(Node::Value)));
    }
    let item = |statement| match statement {
        Statement::Object(item) if item.key() == ITEM => Some(Node::Item(item)),
        _ => None,
    };
    let mut all = object.statements().map(item).peekable();
    let is_array =
        all.peek().is_some() && all.all(|item| item.is_some()) && object.rules().next().is_none();
    is_array.then(|| Box::new(object.statements().filter_map(item)) as _)
}

fn object_shape<'d>(object: Object<'d>, relations: Option<&'d Document<'d>>) -> Shape<'d> {
    if let Some(items) = items(object).filter(|_| relations.is_none()) {
        return Shape::Sequence(items);
    }
    let statements = object
        .statements()
        .map(|statement| (unescape(statement.key()), Node::Statement(statement)));
    let relations = relations.map(|doc| ("rel".into(), Node::Relations(doc)));
    let rules = object
        .rules()
        .next()
        .map(|_| ("rules".into(), Node::Rules(object)));
    Shape::Map(Box::new(statements.chain(relations).chain(rules)))
}
