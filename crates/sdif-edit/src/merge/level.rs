//! The lines under one header, in all three versions.

use super::entry::Entry;
use super::slots::Slot;
use super::tally::Tally;
use super::three::{SIDES, Three};
use crate::tree::Kind;

/// The versions of one line.
pub(super) type Entries<'v> = Three<Option<Entry<'v>>>;

pub(super) struct Level<'v> {
    pub(super) headers: Entries<'v>,
    pub(super) children: Three<Vec<Entry<'v>>>,
    /// The merged indentation of the header, and of its children.
    pub(super) header_indent: usize,
    pub(super) indent: usize,
    pub(super) comments: Tally<&'v str>,
}

impl<'v> Level<'v> {
    /// `is_flush` tells whether the children may stand level with their header.
    pub(super) fn under(headers: Entries<'v>, header_indent: usize, is_flush: bool) -> Self {
        const USUAL_STEP: usize = 2;
        let children: Three<Vec<_>> =
            headers.map(|header| header.into_iter().flat_map(Entry::children).collect());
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

    pub(super) fn entries(&self, slot: &Slot) -> Entries<'v> {
        slot.items(&self.children)
    }

    /// The indentation of `line`, which keeps its distance from that of its siblings.
    pub(super) fn shifted(&self, line: Entry<'_>) -> usize {
        let side = line.version.side;
        let (old, new) = match (self.children[side].first(), self.headers[side]) {
            (Some(first), _) => (first.indent(), self.indent),
            (None, header) => (header.map_or(0, Entry::indent), self.header_indent),
        };
        (line.indent() + new).saturating_sub(old)
    }
}
