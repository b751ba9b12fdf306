//! A declared table that is written as `__item` blocks, or as something that is no table at all.

use foldhash::HashSet;
use sdif_diagnostic::suggest::closest;
use sdif_diagnostic::{Code, Draft, Severity, shown};
use sdif_parser::Statement;
use sdif_parser::data::{Name, Node, Record, Records};

use super::validator::Validator;
use crate::schema::{Declaration, Declared};

impl<'d> Validator<'d, '_> {
    /// Checks a top-level field, object or narrative that has the name of a declared table.
    pub(super) fn not_a_table(&mut self, statement: Statement<'d>) {
        let name = statement.key();
        let none = Declared::default();
        let columns = self.schema.columns(name).unwrap_or(&none);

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
            .path(self.paths.to(statement))
            .hint(format!("write `{shown_name}[COLUMNS]:`, and its rows"));
        if let Some(declaration) = self.schema.tables.get(name).or(columns.rows.first()) {
            problem = problem.see_elsewhere(&declaration.location, "declared as a table here");
        }
        self.sink.push(problem);
    }

    /// Checks each block's members as cells. One that it lacks is an empty cell.
    pub(super) fn blocks(&mut self, table: Records<'d>) {
        let (name, paths) = (table.name().written(), self.paths);
        let none = Declared::default();
        let columns = self.schema.columns(name).unwrap_or(&none);
        let required = columns.required();
        // A misspelling is reported once, as it would be in a header.
        let mut misspelt = HashSet::default();
        for (index, row) in table.iter().enumerate() {
            let row_path = || paths.to(table.statement()).index(index);
            let present: HashSet<_> = row.members().map(Name::of).collect();
            for member in row.members() {
                let (key, path) = (member.key(), || paths.to(member));
                let column_path = || paths.to(table.statement()).cell(Name::new(key));
                if let Some(declaration) = columns.get(key) {
                    self.cell(Node::of(member), declaration, &path);
                } else if !misspelt.contains(key)
                    && self.misspelt_column(name, key, member.key_span(), &present, &column_path)
                {
                    misspelt.insert(key);
                }
            }
            for column in &required {
                let wanted = Name::new(&column.name);
                if !present.contains(&wanted) {
                    let missing =
                        || missing_member(row, column, columns).path(row_path().cell(wanted));
                    self.sink.push_with(Severity::Error, missing);
                }
            }
            if row.is_wrapper() && required.is_empty() && self.schema.fields.get(name).is_none() {
                self.sink.push_with(Severity::Warning, || {
                    Draft::warning(
                        Code::Type,
                        "this item is not a row, so it was not validated",
                    )
                    .at(row.node().span())
                    .path(row_path())
                    .hint("give it a field for each of its cells")
                });
            }
        }
    }
}

fn missing_member(item: Record<'_>, missing: &Declaration, columns: &Declared) -> Draft {
    let wanted = shown(&missing.name);
    let mut hint = format!("add a line `{wanted} VALUE`");
    for member in item.members() {
        let key = member.key();
        if columns.get(key).is_none() && closest(key, [missing.name.as_str()]).is_some() {
            hint = format!("the item has `{key}`; did you mean `{wanted}`?");
            break;
        }
    }
    let message = format!("this item lacks the required cell `{wanted}`");
    Draft::error(Code::RequiredCell, message)
        .at(item.span())
        .hint(hint)
        .see_elsewhere(&missing.location, "required here")
}
