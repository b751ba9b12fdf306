//! A document's tables against the schema's `tables` and `columns`.

use foldhash::HashMap;
use sdif_diagnostic::{Code, Draft, Severity, shown};
use sdif_parser::data::{Name, Node, RecordColumn, Records, row_key};
use sdif_parser::syntax::Syntax;
use sdif_parser::{Row, Statement, Table};

use super::survey::survey;
use super::validator::{PathOf, Validator, undeclared};
use crate::fit::has_no_value;
use crate::keys::{primary_key_column, top_level_tables};
use crate::schema::Declaration;

impl<'d> Validator<'d, '_> {
    pub(super) fn unknown_tables(&mut self) {
        let declared = &self.schema.tables;
        if declared.header.is_none() {
            return;
        }
        for statement in self.doc.statements() {
            let name = statement.key();
            // Blocks may also be a list of objects that `fields` declares.
            let is_table = match Records::of(statement) {
                Some(Records::Rows(_)) => true,
                Some(blocks) => self.schema.fields.get(name).is_none() && blocks.holds_only_rows(),
                None => false,
            };
            if is_table && declared.get(name).is_none() {
                self.sink.push_with(Severity::Error, || {
                    undeclared(Code::TableUnknown, "table", name, declared)
                        .at(statement.key_span())
                        .path(self.paths.to(statement))
                });
            }
        }
    }

    pub(super) fn tables(&mut self) {
        self.required_columns();
        for table in top_level_tables(self.doc) {
            if !self.schema.declares_table(table.name().written()) {
                continue;
            }
            let key_column = primary_key_column(table, self.schema);
            let keys_may_repeat = match table {
                Records::Rows(table) => self.rows(table, key_column.map(|column| column.position)),
                _ => {
                    self.blocks(table);
                    true
                }
            };
            if keys_may_repeat && let Some(column) = key_column {
                self.duplicate_keys(table, column);
            }
        }
        for statement in self.doc.statements() {
            if Records::of(statement).is_none() && self.schema.declares_table(statement.key()) {
                self.not_a_table(statement);
            }
        }
    }

    /// Checks the header and the cells, and tells whether two rows may have one key.
    fn rows(&mut self, table: Table<'d>, key_column: Option<usize>) -> bool {
        self.misspelt_columns(table);
        let declared = self.schema.columns(table.name());
        if declared.is_none() && key_column.is_none() {
            return false;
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
        keys_may_repeat
    }

    fn cells(
        &mut self,
        table: Table<'d>,
        row: Row<'d>,
        index: usize,
        declarations: &[Option<&Declaration>],
    ) {
        let paths = self.paths;
        for ((cell, column), declaration) in row.cells().zip(table.columns()).zip(declarations) {
            if let Some(declaration) = declaration {
                let path = || {
                    paths
                        .to(Statement::Table(table))
                        .index(index)
                        .cell(Name::new(column.name()))
                };
                self.cell(Node::Value(cell), declaration, &path);
            }
        }
    }

    pub(super) fn cell(&mut self, cell: Node<'d>, declaration: &Declaration, path: PathOf<'_>) {
        let Node::Value(cell) = cell else {
            return self.check_node(cell, &declaration.value_type, declaration, path);
        };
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

    fn duplicate_keys(&mut self, table: Records<'d>, column: RecordColumn<'d>) {
        let name = table.name().written();
        let Some(declaration) = self.schema.tables.get(name) else {
            return;
        };
        let mut first_uses = HashMap::default();
        for (index, row) in table.iter().enumerate() {
            let Some((cell, key)) = row
                .cell(column)
                .and_then(|cell| Some((cell, row_key(cell)?)))
            else {
                continue;
            };
            let first_use = first_uses.entry(key).or_insert(cell.span());
            if *first_use == cell.span() {
                continue;
            }
            self.sink.push_with(Severity::Error, || {
                let (name, key) = (shown(name), shown(&row_key(cell).unwrap_or_default()));
                let message = format!("two rows of `{name}` have the key `{key}`");
                Draft::error(Code::DuplicateKey, message)
                    .at(cell.span())
                    .path(
                        self.paths
                            .to(table.statement())
                            .index(index)
                            .cell(column.name),
                    )
                    .hint("give each row a key of its own")
                    .see(first_use.clone(), "first used here")
                    .see_elsewhere(&declaration.location, "the primary key is declared here")
            });
        }
    }
}
