//! Where emitted text goes: any writer, a string, a hash, or a comparison.

use std::fmt::Write as _;
use std::io::{self, BufWriter, Write};

use sha2::{Digest, Sha256};

/// A buffered writer of lines. Long stretches of the source pass through it without a copy.
pub(crate) struct Out<'w>(BufWriter<&'w mut dyn Write>);

impl Out<'_> {
    /// Runs `emit` on `writer`, and flushes what it wrote.
    pub(crate) fn with(
        writer: &mut dyn Write,
        emit: impl FnOnce(Out<'_>) -> io::Result<Out<'_>>,
    ) -> io::Result<()> {
        emit(Out(BufWriter::with_capacity(1 << 16, writer)))?
            .0
            .flush()
    }

    #[inline]
    pub(crate) fn bytes(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.0.write_all(bytes)
    }

    #[inline]
    pub(crate) fn text(&mut self, text: &str) -> io::Result<()> {
        self.bytes(text.as_bytes())
    }

    /// The indentation of `depth`, then `parts`.
    #[inline]
    pub(crate) fn start(&mut self, depth: usize, parts: &[&str]) -> io::Result<()> {
        (0..depth).try_for_each(|_| self.text("  "))?;
        parts.iter().try_for_each(|part| self.text(part))
    }

    /// A whole line.
    #[inline]
    pub(crate) fn line(&mut self, depth: usize, parts: &[&str]) -> io::Result<()> {
        self.start(depth, parts)?;
        self.text("\n")
    }
}

/// What `write` writes, which is text.
pub(crate) fn to_string(
    capacity: usize,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> String {
    let mut bytes = Vec::with_capacity(capacity);
    write(&mut bytes).expect("writing to memory cannot fail");
    String::from_utf8(bytes).expect("emitters write only whole strings")
}

/// The SHA-256 of what `write` writes, in lower-case hex.
pub(crate) fn to_hash(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> String {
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

    let mut hasher = Hasher(Sha256::new());
    write(&mut hasher).expect("hashing cannot fail");
    hasher
        .0
        .finalize()
        .iter()
        .fold(String::new(), |mut hex, byte| {
            let _ = write!(hex, "{byte:02x}");
            hex
        })
}

/// Whether `write` writes exactly `expected`. It is stopped at the first difference.
pub(crate) fn writes(expected: &str, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> bool {
    struct Comparer<'a>(Option<&'a [u8]>);

    impl Write for Comparer<'_> {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            // A stretch copied from the expected text itself, at the same place, needs no comparing.
            let is_same_place = |rest: &[u8]| rest.as_ptr() == bytes.as_ptr();
            self.0 = self.0.and_then(|rest| {
                if is_same_place(rest) {
                    rest.get(bytes.len()..)
                } else {
                    rest.strip_prefix(bytes)
                }
            });
            self.0
                .map(|_| bytes.len())
                .ok_or_else(|| io::ErrorKind::InvalidData.into())
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    let mut comparer = Comparer(Some(expected.as_bytes()));
    write(&mut comparer).is_ok() && comparer.0.is_some_and(<[u8]>::is_empty)
}
