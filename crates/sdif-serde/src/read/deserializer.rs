//! Nodes as serde's values. Enums are tagged externally, as in JSON.

use std::borrow::Cow;

use sdif_emit::{TERM_TOKEN, Term};
use serde::de::value::MapAccessDeserializer;
use serde::de::{self, DeserializeSeed, IntoDeserializer, Unexpected, Visitor};

use super::error::Error;
use super::key::Key;
use super::node::{Member, Node, Shape};

#[derive(Clone, Copy)]
pub(super) struct Deserializer<'d, 'de> {
    pub(super) node: Node<'d>,
    /// The document's text, under the lifetime that values may borrow for.
    pub(super) source: &'de str,
}

impl<'d, 'de> Deserializer<'d, 'de> {
    pub(super) fn located<T>(
        self,
        read: impl FnOnce(Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        read(self).map_err(|error| error.at(self.node.span()))
    }

    /// `text` under the source's lifetime: borrowed if it is a slice of the source, else copied.
    fn keep(self, text: Cow<'_, str>) -> Cow<'de, str> {
        let start = text
            .as_ptr()
            .addr()
            .wrapping_sub(self.source.as_ptr().addr());
        match self
            .source
            .get(start..)
            .and_then(|rest| rest.get(..text.len()))
        {
            Some(slice) => Cow::Borrowed(slice),
            None if text.is_empty() => Cow::Borrowed(""),
            None => Cow::Owned(text.into_owned()),
        }
    }

    fn visit_shape<V: Visitor<'de>>(self, shape: Shape<'d>, visitor: V) -> Result<V::Value, Error> {
        match shape {
            Shape::Null => visitor.visit_unit(),
            Shape::Boolean(value) => visitor.visit_bool(value),
            Shape::Number(digits) => match (digits.parse(), digits.parse()) {
                (Ok(unsigned), _) => visitor.visit_u64(unsigned),
                (_, Ok(signed)) => visitor.visit_i64(signed),
                _ => de::Deserializer::deserialize_f64(self, visitor),
            },
            Shape::String(text) => de::Deserializer::deserialize_any(Key(self.keep(text)), visitor),
            Shape::Sequence(items) => {
                let mut access = Items {
                    parent: self,
                    items,
                    read: 0,
                };
                let value = visitor.visit_seq(&mut access)?;
                match access.items.count() {
                    0 => Ok(value),
                    left => Err(de::Error::invalid_length(
                        access.read + left,
                        &format!("{} items", access.read).as_str(),
                    )),
                }
            }
            Shape::Map(members) => visitor.visit_map(Members {
                parent: self,
                members,
                current: None,
            }),
        }
    }

    /// The text of a bare scalar or list, which a string accepts whatever its type.
    fn bare_text(self) -> Option<Cow<'d, str>> {
        match self.node.unwrapped() {
            Node::Value(value) if !value.is_null() => Some(value.text()),
            _ => None,
        }
    }

    /// The digits of a number, or of a subject that is written as one.
    fn digits(self) -> Option<&'d str> {
        match (self.node.shape(), self.node) {
            (Shape::Number(digits), _) => Some(digits),
            (_, Node::Name(name)) => name.as_f64().map(|_| name.spelling()),
            _ => None,
        }
    }
}

macro_rules! integers {
    ($($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
            let Some(digits) = self.digits() else { return self.deserialize_any(visitor) };
            match (digits.parse::<u64>(), digits.parse::<i64>(), digits.parse(), digits.parse()) {
                (_, _, Ok(unsigned), _) if u64::try_from(unsigned).is_err() => visitor.visit_u128(unsigned),
                (Err(_), Err(_), _, Ok(signed)) => visitor.visit_i128(signed),
                _ => self.visit_shape(Shape::Number(digits), visitor),
            }
        }
    )*};
}

macro_rules! floats {
    ($($method:ident $visit:ident $type:ty),*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
            let Some(digits) = self.digits() else { return self.deserialize_any(visitor) };
            match digits.parse::<$type>() {
                Ok(value) if value.is_finite() => visitor.$visit(value),
                _ => Err(de::Error::invalid_value(Unexpected::Other("a number out of range"), &visitor)),
            }
        }
    )*};
}

