//! Where emitted text goes: any writer, a string, a hash, or a comparison.

use std::fmt::Write as _;
use std::io::{self, BufWriter, Write};

use sdif_parser::Document;
use sdif_parser::syntax::Syntax;
use sha2::{Digest, Sha256};

use crate::LineWriter;

/// Lines on their way to any writer.
pub(crate) type Lines<'w> = LineWriter<BufWriter<&'w mut dyn Write>>;

/// What `write` writes, which is text.
pub(crate) fn to_string(
    capacity: usize,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> String {
    let mut bytes = Vec::with_capacity(capacity);
    write(&mut bytes).expect("writing to memory cannot fail");
    String::from_utf8(bytes).expect("emitters write only whole strings")
}

/// The SHA-256 of what `write` writes.
pub(crate) fn to_hash(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> [u8; 32] {
    let mut hasher = Hasher(Sha256::new());
    write(&mut hasher).expect("hashing cannot fail");
    hasher.0.finalize().into()
}

/// `bytes` in lower-case hex.
pub(crate) fn to_hex(bytes: &[u8]) -> String {
    let mut hex = String::new();
    for byte in bytes {
        // Writing to a `String` cannot fail.
        let _ = write!(hex, "{byte:02x}");
    }
    hex
}

/// Whether `write` writes exactly the source of `doc`. It is stopped at the first difference.
pub(crate) fn equals_source(
    doc: &Document<'_>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> bool {
    let mut comparer = Comparer {
        expected: doc.source().as_bytes(),
        has_differed: false,
        uses_fast_paths: Syntax::of(doc).uses_fast_paths(),
    };
    write(&mut comparer).is_ok() && comparer.expected.is_empty()
}

struct Hasher(Sha256);

impl Write for Hasher {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.update(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A writer that fails from the first byte that it does not expect.
struct Comparer<'a> {
    /// What is still to come.
    expected: &'a [u8],
    has_differed: bool,
    uses_fast_paths: bool,
}

impl Comparer<'_> {
    fn comes_next(&self, bytes: &[u8]) -> bool {
        // Rows that were copied from this very place in the source need no comparing.
        if self.uses_fast_paths && bytes.as_ptr() == self.expected.as_ptr() {
            return bytes.len() <= self.expected.len();
        }
        self.expected.starts_with(bytes)
    }
}

impl Write for Comparer<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.has_differed || !self.comes_next(bytes) {
            self.has_differed = true;
            return Err(io::ErrorKind::InvalidData.into());
        }
        self.expected = &self.expected[bytes.len()..];
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
