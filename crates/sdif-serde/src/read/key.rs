//! A map's key as a serde value.

use std::borrow::Cow;

use serde::de::{self, IntoDeserializer, Unexpected, Visitor};

use super::error::Error;

/// A map's key: a string, which also reads as the number, boolean or unit variant that it spells.
pub(super) struct Key<'de>(pub(super) Cow<'de, str>);

/// Defines methods that parse the key as the type that their visitor method takes.
macro_rules! parsed {
    ($($method:ident $visit:ident),*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
            match self.0.parse() {
                Ok(value) => visitor.$visit(value),
                Err(_) => Err(de::Error::invalid_value(Unexpected::Str(&self.0), &visitor)),
            }
        }
    )*};
}

impl<'de> de::Deserializer<'de> for Key<'de> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.0 {
            Cow::Borrowed(text) => visitor.visit_borrowed_str(text),
            Cow::Owned(text) => visitor.visit_string(text),
        }
    }

    parsed!(deserialize_bool visit_bool, deserialize_f32 visit_f32, deserialize_f64 visit_f64);
    parsed!(deserialize_i8 visit_i8, deserialize_u8 visit_u8);
    parsed!(deserialize_i16 visit_i16, deserialize_u16 visit_u16);
    parsed!(deserialize_i32 visit_i32, deserialize_u32 visit_u32);
    parsed!(deserialize_i64 visit_i64, deserialize_u64 visit_u64);
    parsed!(deserialize_i128 visit_i128, deserialize_u128 visit_u128);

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
        visitor.visit_enum(self.0.into_deserializer())
    }

    serde::forward_to_deserialize_any! {
        char str string bytes byte_buf unit unit_struct seq tuple tuple_struct map struct
        identifier ignored_any
    }
}
