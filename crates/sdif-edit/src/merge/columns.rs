//! The columns of a merged table, and the cells of a row under them.

use std::borrow::Cow;

use sdif_parser::data::{Node, row_key};
use sdif_parser::{Value, ValueKind, syntax};

use super::level::LineVersions;
use super::order::arrange;
use super::rivals::{Likeness, tangle_replaced};
use super::slots::{Slot, match_up};
use super::three::{Side, Three};
use super::version::{Choice, VersionLine, choose, meaning_of};
use crate::spell;
use crate::tree::Column;

/// The cells of a row in each version. One that lacks the row has none.
pub(super) type Cells<'v> = Three<Vec<Value<'v>>>;

pub(super) struct Columns {
    /// As each version has them.
    pub(super) of: Three<Vec<Column>>,
    /// Every column that a side has, in the merged order.
    pub(super) all: Vec<Slot>,
    /// Those that no side has removed.
    pub(super) kept: Vec<Slot>,
    /// Whether each of the kept ones has a `$`.
    pub(super) holds_strings: Vec<bool>,
    /// Whether every version has the same, so that a row's line can be copied.
    pub(super) is_unchanged: bool,
}

/// A cell of the merged table.
#[derive(Clone)]
pub(super) enum Cell<'v> {
    Taken(Value<'v>),
    List(String),
    /// One side added the row, and the other the column.
    Missing,
    Collision {
        ours: Value<'v>,
        theirs: Value<'v>,
    },
}

impl Columns {
    pub(super) fn merged(tables: LineVersions<'_>) -> Self {
        let of = tables.map(|table| match table {
            Some(table) => table.tree().columns(table.node, &table.version.names),
            None => Vec::new(),
        });
        let lists: Three<Vec<&Column>> = of.as_ref().map(|columns| columns.iter().collect());
        let mut slots = match_up(&lists, |column| Some(&column.name), |_| String::new());
        tangle_replaced(&mut slots, |side, position| {
            let rows = tables[side].into_iter().flat_map(VersionLine::children);
            let cells = rows.filter_map(|row| row.tree().cells(row.node).nth(position));
            let meanings = cells.map(|cell| meaning_of(of[side][position].value(cell)));
            Some(Likeness::new("", meanings.collect()))
        });
        let all = arrange(slots, |_| true, |_| ());
        let kept: Vec<Slot> = all
            .iter()
            .copied()
            .filter(|slot| slot.at.is_kept())
            .collect();
        let mut holds_strings = Vec::new();
        for slot in &kept {
            let column = slot
                .items(&lists)
                .preferred_by(|column| column.holds_strings);
            holds_strings.push(column.is_some_and(|column| column.holds_strings));
        }
        let is_same =
            |a: &Column, b: &Column| a.name == b.name && a.holds_strings == b.holds_strings;
        let some = if of.ours.is_empty() {
            &of.theirs
        } else {
            &of.ours
        };
        let is_unchanged = tables.present().all(|table| {
            let columns = &of[table.version.side];
            columns.len() == some.len() && columns.iter().zip(some).all(|(a, b)| is_same(a, b))
        });
        Self {
            of,
            all,
            kept,
            holds_strings,
            is_unchanged,
        }
    }

    /// The row as the base has it, under the merged columns.
    pub(super) fn base_line(&self, cells: &Cells<'_>) -> String {
        let cell = |column| in_column(cells, column).base;
        let cells = self.kept.iter().map(cell);
        let cells = Vec::from_iter(cells.map(|it| it.map_or(Cell::Missing, Cell::Taken)));
        self.line(&cells, Side::Ours)
    }

