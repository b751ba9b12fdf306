//! Nodes as serde's values. Enums are tagged externally, as in JSON.

use std::borrow::Cow;

use sdif_emit::{TERM_TOKEN, Term};
use serde::de::value::MapAccessDeserializer;
use serde::de::{self, IntoDeserializer, Unexpected, Visitor};

use super::access::{MapAccess, SequenceAccess};
use super::error::Error;
use super::node::{Members, Node, Shape};

#[derive(Clone, Copy)]
pub(super) struct Deserializer<'d, 'de> {
    pub(super) node: Node<'d>,
    /// The document's text, under the lifetime that values may borrow for.
    pub(super) source: &'de str,
}

impl<'d, 'de> Deserializer<'d, 'de> {
    /// The deserializer of `node`, which is inside this one's.
    pub(super) fn child(self, node: Node<'d>) -> Self {
        Self { node, ..self }
    }

    /// `text` under the source's lifetime: borrowed if it is a slice of the source, else copied.
    pub(super) fn borrow_from_source(self, text: Cow<'_, str>) -> Cow<'de, str> {
        // For a text that is elsewhere in memory, this offset falls outside the source.
        let source_address = self.source.as_ptr().addr();
        let start = text.as_ptr().addr().wrapping_sub(source_address);
        if let Some(rest) = self.source.get(start..)
            && let Some(slice) = rest.get(..text.len())
        {
            Cow::Borrowed(slice)
        } else if text.is_empty() {
            Cow::Borrowed("")
        } else {
            Cow::Owned(text.into_owned())
        }
    }

    fn visit_shape<V: Visitor<'de>>(self, shape: Shape<'d>, visitor: V) -> Result<V::Value, Error> {
        match shape {
            Shape::Null => visitor.visit_unit(),
            Shape::Boolean(value) => visitor.visit_bool(value),
            Shape::Number(digits) => self.visit_number(digits, visitor),
            Shape::String(text) => match self.borrow_from_source(text) {
                Cow::Borrowed(text) => visitor.visit_borrowed_str(text),
                Cow::Owned(text) => visitor.visit_string(text),
            },
            Shape::Sequence(items) => {
                let mut access = SequenceAccess::new(self, items);
                let value = visitor.visit_seq(&mut access)?;
                access.finish()?;
                Ok(value)
            }
            Shape::Map(members) => visitor.visit_map(MapAccess::new(self, members)),
        }
    }

    /// Visits a number as an integer of 64 bits if it is one, and otherwise as a float.
    fn visit_number<V: Visitor<'de>>(self, digits: &str, visitor: V) -> Result<V::Value, Error> {
        if let Ok(unsigned) = digits.parse::<u64>() {
            visitor.visit_u64(unsigned)
        } else if let Ok(signed) = digits.parse::<i64>() {
            visitor.visit_i64(signed)
        } else {
            de::Deserializer::deserialize_f64(self, visitor)
        }
    }

    /// Reads the node for a type that asks for an integer, which may then have 128 bits.
    fn deserialize_integer<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let Some(digits) = self.digits() else {
            return self.visit_shape(self.node.shape(), visitor);
        };
        let fits_64_bits = digits.parse::<u64>().is_ok() || digits.parse::<i64>().is_ok();
        if !fits_64_bits {
            if let Ok(unsigned) = digits.parse::<u128>() {
                return visitor.visit_u128(unsigned);
            }
            if let Ok(signed) = digits.parse::<i128>() {
                return visitor.visit_i128(signed);
            }
        }
        self.visit_number(digits, visitor)
    }

    /// Visits a variant that holds data: an object whose one key is the variant's name.
    fn visit_variant<V: Visitor<'de>>(
        self,
        mut members: Members<'d>,
        visitor: V,
    ) -> Result<V::Value, Error> {
        if let Some(only) = members.next()
            && members.next().is_none()
        {
            let access = MapAccess::new(self, Box::new(std::iter::once(only)));
            return visitor.visit_enum(MapAccessDeserializer::new(access));
        }
        let expected = "an object whose one key names the variant";
        Err(de::Error::invalid_value(Unexpected::Map, &expected))
    }

    /// The node's shape for a type that asks for a string, which any value but `null` can be.
    fn shape_as_string(self) -> Shape<'d> {
        match self.node.unwrapped() {
            Node::Value(value) if !value.is_null() => Shape::String(value.text()),
            _ => self.node.shape(),
        }
    }

    /// The digits of a number, or of a subject that is written as one.
    fn digits(self) -> Option<&'d str> {
        if let Shape::Number(digits) = self.node.shape() {
            return Some(digits);
        }
        match self.node {
            Node::Name(name) if name.as_f64().is_some() => Some(name.spelling()),
            _ => None,
        }
    }
}

/// Defines methods that read a float of their type, and refuse a number that is too large for it.
macro_rules! floats {
    ($($method:ident $visit:ident $type:ty),*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
            let Some(digits) = self.digits() else {
                return self.deserialize_any(visitor);
            };
            match digits.parse::<$type>() {
                Ok(value) if value.is_finite() => visitor.$visit(value),
                _ => {
                    let found = Unexpected::Other("a number out of range");
                    Err(de::Error::invalid_value(found, &visitor))
                }
            }
        }
    )*};
}

/// Defines methods that call the target, and ignore their arguments of the types listed.
macro_rules! same_as {
    ($target:ident: $($method:ident($($unused:ty),*))*) => {$(
        fn $method<V: Visitor<'de>>(self, $(_: $unused,)* visitor: V) -> Result<V::Value, Error> {
            self.$target(visitor)
        }
    )*};
}

impl<'de> de::Deserializer<'de> for Deserializer<'_, 'de> {
    type Error = Error;

    same_as!(deserialize_integer:
        deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64() deserialize_i128()
        deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64() deserialize_u128()
    );
    floats!(deserialize_f32 visit_f32 f32, deserialize_f64 visit_f64 f64);
    same_as!(deserialize_str: deserialize_string() deserialize_char() deserialize_identifier());
    same_as!(deserialize_seq:
        deserialize_tuple(usize) deserialize_tuple_struct(&'static str, usize)
    );
    serde::forward_to_deserialize_any!(bool bytes byte_buf unit unit_struct map struct);

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.visit_shape(self.node.shape(), visitor)
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.visit_shape(self.shape_as_string(), visitor)
    }

    /// A block with nothing in it is an empty list as much as an empty object.
    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if let Shape::Map(mut members) = self.node.shape()
            && members.next().is_none()
        {
            return self.visit_shape(Shape::Sequence(Box::new(std::iter::empty())), visitor);
        }
        self.deserialize_any(visitor)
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
        match self.shape_as_string() {
            Shape::String(variant) => visitor.visit_enum(variant.into_deserializer()),
            Shape::Map(members) => self.visit_variant(members, visitor),
            other => self.visit_shape(other, visitor),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_unit()
    }
}
