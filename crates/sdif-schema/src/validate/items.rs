//! A declared table that is written as `__item` blocks, or as something that is no table at all.

use foldhash::HashSet;
use sdif_diagnostic::suggest::closest;
use sdif_diagnostic::{Code, Draft, Severity, shown};
use sdif_parser::{Object, Statement};

use super::validator::Validator;
use crate::item_table::{ItemTable, contents_of, is_wrapper};
use crate::schema::{Declaration, Declared};

impl<'d> Validator<'d, '_> {
    /// Checks a top-level field, object or narrative that has the name of a declared table.
    pub(super) fn table_in_another_form(&mut self, statement: Statement<'d>) {
        let name = statement.key();
        let none = Declared::default();
        let columns = self.schema.columns(name).unwrap_or(&none);
        if let Some(table) = ItemTable::of(statement) {
            return self.items(table, columns);
        }
        // The lack of a required table is an error already.
        let is_required = columns.rows.iter().any(|column| column.required);
        let is_null = matches!(statement, Statement::Field(field) if field.value().is_null());
        if is_required || is_null || self.schema.fields.get(name).is_some() {
            return;
        }
        let shown_name = shown(name);
        let message = format!("`{shown_name}` is not a table, so it was not validated");
        let mut problem = Draft::warning(Code::Type, message)
            .at(statement.key_span())
            .path(name)
            .hint(format!("write `{shown_name}[COLUMNS]:`, and its rows"));
        if let Some(declaration) = self.schema.tables.get(name).or(columns.rows.first()) {
            problem = problem.see_elsewhere(&declaration.location, "declared as a table here");
        }
        self.sink.push(problem);
    }

    fn items(&mut self, table: ItemTable<'d>, columns: &Declared) {
        let name = table.name();
        let required = columns.required();
        // A misspelling is reported once, as it would be in a header.
        let mut misspelt = HashSet::default();
        for (index, item) in table.items().enumerate() {
            let present: HashSet<_> = item.statements().map(|member| member.key()).collect();
            for member in item.statements() {
                let key = member.key();
                if let Some(declaration) = columns.get(key) {
                    self.member(member, declaration, &|| format!("{name}[{index}].{key}"));
                } else if !misspelt.contains(key)
                    && self.misspelt_column(name, key, member.key_span(), &present)
                {
                    misspelt.insert(key);
                }
            }
            for column in &required {
                if !present.contains(column.name.as_str()) {
                    self.sink.push_with(Severity::Error, || {
                        missing_member(item, column, columns)
                            .path(format!("{name}[{index}].{}", column.name))
                    });
                }
            }
            if required.is_empty() && self.schema.fields.get(name).is_none() {
                self.check_is_row(item, &|| format!("{name}[{index}]"));
            }
        }
        if let Some(key) = self.schema.primary_key(name) {
            self.duplicate_keys(name, table.items().map(|item| item.field(key)));
        }
    }

    fn member(
        &mut self,
        member: Statement<'d>,
        declaration: &Declaration,
        path: &dyn Fn() -> String,
    ) {
        if let Statement::Field(field) = member {
            return self.cell(field.value(), declaration, path);
        }
        self.check_statement(member, &declaration.value_type, declaration, path);
        self.check_not_empty(member, declaration, path);
    }

    /// Warns of an item that only wraps a value, and so has no cells to validate.
    fn check_is_row(&mut self, item: Object<'d>, path: &dyn Fn() -> String) {
        if is_wrapper(item) {
            self.sink.push_with(Severity::Warning, || {
                Draft::warning(
                    Code::Type,
                    "this item is not a row, so it was not validated",
                )
                .at(contents_of(item).key_span())
                .path(path())
                .hint("give it a field for each of its cells")
            });
        }
    }
}

fn missing_member(item: Object<'_>, missing: &Declaration, columns: &Declared) -> Draft {
    let wanted = shown(&missing.name);
    let mut hint = format!("add a line `{wanted} VALUE`");
    for member in item.statements() {
        let key = member.key();
        if columns.get(key).is_none() && closest(key, [missing.name.as_str()]).is_some() {
            hint = format!("the item has `{key}`; did you mean `{wanted}`?");
            break;
        }
    }
    let message = format!("this item lacks the required cell `{wanted}`");
    Draft::error(Code::RequiredCell, message)
        .at(Statement::Object(item).key_span())
        .hint(hint)
        .see_elsewhere(&missing.location, "required here")
}
