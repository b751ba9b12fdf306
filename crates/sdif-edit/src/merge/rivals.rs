//! Changes that each look like an addition, and yet cannot both stand.
//!
//! Matched by key, a rename is a removal and an addition, so two renames of one thing would leave
//! both new names. The slots of such rivals are joined and marked as tangled, which makes a conflict.
//!
//! ```text
//! base      ours       theirs
//! color red colour red hue red       replaced in two ways
//! a p red   a p blue   -             replaced, and removed
//! -         C⇥1        C⇥2           twins: new rows with one first cell
//! ```

use std::borrow::Cow;

use foldhash::{HashMap, HashSet};
use sdif_lexer::token::words;
use sdif_parser::data::{DEFAULT_KEY, Name};
use sdif_parser::syntax;
use sdif_schema::{Schema, SchemaPart, declaration};

use super::level::{Level, LineVersions, Tally};
use super::slots::Slot;
use super::three::{SIDES, Side, Three};
use super::version::VersionLine;
use crate::tree::{CellSource, Kind, NodeId};

/// Where a merge stops although the changes look independent.
#[derive(Debug, Default)]
pub(super) struct Caution {
    /// Whether the schema is not at hand, so that any column may be a key, and any link the only one.
    pub(super) lacks_schema: bool,
    /// The top-level statements that break the schema if they get the changes of both sides.
    pub(super) broken: HashSet<String>,
}

impl Caution {
    pub(super) fn rules_out(&self, entries: LineVersions<'_>) -> bool {
        let is_broken = |entry: VersionLine<'_>| {
            entry.tree().parent(entry.node) == NodeId::ROOT
                && self.broken.contains(&*Name::new(entry.name()).decoded())
        };
        !self.broken.is_empty()
            && entries.either().is_some_and(is_broken)
            && entries.map_present(VersionLine::meaning).winner().is_none()
    }
}

/// Makes one conflict of the slots at `group`. Those that are emptied stay, and are in no order.
fn tangle(slots: &mut [Slot], group: &[usize]) {
    let mut lone: Three<Vec<usize>> = Three::default();
    for &id in group {
        slots[id].is_tangled = true;
        if slots[id].at.present().count() == 1 {
            let at = std::mem::take(&mut slots[id].at);
            for side in SIDES {
                lone[side].extend(at[side]);
            }
        }
    }
    let mut lone = lone.map(Vec::into_iter);
    for &id in group {
        if slots[id].at.present().next().is_none() {
            slots[id].at = Three::from_fn(|side| lone[side].next());
        }
    }
}

/// What an item says beside its name.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Likeness {
    /// Only an item of the same family can replace it.
    family: String,
    /// Sorted.
    parts: Vec<String>,
}

impl Likeness {
    pub(super) fn new(family: impl Into<String>, mut parts: Vec<String>) -> Self {
        parts.sort_unstable();
        let family = family.into();
        Self { family, parts }
    }

    /// Whether at least half of their parts are the same.
    fn resembles(&self, other: &Self) -> bool {
        let is_shared = |part: &&String| other.parts.binary_search(part).is_ok();
        2 * self.parts.iter().filter(is_shared).count() >= self.parts.len().max(other.parts.len())
    }
}