    pub(super) fn cells_of<'v>(&self, row: VersionLine<'v>) -> Vec<Value<'v>> {
        let cells = row.tree().cells(row.node).zip(&self.of[row.version.side]);
        cells.map(|(cell, column)| column.value(cell)).collect()
    }

    pub(super) fn cells<'v>(&self, rows: LineVersions<'v>) -> Cells<'v> {
        rows.map(|row| row.map(|row| self.cells_of(row)).unwrap_or_default())
    }

    /// The merged cells of a row that stays.
    pub(super) fn merged_cells<'v>(&self, cells: &Cells<'v>) -> Vec<Cell<'v>> {
        let mut merged = Vec::new();
        for column in &self.kept {
            let values = in_column(cells, column);
            merged.push(match (values.ours, values.theirs) {
                (Some(ours), Some(theirs)) => match choose(values) {
                    Some(Choice::Side(Side::Theirs)) => Cell::Taken(theirs),
                    Some(Choice::Side(_)) => Cell::Taken(ours),
                    Some(Choice::List(list)) => Cell::List(list),
                    None => Cell::Collision { ours, theirs },
                },
                _ => values.either().map_or(Cell::Missing, Cell::Taken),
            });
        }
        merged
    }

    /// The cells of a row that collides as a whole.
    pub(super) fn opposed_cells<'v>(&self, cells: &Cells<'v>) -> Vec<Cell<'v>> {
        let mut opposed = Vec::new();
        for column in &self.kept {
            let values = in_column(cells, column);
            opposed.push(match (values.ours, values.theirs) {
                (Some(ours), Some(theirs)) => Cell::Collision { ours, theirs },
                _ => values.either().map_or(Cell::Missing, Cell::Taken),
            });
        }
        opposed
    }

    /// The line of a row. Where cells collide, it has those of `side`.
    pub(super) fn line(&self, cells: &[Cell<'_>], side: Side) -> String {
        let mut spelled: Vec<Cow<'_, str>> = Vec::new();
        for (cell, &holds_strings) in cells.iter().zip(&self.holds_strings) {
            let value = cell.value(side);
            let text = value.spelling();
            let is_read_alike = syntax::cell_value(text, holds_strings).kind() == value.kind();
            // Spaces at the start of a row would be indentation.
            let is_margin = spelled.is_empty() && text.starts_with(' ');
            spelled.push(if is_read_alike && !is_margin {
                text.into()
            } else {
                spell::string(text, true).into()
            });
        }
        // A row of nothing but white space would be a blank line.
        if spelled.iter().all(|cell| cell.trim_matches(' ').is_empty()) {
            spelled[0] = spell::string(&spelled[0], true).into();
        }
        spelled.join("\t")
    }
}

impl Cell<'_> {
    fn value(&self, side: Side) -> Value<'_> {
        match self {
            Self::Taken(value) => *value,
            Self::List(list) => syntax::value(list, 0),
            Self::Missing => syntax::value("null", 0),
            Self::Collision { theirs, .. } if side == Side::Theirs => *theirs,
            Self::Collision { ours, .. } => *ours,
        }
    }

    /// Whether it may stand in a column with a `$`.
    pub(super) fn is_string(&self) -> bool {
        [Side::Ours, Side::Theirs]
            .iter()
            .all(|&side| self.value(side).kind() == ValueKind::String)
    }
}

fn in_column<'v>(cells: &Cells<'v>, column: &Slot) -> Three<Option<Value<'v>>> {
    Three::from_fn(|side| cells[side].get(column.at[side]?).copied())
}

/// Whether a side has put something into `column` that the base does not have there.
pub(super) fn has_news(cells: &Cells<'_>, column: &Slot) -> bool {
    let values = in_column(cells, column);
    [values.ours, values.theirs]
        .into_iter()
        .flatten()
        .any(|value| match values.base {
            Some(base) => meaning_of(base) != meaning_of(value),
            // `null` or nothing is only what a new cell has to hold.
            None => row_key(Node::Value(value)).is_some(),
        })
}

/// Whether `side` has a value in a column that it added.
pub(super) fn fills_a_new_column(cells: &Cells<'_>, columns: &Columns, side: Side) -> bool {
    let mut added = columns.all.iter().filter(|column| column.at.base.is_none());
    added.any(|column| {
        in_column(cells, column)[side]
            .and_then(|cell| row_key(Node::Value(cell)))
            .is_some()
    })
}
