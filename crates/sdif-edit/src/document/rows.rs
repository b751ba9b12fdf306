//! Rows and cells.

use sdif_diagnostic::suggest::counted;
use sdif_diagnostic::{Code, Draft};
use sdif_lint::for_writers::is_heading_cell;
use sdif_parser::data::{Node, Shape};
use sdif_parser::{ValueKind, syntax};

use super::DocumentMut;
use super::given::Given;
use super::lists::{ListEdit, needs_inline};
use crate::path::{Route, Step};
use crate::spell;
use crate::tree::{Column, Kind, NodeId};

/// The line of a row with these `cells`, which are spelled already.
pub(super) fn row_line(mut cells: Vec<String>, columns: &[Column]) -> String {
    let mut pairs = cells.iter().zip(columns);
    if pairs.all(|(cell, column)| is_heading_cell(cell, syntax::column_name(&column.written))) {
        // Bare, the row would be taken for the header written twice, or for a Markdown ruler.
        let is_string = |cell: &&mut String| syntax::value(cell, 0).kind() == ValueKind::String;
        if let Some(cell) = cells.iter_mut().find(is_string) {
            *cell = spell::string(cell, true);
        }
    }
    spell::lines(|lines| lines.row(0, cells))
}

/// A value for one cell, which has passed every check.
pub(super) struct NewCell<'g> {
    position: usize,
    value: Node<'g>,
}

