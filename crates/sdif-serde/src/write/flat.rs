//! Records that hold objects, as one table with dotted columns.
//!
//! The first record gives a tree of columns, and every other must have just those members, with an
//! object wherever it has one. Otherwise a row could not say which members its record lacked.
//!
//! ```text
//! [{"id":1,"price":{"amount":5,"currency":"EUR"}}]      t[id,price.amount,price.currency]:
//!                                                         1⇥5⇥EUR
//! ```

use std::borrow::Cow;

use foldhash::HashSet;
use sdif_lexer::spelling::is_number;
use sdif_parser::Limits;

use super::layout::{Columns, fits_on_a_line};
use crate::keys;
use crate::tape::{Item, Kind};

/// The columns that the members of one object fill.
pub(super) struct FlatColumns {
    members: Columns,
    fills: Vec<Fill>,
}

enum Fill {
    /// The column at this position.
    Cell(usize),
    Nested(FlatColumns),
}

/// The header of a table with dotted columns.
pub(super) struct FlatHeader<'t> {
    pub(super) columns: FlatColumns,
    pub(super) names: Vec<Cow<'t, str>>,
}

impl<'t> FlatHeader<'t> {
    /// The header for `first_row`, if it can head a table.
    pub(super) fn of(first_row: Item<'t>) -> Option<Self> {
        let mut names = Vec::new();
        let columns = FlatColumns::of(first_row, "", &mut names)?;
        // In `t[1.5]:`, the number would look like a count of rows.
        if let [only] = &mut names[..]
            && is_number(only)
        {
            *only = format!("{}{}", keys::escape(&only[..1], false), &only[1..]).into();
        }
        // To a reader, `a.b` and `a_x002E_b` are one name.
        let distinct: HashSet<_> = names.iter().map(|name| keys::unescape(name)).collect();
        (distinct.len() == names.len()).then_some(Self { columns, names })
    }

    /// Whether `array` is a table under such a header.
    pub(super) fn fits(array: Item<'t>) -> bool {
        let Some(header) = array.children().next().and_then(Self::of) else {
            return false;
        };
        let mut rows = array.children();
        rows.all(|row| {
            let mut are_cells = true;
            let mut check = |_, cell: Item<'t>| {
                are_cells &= cell.is_scalar() || fits_on_a_line(cell);
            };
            header.columns.for_each_cell(row, &mut check).is_some() && are_cells
        })
    }
}

impl FlatColumns {
    fn of(object: Item<'_>, prefix: &str, names: &mut Vec<Cow<'_, str>>) -> Option<Self> {
        /// Every column repeats the keys above it, so a long one would make the header huge.
        const LONGEST_PREFIX: usize = 256;
        let members = Columns::of(object).filter(|_| prefix.len() <= LONGEST_PREFIX)?;
        let mut fills = Vec::new();
        for member in object.children() {
            let name = format!("{prefix}{}", keys::escape_part(member.key()));
            fills.push(if member.kind() == Kind::Object {
                Fill::Nested(Self::of(member, &(name + "."), names)?)
            } else {
                names.push(name.into());
                Fill::Cell(names.len() - 1)
            });
        }
        (names.len() <= Limits::default().max_columns).then_some(Self { members, fills })
    }

    /// Calls `visit` with the position and the value of each cell, unless `object` has other members.
    pub(super) fn for_each_cell<'t>(
        &self,
        object: Item<'t>,
        visit: &mut impl FnMut(usize, Item<'t>),
    ) -> Option<()> {
        if object.kind() != Kind::Object {
            return None;
        }
        let mut count = 0;
        for member in object.children() {
            match &self.fills[self.members.position(member, count)?] {
                Fill::Cell(position) => visit(*position, member),
                Fill::Nested(inner) => inner.for_each_cell(member, visit)?,
            }
            count += 1;
        }
        (count == self.fills.len()).then_some(())
    }
}
