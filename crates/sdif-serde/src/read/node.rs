//! Objects, tables and the other parts that are more than one value, as serde's values.

use std::borrow::Cow;

use sdif_parser::data::{Items, Members, Node, Shape, Typings};
use sdif_parser::{Value, syntax};
use serde::de::value::MapAccessDeserializer;
use serde::de::{self, DeserializeSeed, IntoDeserializer, Unexpected, Visitor};

use super::error::Error;
use super::map::MapAccess;
use super::sequence::visit_items;
use super::table::visit_table;
use super::value::{ValueReader, visit_text};

/// What holds for the whole of one reading.
pub(super) struct Context<'de> {
    /// The document's text, under the lifetime that values may borrow for.
    pub(super) source: &'de str,
    /// Whether the terms of triples go into serde's buffer as their spellings.
    pub(super) spells_terms: bool,
}

impl<'de> Context<'de> {
    #[inline]
    pub(super) fn read<S: DeserializeSeed<'de>>(
        &self,
        seed: S,
        node: Node<'_>,
    ) -> Result<S::Value, Error> {
        match self.value_reader(node) {
            Some(reader) => seed.deserialize(reader),
            None => seed.deserialize(NodeReader {
                node,
                context: self,
            }),
        }
    }

    /// The reader of `node`, if it is one value.
    #[inline(always)]
    pub(super) fn value_reader(&self, node: Node<'_>) -> Option<ValueReader<'de>> {
        match node {
            Node::Value(value) => Some(ValueReader::new(self.borrow_value(value)?)),
            Node::Name(name) => Some(ValueReader::of_name(self.borrow_value(name)?)),
            _ => None,
        }
    }

    #[inline(always)]
    fn borrow_value(&self, value: Value<'_>) -> Option<Value<'de>> {
        Some(syntax::with_spelling(value, self.find(value.spelling())?))
    }

    /// `text` under the source's lifetime: borrowed if it is a slice of the source, else copied.
    #[inline(always)]
    pub(super) fn borrow(&self, text: &str) -> Cow<'de, str> {
        match self.find(text) {
            Some(slice) => Cow::Borrowed(slice),
            None if text.is_empty() => Cow::Borrowed(""),
            None => Cow::Owned(text.to_owned()),
        }
    }

    /// The slice of the source that `text` is, if it is one.
    #[inline(always)]
    fn find(&self, text: &str) -> Option<&'de str> {
        // For a text that is elsewhere in memory, this offset falls outside the source.
        let start = text
            .as_ptr()
            .addr()
            .wrapping_sub(self.source.as_ptr().addr());
        self.source.get(start..start.wrapping_add(text.len()))
    }
}

#[derive(Clone, Copy)]
pub(super) struct NodeReader<'d, 'de> {
    pub(super) node: Node<'d>,
    pub(super) context: &'d Context<'de>,
}

impl<'d, 'de> NodeReader<'d, 'de> {
    #[inline]
    fn visit_shape<V: Visitor<'de>>(self, shape: Shape<'d>, visitor: V) -> Result<V::Value, Error> {
        match shape {
            Shape::Map(members) => visitor.visit_map(MapAccess::new(self, members)),
            Shape::Sequence(items) => self.visit_nodes(items, visitor),
            Shape::String(Cow::Borrowed(text)) => visit_text(self.context.borrow(text), visitor),
            Shape::String(Cow::Owned(text)) => visitor.visit_string(text),
            Shape::Null | Shape::Boolean(_) | Shape::Number(_) => {
                Err(de::Error::custom("a value is not part of the source"))
            }
        }
    }

    fn visit_nodes<V: Visitor<'de>>(self, items: Items<'d>, visitor: V) -> Result<V::Value, Error> {
        match self.node {
            Node::Table(table) if !self.context.spells_terms && Typings::is_flat(table) => {
                visit_table(table, self.context, visitor)
            }
            _ => visit_items(items.map(|node| Self { node, ..self }), visitor),
        }
    }

    /// Visits a variant that holds data: an object whose one key is the variant's name.
    fn visit_variant<V: Visitor<'de>>(
        self,
        members: Members<'d>,
        visitor: V,
    ) -> Result<V::Value, Error> {
        if members.take(2).count() == 1
            && let Shape::Map(only) = self.node.shape()
        {
            return visitor.visit_enum(MapAccessDeserializer::new(MapAccess::new(self, only)));
        }
        let expected = "an object whose one key names the variant";
        Err(de::Error::invalid_value(Unexpected::Map, &expected))
    }

    /// The shape for a type that asks for a sequence.
    fn shape_as_sequence(self) -> Shape<'d> {
        let mut members = match self.node.shape() {
            Shape::Map(members) => members,
            other => return other,
        };
        match members.next().map(|first| first.value) {
            // A block with nothing in it is an empty list as much as an empty object.
            None => Shape::Sequence(Items::new(std::iter::empty())),
            // A document that holds only triples is those triples, as a `RelationSet` displays.
            Some(relations @ Node::Relations(_)) if members.next().is_none() => relations.shape(),
            Some(_) => self.node.shape(),
        }
    }
}

impl<'de> de::Deserializer<'de> for NodeReader<'_, 'de> {
    type Error = Error;

    #[inline]
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.visit_shape(self.node.shape(), visitor)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.visit_shape(self.shape_as_sequence(), visitor)
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value, Error> {
        self.deserialize_seq(visitor)
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: usize,
        visitor: V,
    ) -> Result<V::Value, Error> {
        self.deserialize_seq(visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_some(self)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, Error> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        match self.node.shape() {
            Shape::String(variant) => visitor.visit_enum(variant.into_deserializer()),
            Shape::Map(members) => self.visit_variant(members, visitor),
            other => self.visit_shape(other, visitor),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_unit()
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf unit
        unit_struct map struct identifier
    }
}