macro_rules! same_as {
    ($target:ident: $($method:ident($($unused:ty),*))*) => {$(
        fn $method<V: Visitor<'de>>(self, $(_: $unused,)* visitor: V) -> Result<V::Value, Error> {
            self.$target(visitor)
        }
    )*};
}

impl<'de> de::Deserializer<'de> for Deserializer<'_, 'de> {
    type Error = Error;

    integers!(deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128);
    integers!(deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128);
    floats!(deserialize_f32 visit_f32 f32, deserialize_f64 visit_f64 f64);
    same_as!(deserialize_str: deserialize_string() deserialize_char() deserialize_identifier());
    same_as!(deserialize_seq: deserialize_tuple(usize) deserialize_tuple_struct(&'static str, usize));
    serde::forward_to_deserialize_any!(bool bytes byte_buf unit unit_struct map struct);

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.visit_shape(self.node.shape(), visitor)
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.visit_shape(
            self.bare_text()
                .map_or_else(|| self.node.shape(), Shape::String),
            visitor,
        )
    }

    /// A block with nothing in it is an empty list as much as an empty object.
    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let is_empty_block = if let Shape::Map(mut members) = self.node.shape() {
            members.next().is_none()
        } else {
            false
        };
        self.visit_shape(
            if is_empty_block {
                Shape::Sequence(Box::new(std::iter::empty()))
            } else {
                self.node.shape()
            },
            visitor,
        )
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.node.unwrapped() {
            Node::Value(value) if value.is_null() || value.spelling().is_empty() => {
                visitor.visit_none()
            }
            _ => visitor.visit_some(self),
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value, Error> {
        match self.node.unwrapped() {
            Node::Value(term) | Node::Name(term)
                if name == TERM_TOKEN && Term::parse(term.spelling()).is_some() =>
            {
                visitor.visit_bytes(term.spelling().as_bytes())
            }
            _ => visitor.visit_newtype_struct(self),
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        match self
            .bare_text()
            .map_or_else(|| self.node.shape(), Shape::String)
        {
            Shape::String(variant) => visitor.visit_enum(variant.into_deserializer()),
            Shape::Map(members) => match members.take(2).collect::<Vec<_>>() {
                only if only.len() == 1 => {
                    visitor.visit_enum(MapAccessDeserializer::new(Members {
                        parent: self,
                        members: Box::new(only.into_iter()),
                        current: None,
                    }))
                }
                _ => Err(de::Error::invalid_value(
                    Unexpected::Map,
                    &"an object whose one key names the variant",
                )),
            },
            other => self.visit_shape(other, visitor),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_unit()
    }
}

struct Items<'d, 'de> {
    parent: Deserializer<'d, 'de>,
    items: Box<dyn Iterator<Item = Node<'d>> + 'd>,
    read: usize,
}

impl<'de> de::SeqAccess<'de> for Items<'_, 'de> {
    type Error = Error;

    fn next_element_seed<T: DeserializeSeed<'de>>(
        &mut self,
        seed: T,
    ) -> Result<Option<T::Value>, Error> {
        let Some(node) = self.items.next() else {
            return Ok(None);
        };
        self.read += 1;
        let item = Deserializer {
            node,
            ..self.parent
        }
        .located(|item| seed.deserialize(item));
        item.map(Some)
            .map_err(|error| error.inside(format_args!("[{}]", self.read - 1)))
    }
}

struct Members<'d, 'de> {
    parent: Deserializer<'d, 'de>,
    members: Box<dyn Iterator<Item = Member<'d>> + 'd>,
    current: Option<Member<'d>>,
}

impl<'de> de::MapAccess<'de> for Members<'_, 'de> {
    type Error = Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Error> {
        self.current = self.members.next();
        let Some((key, node)) = &self.current else {
            return Ok(None);
        };
        let at = || {
            if let Node::Statement(statement) = node {
                statement.key_span()
            } else {
                node.span()
            }
        };
        let read = seed.deserialize(Key(self.parent.keep(Cow::Borrowed(key))));
        read.map(Some)
            .map_err(|error| error.at(at()).inside(format_args!(".{key}")))
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, Error> {
        let (key, node) = self
            .current
            .take()
            .ok_or_else(|| de::Error::custom("a value was read before its key"))?;
        let value = Deserializer {
            node,
            ..self.parent
        }
        .located(|value| seed.deserialize(value));
        value.map_err(|error| error.inside(format_args!(".{key}")))
    }
}
