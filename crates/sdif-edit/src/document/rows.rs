//! Tables, rows and cells, and the items that go on the end of a list.

use foldhash::HashSet;
use sdif_diagnostic::suggest::{closest, counted};
use sdif_diagnostic::{Code, Diagnostics, Draft};
use sdif_lint::for_writers::is_heading_cell;
use sdif_parser::data::path::{Reached, Route, Step};
use sdif_parser::data::{DASH, Node, Shape};
use sdif_parser::{Statement, ValueKind, syntax};
use serde::Serialize;

use super::DocumentMut;
use super::given::Given;
use super::index::BlockIndex;
use super::sweep::Sweep;
use super::values::{ListEdit, needs_inline};
use crate::spell;
use crate::tree::{Column, Kind, NodeId};

impl DocumentMut {
    /// Adds a table with these `columns` and no rows.
    ///
    /// ```
    /// let mut doc = sdif::DocumentMut::new();
    /// doc.add_table("tasks", ["id", "hours"])?;
    /// assert_eq!(doc.to_string(), "@sdif 1.0\ntasks[id,hours]:\n");
    /// # Ok::<(), sdif::Error>(())
    /// ```
    ///
    /// # Errors
    /// `SDIF_EDIT` if something is at `path` already, or if the columns are none or repeat.
    pub fn add_table(
        &mut self,
        path: impl AsRef<str>,
        columns: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<(), Diagnostics> {
        let columns: Vec<_> = columns.into_iter().collect();
        let columns: Vec<&str> = columns.iter().map(AsRef::as_ref).collect();
        self.at(path.as_ref(), |doc, route| {
            doc.check_columns(&columns)?;
            let Reached {
                part: node, rest, ..
            } = doc.locate(route)?;
            if rest.step().is_none() || !matches!(doc.tree.kind(node), Kind::Root | Kind::Object) {
                return Err(rest.refusal("is there already").hint("remove it first"));
            }
            doc.add_member(node, rest, 0, true, |doc, line, key| {
                doc.write_table_header(line, key, &columns);
            })
        })
    }

    /// Adds a row at the end of the table at `path`, or an item at the end of a list.
    ///
    /// A row is a struct or a map, and a column that it leaves out gets `null`; or it is a tuple of
    /// all the cells. If the table is absent or `[]`, a struct or a map starts it, with its keys as
    /// the columns. But a name that looks like a misspelling of another table's is an error; use
    /// [`add_table`](Self::add_table) for that one.
    ///
    /// ```
    /// #[derive(serde::Serialize)]
    /// struct Task { id: &'static str, hours: u32 }
    ///
    /// let mut doc = sdif::DocumentMut::new();
    /// doc.push_row("tasks", Task { id: "T1", hours: 3 })?;
    /// doc.push_row("tasks", ("T2", 5))?;
    /// assert_eq!(doc.to_string(), "@sdif 1.0\ntasks[id,hours]:\n  T1\t3\n  T2\t5\n");
    /// # Ok::<(), sdif::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`set`](Self::set), and `SDIF_PATH_NOT_FOUND` for a key that is no column.
    pub fn push_row(
        &mut self,
        path: impl AsRef<str>,
        row: impl Serialize,
    ) -> Result<(), Diagnostics> {
        self.at(path.as_ref(), |doc, route| {
            let given = Given::serialized(row, doc.limits)?;
            doc.sweep(route, Sweep::Push, &|doc, route| doc.push(route, &given))
        })
    }

    /// Like [`push_row`](Self::push_row), with the row as JSON text. Numbers keep their digits.
    ///
    /// ```
    /// let mut doc: sdif::DocumentMut = "@sdif 1.0\nprices[id,net]:\n".parse()?;
    /// doc.push_row_json("prices", r#"{"net": 1.50, "id": "tea"}"#)?;
    /// assert_eq!(doc.to_string(), "@sdif 1.0\nprices[id,net]:\n  tea\t1.50\n");
    /// # Ok::<(), sdif::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`push_row`](Self::push_row), or `SDIF_JSON`.
    pub fn push_row_json(&mut self, path: impl AsRef<str>, json: &str) -> Result<(), Diagnostics> {
        self.at(path.as_ref(), |doc, route| {
            let given = Given::json(json, doc.limits)?;
            doc.sweep(route, Sweep::Push, &|doc, route| doc.push(route, &given))
        })
    }

    fn push(&mut self, route: Route<'_>, given: &Given) -> Result<(), Draft> {
        let Reached {
            part: mut node,
            rest,
            elements,
        } = self.locate(route)?;
        if matches!(self.tree.kind(node), Kind::Root | Kind::Object)
            && let BlockIndex::Wrapper(inner) =
                self.index.get().holder(node, &self.tree, &self.names)
        {
            node = *inner;
        }
        let is_dash = elements.last() == Some(&node);
        let item = || spell::item(given.node()).ok_or_else(|| needs_inline(rest));
        self.check_keys_in(given, node, rest)?;
        self.changing(&elements, |doc| match (doc.tree.kind(node), rest.step()) {
            (Kind::Table, _) => {
                let columns = doc.tree.columns(node, &doc.names);
                let cells = doc.new_cells(&columns, given.node(), rest)?;
                doc.check_row_count(node)?;
                let row = doc.append_row(node, &cells);
                doc.check_key(row)
            }
            (Kind::Field, None) if doc.tree.value(node) == "[]" && !is_dash && item().is_err() => {
                doc.start_table(node, given, rest)
            }
            (Kind::Field, _) => doc.edit_list_field(node, ListEdit::Push(item()?), rest),
            (Kind::Row, Some(_)) => doc.edit_list_cell(node, ListEdit::Push(item()?), rest),
            (Kind::Root | Kind::Object, None) => {
                let item = doc.append_item(node, given, rest)?;
                doc.check_key(item)
            }
            (Kind::Root | Kind::Object, Some(Step::Key(key))) => {
                let is_row = matches!(given.node().shape(), Shape::Map(_));
                let is_set = key == "rules" || (key == "rel" && node == NodeId::ROOT);
                if is_set {
                    let problem = rest.advanced().refusal("is a set, and takes no rows");
                    return Err(problem.hint("link a triple, or add a rule"));
                }
                if !is_row || rest.steps().len() > 1 || doc.has_table_like(node, key) {
                    return Err(doc.no_member(node, key, rest));
                }
                doc.start_table(node, given, rest)
            }
            _ => Err(rest.refusal("is not a table or a list")),
        })
    }

    fn has_table_like(&self, holder: NodeId, name: &str) -> bool {
        /// As many as a suggestion looks at.
        const MOST_LINES: usize = 1000;
        let lines = self.tree.children(holder).take(MOST_LINES);
        let tables = lines.filter(|&line| self.tree.kind(line) == Kind::Table);
        closest(
            name,
            tables.map(|table| self.names.resolve(self.tree.key(table))),
        )
        .is_some()
    }

    /// Writes a table with one row: over the field `node`, or where `route` goes on from `node`.
    fn start_table(&mut self, node: NodeId, given: &Given, route: Route<'_>) -> Result<(), Draft> {
        let Shape::Map(members) = given.node().shape() else {
            return Err(needs_inline(route));
        };
        let mut columns = Vec::new();
        for member in members {
            columns.push(Column {
                name: member.key.into_owned(),
                written: String::new(),
                holds_strings: false,
            });
        }
        let names: Vec<&str> = columns.iter().map(|column| &*column.name).collect();
        self.check_columns(&names)?;
        let cells = self.new_cells(&columns, given.node(), route)?;
        let write = |doc: &mut Self, table, key: &str| {
            doc.write_table_header(table, key, &names);
            doc.append_row(table, &cells);
        };
        if route.step().is_some() {
            return self.add_member(node, route, 0, true, write);
        }
        write(self, node, &self.key_for(node, true));
        self.note_new_kind(node);
        self.keep_out_of_table_above(self.tree.gap_after(node));
        Ok(())
    }

    pub(super) fn check_columns(&self, columns: &[&str]) -> Result<(), Draft> {
        let limit = self.limits.max_columns;
        if columns.len() > limit {
            let (what, flag) = ("the number of columns", "max-columns");
            return Err(Draft::over_limit(
                Code::PolicyTableColumnCount,
                what,
                limit,
                flag,
            ));
        }
        if columns.is_empty() || columns.iter().collect::<HashSet<_>>().len() < columns.len() {
            let message = "a table needs at least one column, and each with a name of its own";
            return Err(Draft::error(Code::Edit, message));
        }
        Ok(())
    }

    /// Adds a `- value` field or an `__item` block, as the others are.
    pub(super) fn append_item(
        &mut self,
        list: NodeId,
        given: &Given,
        route: Route<'_>,
    ) -> Result<NodeId, Draft> {
        let Some(last) = self.elements(list).and_then(|items| items.last()) else {
            return Err(route.refusal("is not a table or a list"));
        };
        let value = given.statement();
        let item = if self.tree.kind(last) == Kind::Field {
            let spelled = spell::field(DASH, given.node()).ok_or_else(|| needs_inline(route))?;
            let item = self.insert_placeholder(list, Some(last));
            self.write_field(item, DASH, &spelled);
            item
        } else {
            let is_wrapped = !matches!(value, Statement::Object(_));
            self.check_depth(list, given.depth() + usize::from(is_wrapped))?;
            let item = self.insert_placeholder(list, Some(last));
            self.write_item(item, value);
            self.keep_out_of_table_above(self.tree.gap_after(item));
            item
        };
        self.add_element(item);
        Ok(item)
    }

    /// Tells the index of a line that is now the last of its table or list.
    pub(super) fn add_element(&mut self, element: NodeId) {
        if let Some(all) = self.elements(self.tree.parent(element)) {
            all.push(element);
        }
        self.list_cells(&[element], true);
    }
}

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
        given: Node<'g>,
        route: Route<'_>,
    ) -> Result<Vec<NewCell<'g>>, Draft> {
        let mut values = vec![spell::read("null"); columns.len()];
        match given.shape() {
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
        given: Node<'_>,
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
        let columns = self.tree.columns(self.tree.parent(row), &self.names);
        let (position, rest) = self.next_column(&columns, route)?;
        if rest.step().is_some() {
            return self.edit_list_cell(row, ListEdit::set(given, route)?, route);
        }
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
        let (position, rest) = self.next_column(&columns, route)?;
        if rest.step().is_none() && matches!(edit, ListEdit::Remove) {
            let problem = rest.refusal("is a cell, and a row has one for each column");
            return Err(
                problem.hint("set it to `null`, or remove the row, or with `[*]` the column")
            );
        }
        if columns[position].holds_strings {
            return Err(rest.not_a_container());
        }
        let cell = self.tree.cells(row).nth(position).unwrap_or("");
        let list = self.edited_list(cell, edit, rest)?;
        self.tree.splice(row, self.tree.range_of(row, cell), &list);
        Ok(())
    }

    /// The column that `route` goes on to from a row, and what is then left. No cell has members, so
    /// all the keys that follow are one name with dots.
    pub(super) fn next_column<'p>(
        &self,
        columns: &[Column],
        route: Route<'p>,
    ) -> Result<(usize, Route<'p>), Draft> {
        match route.dotted_name() {
            Some((name, rest)) => Ok((self.column_position(columns, &name, route)?, rest)),
            None => Err(route.not_a_sequence()),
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
    pub(super) fn append_row(&mut self, table: NodeId, new: &[NewCell<'_>]) -> NodeId {
        let columns = self.make_room_for(table, new);
        let mut cells = Vec::new();
        for (cell, column) in new.iter().zip(&columns) {
            cells.extend(spell::cell(cell.value, column.holds_strings));
        }
        let last = self.elements(table).and_then(|rows| rows.last());
        let row = self.insert_line(table, last, Kind::Row, &row_line(cells, &columns));
        self.add_element(row);
        row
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