/// Tangles each item that neither side has kept with what they put in its stead, unless that is one
/// thing. `likeness` describes the item at an index of a version, if it can be replaced at all.
///
/// A new item replaces an old one if it says the same, or if it stands in its place.
pub(super) fn tangle_replaced(
    slots: &mut [Slot],
    likeness: impl Fn(Side, usize) -> Option<Likeness>,
) {
    /// So many of the new items in one place are looked at, which bounds the work.
    const MOST_TRIED: usize = 16;
    let is_gone = |slot: &Slot| !slot.is_tangled && slot.at.either().is_none();
    let is_new = |slot: &Slot| slot.at.base.is_none() && !slot.is_tangled;
    if !slots.iter().any(is_gone) || !slots.iter().any(is_new) {
        return;
    }
    let orders = Three::from_fn(|side| in_order(slots, side));

    let news = Three::from_fn(|side| {
        let new = orders[side].iter().filter(|(id, _)| is_new(&slots[*id]));
        let described =
            |&(id, place): &(usize, _)| Some((id, place, likeness(side, slots[id].at[side]?)?));
        Vec::from_iter(new.filter_map(described))
    });
    let mut by_place: Three<HashMap<_, Vec<_>>> = Three::default();
    let mut by_likeness: Three<HashMap<_, Vec<_>>> = Three::default();
    for side in [Side::Ours, Side::Theirs] {
        for (id, place, new) in news[side].iter().rev() {
            let in_place = by_place[side].entry((*place, &*new.family));
            in_place.or_default().push((*id, new));
            by_likeness[side].entry(new).or_default().push(*id);
        }
    }

    let mut taken = HashSet::default();
    let mut groups = Vec::new();
    for (position, &(id, place)) in orders.base.iter().enumerate() {
        let Some(old) = is_gone(&slots[id]).then(|| likeness(Side::Base, position)) else {
            continue;
        };
        let Some(old) = old else { continue };
        let found = [Side::Ours, Side::Theirs].map(|side| {
            let is_free = |id: &usize| !taken.contains(&(*id, side));
            let near = || {
                let all = by_place[side].get(&(place, &*old.family));
                let all = all.into_iter().flatten().rev();
                all.take(MOST_TRIED).filter(|(id, _)| is_free(id))
            };
            let same = by_likeness[side]
                .get(&old)
                .filter(|_| !old.parts.is_empty());
            let mut same = same.into_iter().flatten().rev().take(MOST_TRIED).copied();
            let found = (near().find(|(_, new)| **new == old).map(|it| it.0))
                .or_else(|| same.find(is_free))
                .or_else(|| Some(near().find(|(_, new)| new.resembles(&old))?.0))
                .or_else(|| Some(near().next()?.0));
            taken.extend(found.map(|id| (id, side)));
            found
        });
        if found[0] != found[1] {
            groups.push(Vec::from_iter(found.into_iter().flatten().chain([id])));
        }
    }
    for group in groups {
        tangle(slots, &group);
    }
}

/// The slots of `side` in its order, each with the nearest before it that all three versions have.
fn in_order(slots: &[Slot], side: Side) -> Vec<(usize, Option<usize>)> {
    let mut ids = Vec::from_iter((0..slots.len()).filter(|&id| slots[id].at[side].is_some()));
    ids.sort_unstable_by_key(|&id| slots[id].at[side]);
    let mut anchor = None;
    let placed = |id: usize| {
        if slots[id].at.present().count() == 3 {
            anchor = Some(id);
        }
        (id, anchor)
    };
    ids.into_iter().map(placed).collect()
}

/// [`tangle_replaced`] for statements, directives, rules, and blocks that have their key in `key`.
pub(super) fn tangle_replaced_lines(slots: &mut [Slot], level: &Level<'_>, key: &[CellSource]) {
    tangle_replaced(slots, |side, index| {
        let line = level.children[side][index];
        let is_key = |member: &VersionLine<'_>| {
            let name = Name::new(member.name()).decoded();
            line.is_item() && key.contains(&CellSource::Member(name.into_owned()))
        };
        let parts = match line.kind() {
            Kind::Relations | Kind::Rules => return None,
            Kind::Directive if line.is_alias_line() => return None,
            Kind::Directive => return Some(Likeness::new(words(line.code()).next()?, Vec::new())),
            Kind::Rule => {
                let words = line.code().split(['(', ')', ',', ' ']);
                words.filter(|it| !it.is_empty()).map(Into::into).collect()
            }
            Kind::Object => {
                let members = line.children().filter(|member| !is_key(member));
                Vec::from_iter(members.map(|it| format!("{} {}", it.name(), it.meaning())))
            }
            Kind::Table => line.children().map(VersionLine::meaning).collect(),
            _ => vec![line.meaning()],
        };
        Some(Likeness::new(format!("{:?}", line.kind()), parts))
    });
}

