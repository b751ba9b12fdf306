//! A declared table that is written as `__item` blocks, or as something that is no table at all.

use foldhash::HashSet;
use sdif_diagnostic::suggest::closest;
use sdif_diagnostic::{Code, Draft, Severity, shown};
use sdif_parser::Statement;
use sdif_parser::data::{Name, Node, Record};

use super::validator::Validator;
use crate::fit::is_object;
use crate::schema::{Declaration, Declared, is_member_of};
use crate::tables::{NamedTable, cells_of_block};
use crate::types::Type;

impl<'d> Validator<'d, '_> {
    /// Checks a field, an object or a narrative that has the name of a declared table.
    pub(super) fn not_a_table(&mut self, name: &str, statement: Statement<'d>) {
        let none = Declared::default();
        let columns = self.schema.columns(name).unwrap_or(&none);
        // The lack of a required table is an error already.
        let is_required = self.why_required(name).is_some();
        let is_null = matches!(statement, Statement::Field(field) if field.value().is_null());
        if is_required || is_null || self.schema.member(name).is_some() {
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
    pub(super) fn blocks(&mut self, table: &NamedTable<'d>) {
        let (name, table, paths) = (&*table.name, table.records, self.paths);
        let none = Declared::default();
        let columns = self.schema.columns(name).unwrap_or(&none);
        let required = columns.required();
        // A misspelling is reported once, as it would be in a header.
        let mut misspelt = HashSet::default();
        for (index, row) in table.iter().enumerate() {
            let row_path = || paths.to(table.statement()).index(index);
            let cells = cells_of_block(row, columns);
            let present: HashSet<_> = cells.iter().map(|(name, _)| Name::new(name)).collect();
            let is_there = |object: &Declaration| {
                cells.iter().any(|(name, member)| {
                    is_member_of(name, &object.name)
                        || (Name::new(name) == Name::new(&object.name) && is_object(*member))
                })
            };
            for (key, member) in &cells {
                let (member, path) = (*member, || paths.to(*member));
                let column_path = || paths.to(table.statement()).cell(Name::new(key));
                if let Some(declaration) = columns.get(key) {
                    self.cell(Node::of(member), declaration, &path);
                } else if !misspelt.contains(key)
                    && self.misspelt_column(name, key, member.key_span(), &present, &column_path)
                {
                    misspelt.insert(key.clone());
                }
            }
            for column in &required {
                let wanted = Name::new(&column.name);
                let is_spread = || matches!(column.value_type, Type::Object) && is_there(column);
                if !present.contains(&wanted)
                    && !is_spread()
                    && columns.objects_around(&column.name).all(is_there)
                {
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
