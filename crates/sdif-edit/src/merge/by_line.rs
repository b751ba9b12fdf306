//! Merging texts that cannot be merged by their meaning.

use std::ops::Range;

use super::output::Markers;
use super::three::{Chunk, Side, Three, collision, diff3};

/// The result of [`merge_lines`].
#[derive(Debug, Default)]
pub struct MergedLines {
    /// The lines, with any conflict markers.
    pub bytes: Vec<u8>,
    /// Where the first marker of each conflict stands.
    pub conflicts: Vec<Range<usize>>,
}

/// Merges three texts by line, as Git would. They may be in any encoding that extends ASCII.
pub fn merge_lines(base: &[u8], ours: &[u8], theirs: &[u8], markers: Markers) -> MergedLines {
    let lines = Three { base, ours, theirs }.map(lines_of);
    joined(diff3(lines.as_ref().map(Vec::as_slice)), ours, markers)
}

/// One conflict around all that differs.
pub(super) fn one_conflict(texts: Three<&str>, markers: Markers) -> MergedLines {
    let lines = texts.map(|text| lines_of(text.as_bytes()));
    let chunks = collision(lines.as_ref().map(Vec::as_slice));
    joined(chunks.into(), texts.ours.as_bytes(), markers)
}

/// `text` with each of its conflicts settled for `side`, if it has any.
pub(super) fn settled_for(side: Side, text: &str) -> Option<String> {
    let mut settled = String::new();
    let (mut within, mut size) = (None, 0);
    for line in text.split_inclusive('\n') {
        let run = |sign| line.len() - line.trim_start_matches(sign).len();
        match within {
            None if run('<') >= usize::from(Markers::default().size) => {
                (within, size) = (Some(Side::Ours), run('<'));
            }
            Some(Side::Ours) if run('|') == size => within = Some(Side::Base),
            Some(Side::Ours | Side::Base) if run('=') == size => within = Some(Side::Theirs),
            Some(Side::Theirs) if run('>') == size => within = None,
            _ if within.is_none_or(|it| it == side) => settled += line,
            _ => {}
        }
    }
    (size > 0 && within.is_none()).then_some(settled)
}

fn lines_of(text: &[u8]) -> Vec<&[u8]> {
    text.split_inclusive(|&byte| byte == b'\n').collect()
}

fn joined(chunks: Vec<Chunk<'_, &[u8]>>, ours: &[u8], markers: Markers) -> MergedLines {
    let has_crlf = memchr::memchr(b'\n', ours).is_some_and(|at| ours[..at].ends_with(b"\r"));
    let line_break = if has_crlf { "\r\n" } else { "\n" };
    let mut merged = MergedLines::default();
    for chunk in chunks {
        match chunk {
            Chunk::Agreed(lines) => merged.push_lines(lines, line_break),
            Chunk::Collision(lines) => {
                for (marker, side) in markers.lines() {
                    let place = merged.push_marker(&marker, line_break);
                    if side == Some(Side::Ours) {
                        merged.conflicts.push(place);
                    }
                    merged.push_lines(side.map_or(&[], |side| lines[side]), line_break);
                }
            }
        }
    }
    merged
}

impl MergedLines {
    fn push_lines(&mut self, lines: &[&[u8]], line_break: &str) {
        for line in lines {
            // What was the last line of its text may lack a break.
            if self.bytes.last().is_some_and(|&byte| byte != b'\n') {
                self.bytes.extend(line_break.as_bytes());
            }
            self.bytes.extend(*line);
        }
    }

    fn push_marker(&mut self, marker: &str, line_break: &str) -> Range<usize> {
        self.push_lines(&[marker.as_bytes()], line_break);
        let end = self.bytes.len();
        self.bytes.extend(line_break.as_bytes());
        end - marker.len()..end
    }
}
