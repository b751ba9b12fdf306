//! Comments and blank lines. They never collide: where both sides wrote, both stay.

use std::borrow::Cow;

use foldhash::HashSet;
use sdif_lexer::line::trim;

use super::diff3::{Chunk, diff3};
use super::entry::Entry;
use super::level::{Entries, Level};
use super::three::{Side, Three};
use super::walk::Walk;
use crate::tree::{Gap, Kind};

/// A comment or a blank line, which is equal to another with the same words.
#[derive(Clone, Copy)]
struct Filler<'v>(Entry<'v>);

impl PartialEq for Filler<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.0.comment() == other.0.comment()
    }
}

impl Eq for Filler<'_> {}

impl std::hash::Hash for Filler<'_> {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.0.comment().hash(state);
    }
}

fn fillers_before(sibling: Entry<'_>, gap: Gap) -> Vec<Filler<'_>> {
    let lines = sibling
        .tree()
        .siblings_before(gap)
        .map(|line| sibling.at(line));
    let mut fillers: Vec<_> = lines
        .take_while(|line| line.kind().is_filler())
        .map(Filler)
        .collect();
    fillers.reverse();
    fillers
}

fn fillers_above(entry: Entry<'_>) -> Vec<Filler<'_>> {
    fillers_before(entry, entry.tree().gap_before(entry.node))
}

fn fillers_at_end(header: Entry<'_>) -> Vec<Filler<'_>> {
    fillers_before(header, header.tree().gap_at_end(header.node))
}

/// The comments and blank lines after the last line under `header`.
pub(super) fn closing_lines(header: Entry<'_>) -> impl Iterator<Item = Entry<'_>> {
    fillers_at_end(header).into_iter().map(|filler| filler.0)
}

/// The comments and blank lines directly above `entry`.
pub(super) fn lines_above(entry: Entry<'_>) -> impl Iterator<Item = Entry<'_>> {
    fillers_above(entry).into_iter().map(|filler| filler.0)
}

/// What follows the code of the merged line: white space, and the comments of both sides.
pub(super) fn merged_tail<'v>(entries: Entries<'v>) -> Cow<'v, str> {
    let tails = entries.map_present(|entry| entry.tree().tail(entry.node));
    let (Some(ours), Some(theirs)) = (tails.ours, tails.theirs) else {
        return tails.either().unwrap_or("").into();
    };
    let tails = tails.map(|tail| tail.unwrap_or(""));
    match tails.winner().or_else(|| tails.map(trim).winner()) {
        Some(side) => tails[side].into(),
        None if trim(theirs).is_empty() => ours.into(),
        None if trim(ours).is_empty() => theirs.into(),
        None => format!("{ours} {}", trim(theirs)).into(),
    }
}

impl<'v> Walk<'v> {
    /// Writes what stands above a line that stays. Returns the comments that a side has removed
    /// together with that line, for a conflict about it to show.
    pub(super) fn fillers_above(&mut self, entries: Entries<'v>, level: &mut Level<'v>) -> String {
        self.fillers(entries.map_present(fillers_above), level)
    }

    /// Writes what follows the last line of a level.
    pub(super) fn closing_fillers(&mut self, level: &mut Level<'v>) {
        self.fillers(level.headers.map_present(fillers_at_end), level);
    }

    fn fillers(&mut self, lists: Three<Option<Vec<Filler<'v>>>>, level: &mut Level<'v>) -> String {
        let mut removed = String::new();
        let base = lists.base.as_deref().unwrap_or(&[]);
        let lists = lists.as_ref().map(|list| list.as_deref().unwrap_or(base));
        if lists.ours.is_empty() && lists.theirs.is_empty() {
            return removed;
        }
        let mut merged = Vec::new();
        for chunk in diff3(lists) {
            match chunk {
                Chunk::Agreed(lines) => merged.extend(lines),
                Chunk::Collision { ours, theirs } => {
                    let known: HashSet<_> = ours.iter().collect();
                    merged.extend(ours);
                    merged.extend(theirs.iter().filter(|line| !known.contains(line)));
                }
            }
        }
        // A heading that is written elsewhere has taken its blank line along.
        let mut admitted: Vec<Entry<'v>> = Vec::new();
        for &Filler(line) in merged {
            if line.kind() == Kind::Blank || level.comments.admits_comment(&line.comment()) {
                admitted.push(line);
            } else {
                removed += &self.out.copy_of(line, level.indent);
                admitted.pop_if(|above| above.kind() == Kind::Blank);
            }
        }
        for line in admitted {
            let text = line.tree().line(line.node);
            self.out.comment(line, level.shifted(line), text);
        }
        removed
    }

    /// Writes the comments that a side has added above, behind or inside a line that goes.
    pub(super) fn rescue_comments(&mut self, entries: Entries<'v>, level: &mut Level<'v>) {
        self.rescue_comments_above(entries, level);
        self.rescue_inner_comments(entries, level.indent);
    }

    pub(super) fn rescue_comments_above(&mut self, entries: Entries<'v>, level: &mut Level<'v>) {
        for line in new_comments(entries.present().flat_map(lines_above)) {
            if level.comments.admits_comment(&line.comment()) {
                self.out.comment(line, level.indent, line.comment());
            }
        }
    }

    pub(super) fn rescue_inner_comments(&mut self, entries: Entries<'v>, indent: usize) {
        let inside = |entry: Entry<'v>| {
            entry
                .tree()
                .descendants(entry.node)
                .map(move |id| entry.at(id))
        };
        self.rescue(entries.present().flat_map(inside), indent);
    }

    /// Writes the new comments of `lines`, among which those of the base come first.
    pub(super) fn rescue(&mut self, lines: impl Iterator<Item = Entry<'v>>, indent: usize) {
        for line in new_comments(lines) {
            self.out.comment(line, indent, line.comment());
        }
    }
}

fn new_comments<'v>(lines: impl Iterator<Item = Entry<'v>>) -> impl Iterator<Item = Entry<'v>> {
    let mut known = HashSet::default();
    lines.filter(move |line| {
        !line.comment().is_empty()
            && known.insert(line.comment())
            && line.version.side != Side::Base
    })
}
