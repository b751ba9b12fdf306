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
        self.item(0)
    }

    pub(crate) fn depth(&self) -> usize {
        self.open.len()
    }

    /// How many nodes there are so far.
    pub(crate) fn len(&self) -> usize {
        self.slots.len()
    }

    /// Whether the next node is the member `key` of the whole value.
    pub(crate) fn is_at_top_level_key(&self, key: &str) -> bool {
        let next_key = self.keys.get(self.next_key as usize);
        self.depth() == 1
            && self.root().kind() == Kind::Object
            && next_key.is_some_and(|next_key| **next_key == *key)
    }

    /// Names the next node.
    pub(crate) fn key(&mut self, key: &str) {
        self.next_key = self.key_id(key);
    }

    fn key_id(&mut self, key: &str) -> KeyId {
        // Objects of one kind repeat their keys in order, which saves most look-ups.
        let following = self.next_key + 1;
        if let Some(known) = self.keys.get(following as usize)
            && **known == *key
        {
            return following;
        }
        if let Some(&id) = self.key_ids.get(key) {
            return id;
        }
        let id = self.keys.len() as KeyId;
        self.keys.push(key.into());
        self.key_ids.insert(key.into(), id);
        id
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
        let after_descendants = self.slots.len() as u32;
        if let Some(index) = self.open.pop() {
            let slot = &mut self.slots[index];
            slot.span = Span::new(slot.span.start(), end);
            slot.extra = after_descendants;
        }
    }

    /// Two members of one object with the same key, if there are any.
    pub(crate) fn repeated_key(&self) -> Option<RepeatedKey<'_>> {
        #[derive(Clone, Copy)]
        struct KeyUse {
            object: usize,
            member: usize,
        }

        let mut last_uses: Vec<Option<KeyUse>> = vec![None; self.keys.len()];
        for index in 0..self.slots.len() {
            let object = self.item(index);
            if object.kind() != Kind::Object {
                continue;
            }
            for member in object.children() {
                let last_use = &mut last_uses[member.key_id() as usize];
                if let Some(earlier) = *last_use
                    && earlier.object == object.index
                {
                    return Some(RepeatedKey {
                        first: self.item(earlier.member),
                        second: member,
                    });
                }
                *last_use = Some(KeyUse {
                    object: object.index,
                    member: member.index,
                });
            }
        }
        None
    }

    fn item(&self, index: usize) -> Item<'_> {
        Item { tape: self, index }
    }
}

/// Two members of one object that have the same key.
pub(crate) struct RepeatedKey<'t> {
    pub(crate) first: Item<'t>,
    pub(crate) second: Item<'t>,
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
        match self.tape.keys.get(self.key_id() as usize) {
            Some(key) => key,
            None => "",
        }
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
            self.slot().extra as usize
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
