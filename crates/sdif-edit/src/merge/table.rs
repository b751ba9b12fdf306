//! Tables: columns by name, rows by key and then cell by cell.
//!
//! ```text
//! base    T1 open 3
//! ours    T1 done 3      result  T1 done 5
//! theirs  T1 open 5
//! ```

use std::borrow::Cow;

use sdif_diagnostic::suggest::counted;
use sdif_diagnostic::{Code, Draft, shown};
use sdif_lexer::row::OpenTable;
use sdif_parser::syntax;
use sdif_schema::{RowOrder, Schema, row_order};

use super::columns::{Cell, Columns, fills_a_new_column, has_news};
use super::level::{Level, LineVersions};
use super::order::arrange;
use super::output::push_line;
use super::rivals::{Likeness, tangle_replaced, tangle_twins};
use super::slots::{Slot, match_up};
use super::three::{Side, Three};
use super::version::{VersionLine, key_columns, meaning_of};
use super::writer::{MergeWriter, merged_tail};
use crate::spell;
use crate::tree::CellSource;

/// A table whose rows are being written.
struct OpenRows<'v, 'c> {
    level: Level<'v>,
    columns: &'c Columns,
    identity: RowIdentity,
    /// How many cells no side has a value for.
    missing: usize,
}

impl<'v> MergeWriter<'v> {
    pub(super) fn table(&mut self, tables: LineVersions<'v>, indent: usize) {
        let Some(table) = tables.preferred_by(VersionLine::code) else {
            return;
        };
        let mut columns = Columns::merged(tables);
        let level = Level::under(tables, indent, self.is_ai && columns.kept.len() > 1);
        let identity = RowIdentity::of(tables, &columns, self.schema);
        let mut slots = match_up(
            &level.children,
            |row| identity.key(row),
            |row| identity.meaning(row, &columns),
        );
        tangle_replaced(&mut slots, |side, index| {
            Some(identity.likeness(level.children[side][index], &columns))
        });
        let has_key = identity.key_sources.ours.len() + identity.key_sources.theirs.len() > 0;
        tangle_twins(&mut slots, &level, has_key, self.caution);
        let order = self.schema.map(|schema| row_order(schema, table.name()));
        let is_ordered = !matches!(order, Some(RowOrder::ByKey { .. }));
        let slots = arrange(slots, |_| is_ordered, |_| ());
        if !columns.is_unchanged && !fit_columns(&mut columns, &slots, &level) {
            return self.collide(tables, indent);
        }

        let code = self.table_header(table, tables, &columns);
        self.out.line(table, indent, &code, &merged_tail(tables));
        let has_rows = slots.iter().any(|slot| slot.at.is_kept());
        self.out.open_table = Some(OpenTable {
            header_indent: indent,
            row_indent: has_rows.then_some(level.indent),
            columns: columns.kept.len(),
            is_ai: self.is_ai,
        });
        let mut rows = OpenRows {
            level,
            columns: &columns,
            identity,
            missing: 0,
        };
        for group in slots.chunk_by(|a, b| a.is_tangled && b.is_tangled) {
            if group[0].is_tangled {
                self.tangle(group, &rows.level);
            } else {
                self.row(rows.level.entries(&group[0]), &mut rows);
            }
        }
        self.closing_fillers(&mut rows.level);
        if rows.missing > 0 {
            let path = self.path_of(tables);
            let message = format!(
                "one side added a column to `{}` and the other a row, so `null` fills {}",
                shown(path.as_ref()),
                counted(rows.missing, "cell")
            );
            let warning = Draft::warning(Code::Merge, message).path(path);
            self.out.problems.push(warning);
        }
    }

    fn table_header(
        &mut self,
        table: VersionLine<'v>,
        tables: LineVersions<'v>,
        columns: &Columns,
    ) -> String {
        let own: Vec<&str> = table.tree().written_columns(table.node).collect();
        let written = tables.map(|table| match table {
            Some(table) => table.tree().written_columns(table.node).collect(),
            None => Vec::new(),
        });
        let mut merged = Vec::new();
        for (column, &holds_strings) in columns.kept.iter().zip(&columns.holds_strings) {
            let side = match column.at[table.version.side] {
                Some(_) => table.version.side,
                None if column.at.ours.is_some() => Side::Ours,
                None => Side::Theirs,
            };
            let (Some(source), Some(as_written)) = (tables[side], column.items(&written)[side])
            else {
                continue;
            };
            let name = self.respelled(source, syntax::column_name(as_written));
            if name == syntax::column_name(as_written) && holds_strings == as_written.ends_with('$')
            {
                merged.push(as_written.to_owned());
                continue;
            }
            // Without a `$` after it, a name that ends with one would lose it.
            self.has_lost_a_name |= !holds_strings && name.ends_with('$');
            merged.push(format!("{name}{}", if holds_strings { "$" } else { "" }));
        }
        if merged == own {
            return self.respelled_code(table).into_owned();
        }
        let name = self.respelled(table, table.tree().key(table.node));
        spell::lines(|lines| lines.table_header(0, &name, merged))
            .trim_end()
            .to_owned()
    }

