//! Which tables a document has, and which columns: required ones that it lacks, and misspelt ones.

use std::ops::Range;

use foldhash::{HashMap, HashSet};
use sdif_diagnostic::suggest::closest;
use sdif_diagnostic::{Code, Draft, Severity, hint_with, shown};
use sdif_parser::data::path::DataPath;
use sdif_parser::data::{Name, Named, Outline, RecordColumn, Records, is_blank};
use sdif_parser::{Statement, Table, ValueKind};

use super::tables::wrong_row_count;
use super::validator::{PathOf, Validator};
use crate::schema::{Declaration, Declared, Schema, is_member_of, outer_names};
use crate::tables::NamedTable;
use crate::types::Type;

impl<'d> Validator<'d, '_> {
    /// Looks for each declared table, by name, and for the required columns of those that are there.
    pub(super) fn required_tables(&mut self) {
        let mut by_name: HashMap<_, Vec<_>> = HashMap::default();
        for table in &self.tables.all {
            by_name
                .entry(Name::new(&table.name))
                .or_default()
                .push(table.records);
        }
        let with_columns = self
            .schema
            .columns
            .iter()
            .map(|columns| columns.table.as_str());
        let without = self
            .schema
            .tables
            .names()
            .filter(|name| self.schema.columns(name).is_none());
        let mut names: Vec<_> = with_columns.chain(without).collect();
        names.sort_unstable();
        for name in names {
            let found = by_name.get(&Name::new(name)).map_or(&[][..], Vec::as_slice);
            for &table in found {
                // Blocks are asked for their cells one by one.
                if let Records::Rows(table) = table
                    && let Some(columns) = self.schema.columns(name)
                {
                    self.required_columns(table, columns);
                }
            }
            let reason = self.why_required(name);
            self.table_in_cells(name, reason);
            if let Some(reason) = reason {
                self.require_table(name, reason, !found.is_empty());
            }
        }
    }

    /// The column that makes the table `name` required, or the table's own row if its `min` does.
    pub(super) fn why_required(&self, name: &str) -> Option<&'d Declaration> {
        let schema = self.schema;
        if schema.may_lack_table(name) {
            return None;
        }
        let by_column = schema.columns(name).and_then(|columns| {
            let is_always_needed = |column: &&Declaration| {
                columns
                    .objects_around(&column.name)
                    .all(|object| object.required)
            };
            columns.required().into_iter().find(is_always_needed)
        });
        by_column.or(schema
            .tables
            .get(name)
            .filter(|table| table.bounds.min_count().is_some()))
    }

    /// Reports each place that should hold the table `name` and does not.
    fn require_table(&mut self, name: &str, reason: &Declaration, is_somewhere: bool) {
        let (schema, tables) = (self.schema, self.tables);
        let (outer, key) = name.rsplit_once('.').unwrap_or(("", name));
        let mut is_held = false;
        for holder in tables.holders_called(outer) {
            is_held = true;
            let other_form = match holder.statement {
                Statement::Object(object) => object
                    .statements()
                    .find(|&member| Name::of(member) == Name::new(key)),
                // Its cells have been looked at.
                Statement::Table(table)
                    if Records::Rows(table).column(Name::new(key)).is_some() =>
                {
                    continue;
                }
                _ => None,
            };
            if other_form.is_none_or(|statement| Records::of(statement).is_none()) {
                self.sink.push_with(Severity::Error, || {
                    let path = self.paths.to(holder.statement).cell(Name::new(key));
                    missing_table(
                        schema,
                        name,
                        reason,
                        other_form,
                        holder.statement.key_span(),
                    )
                    .path(path)
                });
            }
        }
        // Whether what it belongs in may be absent is up to the declaration of that.
        let is_inside_declared = outer_names(name).any(|outer| {
            schema.declares_table(outer)
                || schema
                    .member(outer)
                    .is_some_and(|member| matches!(member.value_type.innermost(), Type::Object))
        });
        if is_somewhere || is_held || is_inside_declared {
            return;
        }
        let other_form = self
            .outline
            .resolve(Outline::ROOT, name)
            .into_iter()
            .find_map(|named| match named {
                Named::Statement(statement) if Name::of(statement) == Name::new(name) => {
                    Some(statement)
                }
                _ => None,
            });
        let mut problem = missing_table(schema, name, reason, other_form, self.header.range());
        if other_form.is_none() {
            problem = problem.label("in this document");
        }
        self.sink
            .push(problem.path(DataPath::new().cell(Name::new(name))));
    }

    /// Checks the cells that stand where the table `name` should. All that one can hold of it is `[]`.
    fn table_in_cells(&mut self, name: &str, reason: Option<&Declaration>) {
        let (schema, tables) = (self.schema, self.tables);
        let Some((outer, key)) = name.rsplit_once('.') else {
            return;
        };
        if schema.member(name).is_some() {
            return;
        }
        let needs_rows = schema
            .tables
            .get(name)
            .filter(|table| table.bounds.broken_by_count(0).is_some() && !table.shared);
        for holder in tables.holders_called(outer) {
            let Statement::Table(table) = holder.statement else {
                continue;
            };
            let Some(column) = Records::Rows(table).column(Name::new(key)) else {
                continue;
            };
            for (index, cell) in table
                .rows()
                .filter_map(|row| row.cells().nth(column.position))
                .enumerate()
            {
                let is_empty_list = cell.kind() == ValueKind::List && cell.items().next().is_none();
                let problem = match (reason, needs_rows) {
                    (_, Some(table)) if is_empty_list => wrong_row_count(table, 0).at(cell.span()),
                    _ if is_empty_list => continue,
                    (Some(reason), _) => missing_table(schema, name, reason, None, cell.span()),
                    _ if is_blank(cell) => continue,
                    _ => Draft::warning(
                        Code::Type,
                        format!(
                            "this is not the table `{}`, so it was not validated",
                            shown(name)
                        ),
                    )
                    .at(cell.span())
                    .hint("write the rows as `__item` blocks, each with its table"),
                };
                self.sink.push(
                    problem.path(
                        self.paths
                            .to(holder.statement)
                            .index(index)
                            .cell(column.name),
                    ),
                );
            }
        }
    }

    fn required_columns(&mut self, table: Table<'d>, columns: &Declared) {
        let present: HashSet<_> = table
            .columns()
            .map(|column| Name::new(column.name()))
            .collect();
        let is_spread = |object: &Declaration| {
            table
                .columns()
                .any(|column| is_member_of(column.name(), &object.name))
        };
        for column in columns.required() {
            let is_there = present.contains(&Name::new(&column.name))
                || (matches!(column.value_type, Type::Object) && is_spread(column));
            if !is_there && columns.objects_around(&column.name).all(is_spread) {
                self.sink
                    .push_with(Severity::Error, || missing_column(table, column, columns));
            }
        }
    }

    /// Warns of the columns of the primary key that `table` lacks, unless that has been told.
    pub(super) fn absent_key_columns(&mut self, table: &NamedTable<'d>) {
        let (schema, records) = (self.schema, table.records);
        let Some(declaration) = schema
            .tables
            .get(&table.name)
            .filter(|_| records.iter().any(|row| !row.is_wrapper()))
        else {
            return;
        };
        for key in &declaration.key_columns {
            let is_misspelt = |column: &RecordColumn<'_>| {
                let name = column.name.written();
                schema.column(&table.name, name).is_none()
                    && closest(name, [key.as_str()]).is_some()
            };
            let is_told = schema
                .column(&table.name, key)
                .is_some_and(|column| column.required)
                || (declaration.key_columns.len() == 1
                    && records.columns().iter().any(is_misspelt));
            if is_told || records.column(Name::new(key)).is_some() {
                continue;
            }
            self.sink.push_with(Severity::Warning, || {
                let message = format!(
                    "`{}` lacks the key column `{}`, so its rows are not told apart",
                    shown(&table.name),
                    shown(key)
                );
                Draft::warning(Code::NoKeyColumn, message)
                    .at(records.span())
                    .path(self.paths.to(records.statement()))
                    .hint("add the column, or correct the schema's `primary_key`")
                    .see_elsewhere(&declaration.location, "the primary key is declared here")
            });
        }
    }

    pub(super) fn misspelt_columns(&mut self, name: &str, table: Table<'d>) {
        let paths = self.paths;
        let present: HashSet<_> = table
            .columns()
            .map(|column| Name::new(column.name()))
            .collect();
        for column in table.columns() {
            let path = || {
                paths
                    .to(Statement::Table(table))
                    .cell(Name::new(column.name()))
            };
            self.misspelt_column(name, column.name(), column.span(), &present, &path);
        }
    }

    /// Warns if `name` is undeclared, and is nearly an optional column that is not `present`.
    ///
    /// A required column that is absent is an error of its own. Tells whether it warned.
    pub(super) fn misspelt_column(
        &mut self,
        table: &str,
        name: &str,
        at: Range<usize>,
        present: &HashSet<Name<'_>>,
        path: PathOf<'_>,
    ) -> bool {
        let schema = self.schema;
        let primary_key = schema.primary_key(table);
        if schema.column(table, name).is_some()
            || primary_key.map(Name::new) == Some(Name::new(name))
        {
            return false;
        }
        let declared = schema.columns(table).into_iter().flat_map(Declared::names);
        let is_absent = |column: &str| !present.contains(&Name::new(column));
        let Some(meant) = self
            .near_misses
            .find(name, declared.chain(primary_key), is_absent)
        else {
            return false;
        };
        let declaration = match schema.column(table, meant) {
            Some(column) if column.required => None,
            Some(column) => Some(column),
            None => schema.tables.get(table),
        };
        let Some(declaration) = declaration else {
            return false;
        };
        let message = format!(
            "the schema does not declare the column `{name}` of `{}`",
            shown(table)
        );
        let problem = Draft::warning(Code::ColumnMisspelt, message)
            .at(at)
            .path(path())
            .hint(format!("did you mean `{meant}`?"))
            .see_elsewhere(&declaration.location, "declared here");
        self.sink.push(problem);
        true
    }
}

