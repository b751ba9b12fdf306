//! Reading a tape.

use sdif_parser::Span;

use super::{KeyId, Kind, Slot, Tape};

/// A node of a tape.
#[derive(Clone, Copy, Debug)]
pub struct Item<'t> {
    pub(super) tape: &'t Tape<'t>,
    pub(super) slot: &'t Slot,
    pub(super) index: usize,
}

impl<'t> Item<'t> {
    /// What the node is.
    #[inline]
    pub fn kind(self) -> Kind {
        self.slot.kind()
    }

    /// Whether the node is neither an array nor an object.
    #[inline]
    pub fn is_scalar(self) -> bool {
        !self.slot.is_container()
    }

    #[inline]
    pub(crate) fn key_id(self) -> KeyId {
        self.slot.key()
    }

    /// The key of a member of an object.
    #[inline(always)]
    pub fn key(self) -> &'t str {
        self.tape.keys.get(self.key_id())
    }

    /// Where the node is written.
    #[inline]
    pub fn span(self) -> Span {
        let first = self.slot.first as usize;
        if self.slot.is_container() {
            self.tape.containers.get(first).copied().unwrap_or_default()
        } else if self.slot.is_decoded() {
            self.tape.decoded[first].span
        } else {
            Span::new(first, self.slot.second as usize)
        }
    }

    /// A string's decoded text; anything else as written.
    #[inline(always)]
    pub fn text(self) -> &'t str {
        if self.slot.is_decoded() {
            return &self.tape.decoded[self.slot.first as usize].text;
        }
        let span = self.span();
        let quote_len = match self.kind() {
            Kind::String => self.tape.quote_len,
            _ => 0,
        };
        &self.tape.text[span.start() + quote_len..span.end() - quote_len]
    }

    /// The text, if the node is a string.
    pub fn as_str(self) -> Option<&'t str> {
        match self.kind() {
            Kind::String => Some(self.text()),
            _ => None,
        }
    }

    /// The index after the node and its descendants.
    #[inline]
    fn end(self) -> usize {
        if self.is_scalar() {
            self.index + 1
        } else {
            self.slot.second as usize
        }
    }

    /// The items of an array, or the members of an object.
    #[inline]
    pub fn children(self) -> impl Iterator<Item = Item<'t>> + Clone {
        let end = self.end();
        let mut index = self.index + 1;
        std::iter::from_fn(move || {
            if index >= end {
                return None;
            }
            let child = self.tape.item(index);
            index = child.end();
            Some(child)
        })
    }

    /// The first member called `key`, if the node is an object.
    pub fn get(self, key: &str) -> Option<Item<'t>> {
        if self.kind() != Kind::Object {
            return None;
        }
        self.children().find(|member| member.key() == key)
    }
}
