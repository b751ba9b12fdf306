//! Comparing the rows of two tables.

use sdif_diagnostic::shown;
use sdif_parser::syntax::Written;
use sdif_parser::{Row, Table};
use sdif_schema::primary_key;

use super::change::Part;
use super::differ::Differ;
use super::pairing::{Pair, Sides, is_reordered, pair_up};

/// The columns of two tables, matched by name.
struct Columns<'d> {
    names: Sides<Vec<&'d str>>,
    pairs: Vec<Pair<usize>>,
}

impl<'d> Columns<'d> {
    fn of(tables: Pair<Table<'d>>) -> Self {
        let names = tables.map(|table| match table {
            Some(table) => table.columns().map(|column| column.name()).collect(),
            None => Vec::new(),
        });
        let pairs = pair_up(names.as_ref().map(|names| names.iter().copied()));
        Self { names, pairs }
    }

    /// The columns whose cells identify a row: `key`, or with none, all that both tables have.
    fn identifying(&self, key: Option<&str>) -> Sides<Vec<usize>> {
        let mut columns = Sides {
            old: Vec::new(),
            new: Vec::new(),
        };
        for pair in &self.pairs {
            if let (Some(old), Some(new)) = (pair.old, pair.new)
                && key.is_none_or(|key| key == self.names.old[old])
            {
                columns.old.push(old);
                columns.new.push(new);
            }
        }
        columns
    }
}

fn spellings(row: Row<'_>) -> Vec<&str> {
    row.cells().map(|cell| cell.spelling()).collect()
}

/// For each row, its cells in `columns` as one text.
fn identities(rows: &[Row<'_>], columns: &[usize]) -> impl Iterator<Item = String> {
    rows.iter().map(move |&row| {
        let cells = spellings(row);
        let mut identity = String::new();
        for &column in columns {
            identity.push_str(cells[column]);
            identity.push('\t');
        }
        identity
    })
}

/// `table[key]`, or without a key column, `table[index]`.
fn row_path(table_path: &str, row: Row<'_>, index: usize, key: Option<&str>) -> String {
    match key.and_then(|key| row.get(key)) {
        Some(cell) => format!("{table_path}[{}]", shown(cell.spelling())),
        None => format!("{table_path}[{index}]"),
    }
}

impl<'s> Differ<'s> {
    /// Matches rows by their primary key, or else by their cells, and compares each pair.
    pub(super) fn rows(&mut self, tables: Pair<Table<'_>>, name: &str, path: &str) {
        let columns = Columns::of(tables);
        let key = self.shared_primary_key(tables, name);
        let identifying = columns.identifying(key);
        let rows = tables.map(|table| match table {
            Some(table) => table.rows().collect(),
            None => Vec::new(),
        });
        let pairs = pair_up(Sides {
            old: identities(&rows.old, &identifying.old),
            new: identities(&rows.new, &identifying.new),
        });
        if is_reordered(&pairs) {
            self.record_reordering(path);
        }
        let skips_equal_lines = self.uses_fast_paths && columns.names.old == columns.names.new;
        for indices in pairs {
            let pair = indices.items(&rows);
            let (Some(row), Some(index)) = (pair.new.or(pair.old), indices.new.or(indices.old))
            else {
                continue;
            };
            if let (Some(old), Some(new)) = (pair.old, pair.new) {
                if skips_equal_lines && old.written() == new.written() {
                    continue;
                }
                self.cells(
                    Sides { old, new },
                    &columns,
                    &row_path(path, row, index, key),
                );
            } else {
                let lines = pair.map_present(|row| row.written());
                self.compare(Part::Row, &row_path(path, row, index, key), lines);
            }
        }
    }

    /// The primary key of the table `name`, unless a side of it lacks that column.
    fn shared_primary_key(&self, tables: Pair<Table<'_>>, name: &str) -> Option<&'s str> {
        let key = primary_key(self.schema?, name)?;
        for table in [tables.old, tables.new].into_iter().flatten() {
            table.column_index(key)?;
        }
        Some(key)
    }

    fn cells(&mut self, rows: Sides<Row<'_>>, columns: &Columns<'_>, row_path: &str) {
        let cells = rows.map(spellings);
        for column in &columns.pairs {
            let names = column.items(&columns.names);
            let name = shown(names.old.or(names.new).unwrap_or_default());
            self.compare(
                Part::Cell,
                &format!("{row_path}.{name}"),
                column.items(&cells),
            );
        }
    }
}
