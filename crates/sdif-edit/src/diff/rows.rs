//! Which rows of two tables are versions of one another, and how a path names them.
//!
//! Rows that stand in step and are equal are passed over first (`unmatched`). The others are matched
//! by their key, or else by their cells.

use std::borrow::Cow;

use foldhash::HashMap;
use sdif_parser::Statement;
use sdif_parser::data::path::DataPath;
use sdif_parser::data::{Name, Node, Record, RecordColumn, Records};
use sdif_parser::syntax::{self, Run, Written};
use sdif_schema::Schema;

use super::unmatched::{Cursor, NumberedRow, Stretch, unmatched};
use crate::matching::{Pair, Sides, is_reordered, joined_key, pair_up, shared_key};

/// One document's table.
pub(super) struct Version<'d> {
    /// Rows are canonical as they stand in the source, and blocks in the outline.
    rows: Records<'d>,
    /// As the source has it, which is what a path is followed through.
    source: Records<'d>,
    columns: Vec<RecordColumn<'d>>,
}

impl<'d> Version<'d> {
    pub(super) fn new(outlined: Records<'d>, sources: &HashMap<usize, Records<'d>>) -> Self {
        let source = sources[&outlined.span().start];
        let rows = if let Records::Rows(_) = outlined {
            source
        } else {
            outlined
        };
        Self {
            rows,
            source,
            columns: source.columns(),
        }
    }

    /// The columns, in brackets.
    pub(super) fn header(&self) -> String {
        let names: Vec<_> = match self.rows {
            Records::Rows(table) => table.columns().map(|column| column.written()).collect(),
            _ => self
                .columns
                .iter()
                .map(|column| column.name.written())
                .collect(),
        };
        format!("[{}]", names.join(","))
    }

    /// The cells of `row`, with tabs between them. A member that is a block is left empty.
    pub(super) fn line(&self, row: Record<'d>) -> Cow<'d, str> {
        match row {
            Record::Row(row) => row.written().into(),
            Record::Block(_) => {
                let cells: HashMap<_, _> = row.cells().collect();
                let spelled = self
                    .columns
                    .iter()
                    .map(|column| match cells.get(&column.name) {
                        Some(Node::Value(value)) => value.spelling(),
                        _ => "",
                    });
                spelled.collect::<Vec<_>>().join("\t").into()
            }
        }
    }

    fn column(&self, name: Name<'_>) -> Option<RecordColumn<'d>> {
        self.columns
            .iter()
            .find(|column| column.name == name)
            .copied()
    }
}

/// A row that differs. One document may lack it.
pub(super) struct RowPair<'d> {
    pub(super) rows: Pair<Record<'d>>,
    /// What leads from the table to the row, in each document that has it.
    pub(super) steps: Sides<DataPath>,
}

pub(super) struct ChangedRows<'d> {
    pub(super) pairs: Vec<RowPair<'d>>,
    /// Whether the rows that both tables have stand in another order.
    pub(super) is_reordered: bool,
}

/// A row, and its index in canonical order.
type Numbered<'d> = (usize, Record<'d>);

/// What a row is matched by.
#[derive(PartialEq, Eq, Hash)]
enum Identity<'d> {
    Key(Cow<'d, str>),
    /// For a row with no key, its cells in the columns that both tables have.
    Cells(Vec<(usize, Cow<'d, str>)>),
}

pub(super) fn changed_rows<'d>(
    tables: &Pair<Version<'d>>,
    declared: Vec<Name<'_>>,
    order_from: Option<&Schema>,
    uses_fast_paths: bool,
) -> ChangedRows<'d> {
    let present = || tables.old.iter().chain(&tables.new);
    let key = shared_key(declared.clone(), |key| {
        present().all(|table| table.column(key).is_some())
    });
    let keys: Sides<Vec<_>> = tables.as_ref().map(|table| {
        let column = |&name| table.as_ref()?.column(name);
        key.iter().filter_map(column).collect()
    });
    let keys = keys.as_ref().map(Vec::as_slice);

    let (rows, mut indices) = rows_out_of_step(tables, order_from, uses_fast_paths);
    let matching = Matching::of(tables);
    let mut pairs = pair_up(Sides {
        old: matching.identities(&rows.old, keys.old).into_iter(),
        new: matching.identities(&rows.new, keys.new).into_iter(),
    });
    pair_nested_blocks(&mut pairs, &rows, keys);
    let pairs: Vec<_> = pairs.into_iter().map(|pair| pair.items(&rows)).collect();

    indices.extend(
        pairs
            .iter()
            .map(|pair| pair.map_present(|(index, _)| index)),
    );
    indices.sort_by_key(|pair| pair.old);

    let declared = declared.first().copied().filter(|_| declared.len() == 1);
    let new_rows = pairs.iter().filter_map(|pair| Some(pair.new?.1));
    let old_rows = pairs.iter().filter_map(|pair| Some(pair.old?.1));
    let mut steps = Sides {
        old: steps_to(old_rows.collect(), tables.old.as_ref(), keys.old, declared).into_iter(),
        new: steps_to(new_rows.collect(), tables.new.as_ref(), keys.new, declared).into_iter(),
    };
    let with_step = |pair: Pair<Numbered<'d>>| RowPair {
        rows: pair.map_present(|(_, row)| row),
        steps: Sides {
            old: pair.old.and_then(|_| steps.old.next()).unwrap_or_default(),
            new: pair.new.and_then(|_| steps.new.next()).unwrap_or_default(),
        },
    };
    ChangedRows {
        pairs: pairs.into_iter().map(with_step).collect(),
        is_reordered: is_reordered(&indices),
    }
}

