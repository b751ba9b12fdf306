//! Passing over the rows that two tables have in step, so that only the others need matching.

use foldhash::HashMap;
use memchr::{memchr_iter, memrchr2};
use sdif_lexer::line::{break_len, line_end};
use sdif_parser::Table;
use sdif_parser::syntax::Run;

use crate::matching::{Pair, Sides};

/// Whole lines of rows, all with one indentation.
#[derive(Clone, Copy)]
pub(super) struct Stretch<'d> {
    lines: &'d str,
    indent: usize,
    may_have_cr: bool,
}

impl<'d> Stretch<'d> {
    pub(super) fn all_of(table: Table<'d>) -> Vec<Self> {
        let stretch = |run: Run<'d>| Self {
            lines: run.lines(),
            indent: run.indent(),
            may_have_cr: run.verbatim(run.indent()).is_none(),
        };
        Run::all(table).map(stretch).collect()
    }

    pub(super) fn of_row(cells: &'d str) -> Self {
        Self {
            lines: cells,
            indent: 0,
            may_have_cr: false,
        }
    }
}

/// A row, without its indentation and its line break.
#[derive(Clone, Copy)]
pub(super) struct NumberedRow<'d> {
    pub(super) index: usize,
    pub(super) cells: &'d str,
}

/// A place in a table. It iterates over the rows from there on.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'s, 'd> {
    stretches: &'s [Stretch<'d>],
    /// How many bytes of the first stretch have been passed.
    offset: usize,
    index: usize,
}

impl<'s, 'd> Cursor<'s, 'd> {
    pub(super) fn new(stretches: &'s [Stretch<'d>]) -> Self {
        Self {
            stretches,
            offset: 0,
            index: 0,
        }
    }

    /// What is left of the current stretch.
    fn ahead(&self) -> Option<Stretch<'d>> {
        let mut stretch = *self.stretches.first()?;
        stretch.lines = &stretch.lines[self.offset..];
        Some(stretch)
    }

    fn advance(&mut self, bytes: usize, rows: usize) {
        self.index += rows;
        self.offset += bytes;
        if self.offset == self.stretches[0].lines.len() {
            self.stretches = &self.stretches[1..];
            self.offset = 0;
        }
    }
}

impl<'d> Iterator for Cursor<'_, 'd> {
    type Item = NumberedRow<'d>;

    fn next(&mut self) -> Option<Self::Item> {
        let Stretch { lines, indent, .. } = self.ahead()?;
        let end = line_end(lines, indent);
        let row = NumberedRow {
            index: self.index,
            cells: &lines[indent..end],
        };
        self.advance(end + break_len(&lines.as_bytes()[end..]), 1);
        Some(row)
    }
}

#[derive(Default)]
pub(super) struct Unmatched<'d> {
    pub(super) rows: Sides<Vec<NumberedRow<'d>>>,
    /// The indices at which each series of equal rows starts.
    pub(super) equal_starts: Vec<Pair<usize>>,
}

pub(super) fn unmatched<'d>(mut at: Sides<Cursor<'_, 'd>>, uses_fast_paths: bool) -> Unmatched<'d> {
    let mut found = Unmatched::default();
    loop {
        let start = at.map(|cursor| cursor.index);
        pass_equal_rows(&mut at, uses_fast_paths);
        if at.old.index > start.old {
            found.equal_starts.push(start.map(Some));
        }
        let Some(counts) = distance_to_equal_rows(at) else {
            found.rows.old.extend(at.old);
            found.rows.new.extend(at.new);
            return found;
        };
        found.rows.old.extend(at.old.by_ref().take(counts.old));
        found.rows.new.extend(at.new.by_ref().take(counts.new));
    }
}

fn pass_equal_rows(at: &mut Sides<Cursor<'_, '_>>, uses_fast_paths: bool) {
    loop {
        if uses_fast_paths {
            pass_equal_bytes(at);
        }
        let mut next = *at;
        match (next.old.next(), next.new.next()) {
            (Some(old), Some(new)) if old.cells == new.cells => *at = next,
            _ => return,
        }
    }
}

/// The fast path: passes the whole lines that are the same bytes, with no look at any one of them.
fn pass_equal_bytes(at: &mut Sides<Cursor<'_, '_>>) {
    let (Some(old), Some(new)) = (at.old.ahead(), at.new.ahead()) else {
        return;
    };
    let bytes = old.lines.as_bytes();
    let equal = &bytes[..common_prefix_len(bytes, new.lines.as_bytes())];
    // A CR at the very end may be half of a line break.
    let equal = equal.strip_suffix(b"\r").unwrap_or(equal);
    let Some(last_break) = memrchr2(b'\n', b'\r', equal) else {
        return;
    };
    let lines = &equal[..=last_break];
    let mut rows = memchr_iter(b'\n', lines).count();
    if old.may_have_cr {
        let is_alone = |&at: &usize| lines.get(at + 1) != Some(&b'\n');
        rows += memchr_iter(b'\r', lines).filter(is_alone).count();
    }
    at.old.advance(lines.len(), rows);
    at.new.advance(lines.len(), rows);
}

fn common_prefix_len(left: &[u8], right: &[u8]) -> usize {
    const BLOCK: usize = 256;
    let blocks = left.chunks_exact(BLOCK).zip(right.chunks_exact(BLOCK));
    let start = BLOCK * blocks.take_while(|(a, b)| a == b).count();
    let bytes = left[start..].iter().zip(&right[start..]);
    start + bytes.take_while(|(a, b)| a == b).count()
}

/// How many rows each table has before the nearest one that both have. Reading them by turns
/// costs only as much as that distance.
fn distance_to_equal_rows(mut at: Sides<Cursor<'_, '_>>) -> Option<Sides<usize>> {
    if at.old.stretches.is_empty() || at.new.stretches.is_empty() {
        return None;
    }
    let mut seen: Sides<HashMap<&str, usize>> = Sides::default();
    for distance in 0.. {
        let (old, new) = (at.old.next(), at.new.next());
        if let Some(row) = old {
            if let Some(&new) = seen.new.get(row.cells) {
                return Some(Sides { old: distance, new });
            }
            seen.old.entry(row.cells).or_insert(distance);
        }
        if let Some(row) = new {
            if let Some(&old) = seen.old.get(row.cells) {
                return Some(Sides { old, new: distance });
            }
            seen.new.entry(row.cells).or_insert(distance);
        }
        if old.is_none() && new.is_none() {
            break;
        }
    }
    None
}