impl DocumentMut {
    /// The cells of the row that `given` stands for. A column that it leaves out gets `null`.
    pub(super) fn new_cells<'g>(
        &self,
        columns: &[Column],
        given: &'g Given,
        route: Route<'_>,
    ) -> Result<Vec<NewCell<'g>>, Draft> {
        let mut values = vec![spell::read("null"); columns.len()];
        match given.node().shape() {
            Shape::Map(members) => {
                for (index, member) in members.enumerate() {
                    let position = match columns.get(index) {
                        Some(column) if column.name == member.key => index,
                        _ => self.column_position(columns, &member.key, route)?,
                    };
                    values[position] = member.value;
                }
            }
            Shape::Sequence(items) => values = items.collect(),
            _ => values.clear(),
        }
        if values.len() != columns.len() {
            let wanted = counted(columns.len(), "value");
            return Err(route.refusal(&format!(
                "needs an object, or a list of {wanted}, for a row"
            )));
        }
        let mut cells = Vec::new();
        for (position, value) in values.into_iter().enumerate() {
            cells.push(self.new_cell(position, value, route)?);
        }
        Ok(cells)
    }

    fn new_cell<'g>(
        &self,
        position: usize,
        value: Node<'g>,
        route: Route<'_>,
    ) -> Result<NewCell<'g>, Draft> {
        self.check_spelling(&spell::cell(value, false).ok_or_else(|| needs_inline(route))?)?;
        Ok(NewCell { position, value })
    }

    pub(super) fn replace_row(
        &mut self,
        row: NodeId,
        given: &Given,
        route: Route<'_>,
    ) -> Result<(), Draft> {
        let columns = self.tree.columns(self.tree.parent(row), &self.names);
        let cells = self.new_cells(&columns, given, route)?;
        self.write_cells(row, &cells);
        Ok(())
    }

    /// Sets the cell that `route` goes on to, or an item of the list in it.
    pub(super) fn set_cell(
        &mut self,
        row: NodeId,
        given: &Given,
        route: Route<'_>,
    ) -> Result<(), Draft> {
        if route.steps().len() > 1 {
            return self.edit_list_cell(row, ListEdit::set(given, route)?, route);
        }
        let columns = self.tree.columns(self.tree.parent(row), &self.names);
        let position = self.next_column(&columns, route)?;
        let cell = self.new_cell(position, given.node(), route)?;
        self.write_cells(row, &[cell]);
        Ok(())
    }

    pub(super) fn edit_list_cell(
        &mut self,
        row: NodeId,
        edit: ListEdit,
        route: Route<'_>,
    ) -> Result<(), Draft> {
        let columns = self.tree.columns(self.tree.parent(row), &self.names);
        let position = self.next_column(&columns, route)?;
        let rest = route.advanced();
        if rest.step().is_none() && matches!(edit, ListEdit::Remove) {
            let problem = rest.refusal("is a cell, and a row has one for each column");
            return Err(problem.hint("set it to `null`, or remove the row"));
        }
        if columns[position].holds_strings {
            return Err(rest.not_a_container());
        }
        let cell = self.tree.cells(row).nth(position).unwrap_or("");
        let list = self.edited_list(cell, edit, rest)?;
        self.tree.splice(row, self.tree.range_of(row, cell), &list);
        Ok(())
    }

    fn next_column(&self, columns: &[Column], route: Route<'_>) -> Result<usize, Draft> {
        match route.step() {
            Some(Step::Key(name)) => self.column_position(columns, name, route),
            _ => Err(route.not_a_sequence()),
        }
    }

    /// Writes the cells of `row` whose values change.
    fn write_cells(&mut self, row: NodeId, new: &[NewCell<'_>]) {
        let columns = self.make_room_for(self.tree.parent(row), new);
        let mut cells: Vec<String> = self.tree.cells(row).map(str::to_owned).collect();
        let mut is_changed = false;
        for &NewCell { position, value } in new {
            let column = &columns[position];
            if !spell::is_same(Node::Value(column.value(&cells[position])), value) {
                cells[position] = spell::cell(value, column.holds_strings).unwrap_or_default();
                is_changed = true;
            }
        }
        if is_changed {
            let line = row_line(cells, &columns);
            let range = self.tree.range_of(row, self.tree.line(row));
            self.tree.splice(row, range, line.trim_end_matches('\n'));
        }
    }

    /// Checks that `table` may have one more row.
    pub(super) fn check_row_count(&mut self, table: NodeId) -> Result<(), Draft> {
        let limit = self.limits.max_rows;
        if self.elements(table).is_some_and(|rows| rows.len() >= limit) {
            let what = "the number of rows";
            return Err(Draft::over_limit(
                Code::PolicyTableRowCount,
                what,
                limit,
                "max-rows",
            ));
        }
        Ok(())
    }

    /// Adds a row with a cell for each column.
    pub(super) fn append_row(&mut self, table: NodeId, new: &[NewCell<'_>]) {
        let columns = self.make_room_for(table, new);
        let mut cells = Vec::new();
        for (cell, column) in new.iter().zip(&columns) {
            cells.extend(spell::cell(cell.value, column.holds_strings));
        }
        let last = self.elements(table).and_then(|rows| rows.last());
        let row = self.insert_line(table, last, Kind::Row, &row_line(cells, &columns));
        self.add_element(row);
    }

    /// Takes the `$` off each column that is to get something other than a string.
    fn make_room_for(&mut self, table: NodeId, new: &[NewCell<'_>]) -> Vec<Column> {
        let mut columns = self.tree.columns(table, &self.names);
        for cell in new {
            if columns[cell.position].holds_strings
                && !matches!(cell.value.shape(), Shape::String(_))
            {
                self.unmark_column(table, cell.position, &columns[cell.position]);
                columns = self.tree.columns(table, &self.names);
            }
        }
        columns
    }

    fn unmark_column(&mut self, table: NodeId, position: usize, column: &Column) {
        let mut name = syntax::column_name(&column.written).to_owned();
        if name.ends_with('$') {
            name = self.names.write_key(&column.name, false);
        }
        let written = self.tree.written_columns(table).nth(position).unwrap_or("");
        self.tree
            .splice(table, self.tree.range_of(table, written), &name);
        for row in self.tree.entries(table).collect::<Vec<_>>() {
            let cell = self.tree.cells(row).nth(position).unwrap_or("");
            if syntax::value(cell, 0).kind() != ValueKind::String {
                let quoted = spell::string(cell, true);
                self.tree
                    .splice(row, self.tree.range_of(row, cell), &quoted);
            }
        }
        if let Some(rows) = self.elements(table) {
            rows.forget_cells();
        }
    }

    /// Removes a row that the index no longer has.
    pub(super) fn remove_row(&mut self, row: NodeId) {
        let table = self.tree.parent(row);
        let indent = self.tree.indent(row);
        self.remove_line(row);
        // The first row decides at which indentation a comment would be taken for one.
        let first = self.elements(table).and_then(|rows| rows.get(0));
        if first.is_none_or(|first| first > row && self.tree.indent(first) != indent) {
            self.keep_out_of_table_above(self.tree.gap_at_start(table));
        }
    }

    pub(super) fn remove_all_rows(&mut self, table: NodeId) {
        for row in self.tree.entries(table).collect::<Vec<_>>() {
            self.remove_line(row);
        }
        self.index.get().forget(table);
        self.keep_out_of_table_above(self.tree.gap_at_start(table));
    }
}