fn key_of<'d>(row: Record<'d>, key: &[RecordColumn<'_>]) -> Option<Cow<'d, str>> {
    joined_key(key.iter().map(|&column| row.key(column)))
}

/// The rows that need matching, and the indices at which each series of equal rows starts.
fn rows_out_of_step<'d>(
    tables: &Pair<Version<'d>>,
    order_from: Option<&Schema>,
    uses_fast_paths: bool,
) -> (Sides<Vec<Numbered<'d>>>, Vec<Pair<usize>>) {
    let records = tables.as_ref().map(|table| Some(table.as_ref()?.rows));
    let stretches = records.map(|table| match table {
        Some(Records::Rows(table)) => match sdif_emit::sorted_rows(table, order_from) {
            Some(rows) => rows.map(Stretch::of_row).collect(),
            None => Stretch::all_of(table),
        },
        _ => Vec::new(),
    });
    let cursors = stretches.as_ref().map(|stretches| Cursor::new(stretches));
    let numbered = |table: Option<Records<'d>>, lines: Vec<NumberedRow<'d>>| match table {
        Some(Records::Rows(table)) => lines
            .iter()
            .map(|line| (line.index, Record::Row(syntax::row_at(table, line.cells))))
            .collect(),
        blocks => blocks
            .into_iter()
            .flat_map(Records::iter)
            .enumerate()
            .collect(),
    };

    // Under other columns, an equal line is not an equal row.
    let names = tables.as_ref().map(|table| {
        table
            .iter()
            .flat_map(|table| &table.columns)
            .map(|column| column.name)
            .collect::<Vec<_>>()
    });
    let (lines, equal_starts) = if names.old == names.new {
        let found = unmatched(cursors, uses_fast_paths);
        (found.rows, found.equal_starts)
    } else {
        (cursors.map(Iterator::collect), Vec::new())
    };
    let rows = Sides {
        old: numbered(records.old, lines.old),
        new: numbered(records.new, lines.new),
    };
    (rows, equal_starts)
}

/// What the rows with no key are told apart by.
struct Matching<'d> {
    /// A number for each column that counts.
    columns: HashMap<Name<'d>, usize>,
    /// Whether one table has a header and the other blocks, so that quotes say nothing.
    has_two_spellings: bool,
}

impl<'d> Matching<'d> {
    fn of(tables: &Pair<Version<'d>>) -> Self {
        let present = || tables.old.iter().chain(&tables.new);
        let mut uses: HashMap<Name<'d>, (usize, usize)> = HashMap::default();
        for column in present().flat_map(|table| &table.columns) {
            let next = uses.len();
            uses.entry(column.name).or_insert((next, 0)).1 += 1;
        }
        let shared = uses
            .into_iter()
            .filter(|&(_, (_, count))| count >= present().count());
        let headers = present()
            .filter(|table| matches!(table.rows, Records::Rows(_)))
            .count();
        Self {
            columns: shared.map(|(name, (number, _))| (name, number)).collect(),
            has_two_spellings: headers == 1 && present().count() == 2,
        }
    }

    fn identities(&self, rows: &[Numbered<'d>], key: &[RecordColumn<'d>]) -> Vec<Identity<'d>> {
        let identity = |&(_, row): &Numbered<'d>| match key_of(row, key) {
            Some(key) => Identity::Key(key),
            None => Identity::Cells(self.cells(row)),
        };
        rows.iter().map(identity).collect()
    }

    fn cells(&self, row: Record<'d>) -> Vec<(usize, Cow<'d, str>)> {
        let mut cells = Vec::new();
        for (name, cell) in row.cells() {
            let text = match cell {
                Node::Value(value) if self.has_two_spellings => value.text(),
                Node::Value(value) => value.spelling().into(),
                block => crate::item::as_document(block).into(),
            };
            if let Some(&number) = self.columns.get(&name)
                && !text.is_empty()
            {
                cells.push((number, text));
            }
        }
        cells.sort_unstable();
        cells
    }
}

