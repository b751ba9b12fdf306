//! A document's tables against the schema's `tables` and `columns`.

use foldhash::HashMap;
use sdif_diagnostic::{Code, Draft, Severity, shown};
use sdif_parser::syntax::Syntax;
use sdif_parser::{Row, Statement, Table, Value};

use super::survey::survey;
use super::validator::{Validator, undeclared};
use crate::fit::has_no_value;
use crate::row_key::{primary_key_column, unique_text};
use crate::schema::{Declaration, TableColumns};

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
                self.misspelt_columns(table);
                self.rows(table);
            } else if self.schema.declares_table(statement.key()) {
                self.table_in_another_form(statement);
            }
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
            let key_cells = table.rows().map(|row| row.cells().nth(column));
            self.duplicate_keys(table.name(), key_cells);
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
            if let Some(declaration) = declaration {
                let path = || format!("{}[{index}].{}", table.name(), declaration.name);
                self.cell(cell, declaration, &path);
            }
        }
    }

    pub(super) fn cell(
        &mut self,
        cell: Value<'d>,
        declaration: &Declaration,
        path: &dyn Fn() -> String,
    ) {
        if !has_no_value(cell, declaration) {
            self.check_value(cell, &declaration.value_type, declaration, path);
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

    /// Reports the repeats among `key_cells`, which has an entry for each row of `table`.
    pub(super) fn duplicate_keys(
        &mut self,
        table: &str,
        key_cells: impl Iterator<Item = Option<Value<'d>>>,
    ) {
        let Some(declaration) = self.schema.tables.get(table) else {
            return;
        };
        let column_name = declaration.primary_key.as_deref().unwrap_or_default();
        let mut first_uses = HashMap::default();
        for (index, cell) in key_cells.enumerate() {
            let Some(cell) = cell else {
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
                let (name, key) = (shown(table), shown(&cell.text()));
                let message = format!("two rows of `{name}` have the key `{key}`");
                Draft::error(Code::DuplicateKey, message)
                    .at(cell.span())
                    .path(format!("{table}[{index}].{column_name}"))
                    .hint("give each row a key of its own")
                    .see(first_use.clone(), "first used here")
                    .see_elsewhere(&declaration.location, "the primary key is declared here")
            });
        }
    }
}
