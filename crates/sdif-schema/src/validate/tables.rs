//! A document's tables against the schema's `tables` and `columns`.

use foldhash::HashMap;
use sdif_diagnostic::suggest::counted;
use sdif_diagnostic::{Code, Draft, Severity, shown};
use sdif_parser::data::path::DataPath;
use sdif_parser::data::{Name, Node, Records, is_blank};
use sdif_parser::syntax::Syntax;
use sdif_parser::{Row, Statement, Table};

use super::survey::survey;
use super::validator::{PathOf, Validator, undeclared};
use crate::fit::{has_no_value, is_allowed_empty};
use crate::keys::PrimaryKey;
use crate::schema::{Declaration, Declared, is_member_of};
use crate::tables::NamedTable;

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
                Some(Records::Rows(_)) => !self
                    .schema
                    .fields
                    .get(name)
                    .is_some_and(Declaration::is_list_of_objects),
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
        self.required_tables();
        let tables = self.tables;
        for table in &tables.all {
            if !self.schema.declares_table(&table.name) {
                continue;
            }
            let key = PrimaryKey::find(table, self.schema);
            let keys_may_repeat = match table.records {
                Records::Rows(rows) => {
                    self.rows(
                        &table.name,
                        rows,
                        key.as_ref().map(|key| key.first_column().position),
                    ) || key.as_ref().is_some_and(|key| !key.is_one_column())
                }
                _ => {
                    self.blocks(table);
                    true
                }
            };
            match key {
                Some(key) if keys_may_repeat => self.duplicate_keys(table, &key),
                Some(_) => {}
                None => self.absent_key_columns(table),
            }
            self.row_count(table);
        }
        for (name, statement) in &tables.impostors {
            self.not_a_table(name, *statement);
        }
    }

    fn row_count(&mut self, table: &NamedTable<'d>) {
        if let Some(declaration) = self.schema.tables.get(&table.name)
            && declaration.bounds.is_set()
            && !declaration.shared
            && declaration
                .bounds
                .broken_by_count(table.records.len())
                .is_some()
        {
            self.sink.push_with(Severity::Error, || {
                wrong_row_count(declaration, table.records.len())
                    .at(table.records.span())
                    .path(self.paths.to(table.records.statement()))
            });
        }
    }

    /// Checks the header and the cells, and tells whether two rows may have one key.
    fn rows(&mut self, name: &str, table: Table<'d>, key_column: Option<usize>) -> bool {
        self.misspelt_columns(name, table);
        let declared = self.schema.columns(name);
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
                        self.cells(table, row, first_row + offset, declared, &declarations);
                    }
                }
                first_row += part.row_count;
            }
        } else {
            for (index, row) in table.rows().enumerate() {
                self.cells(table, row, index, declared, &declarations);
            }
        }
        keys_may_repeat
    }

    fn cells(
        &mut self,
        table: Table<'d>,
        row: Row<'d>,
        index: usize,
        declared: Option<&Declared>,
        declarations: &[Option<&Declaration>],
    ) {
        let paths = self.paths;
        let is_there = |object: &Declaration| {
            let mut cells = row.cells().zip(table.columns());
            object.required
                || cells.any(|(cell, column)| {
                    !is_blank(cell) && is_member_of(column.name(), &object.name)
                })
        };
        for ((cell, column), declaration) in row.cells().zip(table.columns()).zip(declarations) {
            if let (Some(declared), Some(declaration)) = (declared, declaration) {
                if is_blank(cell) && !declared.objects_around(&declaration.name).all(is_there) {
                    continue;
                }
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
        let cell = match cell {
            Node::Value(value) if has_no_value(value, declaration) => value,
            _ => return self.check_declared(cell, declaration, path),
        };
        if !declaration.required {
            // This is read as the empty string, and not as null.
            if cell.spelling() == "\"\"" && declaration.value_type.is_text() {
                self.check_bounds(Node::Value(cell), declaration, path);
            }
        } else if !is_allowed_empty(cell, declaration) {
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

    fn duplicate_keys(&mut self, table: &NamedTable<'d>, primary: &PrimaryKey<'d>) {
        let Some(declaration) = self.schema.tables.get(&table.name) else {
            return;
        };
        let mut first_uses = HashMap::default();
        for (index, row) in table.records.iter().enumerate() {
            let Some((key, span)) = primary.of(row) else {
                continue;
            };
            let first_use = *first_uses.entry(key.clone()).or_insert(span);
            if first_use == span {
                continue;
            }
            self.sink.push_with(Severity::Error, || {
                let message = format!(
                    "two rows of `{}` have the key `{}`",
                    shown(&table.name),
                    shown(&key)
                );
                Draft::error(Code::DuplicateKey, message)
                    .at(span)
                    .path(
                        self.paths
                            .to(table.records.statement())
                            .index(index)
                            .cell(primary.first_column().name),
                    )
                    .hint("give each row a key of its own")
                    .see(first_use, "first used here")
                    .see_elsewhere(&declaration.location, "the primary key is declared here")
            });
        }
    }
}

/// The error for a table whose `count` of rows is outside its bounds.
pub(super) fn wrong_row_count(table: &Declaration, count: usize) -> Draft {
    let bound = table.bounds.broken_by_count(count).unwrap_or_default();
    let (name, rows) = (shown(&table.name), counted(count, "row"));
    let scope = if table.shared { " in the project" } else { "" };
    let is_short = table.bounds.min_count().is_some_and(|min| count < min);
    Draft::error(
        Code::Bound,
        format!("`{name}` has {rows}{scope}, and must have {bound}"),
    )
    .path(DataPath::new().cell(Name::new(&table.name)))
    .hint(if is_short { "add rows" } else { "remove rows" })
    .see_elsewhere(&table.location, "declared here")
}
