//! Which columns a table has: required ones that it lacks, and misspelt ones.

use std::borrow::Cow;
use std::ops::Range;

use foldhash::{HashMap, HashSet};
use sdif_diagnostic::suggest::closest;
use sdif_diagnostic::{Code, Draft, Severity, hint_with, shown};
use sdif_parser::data::path::DataPath;
use sdif_parser::data::{Name, Named, Outline, Records};
use sdif_parser::{Statement, Table};

use super::validator::{PathOf, Validator};
use crate::keys::top_level_tables;
use crate::schema::{Declaration, Declared};

type TablesByName<'d> = HashMap<Cow<'d, str>, Vec<Records<'d>>>;

impl<'d> Validator<'d, '_> {
    pub(super) fn required_columns(&mut self) {
        let mut tables = TablesByName::default();
        for table in top_level_tables(self.doc) {
            tables
                .entry(table.name().decoded())
                .or_default()
                .push(table);
        }
        let mut by_name: Vec<_> = self.schema.columns.iter().collect();
        by_name.sort_by_key(|columns| &columns.table);
        for columns in by_name {
            self.required_columns_of(&columns.table, &columns.declared, &tables);
        }
    }

    fn required_columns_of(&mut self, name: &str, columns: &Declared, tables: &TablesByName<'d>) {
        let required = columns.required();
        let Some(first_required) = required.first() else {
            return;
        };
        let mut is_present = false;
        for &table in tables.get(&Name::new(name).decoded()).into_iter().flatten() {
            is_present = true;
            // Blocks are asked for their cells one by one.
            let Records::Rows(table) = table else {
                continue;
            };
            let present: HashSet<_> = table
                .columns()
                .map(|column| Name::new(column.name()))
                .collect();
            for column in &required {
                if !present.contains(&Name::new(&column.name)) {
                    self.sink
                        .push_with(Severity::Error, || missing_column(table, column, columns));
                }
            }
        }
        if is_present {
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
        let header = format!("{name}[{}]:", columns.names().collect::<Vec<_>>().join(","));
        let message = format!("the required table `{}` is missing", shown(name));
        let problem = Draft::error(Code::RequiredTable, message)
            .path(DataPath::new().cell(Name::new(name)))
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
            self.misspelt_column(table.name(), column.name(), column.span(), &present, &path);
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
