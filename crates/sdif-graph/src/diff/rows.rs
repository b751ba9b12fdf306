use sdif_diagnostic::shown;
use sdif_parser::syntax::Written;
use sdif_parser::{Row, Table};
use sdif_schema::primary_key;

use super::{Differ, Part, is_reordered, pair_up};

impl Differ<'_> {
    /// Matches rows by their primary key, or else by their cells in the columns that both tables have.
    pub(super) fn rows(&mut self, tables: [Option<Table<'_>>; 2], name: &str, path: &str) {
        let names = tables.map(|table| {
            table
                .iter()
                .flat_map(Table::columns)
                .map(|column| column.name())
                .collect::<Vec<_>>()
        });
        let columns = pair_up(&names[0], &names[1], |name, _| name);
        let key = self.schema.and_then(|schema| primary_key(schema, name));
        let key = key.filter(|key| {
            tables
                .iter()
                .flatten()
                .all(|table| table.column_index(key).is_some())
        });
        let identifying: Vec<_> = columns
            .iter()
            .filter_map(|[old, new]| old.zip(*new))
            .filter(|((_, name), _)| key.is_none_or(|key| key == *name))
            .collect();
        let identity = |row: Row<'_>, side: usize| {
            let cells: Vec<_> = row.cells().map(|cell| cell.spelling()).collect();
            identifying
                .iter()
                .map(|&(old, new)| cells[[old.0, new.0][side]])
                .collect::<Vec<_>>()
                .join("\t")
        };
        let [old, new] = tables.map(|table| table.iter().flat_map(Table::rows).collect::<Vec<_>>());
        let pairs = pair_up(&old, &new, identity);
        if is_reordered(pairs.iter().copied()) {
            self.reordered(path);
        }
        for pair in pairs {
            let rows = pair.map(|side| side.map(|(_, row)| row));
            let Some((index, either)) = pair[1].or(pair[0]) else {
                continue;
            };
            let path = || {
                format!(
                    "{path}[{}]",
                    key.and_then(|key| either.get(key))
                        .map_or(index.to_string(), |key| shown(key.spelling()))
                )
            };
            match rows {
                [Some(old), Some(new)]
                    if old.written() == new.written() && names[0] == names[1] => {}
                [Some(old), Some(new)] => {
                    let (path, cells) = (
                        path(),
                        [old, new]
                            .map(|row| row.cells().map(|cell| cell.spelling()).collect::<Vec<_>>()),
                    );
                    for column in &columns {
                        let name = column[0].or(column[1]).map_or("", |(_, name)| name);
                        self.push(
                            Part::Cell,
                            &format!("{path}.{}", shown(name)),
                            [0, 1].map(|side| column[side].map(|(index, _)| cells[side][index])),
                        );
                    }
                }
                _ => self.push(
                    Part::Row,
                    &path(),
                    rows.map(|row| row.map(|row| row.written())),
                ),
            }
        }
    }
}
