//! The lines under one header in all three versions: matched, ordered and counted.
//!
//! Lines are matched inside their own block. Without a count over the whole document, a triple that
//! each side put into another block would be written twice, and one that was moved would outlive its
//! removal. A [`Tally`] keeps that count, for triples, rules and comments.

use std::hash::Hash;

use foldhash::HashMap;
use sdif_emit::Triple;
use sdif_parser::data::Aliases;

use super::order::arrange;
use super::slots::{Slot, match_up};
use super::three::{SIDES, Side, Three};
use super::version::{Version, VersionLine, lines_above};
use crate::tree::{CellSource, Kind};

/// The versions of one line.
pub(super) type LineVersions<'v> = Three<Option<VersionLine<'v>>>;

pub(super) struct Level<'v> {
    pub(super) headers: LineVersions<'v>,
    pub(super) children: Three<Vec<VersionLine<'v>>>,
    /// The merged indentation of the header, and of its children.
    pub(super) header_indent: usize,
    pub(super) indent: usize,
    pub(super) comments: Tally<&'v str>,
}

impl<'v> Level<'v> {
    /// `is_flush` tells whether the children may stand level with their header.
    pub(super) fn under(headers: LineVersions<'v>, header_indent: usize, is_flush: bool) -> Self {
        const USUAL_STEP: usize = 2;
        let children: Three<Vec<_>> =
            headers.map(|header| header.into_iter().flat_map(VersionLine::children).collect());
        let steps = Three::from_fn(|side| {
            let header = headers[side]?;
            Some(children[side].first()?.indent() - header.indent())
        });
        let step = steps
            .preferred_by(|step| step)
            .filter(|&step| step > 0 || is_flush);
        let mut comments = Tally::default();
        for side in SIDES {
            let Some(header) = headers[side] else {
                continue;
            };
            for line in header.tree().children(header.node) {
                if header.tree().kind(line) == Kind::Comment {
                    comments.count(side, header.at(line).comment());
                }
            }
        }
        Self {
            headers,
            children,
            header_indent,
            indent: header_indent + step.unwrap_or(USUAL_STEP),
            comments,
        }
    }

    pub(super) fn entries(&self, slot: &Slot) -> LineVersions<'v> {
        slot.items(&self.children)
    }

    /// The indentation of `line`, which keeps its distance from that of its siblings.
    pub(super) fn shifted(&self, line: VersionLine<'_>) -> usize {
        let side = line.version.side;
        let (old, new) = match (self.children[side].first(), self.headers[side]) {
            (Some(first), _) => (first.indent(), self.indent),
            (None, header) => (header.map_or(0, VersionLine::indent), self.header_indent),
        };
        (line.indent() + new).saturating_sub(old)
    }
}

/// The children of anything but a table, matched. Blocks have their key where `key` says.
pub(super) fn matched(level: &Level<'_>, key: &[CellSource]) -> Vec<Slot> {
    let mut slots = match_up(&level.children, |line| line.key(key), VersionLine::meaning);
    for slot in &mut slots {
        // Triples and rules are sets, in which no two members collide.
        slot.is_tangled &= level
            .entries(slot)
            .present()
            .all(|it| it.kind().is_statement());
    }
    slots
}

/// Those children in their merged order.
pub(super) fn arranged(level: &Level<'_>, slots: Vec<Slot>) -> Vec<Slot> {
    arrange(
        slots,
        |slot| level.entries(slot).present().any(VersionLine::has_place),
        |slot| level.entries(slot).either().map(Rank::of),
    )
}

/// Whether each side has removed the items of a list that the other left.
pub(super) fn is_emptied_list(level: &Level<'_>, slots: &[Slot]) -> bool {
    let mut has_items = false;
    for slot in slots {
        let entries = level.entries(slot);
        match entries.either() {
            Some(entry) if entry.kind() == Kind::Directive => {}
            Some(entry) if entry.is_item() && !slot.is_tangled && is_removed(entries) => {
                has_items = true
            }
            _ => return false,
        }
    }
    has_items
        && [Side::Ours, Side::Theirs]
            .iter()
            .all(|&side| level.children[side].iter().any(|it| it.is_item()))
}

/// Whether one side has removed it, and the other has not changed its meaning.
pub(super) fn is_removed(entries: LineVersions<'_>) -> bool {
    !entries.is_kept() && entries.map_present(VersionLine::meaning).winner().is_some()
}

/// Where a new line goes among the other side's. The variants are in the usual order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Directive,
    Field,
    Block,
    Relations,
    Rules,
    Triple {
        starts_section: bool,
        triple: Triple,
    },
}