/// Tangles two rows to which the sides gave one value, in a column that may well be a key: it has
/// no repeats in any version, and it is the first or is `id`.
pub(super) fn tangle_twins(
    slots: &mut [Slot],
    level: &Level<'_>,
    has_key: bool,
    caution: &Caution,
) {
    let (Some(table), Some(_)) = (level.headers.ours, level.headers.theirs) else {
        return;
    };
    if has_key && !caution.lacks_schema {
        return;
    }
    let is_row = |line: &VersionLine<'_>| line.kind() == Kind::Row || line.is_item();
    let mut columns: Vec<Cow<'_, str>> = if table.kind() == Kind::Table {
        let columns = table.tree().columns(table.node, &table.version.names);
        columns.into_iter().map(|it| it.name.into()).collect()
    } else {
        let Some(first) = level.children.ours.iter().copied().find(is_row) else {
            return;
        };
        let fields = first.children().filter(|it| it.kind() == Kind::Field);
        fields.map(|it| Name::new(it.name()).decoded()).collect()
    };
    if !caution.lacks_schema {
        columns.truncate(1);
        columns.push(DEFAULT_KEY.decoded());
    }
    for column in columns {
        let values = Three::from_fn(|side| {
            let source = level.headers[side].and_then(|table| {
                (table.tree()).cell_source(table.node, &column, &table.version.names)
            });
            let value = |row: &VersionLine<'_>| {
                let value = row.row_key(source.as_slice()).filter(|_| is_row(row));
                value.map(Cow::into_owned)
            };
            Vec::from_iter(level.children[side].iter().map(value))
        });
        let value = |slot: &Slot, side: Side| values[side][slot.at[side]?].as_deref();
        let new = |slot: &Slot, side| {
            value(slot, side).filter(|&it| !slot.is_tangled && Some(it) != value(slot, Side::Base))
        };
        let ids = || slots.iter().enumerate();
        let ours =
            HashMap::from_iter(ids().filter_map(|(id, it)| Some((new(it, Side::Ours)?, id))));
        let twin = |(id, slot)| Some([*ours.get(new(slot, Side::Theirs)?)?, id]);
        let twins = Vec::from_iter(
            ids()
                .filter_map(twin)
                .filter(|[ours, theirs]| ours != theirs),
        );
        let is_distinct = |side: Side| {
            let mut seen = HashSet::default();
            values[side].iter().flatten().all(|it| seen.insert(it))
        };
        if twins.is_empty() || !SIDES.into_iter().all(is_distinct) {
            continue;
        }
        for pair in twins {
            tangle(slots, &pair);
            // One row that both sides added, each in its own place, is added once.
            let joined = level
                .entries(&slots[pair[0]])
                .map_present(VersionLine::meaning);
            if joined.ours == joined.theirs && slots[pair[1]].at.present().next().is_none() {
                for id in pair {
                    slots[id].is_tangled = false;
                }
            }
        }
    }
}

/// Tangles the `disputed` triples of one block, each with its rivals.
pub(super) fn tangle_triples(
    slots: &mut [Slot],
    level: &Level<'_>,
    disputed: &HashMap<String, usize>,
) {
    if disputed.is_empty() {
        return;
    }
    let mut groups: HashMap<usize, Vec<usize>> = HashMap::default();
    for (id, slot) in slots.iter().enumerate() {
        let line = level.entries(slot).present().next();
        if let Some(&number) = line.and_then(|line| disputed.get(&line.meaning())) {
            groups.entry(number).or_default().push(id);
        }
    }
    for group in groups.into_values() {
        tangle(slots, &group);
    }
}

/// A triple, and the versions that have it.
type Found<'t> = (&'t String, Three<bool>);

