//! The one writer of JSON text.

use std::io::{self, BufWriter, Write};

use crate::tape::{Item, Kind};

/// Streams JSON, indented by two spaces or compact. Numbers go through as text.
pub struct Printer<'w> {
    out: BufWriter<&'w mut dyn Write>,
    compact: bool,
    depth: usize,
    state: State,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    /// The next value starts here, at the top or after its key.
    Inline,
    /// The next value is the first in its array or object.
    EmptyContainer,
    /// The next value needs a comma before it.
    AfterValue,
}

impl<'w> Printer<'w> {
    /// A printer of one value.
    pub fn new(writer: &'w mut dyn Write, compact: bool) -> Self {
        Self {
            out: BufWriter::with_capacity(1 << 16, writer),
            compact,
            depth: 0,
            state: State::Inline,
        }
    }

    /// The text of the value that `write` prints, with a final line break.
    pub fn to_string(
        compact: bool,
        write: impl FnOnce(&mut Printer<'_>) -> io::Result<()>,
    ) -> String {
        let mut bytes = Vec::new();
        let mut printer = Printer::new(&mut bytes, compact);
        write(&mut printer)
            .and_then(|()| printer.finish())
            .expect("writing to memory cannot fail");
        String::from_utf8(bytes).expect("the printer writes only whole strings")
    }

    /// Ends the text with a line break, and flushes it.
    pub fn finish(mut self) -> io::Result<()> {
        self.end_line()?;
        self.flush()
    }

    /// Ends a whole value with a line break. Another may follow, as in JSON Lines.
    pub(super) fn end_line(&mut self) -> io::Result<()> {
        self.state = State::Inline;
        self.out.write_all(b"\n")
    }

    pub(super) fn flush(mut self) -> io::Result<()> {
        self.out.flush()
    }

    #[inline]
    fn new_line(&mut self) -> io::Result<()> {
        if self.compact {
            return Ok(());
        }
        self.out.write_all(b"\n")?;
        for _ in 0..self.depth {
            self.out.write_all(b"  ")?;
        }
        Ok(())
    }

    /// Writes a value that is already JSON.
    #[inline]
    pub fn raw(&mut self, json: &str) -> io::Result<()> {
        let state = std::mem::replace(&mut self.state, State::AfterValue);
        if state == State::AfterValue {
            self.out.write_all(b",")?;
        }
        if state != State::Inline {
            self.new_line()?;
        }
        self.out.write_all(json.as_bytes())
    }

    /// Writes a string.
    pub fn string(&mut self, text: &str) -> io::Result<()> {
        self.raw("\"")?;
        let mut rest = text.as_bytes();
        let needs_escape = |&byte: &u8| byte < 0x20 || byte == b'"' || byte == b'\\';
        while let Some(at) = rest.iter().position(needs_escape) {
            self.out.write_all(&rest[..at])?;
            match rest[at] {
                b'\n' => self.out.write_all(b"\\n")?,
                b'\r' => self.out.write_all(b"\\r")?,
                b'\t' => self.out.write_all(b"\\t")?,
                control @ ..0x20 => write!(self.out, "\\u{control:04x}")?,
                quote_or_backslash => self.out.write_all(&[b'\\', quote_or_backslash])?,
            }
            rest = &rest[at + 1..];
        }
        self.out.write_all(rest)?;
        self.out.write_all(b"\"")
    }

    /// Names the next value, inside an object.
    pub fn key(&mut self, key: &str) -> io::Result<&mut Self> {
        self.string(key)?;
        self.state = State::Inline;
        self.out
            .write_all(if self.compact { b":" } else { b": " })?;
        Ok(self)
    }

    /// Writes a member for each text that is present.
    pub fn strings(&mut self, members: &[(&str, Option<&str>)]) -> io::Result<()> {
        for &(key, text) in members {
            if let Some(text) = text {
                self.key(key)?.string(text)?;
            }
        }
        Ok(())
    }

    /// Writes a value that was parsed from JSON.
    pub fn item(&mut self, item: Item<'_>) -> io::Result<()> {
        match item.kind() {
            Kind::Array => self.array(|printer| {
                for child in item.children() {
                    printer.item(child)?;
                }
                Ok(())
            }),
            Kind::Object => self.object(|printer| {
                for member in item.children() {
                    printer.key(member.key())?.item(member)?;
                }
                Ok(())
            }),
            Kind::String => self.string(item.text()),
            _ => self.raw(item.text()),
        }
    }

    /// Writes an array of what `fill` writes.
    pub fn array(&mut self, fill: impl FnOnce(&mut Self) -> io::Result<()>) -> io::Result<()> {
        self.container("[", "]", fill)
    }

    /// Writes an object of the keys and values that `fill` writes.
    pub fn object(&mut self, fill: impl FnOnce(&mut Self) -> io::Result<()>) -> io::Result<()> {
        self.container("{", "}", fill)
    }

    fn container(
        &mut self,
        open: &str,
        close: &str,
        fill: impl FnOnce(&mut Self) -> io::Result<()>,
    ) -> io::Result<()> {
        self.raw(open)?;
        self.depth += 1;
        self.state = State::EmptyContainer;
        fill(self)?;
        self.depth -= 1;
        if self.state == State::AfterValue {
            self.new_line()?;
        }
        self.state = State::AfterValue;
        self.out.write_all(close.as_bytes())
    }
}