impl Rank {
    fn of(entry: VersionLine<'_>) -> Self {
        match entry.kind() {
            Kind::Directive => Self::Directive,
            Kind::Field => Self::Field,
            Kind::Relations => Self::Relations,
            Kind::Rules => Self::Rules,
            Kind::Triple => Self::Triple {
                starts_section: lines_above(entry).any(|line| line.kind() == Kind::Blank),
                triple: entry.tree().triple(entry.node, &Aliases::default()),
            },
            _ => Self::Block,
        }
    }
}

#[derive(Default)]
struct Count {
    lines: Three<usize>,
    written: usize,
}

pub(super) struct Tally<K>(HashMap<K, Count>);

impl<K> Default for Tally<K> {
    fn default() -> Self {
        Self(HashMap::default())
    }
}

impl<K: Hash + Eq> Tally<K> {
    pub(super) fn count(&mut self, side: Side, text: K) {
        self.0.entry(text).or_default().lines[side] += 1;
    }

    /// Whether a member of a set stays, and no version has it twice.
    pub(super) fn stays_single(&self, text: &K) -> bool {
        self.0.get(text).is_some_and(|Count { lines, .. }| {
            lines.base.max(lines.ours).max(lines.theirs) == 1 && lines.preferred() == 1
        })
    }

    /// Each text, with the versions that have it.
    pub(super) fn iter(&self) -> impl Iterator<Item = (&K, Three<bool>)> {
        let counts = self.0.iter();
        counts.map(|(text, count)| (text, count.lines.map(|lines| lines > 0)))
    }

    pub(super) fn is_written(&self, text: &K) -> bool {
        self.0.get(text).is_some_and(|count| count.written > 0)
    }

    /// Whether to write a line of a member of a set. `is_kept` is what its own block says.
    pub(super) fn admits_member(&mut self, text: &K, is_kept: bool) -> bool {
        let Some(Count { lines, written }) = self.0.get_mut(text) else {
            return is_kept;
        };
        let most = if !lines.map(|count| count > 0).preferred() {
            0
        } else if lines.base == 0 {
            lines.ours.max(lines.theirs)
        } else {
            (lines.ours + lines.theirs)
                .saturating_sub(lines.base)
                .max(1)
        };
        // Each side may have removed another copy, and one must stay.
        let may_be_last = *written == 0 && lines.base > lines.ours.max(lines.theirs);
        let is_admitted = *written < most && (is_kept || may_be_last);
        *written += usize::from(is_admitted);
        is_admitted
    }

    /// Whether to write a comment. Each side may have put a new line between it and its old one.
    pub(super) fn admits_comment(&mut self, text: &K) -> bool {
        let Some(Count { lines, written }) = self.0.get_mut(text) else {
            return true;
        };
        let with_both_changes = (lines.ours + lines.theirs).saturating_sub(lines.base);
        *written += 1;
        *written <= with_both_changes.max(lines.ours.min(lines.theirs))
    }
}

#[derive(Default)]
pub(super) struct Triples<'v> {
    pub(super) tally: Tally<String>,
    /// The lines of each triple that stays, has a comment, and is on one line in every version.
    commented: HashMap<String, LineVersions<'v>>,
    /// The triples that are in conflict. Rivals have the same number.
    pub(super) disputed: HashMap<String, usize>,
}

impl<'v> Triples<'v> {
    pub(super) fn of(versions: Three<Option<&'v Version>>) -> Self {
        let lines = || {
            let roots = versions.present().map(Version::root);
            let all = roots.flat_map(|root| {
                root.tree()
                    .descendants(root.node)
                    .map(move |id| root.at(id))
            });
            all.filter(|line| line.kind() == Kind::Triple)
        };
        let mut triples = Self::default();
        for line in lines() {
            triples.tally.count(line.version.side, line.meaning());
            let above = line.tree().previous(line.node);
            if !line.comment().is_empty() || line.tree().is(above, Kind::Comment) {
                triples.commented.entry(line.meaning()).or_default();
            }
        }
        triples
            .commented
            .retain(|triple, _| triples.tally.stays_single(triple));
        if !triples.commented.is_empty() {
            for line in lines() {
                if let Some(entries) = triples.commented.get_mut(&line.meaning()) {
                    entries[line.version.side] = Some(line);
                }
            }
        }
        triples
    }

    /// The lines of `triple` in every version, if their comments go wherever it is written.
    pub(super) fn commented_lines(&self, triple: &str) -> Option<LineVersions<'v>> {
        self.commented.get(triple).copied()
    }

    /// The lines of the commented triples that were only copied into a conflict.
    pub(super) fn unwritten(&self) -> Vec<LineVersions<'v>> {
        let mut found: Vec<_> = self.commented.iter().collect();
        found.retain(|(triple, _)| !self.tally.is_written(triple));
        found.sort_unstable_by_key(|(triple, _)| *triple);
        found.into_iter().map(|(_, entries)| *entries).collect()
    }
}
