//! Tree-shaped data in one flat vector, with each distinct key stored once.

mod item;
mod keys;
mod slot;

use std::borrow::Cow;

use sdif_parser::Span;

pub use item::Item;
pub(crate) use keys::KeyId;
use keys::Keys;
pub(crate) use slot::MAX_KEYS;
use slot::Slot;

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

/// A string whose text is not what stands between its quotes.
#[derive(Debug)]
struct Decoded {
    span: Span,
    text: Box<str>,
}

/// The nodes of one value, each followed by its descendants.
#[derive(Debug, Default)]
pub struct Tape<'a> {
    pub(crate) text: Cow<'a, str>,
    /// The bytes on each side of a string in the text that are not part of it.
    quote_len: usize,
    slots: Vec<Slot>,
    decoded: Vec<Decoded>,
    /// Where each container is written. Those that come from serde are written nowhere.
    containers: Vec<Span>,
    keys: Keys,
    /// The containers that are still open.
    open: Vec<usize>,
    greatest_depth: usize,
    /// Whether some key has been used twice within one object, at whatever depth in it.
    may_repeat_a_key: bool,
}

impl<'a> Tape<'a> {
    /// An empty tape, whose spans will be in the text `json`.
    pub(crate) fn over_json(json: &'a str) -> Self {
        Self {
            text: json.into(),
            quote_len: 1,
            ..Self::default()
        }
    }

    /// The whole value.
    pub fn root(&self) -> Item<'_> {
        self.item(0)
    }

    /// How many containers are open.
    #[inline]
    pub(crate) fn depth(&self) -> usize {
        self.open.len()
    }

    /// The most containers that were open at once.
    pub(crate) fn greatest_depth(&self) -> usize {
        self.greatest_depth
    }

    /// How many nodes there are so far.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.slots.len()
    }

    /// How many distinct keys there are. Each [`KeyId`] is below that.
    pub(crate) fn key_count(&self) -> usize {
        self.keys.len()
    }

    /// Whether the next node is the member `key` of the whole value.
    #[inline]
    pub(crate) fn is_at_top_level_key(&self, key: &str) -> bool {
        self.depth() == 1
            && self.root().kind() == Kind::Object
            && self.keys.get(self.keys.latest()) == key
    }

    /// Names the next node.
    #[inline]
    pub(crate) fn key(&mut self, key: &str) {
        self.keys.name(key);
        self.note_key_use();
    }

    /// Names the next node after a field of a struct.
    #[inline]
    pub(crate) fn field(&mut self, field: &'static str) {
        self.keys.name_field(field);
        self.note_key_use();
    }

    #[inline]
    fn note_key_use(&mut self) {
        let earlier_use = self.keys.use_latest(self.slots.len());
        self.may_repeat_a_key |= self.open.last().is_some_and(|&object| earlier_use > object);
    }

    /// Adds a scalar.
    #[inline]
    pub(crate) fn push(&mut self, kind: Kind, span: Span) {
        let slot = Slot::new(kind, self.keys.latest(), span.start(), span.end());
        self.slots.push(slot);
    }

    /// Adds a string whose text is not what stands between its quotes.
    pub(crate) fn push_decoded(&mut self, span: Span, text: Box<str>) {
        let slot = Slot::decoded(self.keys.latest(), self.decoded.len());
        self.slots.push(slot);
        self.decoded.push(Decoded { span, text });
    }

    /// Opens an array or an object.
    #[inline]
    pub(crate) fn open(&mut self, kind: Kind) {
        self.open.push(self.slots.len());
        self.greatest_depth = self.greatest_depth.max(self.open.len());
        let slot = Slot::new(kind, self.keys.latest(), self.containers.len(), 0);
        self.slots.push(slot);
    }

    /// Opens one that is written at the offset `start`.
    #[inline]
    pub(crate) fn open_at(&mut self, kind: Kind, start: usize) {
        self.open(kind);
        self.containers.push(Span::new(start, start));
    }

    /// Closes the innermost container.
    #[inline]
    pub(crate) fn close(&mut self) {
        if let Some(index) = self.open.pop() {
            self.slots[index].second = self.slots.len() as u32;
        }
    }

    /// Closes the innermost container, which [`open_at`](Self::open_at) opened, at the offset `end`.
    #[inline]
    pub(crate) fn close_at(&mut self, end: usize) {
        if let Some(&index) = self.open.last() {
            let span = &mut self.containers[self.slots[index].first as usize];
            *span = Span::new(span.start(), end);
        }
        self.close();
    }

    /// Two members of one object with the same key, if there are any.
    pub(crate) fn repeated_key(&self) -> Option<RepeatedKey<'_>> {
        #[derive(Clone, Copy)]
        struct KeyUse {
            object: usize,
            member: usize,
        }

        if !self.may_repeat_a_key {
            return None;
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

    /// Sorts the members of every object by their keys' bytes. Nothing can be added afterwards.
    pub(crate) fn sort_keys(&mut self) {
        fn copy(item: Item<'_>, sorted: &mut Vec<Slot>) {
            let index = sorted.len();
            sorted.push(*item.slot);
            match item.kind() {
                Kind::Array => item.children().for_each(|child| copy(child, sorted)),
                Kind::Object => {
                    let mut members: Vec<_> = item.children().collect();
                    members.sort_unstable_by_key(|member| member.key());
                    members.into_iter().for_each(|member| copy(member, sorted));
                }
                _ => return,
            }
            sorted[index].second = sorted.len() as u32;
        }

        let mut sorted = Vec::with_capacity(self.slots.len());
        copy(self.root(), &mut sorted);
        self.slots = sorted;
    }

    #[inline]
    fn item(&self, index: usize) -> Item<'_> {
        Item {
            tape: self,
            slot: &self.slots[index],
            index,
        }
    }
}

/// Two members of one object that have the same key.
pub(crate) struct RepeatedKey<'t> {
    pub(crate) first: Item<'t>,
    pub(crate) second: Item<'t>,
}
