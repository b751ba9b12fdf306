//! Merging texts that cannot be merged by their meaning.

use std::ops::Range;

use super::output::{DIVIDER, OURS_MARKER, THEIRS_MARKER};
use super::three::{Chunk, Three, collision, diff3};

/// The result of [`merge_lines`].
#[derive(Debug, Default)]
pub struct MergedLines {
    /// The lines, with any conflict markers.
    pub bytes: Vec<u8>,
    /// Where the first marker of each conflict stands.
    pub conflicts: Vec<Range<usize>>,
}

/// Merges three texts by line, as Git would. They may be in any encoding that extends ASCII.
pub fn merge_lines(base: &[u8], ours: &[u8], theirs: &[u8]) -> MergedLines {
    let lines = Three { base, ours, theirs }.map(lines_of);
    joined(diff3(lines.as_ref().map(Vec::as_slice)), ours)
}

/// One conflict around all that differs.
pub(super) fn one_conflict(ours: &[u8], theirs: &[u8]) -> MergedLines {
    joined(collision(&lines_of(ours), &lines_of(theirs)).into(), ours)
}

fn lines_of(text: &[u8]) -> Vec<&[u8]> {
    text.split_inclusive(|&byte| byte == b'\n').collect()
}

fn joined(chunks: Vec<Chunk<'_, &[u8]>>, ours: &[u8]) -> MergedLines {
    let has_crlf = memchr::memchr(b'\n', ours).is_some_and(|at| ours[..at].ends_with(b"\r"));
    let line_break = if has_crlf { "\r\n" } else { "\n" };
    let mut merged = MergedLines::default();
    for chunk in chunks {
        match chunk {
            Chunk::Agreed(lines) => merged.push_lines(lines, line_break),
            Chunk::Collision { ours, theirs } => {
                let marker = merged.push_marker(OURS_MARKER, line_break);
                merged.conflicts.push(marker);
                merged.push_lines(ours, line_break);
                merged.push_marker(DIVIDER, line_break);
                merged.push_lines(theirs, line_break);
                merged.push_marker(THEIRS_MARKER, line_break);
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
