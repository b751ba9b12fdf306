//! A map's key as a serde value.

use std::borrow::Cow;

use foldhash::HashSet;
use sdif_parser::data::{Node, Shape};
use serde::de::{self, DeserializeSeed, IntoDeserializer, Unexpected, Visitor};

use super::error::Error;
use super::value::visit_text;

/// Reads the keys of one map, and refuses two that read as one number, such as `1` and `01`.
#[derive(Default)]
pub(super) struct KeyReader {
    /// Every key of the map, and the usual spelling of each oddly spelled number so far. Only such
    /// a number can meet another key, so the set is not built before there is one.
    taken: Option<Box<HashSet<String>>>,
}

impl KeyReader {
    #[inline]
    pub(super) fn read<'de, K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
        text: Cow<'de, str>,
        map: &Node<'_>,
    ) -> Result<K::Value, Error> {
        seed.deserialize(KeyDeserializer {
            text,
            map,
            reader: self,
        })
    }

    /// Takes note that the key `text` of `map` reads as the number that is usually spelled `usual`.
    fn claim(&mut self, text: &str, usual: String, map: Node<'_>) -> Result<(), Error> {
        if usual == text {
            return Ok(());
        }
        let taken = self.taken.get_or_insert_with(|| Box::new(keys_of(map)));
        match taken.replace(usual) {
            Some(usual) => Err(Error::same_number(text, &usual)),
            None => Ok(()),
        }
    }
}

fn keys_of(map: Node<'_>) -> HashSet<String> {
    match map.shape() {
        Shape::Map(members) => members.map(|member| member.key.into_owned()).collect(),
        _ => HashSet::default(),
    }
}

/// A map's key: a string, which also reads as the number, boolean or unit variant that it spells.
struct KeyDeserializer<'a, 'de> {
    text: Cow<'de, str>,
    map: &'a Node<'a>,
    reader: &'a mut KeyReader,
}

/// Defines methods that parse the key as the type that their visitor method takes.
macro_rules! parsed {
    ($($method:ident $visit:ident $type:ty),*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
            let Ok(value) = self.text.parse::<$type>() else {
                return Err(de::Error::invalid_value(Unexpected::Str(&self.text), &visitor));
            };
            // `-0` is zero, though a float displays its sign.
            let zero = <$type>::default();
            let usual = if value == zero { zero } else { value };
            self.reader.claim(&self.text, usual.to_string(), *self.map)?;
            visitor.$visit(value)
        }
    )*};
}

impl<'de> de::Deserializer<'de> for KeyDeserializer<'_, 'de> {
    type Error = Error;

    #[inline]
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visit_text(self.text, visitor)
    }

    parsed!(deserialize_bool visit_bool bool);
    parsed!(deserialize_f32 visit_f32 f32, deserialize_f64 visit_f64 f64);
    parsed!(deserialize_i8 visit_i8 i8, deserialize_u8 visit_u8 u8);
    parsed!(deserialize_i16 visit_i16 i16, deserialize_u16 visit_u16 u16);
    parsed!(deserialize_i32 visit_i32 i32, deserialize_u32 visit_u32 u32);
    parsed!(deserialize_i64 visit_i64 i64, deserialize_u64 visit_u64 u64);
    parsed!(deserialize_i128 visit_i128 i128, deserialize_u128 visit_u128 u128);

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
        visitor.visit_enum(self.text.into_deserializer())
    }

    serde::forward_to_deserialize_any! {
        char str string bytes byte_buf unit unit_struct seq tuple tuple_struct map struct
        identifier ignored_any
    }
}
