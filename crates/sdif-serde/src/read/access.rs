//! Hands the items of a sequence, or the members of a map, to serde one at a time.

use sdif_parser::data::{Member, Members, Node, Shape};
use serde::de::{self, DeserializeSeed, Visitor};

use super::error::Error;
use super::key::KeyReader;
use super::node::NodeReader;
use super::value::ValueReader;

/// An item of a sequence.
pub(super) trait Item<'de>: Copy {
    fn read<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Error>;

    /// What an error in the item is placed at.
    fn node(&self) -> Node<'_>;
}

impl<'de> Item<'de> for ValueReader<'de> {
    #[inline]
    fn read<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Error> {
        seed.deserialize(self)
    }

    fn node(&self) -> Node<'_> {
        Node::Value(self.value)
    }
}

impl<'de> Item<'de> for NodeReader<'_, 'de> {
    #[inline]
    fn read<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Error> {
        self.context.read(seed, self.node)
    }

    fn node(&self) -> Node<'_> {
        self.node
    }
}

/// Visits a sequence. It fails if items are left, as when a tuple is shorter than its list.
#[inline]
pub(super) fn visit_items<'de, V: Visitor<'de>>(
    items: impl Iterator<Item = impl Item<'de>>,
    visitor: V,
) -> Result<V::Value, Error> {
    let mut access = SequenceAccess {
        items,
        items_read: 0,
    };
    let value = visitor.visit_seq(&mut access)?;
    let items_left = access.items.count();
    if items_left == 0 {
        return Ok(value);
    }
    let found = access.items_read + items_left;
    let expected = format!("{} items", access.items_read);
    Err(de::Error::invalid_length(found, &expected.as_str()))
}

struct SequenceAccess<I> {
    items: I,
    items_read: usize,
}

impl<'de, I: Iterator<Item: Item<'de>>> de::SeqAccess<'de> for SequenceAccess<I> {
    type Error = Error;

    #[inline]
    fn next_element_seed<T: DeserializeSeed<'de>>(
        &mut self,
        seed: T,
    ) -> Result<Option<T::Value>, Error> {
        let Some(item) = self.items.next() else {
            return Ok(None);
        };
        let index = self.items_read;
        self.items_read += 1;
        match item.read(seed) {
            Ok(value) => Ok(Some(value)),
            Err(error) => Err(error.in_node(item.node()).inside_item(index)),
        }
    }
}

const TERM_KEYS: [&str; 3] = ["subject", "predicate", "object"];

pub(super) struct MapAccess<'d, 'de> {
    map: NodeReader<'d, 'de>,
    members: Members<'d>,
    keys: KeyReader,
    /// Whether the map is a triple whose terms go into serde's buffer as their spellings.
    spells_terms: bool,
    /// The member whose key has been read, and whose value has not.
    current: Option<Member<'d>>,
}

impl<'d, 'de> MapAccess<'d, 'de> {
    #[inline]
    pub(super) fn new(map: NodeReader<'d, 'de>, members: Members<'d>) -> Self {
        Self {
            map,
            members,
            keys: KeyReader::default(),
            spells_terms: map.context.spells_terms && has_term_keys(map.node),
            current: None,
        }
    }
}

fn has_term_keys(node: Node<'_>) -> bool {
    let Shape::Map(members) = node.shape() else {
        return false;
    };
    let terms = members.filter(|member| TERM_KEYS.contains(&&*member.key));
    terms.count() == TERM_KEYS.len()
}

impl<'de> de::MapAccess<'de> for MapAccess<'_, 'de> {
    type Error = Error;

    #[inline]
    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Error> {
        self.current = self.members.next();
        let Some(member) = &self.current else {
            return Ok(None);
        };
        let key = self.map.context.borrow(&member.key);
        match self.keys.read(seed, key, &self.map.node) {
            Ok(read) => Ok(Some(read)),
            Err(error) => Err(error.at(member.key_span.range()).inside_member(&member.key)),
        }
    }

    #[inline]
    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, Error> {
        let Some(Member { key, value, .. }) = &self.current else {
            return Err(Error::value_before_key());
        };
        let context = self.map.context;
        let result = match context.value_reader(*value) {
            Some(mut reader) => {
                if self.spells_terms && TERM_KEYS.contains(&&**key) {
                    reader = reader.spelled(key == "object");
                }
                seed.deserialize(reader)
            }
            None => seed.deserialize(NodeReader {
                node: *value,
                context,
            }),
        };
        result.map_err(|error| error.in_node(*value).inside_member(key))
    }
}
