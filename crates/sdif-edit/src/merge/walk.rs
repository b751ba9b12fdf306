//! The walk through three documents that writes their merge.

use sdif_schema::Schema;

use super::aliases::Aliases;
use super::comments::lines_above;
use super::entry::{Entry, Version};
use super::level::{Entries, Level};
use super::order::arrange;
use super::output::Output;
use super::slots::{Slot, match_up};
use super::tally::Tally;
use super::three::{Side, Three};
use crate::names::Names;
use crate::tree::{Kind, NodeId};

pub(super) struct Walk<'v> {
    pub(super) out: Output,
    pub(super) schema: Option<&'v Schema>,
    pub(super) is_ai: bool,
    /// There are none if every version has the same.
    pub(super) aliases: Option<Aliases>,
    /// Whether a name could not be written under the merged aliases.
    pub(super) has_lost_a_name: bool,
    pub(super) triples: Tally<String>,
}

/// The merge of the versions, unless a name cannot be written in it. The base may be absent.
pub(super) fn merge_versions(
    versions: Three<Option<&Version>>,
    schema: Option<&Schema>,
) -> Option<Output> {
    let is_ai = versions.preferred_by(|version| version.is_ai)?.is_ai;
    let trees = versions.map_present(|version| &version.tree);
    let line_break = trees.preferred_by(|tree| tree.line_break)?.line_break;
    let byte_order_mark = trees.map(|tree| tree.map_or("", |tree| tree.text(NodeId::ROOT)));
    let lacks_final_break = trees.map(|tree| tree.is_some_and(|tree| tree.lacks_final_break));

    let mut triples = Tally::default();
    for root in versions.present().map(Version::root) {
        for line in root.tree().descendants(root.node) {
            if root.tree().kind(line) == Kind::Triple {
                triples.count(root.version.side, root.at(line).meaning());
            }
        }
    }
    let mut walk = Walk {
        out: Output {
            text: byte_order_mark.preferred().to_owned(),
            line_break,
            open_table: None,
            problems: Vec::new(),
            conflicts: 0,
        },
        schema,
        is_ai,
        aliases: Aliases::merged(versions, is_ai),
        has_lost_a_name: false,
        triples,
    };
    walk.members(Level::under(versions.map_present(Version::root), 0, true));

    let mut out = walk.out;
    if lacks_final_break.preferred() && out.conflicts == 0 {
        out.text
            .truncate(out.text.trim_end_matches(['\n', '\r']).len());
    }
    (!walk.has_lost_a_name).then_some(out)
}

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
        |ours, theirs| comes_first(level.children.theirs[theirs], level.children.ours[ours]),
    )
}

/// Whether `theirs` goes before `ours`, if their kinds or the order of triples say so.
fn comes_first(theirs: Entry<'_>, ours: Entry<'_>) -> Option<bool> {
    if ours.kind() == Kind::Triple {
        let place = |entry: Entry<'_>| {
            let starts_section = lines_above(entry).any(|line| line.kind() == Kind::Blank);
            (
                starts_section,
                entry.tree().triple(entry.node, &Names::default()),
            )
        };
        return Some(place(theirs) < place(ours));
    }
    let rank = |entry: Entry<'_>| match entry.kind() {
        Kind::Directive => 0,
        Kind::Field => 1,
        Kind::Relations => 3,
        Kind::Rules => 4,
        _ => 2,
    };
    (rank(theirs) != rank(ours)).then(|| rank(theirs) < rank(ours))
}

impl<'v> Walk<'v> {
    /// Writes what the document or an object holds.
    pub(super) fn members(&mut self, mut level: Level<'v>) {
        let mut rules = Tally::default();
        for header in level.headers.present() {
            let blocks = header
                .children()
                .filter(|child| child.kind() == Kind::Rules);
            for rule in blocks.flat_map(Entry::children) {
                rules.count(header.version.side, rule.meaning());
            }
        }
        let slots = arranged(&level);
        for group in slots.chunk_by(|a, b| a.is_tangled && b.is_tangled) {
            let entries = level.entries(&group[0]);
            match entries.either().map(Entry::kind) {
                _ if group[0].is_tangled => self.tangle(group, &level),
                Some(Kind::Relations | Kind::Rules) => {
                    self.set_block(entries, &mut level, &mut rules)
                }
                _ => self.statement(entries, &mut level),
            }
        }
        self.closing_fillers(&mut level);
    }

    /// Writes one conflict for all of `slots`, with each side as it stands.
    pub(super) fn tangle(&mut self, slots: &[Slot], level: &Level<'v>) {
        let [ours, theirs] = [Side::Ours, Side::Theirs].map(|side| {
            let mut text = String::new();
            for entry in slots.iter().filter_map(|slot| level.entries(slot)[side]) {
                for line in lines_above(entry) {
                    text += &self.out.copy_of(Some(line), level.shifted(line));
                }
                text += &self.out.copy_of(Some(entry), level.indent);
            }
            text
        });
        let path = level.headers.either().map(Entry::path).unwrap_or_default();
        self.out.conflict(&path, &ours, &theirs);
    }

    /// Writes a conflict between the whole of what each side has.
    pub(super) fn collide(&mut self, entries: Entries<'v>, indent: usize) {
        let ours = self.out.copy_of(entries.ours, indent);
        let theirs = self.out.copy_of(entries.theirs, indent);
        let path = entries.either().map(Entry::path).unwrap_or_default();
        self.out.conflict(&path, &ours, &theirs);
    }
}