/// Pairs, in order, the blocks that are left, have no key, and hold blocks themselves. Shown as one
/// row removed and one added, a small change deep inside such a block would be hard to find.
fn pair_nested_blocks(
    pairs: &mut Vec<Pair<usize>>,
    rows: &Sides<Vec<Numbered<'_>>>,
    keys: Sides<&[RecordColumn<'_>]>,
) {
    let is_nested = |row: Record<'_>, key: &[RecordColumn<'_>]| {
        key_of(row, key).is_none()
            && row
                .members()
                .any(|member| matches!(member, Statement::Object(_) | Statement::Table(_)))
    };
    let mut added = Vec::new();
    for (at, pair) in pairs.iter().enumerate().rev() {
        if let (None, Some(new)) = (pair.old, pair.new)
            && is_nested(rows.new[new].1, keys.new)
        {
            added.push(at);
        }
    }
    for at in 0..pairs.len() {
        if let (Some(old), None) = (pairs[at].old, pairs[at].new)
            && is_nested(rows.old[old].1, keys.old)
            && let Some(partner) = added.pop()
        {
            pairs[at].new = pairs[partner].new.take();
        }
    }
    pairs.retain(|pair| pair.old.is_some() || pair.new.is_some());
}

/// The step to each of `rows`: by its key if no other row of `table` has that, else by its position.
fn steps_to<'d>(
    rows: Vec<Record<'d>>,
    table: Option<&Version<'d>>,
    key: &[RecordColumn<'d>],
    declared: Option<Name<'_>>,
) -> Vec<DataPath> {
    let Some(table) = table.filter(|_| !rows.is_empty()) else {
        return Vec::new();
    };
    let key_of = |row: Record<'d>| key_of(row, key);
    let mut uses: HashMap<_, usize> = rows
        .iter()
        .filter_map(|&row| Some((key_of(row)?, 0)))
        .collect();
    let mut starts = Vec::new();
    if key.len() == 1 && uses.len() == rows.len() && stand_once(uses.keys(), table.rows) {
        uses.values_mut().for_each(|count| *count = 1);
    } else {
        for row in table.rows.iter() {
            starts.push(row.span().start as u32);
            if let Some(count) = key_of(row).and_then(|key| uses.get_mut(&key)) {
                *count += 1;
            }
        }
    }

    // `table[key]` must lead to the row whether or not its reader has the schema.
    let is_implied = |column: RecordColumn<'_>| {
        [None, declared].into_iter().all(|declared| {
            table
                .source
                .path_column(declared)
                .is_some_and(|implied| implied.name == column.name)
        })
    };
    let is_implied = matches!(key, &[only] if is_implied(only));
    let step = |row: Record<'d>| match key_of(row) {
        Some(text) if uses[&text] == 1 && key.iter().all(|&it| row.key(it).is_some()) => {
            match row.cell(key[0]) {
                Some(Node::Value(cell)) if is_implied => {
                    DataPath::new().keyed_row(key[0].name, cell.spelling(), &text)
                }
                _ => {
                    let cell = |&it: &RecordColumn<'d>| Some((it.name.decoded(), row.key(it)?));
                    DataPath::new().row_with(key.iter().filter_map(cell))
                }
            }
        }
        _ => DataPath::new()
            .index(starts.partition_point(|&start| (start as usize) < row.span().start)),
    };
    rows.into_iter().map(step).collect()
}

/// Whether each of a few `keys` is surely in only one cell of `table`. Searching its text for them is
/// far quicker than splitting every row.
fn stand_once<'k>(
    mut keys: impl ExactSizeIterator<Item = &'k Cow<'k, str>>,
    table: Records<'_>,
) -> bool {
    const MOST_KEYS: usize = 4;
    let Records::Rows(table) = table else {
        return false;
    };
    let texts = || Run::all(table).map(|run| run.lines().as_bytes());
    let is_edge = |byte: Option<&u8>| byte.is_none_or(|&byte| byte <= b' ' || byte == b'"');
    let count_in = |text: &[u8], key: &str| {
        let is_whole =
            |&at: &usize| is_edge(text[..at].last()) && is_edge(text.get(at + key.len()));
        memchr::memmem::find_iter(text, key)
            .filter(is_whole)
            .count()
    };
    // An escape could spell a key in another way.
    keys.len() <= MOST_KEYS
        && texts().all(|text| memchr::memchr(b'\\', text).is_none())
        && keys.all(|key| {
            !key.contains([' ', '"']) && texts().map(|text| count_in(text, key)).sum::<usize>() == 1
        })
}
