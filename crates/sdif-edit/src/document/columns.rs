//! Adding, removing and renaming a column under a header.

use sdif_diagnostic::{Draft, shown};
use sdif_parser::data::path::Route;
use sdif_parser::syntax;

use super::DocumentMut;
use super::rows::row_line;
use crate::spell;
use crate::tree::NodeId;

impl DocumentMut {
    /// Adds the column `name` as the last, with `null` in each row.
    pub(super) fn add_column(&mut self, table: NodeId, name: &str) -> Result<(), Draft> {
        let columns = self.tree.columns(table, &self.names);
        let names = columns.iter().map(|column| &*column.name).chain([name]);
        self.check_columns(&names.collect::<Vec<_>>())?;

        let places = self.column_places(table);
        let comma = match &places[..] {
            [first, second, ..] => &self.tree.text(table)[first.end..second.start],
            _ => ",",
        };
        let added = format!("{comma}{}", self.names.write_key(name, false));
        let end = places[places.len() - 1].end;
        self.tree.splice(table, end..end, &added);
        for row in self.tree.entries(table).collect::<Vec<_>>() {
            let end = self.tree.range_of(row, self.tree.line(row)).end;
            self.tree.splice(row, end..end, "\tnull");
        }
        self.note_new_columns(table);
        Ok(())
    }

    pub(super) fn remove_column(&mut self, table: NodeId, position: usize) -> Result<(), Draft> {
        let mut columns = self.tree.columns(table, &self.names);
        columns.remove(position);
        self.check_columns(&Vec::from_iter(columns.iter().map(|it| &*it.name)))?;

        let places = self.column_places(table);
        let with_comma = match position {
            0 => places[0].start..places[1].start,
            _ => places[position - 1].end..places[position].end,
        };
        self.tree.splice(table, with_comma, "");
        for row in self.tree.entries(table).collect::<Vec<_>>() {
            let mut cells: Vec<String> = self.tree.cells(row).map(str::to_owned).collect();
            cells.remove(position);
            // What is now first must not read as indentation, as a comment or as a blank line.
            let is_blank = cells.iter().all(|cell| cell.trim_matches(' ').is_empty());
            if is_blank
                || (position == 0 && (cells[0].is_empty() || cells[0].starts_with([' ', '#'])))
            {
                cells[0] = spell::string(&cells[0], true);
            }
            let mut line = row_line(cells, &columns);
            line.pop();
            // Only a tab makes a row of a line that is level with its header.
            if columns.len() == 1 && self.tree.indent(row) == self.tree.indent(table) {
                line.insert_str(0, "  ");
            }
            let range = self.tree.range_of(row, self.tree.line(row));
            self.tree.splice(row, range, &line);
        }
        self.note_new_columns(table);
        Ok(())
    }

    pub(super) fn rename_column(
        &mut self,
        table: NodeId,
        position: usize,
        name: &str,
        route: Route<'_>,
    ) -> Result<(), Draft> {
        let name = self.names.new_key(name).into_owned();
        let columns = self.tree.columns(table, &self.names);
        match columns.iter().position(|column| column.name == name) {
            Some(same) if same == position => return Ok(()),
            Some(_) => {
                return Err(route.refusal(&format!("has a column `{}` already", shown(&name))));
            }
            None => {}
        }
        let start = self.column_places(table)[position].start;
        let old = syntax::column_name(&columns[position].written);
        let new = self.names.write_key(&name, false);
        self.tree.splice(table, start..start + old.len(), &new);
        self.note_new_columns(table);
        Ok(())
    }

    /// Where each column stands in the text of the header.
    fn column_places(&self, table: NodeId) -> Vec<std::ops::Range<usize>> {
        let written = self.tree.written_columns(table);
        written.map(|it| self.tree.range_of(table, it)).collect()
    }

    /// With another number of cells, other lines look like rows.
    fn note_new_columns(&mut self, table: NodeId) {
        self.index.get().forget(table);
        self.keep_out_of_table_above(self.tree.gap_at_start(table));
    }
}
