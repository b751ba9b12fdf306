use foldhash::HashMap;
use sdif_diagnostic::suggest::closest;
use sdif_diagnostic::{Code, Draft, Severity, shown};
use sdif_parser::{Row, Statement, Table};

use super::mismatch::is_vacant;
use super::survey::{key_of, survey};
use super::{Validator, undeclared};
use crate::names::{Named, ROOT};
use crate::schema::{Declaration, Declared};

impl<'d> Validator<'d, '_> {
    pub(super) fn unknown_tables(&mut self) {
        let declared = &self.schema.tables;
        for statement in self
            .doc
            .statements()
            .filter(|statement| matches!(statement, Statement::Table(_)))
        {
            let name = statement.key();
            if declared.header.is_some() && declared.get(name).is_none() {
                self.sink.push_with(Severity::Error, || {
                    undeclared(Code::TableUnknown, "table", name, declared)
                        .at(statement.key_span())
                        .path(shown(name))
                });
            }
        }
    }

    pub(super) fn tables(&mut self) {
        let mut with_columns: Vec<_> = self.schema.columns.iter().collect();
        with_columns.sort_by_key(|(name, _)| name);
        for (name, columns) in with_columns {
            self.required_columns(name, columns);
        }
        for statement in self.doc.statements() {
            if let Statement::Table(table) = statement {
                self.rows(table);
            }
        }
    }

    fn required_columns(&mut self, name: &str, columns: &Declared) {
        let required = columns.required();
        let Some(first) = required.first() else {
            return;
        };
        let is_table = |named| {
            if let Named::Statement(Statement::Table(table)) = named {
                Some(table)
            } else {
                None
            }
        };
        let tables: Vec<_> = self
            .names
            .resolve(ROOT, name)
            .into_iter()
            .filter_map(is_table)
            .filter(|table| table.name() == name)
            .collect();
        if tables.is_empty() {
            let header = format!("{name}[{}]:", columns.names().collect::<Vec<_>>().join(","));
            let problem = Draft::error(
                Code::RequiredTable,
                format!("the required table `{}` is missing", shown(name)),
            )
            .at(self.header)
            .label("in this document");
            self.sink.push(
                problem
                    .path(name)
                    .hint(format!("add `{}`", shown(&header)))
                    .see_elsewhere(&first.location, "it has a required column"),
            );
        }
        for table in tables {
            let present: foldhash::HashSet<_> =
                table.columns().map(|column| column.name()).collect();
            for column in required
                .iter()
                .filter(|column| !present.contains(column.name.as_str()))
            {
                self.sink.push_with(Severity::Error, || {
                    let mut others = table
                        .columns()
                        .map(|other| other.name())
                        .filter(|other| columns.get(other).is_none());
                    let hint = match others
                        .find(|other| closest(other, [column.name.as_str()]).is_some())
                    {
                        Some(misspelt) => {
                            format!(
                                "the header has `{misspelt}`; did you mean `{}`?",
                                column.name
                            )
                        }
                        None => "add it to the header, and a cell to each row".to_owned(),
                    };
                    Draft::error(
                        Code::RequiredColumn,
                        format!(
                            "`{}` lacks the required column `{}`",
                            shown(name),
                            shown(&column.name)
                        ),
                    )
                    .at(Statement::Table(table).key_span())
                    .path(format!("{name}.{}", column.name))
                    .hint(hint)
                    .see_elsewhere(&column.location, "required here")
                });
            }
        }
    }

    fn rows(&mut self, table: Table<'d>) {
        let declared = self.schema.columns(table.name());
        let key = self
            .schema
            .primary_key(table.name())
            .and_then(|key| table.column_index(key));
        if declared.is_none() && key.is_none() {
            return;
        }
        let columns: Vec<_> = table
            .columns()
            .map(|column| declared?.get(column.name()))
            .collect();
        let (surveys, may_repeat) = survey(table, &columns, key, &self.keys);
        let mut first_row = 0;
        for survey in &surveys {
            if !survey.all_fit {
                survey
                    .part
                    .rows()
                    .zip(first_row..)
                    .for_each(|(row, index)| self.cells(table, row, index, &columns));
            }
            first_row += survey.rows;
        }
        if let Some(key) = key.filter(|_| may_repeat) {
            self.duplicate_keys(table, key);
        }
    }

    fn cells(
        &mut self,
        table: Table<'d>,
        row: Row<'d>,
        index: usize,
        columns: &[Option<&Declaration>],
    ) {
        for (cell, declaration) in row
            .cells()
            .zip(columns)
            .filter_map(|(cell, declaration)| Some((cell, (*declaration)?)))
        {
            let path = &|| format!("{}[{index}].{}", table.name(), declaration.name);
            if !is_vacant(cell, declaration) {
                self.check_value(cell, &declaration.value_type, declaration, path);
            } else if declaration.required {
                self.sink.push_with(Severity::Error, || {
                    let state = if cell.is_null() { "`null`" } else { "empty" };
                    Draft::error(
                        Code::RequiredCell,
                        format!(
                            "the required cell `{}` is {state}",
                            shown(&declaration.name)
                        ),
                    )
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
        let mut first_of = HashMap::default();
        for (index, row) in table.rows().enumerate() {
            let Some((cell, key)) = row
                .cells()
                .nth(column)
                .and_then(|cell| Some((cell, key_of(cell)?)))
            else {
                continue;
            };
            let first = first_of.entry(key).or_insert(cell.span());
            if *first != cell.span() {
                self.sink.push_with(Severity::Error, || {
                    Draft::error(
                        Code::DuplicateKey,
                        format!(
                            "two rows of `{}` have the key `{}`",
                            shown(table.name()),
                            shown(&cell.text())
                        ),
                    )
                    .at(cell.span())
                    .path(format!(
                        "{}[{index}].{}",
                        table.name(),
                        declaration.primary_key.as_deref().unwrap_or_default()
                    ))
                    .hint("give each row a key of its own")
                    .see(first.clone(), "first used here")
                    .see_elsewhere(&declaration.location, "the primary key is declared here")
                });
            }
        }
    }
}
