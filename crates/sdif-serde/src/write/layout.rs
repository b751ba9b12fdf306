//! Which SDIF construct holds a value. Each is chosen only where it reads back the same.

use std::cell::OnceCell;

use foldhash::HashMap;
use sdif_lexer::quote;
use sdif_lexer::token::{RuleToken, comment_start, tokens};
use sdif_parser::{Limits, rule};

use super::flat::FlatHeader;
use crate::tape::{Item, KeyId, Kind};

/// Which spellings the writer may choose from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    /// Only what every SDIF parser reads alike.
    Portable,
    /// Also nested inline lists, lists in cells, `$` columns, and keys in any script.
    Compact,
    /// Also dotted columns, for records that hold objects.
    Flat,
}

#[derive(Clone, Copy)]
pub(super) enum Layout {
    Field,
    Narrative,
    List,
    Table,
    Relations,
    Rules,
    Object,
    /// `__item` blocks.
    Items,
}

impl Style {
    /// Dotted columns bring the rest of the compact form with them.
    pub(crate) fn new(is_compact: bool, is_flat: bool) -> Self {
        match (is_compact, is_flat) {
            (_, true) => Self::Flat,
            (true, false) => Self::Compact,
            (false, false) => Self::Portable,
        }
    }

    /// The layout of an object's `member`, inside `depth` objects. Its key can make it a block.
    #[inline(always)]
    pub(super) fn layout_of_member(self, member: Item<'_>, depth: usize) -> Layout {
        if member.kind() == Kind::Array && member.children().next().is_some() {
            let is_triple = |item| Terms::of(item).is_some();
            match member.key() {
                "rel" if depth == 0 && member.children().all(is_triple) => {
                    return Layout::Relations;
                }
                "rules" if member.children().all(is_rule) => return Layout::Rules,
                _ => {}
            }
        }
        self.layout_of_value(member, depth)
    }

    /// The layout of `item` under an ordinary key, inside `depth` objects.
    #[inline(always)]
    pub(super) fn layout_of_value(self, item: Item<'_>, depth: usize) -> Layout {
        match item.kind() {
            Kind::Object => Layout::Object,
            Kind::Array if self.is_list(item) => Layout::List,
            Kind::Array if self.is_table(item) => Layout::Table,
            Kind::Array => Layout::Items,
            Kind::String if depth == 0 && is_narrative(item.text()) => Layout::Narrative,
            _ => Layout::Field,
        }
    }

    fn is_list(self, array: Item<'_>) -> bool {
        array.children().all(Item::is_scalar) || (self != Self::Portable && fits_on_a_line(array))
    }

    /// Whether every item is an object with the same keys, and only values that a cell can hold.
    fn is_table(self, array: Item<'_>) -> bool {
        if self == Self::Flat {
            return FlatHeader::fits(array);
        }
        let Some(columns) = array.children().next().and_then(Columns::of) else {
            return false;
        };
        for row in array.children() {
            if row.kind() != Kind::Object {
                return false;
            }
            let mut cell_count = 0;
            for cell in row.children() {
                let is_cell = cell.is_scalar() || (self != Self::Portable && fits_on_a_line(cell));
                if !is_cell || columns.position(cell, cell_count).is_none() {
                    return false;
                }
                cell_count += 1;
            }
            if cell_count != columns.keys.len() {
                return false;
            }
        }
        true
    }
}

/// Whether `item` is an array that holds no object, and is within the default limits as one list.
pub(super) fn fits_on_a_line(item: Item<'_>) -> bool {
    /// The length of the list, escapes aside.
    fn len(item: Item<'_>, levels_left: usize) -> Option<usize> {
        match item.kind() {
            Kind::Object => None,
            Kind::Array => {
                let levels_left = levels_left.checked_sub(1)?;
                let mut total = "[],".len();
                for child in item.children() {
                    total += len(child, levels_left)?;
                }
                Some(total)
            }
            _ => Some(item.text().len() + "\"\",".len()),
        }
    }
    let limits = Limits::default();
    // Half of the limit is left for escapes.
    len(item, limits.max_list_depth).is_some_and(|len| len <= limits.max_string / 2)
}

/// The keys of a table's first row.
pub(super) struct Columns {
    keys: Vec<KeyId>,
    /// Built once some row has its keys in another order.
    positions: OnceCell<HashMap<KeyId, usize>>,
}

impl Columns {
    /// The columns, if `first_row` is an object that can head a table.
    pub(super) fn of(first_row: Item<'_>) -> Option<Self> {
        if first_row.kind() != Kind::Object {
            return None;
        }
        let keys: Vec<_> = first_row.children().map(Item::key_id).collect();
        let fits = (1..=Limits::default().max_columns).contains(&keys.len());
        fits.then(|| Self {
            keys,
            positions: OnceCell::new(),
        })
    }

    /// The column of `cell`, which is at `index` in its own row.
    #[inline]
    pub(super) fn position(&self, cell: Item<'_>, index: usize) -> Option<usize> {
        if self.keys.get(index) == Some(&cell.key_id()) {
            Some(index)
        } else {
            self.look_up(cell.key_id())
        }
    }

    fn look_up(&self, key: KeyId) -> Option<usize> {
        let all = || self.keys.iter().copied().zip(0..).collect();
        self.positions.get_or_init(all).get(&key).copied()
    }
}

/// The members of an object that is a triple.
pub(super) struct Terms<'t> {
    pub(super) subject: Item<'t>,
    pub(super) predicate: Item<'t>,
    pub(super) object: Item<'t>,
}

impl<'t> Terms<'t> {
    /// The terms of `item`, if it is a triple and nothing more.
    pub(super) fn of(item: Item<'t>) -> Option<Self> {
        let terms = Self {
            subject: item.get("subject")?,
            predicate: item.get("predicate")?,
            object: item.get("object")?,
        };
        let is_name = |term: Item<'_>| matches!(term.kind(), Kind::String | Kind::Term);
        let is_triple = is_name(terms.subject)
            && is_name(terms.predicate)
            && terms.object.is_scalar()
            && item.children().count() == 3;
        is_triple.then_some(terms)
    }
}

/// Whether `item` is a string that a `rules:` block would give back unchanged.
fn is_rule(item: Item<'_>) -> bool {
    let Some(text) = item.as_str() else {
        return false;
    };
    let is_one_whole_line = text.starts_with('(')
        && text.ends_with(')')
        && !text.contains(['\n', '\r'])
        && comment_start(text).is_none();
    if !is_one_whole_line || rule::parse(text, Limits::default().max_list_depth).is_err() {
        return false;
    }
    for (token, spelling) in tokens::<RuleToken>(text) {
        if token == RuleToken::Quoted && !quote::is_quoted(spelling) {
            return false;
        }
    }
    true
}

/// Whether `text` has several lines, and a narrative would give it back unchanged.
fn is_narrative(text: &str) -> bool {
    text.contains('\n')
        && !text.contains(|c: char| c.is_control() && !matches!(c, '\n' | '\t'))
        && text.split('\n').all(|line| line.trim() != "\"\"\"")
}