    fn row(&mut self, entries: LineVersions<'v>, rows: &mut OpenRows<'v, '_>) {
        let (columns, indent) = (rows.columns, rows.level.indent);
        let is_kept = entries.is_kept();
        if is_kept
            && columns.is_unchanged
            && let Some(side) = entries.map_present(VersionLine::code).winner()
            && let Some(row) = entries[side]
        {
            self.fillers_above(entries, &mut rows.level);
            return self.out.line(row, indent, row.code(), "");
        }
        let Some(row) = entries.either() else {
            return;
        };
        let cells = columns.cells(entries);
        if !is_kept && !columns.all.iter().any(|column| has_news(&cells, column)) {
            return self.rescue_comments(entries, &mut rows.level);
        }
        let removed_comments = self.fillers_above(entries, &mut rows.level);
        // With no key to say that it is still the same row, two changes to it are not combined.
        let mut merged = columns.merged_cells(&cells);
        if is_kept && rows.identity.key(row).is_none() {
            let meanings = entries.map_present(|row| rows.identity.meaning(row, columns));
            let is_changed_by =
                |side| meanings[side] != meanings.base || fills_a_new_column(&cells, columns, side);
            let sides_differ = meanings.ours != meanings.theirs;
            if sides_differ && is_changed_by(Side::Ours) && is_changed_by(Side::Theirs) {
                merged = columns.opposed_cells(&cells);
            }
        }
        if is_kept
            && !merged
                .iter()
                .any(|cell| matches!(cell, Cell::Collision { .. }))
        {
            rows.missing += merged
                .iter()
                .filter(|cell| matches!(cell, Cell::Missing))
                .count();
            return self
                .out
                .line(row, indent, &columns.line(&merged, Side::Ours), "");
        }
        let texts = Three::from_fn(|side| {
            let mut text = String::new();
            if entries[side].is_some() {
                if !is_kept {
                    text += &removed_comments;
                }
                let line = match side {
                    Side::Base => columns.base_line(&cells),
                    _ => columns.line(&merged, side),
                };
                push_line(&mut text, indent, &line, self.out.line_break);
            }
            text
        });
        self.out.conflict(&row.path(self.schema), &texts);
    }
}

/// Takes the `$` off each column that gets more than strings. Tells whether the rows fit at all:
/// they do not if one side has removed a column in which the other wrote.
fn fit_columns(columns: &mut Columns, rows: &[Slot], level: &Level<'_>) -> bool {
    if columns.kept.is_empty() || columns.all.iter().any(|column| column.is_tangled) {
        return false;
    }
    for row in rows {
        // Such rows are shown as they stand, which takes their own headers.
        if row.is_tangled {
            return false;
        }
        let cells = columns.cells(level.entries(row));
        let mut removed = columns.all.iter().filter(|column| !column.at.is_kept());
        if removed.any(|column| has_news(&cells, column)) {
            return false;
        }
        if row.at.is_kept() {
            for (position, cell) in columns.merged_cells(&cells).iter().enumerate() {
                columns.holds_strings[position] &= cell.is_string();
            }
        }
    }
    true
}

/// What a row of a merged table is matched by.
struct RowIdentity {
    key_sources: Three<Vec<CellSource>>,
    /// The columns that every version has.
    shared: Vec<Slot>,
}

impl RowIdentity {
    fn of(tables: LineVersions<'_>, columns: &Columns, schema: Option<&Schema>) -> Self {
        let key = key_columns(tables.present(), schema);
        let mut shared = columns.kept.clone();
        shared.retain(|column| {
            tables
                .present()
                .all(|table| column.at[table.version.side].is_some())
        });
        Self {
            key_sources: tables.map(|table| table.map_or(Vec::new(), |it| it.cell_sources(&key))),
            shared,
        }
    }

    fn key<'v>(&self, row: VersionLine<'v>) -> Option<Cow<'v, str>> {
        row.row_key(&self.key_sources[row.version.side])
    }

    /// What `row` says beside its key, in the columns that every version has.
    fn likeness(&self, row: VersionLine<'_>, columns: &Columns) -> Likeness {
        let (side, cells) = (row.version.side, columns.cells_of(row));
        let is_key = |at: usize| {
            let mut key = self.key_sources[side].iter();
            key.any(|it| matches!(*it, CellSource::Position { position, .. } if position == at))
        };
        let shared = self.shared.iter().filter_map(|column| column.at[side]);
        let others = shared.filter(|&at| !is_key(at)).enumerate();
        let parts = others.map(|(number, at)| format!("{number} {}", meaning_of(cells[at])));
        Likeness::new("", parts.collect())
    }

    /// What `row` says in the columns that every version has.
    fn meaning(&self, row: VersionLine<'_>, columns: &Columns) -> String {
        let cells = columns.cells_of(row);
        let mut meaning = String::new();
        for position in self
            .shared
            .iter()
            .filter_map(|column| column.at[row.version.side])
        {
            meaning += &meaning_of(cells[position]);
            meaning.push('\t');
        }
        meaning
    }
}
