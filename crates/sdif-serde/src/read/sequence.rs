//! Hands the items of a sequence to serde one at a time.

use sdif_parser::data::Node;
use serde::de::{self, DeserializeSeed, Visitor};

use super::error::Error;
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
