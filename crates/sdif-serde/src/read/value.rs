//! A field's value, a list item, a cell or a term, as a serde value.

use std::borrow::Cow;

use sdif_emit::Term;
use sdif_parser::data::{NUMBER_TOKEN, TERM_TOKEN};
use sdif_parser::{Value, ValueKind, syntax};
use serde::de::value::BytesDeserializer;
use serde::de::{self, IntoDeserializer, Unexpected, Visitor};

use super::error::Error;
use super::sequence::visit_items;

#[derive(Clone, Copy)]
pub(super) struct ValueReader<'de> {
    pub(super) value: Value<'de>,
    /// Whether it is a subject or predicate: a string, unless a number is asked for.
    is_name: bool,
    /// Whether a type that takes any value is given the term's spelling.
    is_spelled: bool,
}

impl<'de> ValueReader<'de> {
    #[inline]
    pub(super) fn new(value: Value<'de>) -> Self {
        Self {
            value,
            is_name: false,
            is_spelled: false,
        }
    }

    #[inline]
    pub(super) fn of_name(name: Value<'de>) -> Self {
        Self {
            is_name: true,
            ..Self::new(name)
        }
    }

    /// This reader, for a term on its way through serde's buffer.
    pub(super) fn spelled(self, is_object: bool) -> Self {
        let changes_kind = self.is_name && self.value.kind() != ValueKind::String;
        Self {
            is_spelled: changes_kind || !sdif_emit::value_gives_term(self.value, is_object),
            ..self
        }
    }

    #[inline]
    fn is_null(self) -> bool {
        self.value.is_null() && !self.is_name
    }

    #[inline]
    fn digits(self) -> Option<&'de str> {
        (self.value.kind() == ValueKind::Number).then_some(self.value.spelling())
    }

    fn visit_by_kind<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let value = self.value;
        match value.kind() {
            _ if self.is_name => visit_text(value.text(), visitor),
            ValueKind::Null => visitor.visit_unit(),
            ValueKind::Boolean => visitor.visit_bool(value.spelling() == "true"),
            ValueKind::Number => visit_number(value.spelling(), visitor),
            ValueKind::List => visit_items(value.items().map(Self::new), visitor),
            _ => visit_text(value.text(), visitor),
        }
    }

    /// Reads the value for a type that asks for an integer, which may then have 128 bits.
    #[inline]
    fn deserialize_integer<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let Some(digits) = self.digits() else {
            return self.visit_by_kind(visitor);
        };
        if let Ok(unsigned) = digits.parse() {
            visitor.visit_u64(unsigned)
        } else if let Ok(signed) = digits.parse() {
            visitor.visit_i64(signed)
        } else if let Ok(unsigned) = digits.parse() {
            visitor.visit_u128(unsigned)
        } else if let Ok(signed) = digits.parse() {
            visitor.visit_i128(signed)
        } else {
            visit_number(digits, visitor)
        }
    }
}

#[inline]
pub(super) fn visit_text<'de, V: Visitor<'de>>(
    text: Cow<'de, str>,
    visitor: V,
) -> Result<V::Value, Error> {
    match text {
        Cow::Borrowed(text) => visitor.visit_borrowed_str(text),
        Cow::Owned(text) => visitor.visit_string(text),
    }
}

/// Visits a number as an integer of 64 bits if it is one, and otherwise as a float.
fn visit_number<'de, V: Visitor<'de>>(digits: &str, visitor: V) -> Result<V::Value, Error> {
    if let Ok(unsigned) = digits.parse() {
        return visitor.visit_u64(unsigned);
    }
    if let Ok(signed) = digits.parse() {
        return visitor.visit_i64(signed);
    }
    match digits.parse::<f64>() {
        Ok(float) if float.is_finite() => visitor.visit_f64(float),
        _ => Err(out_of_range(&visitor)),
    }
}

fn out_of_range(expected: &dyn de::Expected) -> Error {
    de::Error::invalid_value(Unexpected::Other("a number out of range"), expected)
}

/// Defines methods that read a float of their type, and refuse a number that is too large for it.
macro_rules! floats {
    ($($method:ident $visit:ident $type:ty),*) => {$(
        #[inline]
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
            let Some(digits) = self.digits() else {
                return self.visit_by_kind(visitor);
            };
            match digits.parse::<$type>() {
                Ok(float) if float.is_finite() => visitor.$visit(float),
                _ => Err(out_of_range(&visitor)),
            }
        }
    )*};
}

/// Defines methods that call the target.
macro_rules! same_as {
    ($target:ident: $($method:ident)*) => {$(
        #[inline]
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
            self.$target(visitor)
        }
    )*};
}

impl<'de> de::Deserializer<'de> for ValueReader<'de> {
    type Error = Error;

    same_as!(deserialize_integer:
        deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128
        deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128
    );
    floats!(deserialize_f32 visit_f32 f32, deserialize_f64 visit_f64 f64);
    same_as!(deserialize_str: deserialize_string deserialize_char deserialize_identifier);
    same_as!(visit_by_kind: deserialize_bool deserialize_unit deserialize_seq);
    serde::forward_to_deserialize_any!(bytes byte_buf unit_struct tuple tuple_struct map struct);

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.is_spelled {
            // The buffer keeps a newtype as it is, and no type but a term takes it out again.
            let spelling = Term::from(self.value).to_string();
            return visitor.visit_newtype_struct(BytesDeserializer::new(spelling.as_bytes()));
        }
        self.visit_by_kind(visitor)
    }

    /// Any value but `null` can be a string.
    #[inline]
    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.is_null() {
            return visitor.visit_unit();
        }
        visit_text(self.value.text(), visitor)
    }

    #[inline]
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let is_empty_cell = self.value.spelling().is_empty() && !syntax::is_string_cell(self.value);
        if is_empty_cell || self.is_null() {
            return visitor.visit_none();
        }
        visitor.visit_some(self)
    }

    #[inline]
    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value, Error> {
        match name {
            TERM_TOKEN if self.value.kind() != ValueKind::List => {
                visitor.visit_bytes(Term::from(self.value).value().spelling().as_bytes())
            }
            NUMBER_TOKEN if self.digits().is_some() && !self.is_name => {
                visitor.visit_borrowed_bytes(self.value.spelling().as_bytes())
            }
            _ => visitor.visit_newtype_struct(self),
        }
    }

    #[inline]
    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        if self.is_null() {
            return visitor.visit_unit();
        }
        visitor.visit_enum(self.value.text().into_deserializer())
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_unit()
    }
}
