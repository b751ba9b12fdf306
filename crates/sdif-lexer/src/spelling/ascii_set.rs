//! Sets of ASCII characters, as tables, so that the usual text is judged without being decoded.

/// Whether each byte is in the set. No byte of a non-ASCII character is.
pub(super) struct AsciiSet([bool; 256]);

impl AsciiSet {
    /// The letters, the digits, and `more`.
    pub(super) const fn alphanumeric_and(more: &[u8]) -> Self {
        let mut set = [false; 256];
        let mut byte = 0_u8;
        while byte.is_ascii() {
            set[byte as usize] = byte.is_ascii_alphanumeric();
            byte += 1;
        }
        let mut index = 0;
        while index < more.len() {
            set[more[index] as usize] = true;
            index += 1;
        }
        Self(set)
    }

    /// The printable characters, the space among them, but for `excluded`.
    pub(super) const fn printable_but(excluded: &[u8]) -> Self {
        let mut set = [false; 256];
        let mut byte = b' ';
        while byte <= b'~' {
            set[byte as usize] = true;
            byte += 1;
        }
        let mut index = 0;
        while index < excluded.len() {
            set[excluded[index] as usize] = false;
            index += 1;
        }
        Self(set)
    }

    /// Whether the set holds every byte of `text`. With no branch on each, this is quick.
    #[inline]
    pub(super) fn holds_bytes(&self, text: &str) -> bool {
        text.bytes().fold(true, |all, byte| all & self.holds(byte))
    }

    #[inline]
    pub(super) fn holds(&self, byte: u8) -> bool {
        self.0[usize::from(byte)]
    }

    /// Whether each ASCII character of `text` is in the set, and each other one `is_allowed`.
    #[inline]
    pub(super) fn holds_all(&self, text: &str, is_allowed: fn(char) -> bool) -> bool {
        match text.bytes().position(|byte| !self.holds(byte)) {
            None => true,
            Some(at) => self.holds_all_decoded(&text[at..], is_allowed),
        }
    }

    fn holds_all_decoded(&self, text: &str, is_allowed: fn(char) -> bool) -> bool {
        text.chars().all(|character| {
            if character.is_ascii() {
                self.holds(character as u8)
            } else {
                is_allowed(character)
            }
        })
    }
}
