//! A node of a tape, in twelve bytes. Much of the time of writing goes to touching this memory.

use super::{KeyId, Kind};

/// How many distinct keys a slot can tell apart. A text of 4 GiB has no room for more.
pub(crate) const MAX_KEYS: usize = 1 << (u32::BITS - FORM_BITS);

const FORM_BITS: u32 = 3;
/// The form after those of the kinds.
const DECODED: u32 = 7;

/// A node's key, its form, and two numbers whose meaning depends on the form.
///
/// | form | `first` | `second` |
/// |---|---|---|
/// | a scalar | where it starts in the text, with any quotes | where it ends |
/// | a string with escapes | its index among the decoded strings | |
/// | a container | its index among the containers | the index after its last descendant |
#[derive(Clone, Copy, Debug)]
pub(super) struct Slot {
    key_and_form: u32,
    pub(super) first: u32,
    pub(super) second: u32,
}

impl Slot {
    #[inline]
    pub(super) fn new(kind: Kind, key: KeyId, first: usize, second: usize) -> Self {
        Self {
            key_and_form: key << FORM_BITS | kind as u32,
            first: first as u32,
            second: second as u32,
        }
    }

    pub(super) fn decoded(key: KeyId, index: usize) -> Self {
        Self {
            key_and_form: key << FORM_BITS | DECODED,
            first: index as u32,
            second: 0,
        }
    }

    #[inline]
    pub(super) fn key(self) -> KeyId {
        self.key_and_form >> FORM_BITS
    }

    #[inline]
    fn form(self) -> u32 {
        self.key_and_form & ((1 << FORM_BITS) - 1)
    }

    #[inline]
    pub(super) fn is_decoded(self) -> bool {
        self.form() == DECODED
    }

    #[inline]
    pub(super) fn kind(self) -> Kind {
        use Kind::{Array, Boolean, Null, Number, Object, String, Term};
        // In the order of their declaration, and then `DECODED`.
        const KINDS: [Kind; 8] = [Null, Boolean, Number, String, Term, Array, Object, String];
        KINDS[self.form() as usize]
    }

    #[inline]
    pub(super) fn is_container(self) -> bool {
        self.form() == Kind::Array as u32 || self.form() == Kind::Object as u32
    }
}