/// The error for a table that should be inside what stands `at` there. `other_form` has its name.
fn missing_table(
    schema: &Schema,
    name: &str,
    reason: &Declaration,
    other_form: Option<Statement<'_>>,
    at: Range<usize>,
) -> Draft {
    if schema
        .tables
        .get(name)
        .is_some_and(|table| std::ptr::eq(table, reason))
    {
        return wrong_row_count(reason, 0)
            .at(other_form.map_or(at, |statement| statement.key_span()));
    }
    let columns: Vec<_> = schema
        .columns(name)
        .into_iter()
        .flat_map(Declared::names)
        .collect();
    let header = format!(
        "{}[{}]:",
        name.rsplit('.').next().unwrap_or(name),
        columns.join(",")
    );
    let message = format!("the required table `{}` is missing", shown(name));
    let problem = Draft::error(Code::RequiredTable, message)
        .see_elsewhere(&reason.location, "it has a required column");
    match other_form {
        Some(statement) => problem
            .at(statement.key_span())
            .label("this is not a table")
            .hint(hint_with("write", &header, "write it as a table")),
        None => problem
            .at(at)
            .hint(hint_with("add", &header, "add the table")),
    }
}

fn missing_column(table: Table<'_>, missing: &Declaration, declared: &Declared) -> Draft {
    let wanted = missing.name.as_str();
    let mut hint = "add it to the header, and a cell to each row".to_owned();
    for column in table.columns() {
        let name = column.name();
        if declared.get(name).is_none() && closest(name, [wanted]).is_some() {
            hint = format!("the header has `{name}`; did you mean `{wanted}`?");
            break;
        }
    }
    let message = format!(
        "`{}` lacks the required column `{}`",
        shown(table.name()),
        shown(wanted)
    );
    Draft::error(Code::RequiredColumn, message)
        .at(Statement::Table(table).key_span())
        .path(
            DataPath::new()
                .cell(Name::new(table.name()))
                .cell(Name::new(wanted)),
        )
        .hint(hint)
        .see_elsewhere(&missing.location, "required here")
}
