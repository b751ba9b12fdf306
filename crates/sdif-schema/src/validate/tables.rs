//! A document's tables against the schema's `tables` and `columns`.

use foldhash::{HashMap, HashSet};
use sdif_diagnostic::suggest::closest;
use sdif_diagnostic::{Code, Draft, Severity, shown};
use sdif_parser::syntax::Syntax;
use sdif_parser::{Row, Statement, Table};

use super::survey::survey;
use super::validator::{Validator, undeclared};
use crate::fit::has_no_value;
use crate::names::{Named, ROOT};
use crate::row_key::{primary_key_column, unique_text};
use crate::schema::{Declaration, Declared, TableColumns};

impl<'d> Validator<'d, '_> {
    pub(super) fn unknown_tables(&mut self) {
        let declared = &self.schema.tables;
        if declared.header.is_none() {
            return;
        }
        for statement in self.doc.statements() {
            let name = statement.key();
            if matches!(statement, Statement::Table(_)) && declared.get(name).is_none() {
                self.sink.push_with(Severity::Error, || {
                    undeclared(Code::TableUnknown, "table", name, declared)
                        .at(statement.key_span())
                        .path(shown(name))
                });
            }
        }
    }

    pub(super) fn tables(&mut self) {
        let mut by_name: Vec<&TableColumns> = self.schema.columns.iter().collect();
        by_name.sort_by_key(|columns| &columns.table);
        for columns in by_name {
            self.required_columns(&columns.table, &columns.declared);
        }
        for statement in self.doc.statements() {
            if let Statement::Table(table) = statement {
                self.rows(table);
            }
        }
    }

    fn required_columns(&mut self, name: &str, columns: &Declared) {
        let required = columns.required();
        let Some(first_required) = required.first() else {
            return;
        };
        let mut is_present = false;
        for named in self.names.resolve(ROOT, name) {
            let Named::Statement(Statement::Table(table)) = named else {
                continue;
            };
            if table.name() != name {
                continue;
            }
            is_present = true;
            let present: HashSet<_> = table.columns().map(|column| column.name()).collect();
            for column in &required {
                if !present.contains(column.name.as_str()) {
                    self.sink
                        .push_with(Severity::Error, || missing_column(table, column, columns));
                }
            }
        }
        if !is_present {
            let header = format!("{name}[{}]:", columns.names().collect::<Vec<_>>().join(","));
            let message = format!("the required table `{}` is missing", shown(name));
            let problem = Draft::error(Code::RequiredTable, message)
                .at(self.header)
                .label("in this document")
                .path(name)
                .hint(sdif_diagnostic::hint_with("add", &header, "add the table"))
                .see_elsewhere(&first_required.location, "it has a required column");
            self.sink.push(problem);
        }
    }

    fn rows(&mut self, table: Table<'d>) {
        let declared = self.schema.columns(table.name());
        let key_column = primary_key_column(table, self.schema);
        if declared.is_none() && key_column.is_none() {
            return;
        }
        let mut declarations = Vec::new();
        for column in table.columns() {
            declarations.push(declared.and_then(|declared| declared.get(column.name())));
        }

        let mut keys_may_repeat = true;
        if Syntax::of(self.doc).uses_fast_paths() {
            let survey = survey(table, &declarations, key_column, &self.keys);
            keys_may_repeat = survey.keys_may_repeat;
            let mut first_row = 0;
            for part in &survey.parts {
                if !part.all_fit {
                    for (offset, row) in part.run.rows().enumerate() {
                        self.cells(table, row, first_row + offset, &declarations);
                    }
                }
                first_row += part.row_count;
            }
        } else {
            for (index, row) in table.rows().enumerate() {
                self.cells(table, row, index, &declarations);
            }
        }
        if keys_may_repeat && let Some(column) = key_column {
            self.duplicate_keys(table, column);
        }
    }

    fn cells(
        &mut self,
        table: Table<'d>,
        row: Row<'d>,
        index: usize,
        declarations: &[Option<&Declaration>],
    ) {
        for (cell, declaration) in row.cells().zip(declarations) {
            let Some(declaration) = declaration else {
                continue;
            };
            let path = || format!("{}[{index}].{}", table.name(), declaration.name);
            if !has_no_value(cell, declaration) {
                self.check_value(cell, &declaration.value_type, declaration, &path);
            } else if declaration.required {
                self.sink.push_with(Severity::Error, || {
                    let name = shown(&declaration.name);
                    let state = if cell.is_null() { "`null`" } else { "empty" };
                    let message = format!("the required cell `{name}` is {state}");
                    Draft::error(Code::RequiredCell, message)
                        .at(cell.span())
                        .path(path())
                        .hint("give it a value")
                        .see_elsewhere(&declaration.location, "required here")
                });
            }
        }
    }

    fn duplicate_keys(&mut self, table: Table<'d>, column: usize) {
        let Some(declaration) = self.schema.tables.get(table.name()) else {
            return;
        };
        let column_name = declaration.primary_key.as_deref().unwrap_or_default();
        let mut first_uses = HashMap::default();
        for (index, row) in table.rows().enumerate() {
            let Some(cell) = row.cells().nth(column) else {
                continue;
            };
            let Some(key) = unique_text(cell) else {
                continue;
            };
            let first_use = first_uses.entry(key).or_insert(cell.span());
            if *first_use == cell.span() {
                continue;
            }
            self.sink.push_with(Severity::Error, || {
                let (name, key) = (shown(table.name()), shown(&cell.text()));
                let message = format!("two rows of `{name}` have the key `{key}`");
                Draft::error(Code::DuplicateKey, message)
                    .at(cell.span())
                    .path(format!("{}[{index}].{column_name}", table.name()))
                    .hint("give each row a key of its own")
                    .see(first_use.clone(), "first used here")
                    .see_elsewhere(&declaration.location, "the primary key is declared here")
            });
        }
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