/// The triples that are in conflict, wherever they stand. Rivals get the same number.
///
/// A new triple replaces a removed one if they have two terms in common.
pub(super) fn disputed_triples(
    tally: &Tally<String>,
    schema: Option<&Schema>,
    caution: &Caution,
) -> HashMap<String, usize> {
    let mut changed: Vec<Found<'_>> = tally.iter().collect();
    changed.retain(|(_, has)| !(has.base && has.ours && has.theirs));
    changed.sort_unstable_by_key(|(triple, _)| *triple);
    let mut added: HashMap<_, Vec<Found<'_>>> = HashMap::default();
    let gone = || changed.iter().filter(|(_, has)| !has.ours && !has.theirs);
    if gone().next().is_some() {
        for &found in changed.iter().filter(|(_, has)| !has.base) {
            for pattern in patterns(found.0) {
                added.entry(pattern).or_default().push(found);
            }
        }
    }
    // For each pattern: whether ours alone, theirs alone and both have added such a triple.
    let adders = HashMap::from_iter(added.iter().map(|(&pattern, found)| {
        let any = |sides| found.iter().any(|(_, has)| (has.ours, has.theirs) == sides);
        (
            pattern,
            [(true, false), (false, true), (true, true)].map(any),
        )
    }));

    let mut groups: Vec<Vec<&String>> = Vec::new();
    for (triple, _) in gone() {
        let patterns = patterns(triple);
        let adders = patterns.map(|pattern| adders.get(&pattern).copied().unwrap_or_default());
        let is_agreed = adders.iter().any(|&[.., both]| both);
        let mut group = Vec::new();
        for (pattern, [ours, theirs, both]) in patterns.into_iter().zip(adders) {
            if !both
                && if is_agreed {
                    ours && theirs
                } else {
                    ours || theirs
                }
            {
                group.extend(added.remove(&pattern).into_iter().flatten().map(|it| it.0));
            }
        }
        if !group.is_empty() {
            group.push(triple);
            groups.push(group);
        }
    }
    groups.extend(out_of_bounds(tally, &changed, schema, caution));

    let mut disputed = HashMap::default();
    for (number, group) in groups.into_iter().enumerate() {
        for triple in group {
            disputed.entry(triple.clone()).or_insert(number);
        }
    }
    disputed
}

/// The terms of `triple` with each in turn left out. The first has the subject and the predicate.
fn patterns(triple: &str) -> [[&str; 3]; 3] {
    let mut terms = words(triple);
    let [subject, predicate, object] = [(); 3].map(|()| terms.next().unwrap_or(""));
    [
        [subject, predicate, ""],
        [subject, "", object],
        ["", predicate, object],
    ]
}

/// The `changed` triples of each subject and predicate that would have too many or too few objects,
/// where neither side has.
fn out_of_bounds<'t>(
    tally: &Tally<String>,
    changed: &[Found<'t>],
    schema: Option<&Schema>,
    caution: &Caution,
) -> Vec<Vec<&'t String>> {
    let bounds = |predicate: &str| {
        let predicate = syntax::value(predicate, 0).text();
        let bounds = &declaration(schema?, SchemaPart::Relations, &predicate)?.bounds;
        let most = bounds.max_count().unwrap_or(usize::MAX);
        bounds
            .is_set()
            .then(|| bounds.min_count().unwrap_or(0)..=most)
    };
    let mut groups: HashMap<_, (Vec<&String>, [usize; 3])> = HashMap::default();
    for &(triple, has) in changed.iter().filter(|(_, has)| has.ours != has.theirs) {
        let [pattern, ..] = patterns(triple);
        if caution.lacks_schema && !has.base || bounds(pattern[1]).is_some() {
            groups.entry(pattern).or_default().0.push(triple);
        }
    }
    if groups.is_empty() {
        return Vec::new();
    }
    for (triple, has) in tally.iter() {
        if let Some((_, counts)) = groups.get_mut(&patterns(triple)[0]) {
            for (count, has) in counts
                .iter_mut()
                .zip([has.ours, has.theirs, has.preferred()])
            {
                *count += usize::from(has);
            }
        }
    }
    groups.retain(
        |pattern, &mut (_, [ours, theirs, merged])| match bounds(pattern[1]) {
            Some(allowed) => {
                allowed.contains(&ours) && allowed.contains(&theirs) && !allowed.contains(&merged)
            }
            None => merged > ours.max(theirs),
        },
    );
    groups.into_values().map(|(triples, _)| triples).collect()
}
