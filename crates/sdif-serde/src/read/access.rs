//! Hands the items of a sequence, or the members of a map, to serde one at a time.

use std::borrow::Cow;

use serde::de::{self, DeserializeSeed};

use super::deserializer::Deserializer;
use super::error::Error;
use super::key::Key;
use super::node::{Items, Member, Members};

pub(super) struct SequenceAccess<'d, 'de> {
    parent: Deserializer<'d, 'de>,
    items: Items<'d>,
    items_read: usize,
}

impl<'d, 'de> SequenceAccess<'d, 'de> {
    pub(super) fn new(parent: Deserializer<'d, 'de>, items: Items<'d>) -> Self {
        Self {
            parent,
            items,
            items_read: 0,
        }
    }

    /// Fails if items are left, as when a tuple is shorter than its list.
    pub(super) fn finish(self) -> Result<(), Error> {
        let items_left = self.items.count();
        if items_left == 0 {
            return Ok(());
        }
        let found = self.items_read + items_left;
        let expected = format!("{} items", self.items_read);
        Err(de::Error::invalid_length(found, &expected.as_str()))
    }
}

impl<'de> de::SeqAccess<'de> for SequenceAccess<'_, 'de> {
    type Error = Error;

    fn next_element_seed<T: DeserializeSeed<'de>>(
        &mut self,
        seed: T,
    ) -> Result<Option<T::Value>, Error> {
        let Some(node) = self.items.next() else {
            return Ok(None);
        };
        let index = self.items_read;
        self.items_read += 1;
        match seed.deserialize(self.parent.child(node)) {
            Ok(item) => Ok(Some(item)),
            Err(error) => Err(error.at(node.span()).inside(format_args!("[{index}]"))),
        }
    }
}

pub(super) struct MapAccess<'d, 'de> {
    parent: Deserializer<'d, 'de>,
    members: Members<'d>,
    /// The member whose key has been read, and whose value has not.
    current: Option<Member<'d>>,
}

impl<'d, 'de> MapAccess<'d, 'de> {
    pub(super) fn new(parent: Deserializer<'d, 'de>, members: Members<'d>) -> Self {
        Self {
            parent,
            members,
            current: None,
        }
    }
}

impl<'de> de::MapAccess<'de> for MapAccess<'_, 'de> {
    type Error = Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Error> {
        self.current = self.members.next();
        let Some(member) = &self.current else {
            return Ok(None);
        };
        let key = &member.key;
        match seed.deserialize(Key(self.parent.borrow_from_source(Cow::Borrowed(key)))) {
            Ok(read) => Ok(Some(read)),
            Err(error) => Err(error.at(member.key_span()).inside(format_args!(".{key}"))),
        }
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, Error> {
        let Some(Member { key, value }) = self.current.take() else {
            return Err(de::Error::custom("a value was read before its key"));
        };
        seed.deserialize(self.parent.child(value))
            .map_err(|error| error.at(value.span()).inside(format_args!(".{key}")))
    }
}
