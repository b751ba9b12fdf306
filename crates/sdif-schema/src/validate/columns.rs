//! Which columns a table has: required ones that it lacks, and misspelt ones.

use std::ops::Range;

use foldhash::HashSet;
use sdif_diagnostic::suggest::closest;
use sdif_diagnostic::{Code, Draft, Severity, hint_with, shown};
use sdif_parser::{Statement, Table};

use super::validator::Validator;
use crate::item_table::ItemTable;
use crate::names::{Named, ROOT};
use crate::schema::{Declaration, Declared};

impl<'d> Validator<'d, '_> {
    pub(super) fn required_columns(&mut self, name: &str, columns: &Declared) {
        let required = columns.required();
        let Some(first_required) = required.first() else {
            return;
        };
        let mut is_present = false;
        let mut other_form = None;
        for named in self.names.resolve(ROOT, name) {
            let Named::Statement(statement) = named else {
                continue;
            };
            if statement.key() != name {
                continue;
            }
            let Statement::Table(table) = statement else {
                // The items of such a table are asked for their cells one by one.
                is_present |= ItemTable::of(statement).is_some();
                other_form = Some(statement);
                continue;
            };
            is_present = true;
            let present: HashSet<_> = table.columns().map(|column| column.name()).collect();
            for column in &required {
                if !present.contains(column.name.as_str()) {
                    self.sink
                        .push_with(Severity::Error, || missing_column(table, column, columns));
                }
            }
        }
        if is_present {
            return;
        }
        let header = format!("{name}[{}]:", columns.names().collect::<Vec<_>>().join(","));
        let message = format!("the required table `{}` is missing", shown(name));
        let problem = Draft::error(Code::RequiredTable, message)
            .path(name)
            .see_elsewhere(&first_required.location, "it has a required column");
        self.sink.push(match other_form {
            Some(statement) => problem
                .at(statement.key_span())
                .label("this is not a table")
                .hint(hint_with("write", &header, "write it as a table")),
            None => problem
                .at(self.header)
                .label("in this document")
                .hint(hint_with("add", &header, "add the table")),
        });
    }

    pub(super) fn misspelt_columns(&mut self, table: Table<'d>) {
        if !self.schema.declares_table(table.name()) {
            return;
        }
        let present: HashSet<_> = table.columns().map(|column| column.name()).collect();
        for column in table.columns() {
            self.misspelt_column(table.name(), column.name(), column.span(), &present);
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
        present: &HashSet<&str>,
    ) -> bool {
        let schema = self.schema;
        let primary_key = schema.primary_key(table);
        if schema.column(table, name).is_some() || primary_key == Some(name) {
            return false;
        }
        let declared = schema.columns(table).into_iter().flat_map(Declared::names);
        let is_absent = |column: &str| !present.contains(column);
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
            .path(format!("{table}.{name}"))
            .hint(format!("did you mean `{meant}`?"))
            .see_elsewhere(&declaration.location, "declared here");
        self.sink.push(problem);
        true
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
        .path(format!("{}.{wanted}", table.name()))
        .hint(hint)
        .see_elsewhere(&missing.location, "required here")
}
