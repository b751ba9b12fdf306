//! Matching and ordering the lines under any header but a table's.

use sdif_emit::Triple;

use super::comments::lines_above;
use super::entry::Entry;
use super::level::{Entries, Level};
use super::order::arrange;
use super::slots::{Slot, match_up};
use super::three::Side;
use crate::names::Names;
use crate::tree::Kind;

/// The children of anything but a table, matched and in their merged order.
pub(super) fn arranged(level: &Level<'_>) -> Vec<Slot> {
    let mut slots = match_up(&level.children, Entry::key, Entry::meaning);
    for slot in &mut slots {
        // Triples and rules are sets, in which no two members collide.
        slot.is_tangled &= level
            .entries(slot)
            .present()
            .all(|it| it.kind().is_statement());
    }
    arrange(
        slots,
        |slot| level.entries(slot).present().any(Entry::has_place),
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
pub(super) fn is_removed(entries: Entries<'_>) -> bool {
    !entries.is_kept() && entries.map_present(Entry::meaning).winner().is_some()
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
    fn of(entry: Entry<'_>) -> Self {
        match entry.kind() {
            Kind::Directive => Self::Directive,
            Kind::Field => Self::Field,
            Kind::Relations => Self::Relations,
            Kind::Rules => Self::Rules,
            Kind::Triple => Self::Triple {
                starts_section: lines_above(entry).any(|line| line.kind() == Kind::Blank),
                triple: entry.tree().triple(entry.node, &Names::default()),
            },
            _ => Self::Block,
        }
    }
}
