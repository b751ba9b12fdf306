//! Lines and white space. LF, CRLF and CR end a line; white space is space and tab only.

use memchr::memrchr2;

use crate::window::len_until;

/// The byte order mark, skipped at the start of a text.
pub const BOM: &str = "\u{feff}";

/// One line of a text, as offsets into it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Line {
    /// The first byte.
    pub start: usize,
    /// The first byte that is not white space, or `end`.
    pub content: usize,
    /// The line break, or the end of the text.
    pub end: usize,
    /// The first byte of the next line.
    pub next: usize,
    /// How many spaces stand before anything else, a tab included.
    pub spaces: usize,
}

impl Line {
    /// The line that starts at `start`.
    #[inline]
    pub fn at(text: &str, start: usize) -> Self {
        let bytes = text.as_bytes();
        let rest = &bytes[start..];
        let spaces = rest.iter().take_while(|&&byte| byte == b' ').count();
        let blanks = rest[spaces..]
            .iter()
            .take_while(|&&byte| is_blank(byte))
            .count();
        let content = start + spaces + blanks;
        let end = line_end(text, content);
        Self {
            start,
            content,
            end,
            next: end + break_len(&bytes[end..]),
            spaces,
        }
    }

    /// The line that holds `offset`.
    pub fn around(text: &str, offset: usize) -> Self {
        Self::at(text, line_start(text, offset))
    }

    /// Whether the line holds only white space.
    #[inline]
    pub fn is_blank(&self) -> bool {
        self.content == self.end
    }

    /// Whether a comment is all that the line holds.
    #[inline]
    pub fn is_comment(&self, text: &str) -> bool {
        text.as_bytes().get(self.content) == Some(&b'#')
    }

    /// Whether a `#` stands anywhere in the line. Without one it has no comment.
    #[inline]
    pub fn holds_hash(&self, text: &str) -> bool {
        let rest = &text.as_bytes()[self.content..];
        self.content + len_until(rest, |window| window.any_of([b'#', b'\n', b'\r'])) < self.end
    }

    /// Whether a tab stands before the content.
    #[inline]
    pub fn has_leading_tab(&self) -> bool {
        self.start + self.spaces < self.content
    }

    /// The line without its indentation and its break.
    #[inline]
    pub fn body<'a>(&self, text: &'a str) -> &'a str {
        &text[self.content..self.end]
    }

    /// The line without its leading spaces and its break. Unlike the body, it may start with a tab.
    #[inline]
    pub fn after_spaces<'a>(&self, text: &'a str) -> &'a str {
        &text[self.start + self.spaces..self.end]
    }

    /// The white space that the line starts with.
    #[inline]
    pub fn margin<'a>(&self, text: &'a str) -> &'a str {
        &text[self.start..self.content]
    }
}

/// The lines of `text` from the offset `start` on.
pub fn lines_from(text: &str, mut start: usize) -> impl Iterator<Item = Line> + Clone {
    std::iter::from_fn(move || {
        if start >= text.len() {
            return None;
        }
        let line = Line::at(text, start);
        start = line.next;
        Some(line)
    })
}

/// The lines of `text` from the offset `start` on that are neither blank nor comments.
pub fn content_lines_from(text: &str, start: usize) -> impl Iterator<Item = Line> + Clone {
    lines_from(text, start).filter(|line| !line.is_blank() && !line.is_comment(text))
}

/// The length of the byte order mark that `text` starts with, or 0.
pub fn bom_len(text: &str) -> usize {
    if text.starts_with(BOM) { BOM.len() } else { 0 }
}

/// Where the line that holds `offset` starts, after any byte order mark.
pub fn line_start(text: &str, offset: usize) -> usize {
    memrchr2(b'\n', b'\r', &text.as_bytes()[..offset])
        .map_or(bom_len(text).min(offset), |at| at + 1)
}

/// Where the line that holds `offset` ends, before its break.
#[inline]
pub fn line_end(text: &str, offset: usize) -> usize {
    // Most lines are short, and a call to `memchr` would cost more than the search.
    offset
        + len_until(&text.as_bytes()[offset..], |window| {
            window.any_of([b'\n', b'\r'])
        })
}

/// The line before `line`, unless that is the first.
pub fn line_above(text: &str, line: Line) -> Option<Line> {
    let before = &text[..line.start];
    let above = before
        .strip_suffix("\r\n")
        .or_else(|| before.strip_suffix(['\n', '\r']))?;
    Some(Line::around(text, above.len()))
}

/// Whether a blank line stands above the line whose content starts at `offset`.
pub fn follows_blank_line(text: &str, offset: usize) -> bool {
    let before = trim_end(&text[..offset]);
    let above = before
        .strip_suffix("\r\n")
        .or_else(|| before.strip_suffix(['\n', '\r']));
    above.is_some_and(|above| trim_end(above).ends_with(['\n', '\r']))
}

/// The length of the line break that `bytes` starts with, or 0.
#[inline]
pub fn break_len(bytes: &[u8]) -> usize {
    match bytes {
        [b'\r', b'\n', ..] => 2,
        [b'\r' | b'\n', ..] => 1,
        _ => 0,
    }
}

/// Whether `byte` is a space or a tab.
#[inline]
pub fn is_blank(byte: u8) -> bool {
    byte == b' ' || byte == b'\t'
}

/// `text` without the spaces and tabs around it.
#[inline]
pub fn trim(text: &str) -> &str {
    trim_end(trim_start(text))
}

/// `text` without the spaces and tabs before it.
#[inline]
pub fn trim_start(text: &str) -> &str {
    &text[text.bytes().take_while(|&byte| is_blank(byte)).count()..]
}

/// `text` without the spaces and tabs after it.
#[inline]
pub fn trim_end(text: &str) -> &str {
    &text[..text.len()
        - text
            .bytes()
            .rev()
            .take_while(|&byte| is_blank(byte))
            .count()]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_of_break_ends_a_line() {
        let text = "a\n b\r\n\tc\r\rd";
        let bodies: Vec<_> = lines_from(text, 0).map(|line| line.body(text)).collect();
        assert_eq!(bodies, ["a", "b", "c", "", "d"]);
    }

    #[test]
    fn other_unicode_spaces_are_content() {
        assert_eq!(trim(" \t\u{a0}x\u{2003} "), "\u{a0}x\u{2003}");
    }
}
