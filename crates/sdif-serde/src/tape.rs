//! Tree-shaped data in one flat vector, with each distinct key stored once.

use std::borrow::Cow;

use foldhash::HashMap;
use sdif_parser::Span;

/// What a node of a tape is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// `null`
    Null,
    /// `true` or `false`
    Boolean,
    /// A number, with its digits as written.
    Number,
    /// A string.
    String,
    /// A term of a triple, as SDIF spells it.
    Term,
    /// A sequence.
    Array,
    /// A map with string keys.
    Object,
}

/// A key, by its index among the tape's keys.
pub(crate) type KeyId = u32;

#[derive(Clone, Copy, Debug)]
struct Slot {
    kind: Kind,
    key: KeyId,
    /// Where the node is written in the text. A string's span includes its quotes.
    span: Span,
    /// For a container, the index after its last descendant. For a string with escapes, one more
    /// than the index of its decoded text.
    extra: u32,
}

/// The nodes of one value, each followed by its descendants.
#[derive(Debug, Default)]
pub struct Tape<'a> {
    pub(crate) text: Cow<'a, str>,
    slots: Vec<Slot>,
    decoded: Vec<Box<str>>,
    keys: Vec<Box<str>>,
    key_ids: HashMap<Box<str>, KeyId>,
    /// The containers that are still open.
    open: Vec<usize>,
    next_key: KeyId,
}

impl<'a> Tape<'a> {
    pub(crate) fn new(text: Cow<'a, str>) -> Self {
        Self {
            text,
            ..Self::default()
        }
    }

    /// The whole value.
    pub fn root(&self) -> Item<'_> {
        Item {
            tape: self,
            index: 0,
        }
    }

    pub(crate) fn depth(&self) -> usize {
        self.open.len()
    }

    /// Names the next node.
    pub(crate) fn key(&mut self, key: &str) {
        // Like objects repeat their keys in order, which saves most look-ups.
        let following = self.next_key + 1;
        self.next_key = if self
            .keys
            .get(following as usize)
            .is_some_and(|known| **known == *key)
        {
            following
        } else if let Some(&id) = self.key_ids.get(key) {
            id
        } else {
            self.keys.push(key.into());
            *self
                .key_ids
                .entry(key.into())
                .or_insert(self.keys.len() as KeyId - 1)
        };
    }

    pub(crate) fn push(&mut self, kind: Kind, span: Span) {
        if matches!(kind, Kind::Array | Kind::Object) {
            self.open.push(self.slots.len());
        }
        self.slots.push(Slot {
            kind,
            key: self.next_key,
            span,
            extra: 0,
        });
    }

    /// Adds a string whose text is not what stands between its quotes.
    pub(crate) fn push_decoded(&mut self, span: Span, text: Box<str>) {
        self.decoded.push(text);
        self.slots.push(Slot {
            kind: Kind::String,
            key: self.next_key,
            span,
            extra: self.decoded.len() as u32,
        });
    }

    /// Closes the innermost container at the offset `end`.
    pub(crate) fn close(&mut self, end: usize) {
        let after = self.slots.len() as u32;
        if let Some(slot) = self.open.pop().map(|index| &mut self.slots[index]) {
            (slot.span, slot.extra) = (Span::new(slot.span.start(), end), after);
        }
    }

    /// Two members of one object with the same key, if there are any.
    pub(crate) fn repeated_key(&self) -> Option<(Item<'_>, Item<'_>)> {
        // For each key, the last object that had it, and the member.
        let mut last_use = vec![(usize::MAX, 0); self.keys.len()];
        let mut objects = (0..self.slots.len())
            .map(|index| Item { tape: self, index })
            .filter(|item| item.kind() == Kind::Object);
        objects.find_map(|object| {
            object.children().find_map(|member| {
                let (owner, index) = std::mem::replace(
                    &mut last_use[member.key_id() as usize],
                    (object.index, member.index),
                );
                (owner == object.index).then_some((Item { tape: self, index }, member))
            })
        })
    }
}

/// A node of a tape.
#[derive(Clone, Copy, Debug)]
pub struct Item<'t> {
    tape: &'t Tape<'t>,
    index: usize,
}

impl<'t> Item<'t> {
    #[inline]
    fn slot(self) -> Slot {
        self.tape.slots[self.index]
    }

    /// What the node is.
    #[inline]
    pub fn kind(self) -> Kind {
        self.slot().kind
    }

    /// Whether the node is neither an array nor an object.
    #[inline]
    pub fn is_scalar(self) -> bool {
        !matches!(self.kind(), Kind::Array | Kind::Object)
    }

    #[inline]
    pub(crate) fn key_id(self) -> KeyId {
        self.slot().key
    }

    /// The key of a member of an object.
    pub fn key(self) -> &'t str {
        self.tape
            .keys
            .get(self.key_id() as usize)
            .map_or("", |key| key)
    }

    /// Where the node is written.
    pub fn span(self) -> Span {
        self.slot().span
    }

    /// A string's decoded text; anything else as written.
    #[inline]
    pub fn text(self) -> &'t str {
        let slot = self.slot();
        match (slot.kind, slot.extra) {
            (Kind::String, 0) => &self.tape.text[slot.span.start() + 1..slot.span.end() - 1],
            (Kind::String, decoded) => &self.tape.decoded[decoded as usize - 1],
            _ => slot.span.slice(&self.tape.text),
        }
    }

    /// The text, if the node is a string.
    pub fn as_str(self) -> Option<&'t str> {
        (self.kind() == Kind::String).then(|| self.text())
    }

    #[inline]
    fn end(self) -> usize {
        if self.is_scalar() {
            self.index + 1
        } else {
            self.slot().extra as usize
        }
    }

    /// The items of an array, or the members of an object.
    #[inline]
    pub fn children(self) -> impl Iterator<Item = Item<'t>> + Clone {
        let (end, mut index) = (self.end(), self.index + 1);
        std::iter::from_fn(move || {
            let child = (index < end).then_some(Item { index, ..self })?;
            index = child.end();
            Some(child)
        })
    }

    /// The first member called `key`, if the node is an object.
    pub fn get(self, key: &str) -> Option<Item<'t>> {
        self.children()
            .take_while(|_| self.kind() == Kind::Object)
            .find(|member| member.key() == key)
    }
}
