//! From one row of a schema's tables to its [`Declaration`].

use sdif_diagnostic::suggest::did_you_mean;
use sdif_diagnostic::{Code, Draft, Location, shown};
use sdif_lexer::spelling::is_number;
use sdif_parser::data::{Node, Record};
use sdif_parser::{Value, ValueKind, syntax};

use super::{Layout, Loader, cell, given, prose};
use crate::bounds::{Bounds, Measure, compare_numbers};
use crate::schema::{Declaration, Declared, TableColumns, key_columns};
use crate::types::{AnyKey, Type};

/// The columns that a `primary_key` cell names.
fn columns_in(key: Value<'_>) -> Vec<String> {
    match key.kind() {
        ValueKind::List => key
            .items()
            .map(|column| column.text().into_owned())
            .collect(),
        _ => vec![key.text().into_owned()],
    }
}

impl<'d> Loader<'d, '_> {
    pub(super) fn row(&mut self, layout: &Layout, row: Record<'d>, location: Location) {
        // A column is declared for a table, which is its owner.
        let mut names = Vec::new();
        for column in &layout.columns[..layout.needed] {
            match cell(row, column) {
                Some(name) if !name.text().is_empty() => names.push(name),
                nameless => {
                    let at = nameless.map_or(row.span(), |cell| cell.span());
                    return self.error(
                        at,
                        "this row has no name",
                        "name what it declares, or remove it",
                    );
                }
            }
        }
        let (name, owner) = (names[0], names.get(1).copied());
        let declaration = self.declaration(layout, row, name, location);
        if let Some(owner) = owner {
            self.check_owner(owner);
        }
        let declared = self.declared(layout.name, owner);
        let Some(first) = declared.exactly(&declaration.name) else {
            declared.insert(declaration);
            return;
        };
        let message = format!("`{}` is declared twice", shown(&declaration.name));
        let problem = Draft::error(Code::Schema, message)
            .at(name.span())
            .see_elsewhere(&first.location, "first declared here")
            .hint("keep one of the rows");
        self.sink.push(problem);
    }

    /// Where the rows of the schema table `part` go; for `columns`, those of the table `owner`.
    pub(super) fn declared(&mut self, part: &str, owner: Option<Value<'_>>) -> &mut Declared {
        let schema = &mut *self.schema;
        if let Some(owner) = owner {
            let table = owner.text().into_owned();
            let next = schema.columns.len();
            let index = schema.columns_of.insert(&table, next);
            if index == next {
                schema.columns.push(TableColumns {
                    table,
                    declared: Declared::default(),
                });
            }
            return &mut schema.columns[index].declared;
        }
        match part {
            "tables" => &mut schema.tables,
            "fields" => &mut schema.fields,
            "relations" => &mut schema.relations,
            _ => &mut schema.functions,
        }
    }

    /// Warns, once for each table, of columns whose table is not allowed.
    fn check_owner(&mut self, owner: Value<'_>) {
        let tables = &self.schema.tables;
        let name = owner.text();
        let is_allowed = tables.header.is_none()
            || tables.get(&name).is_some()
            || self
                .schema
                .member(&name)
                .is_some_and(Declaration::is_list_of_objects);
        if is_allowed || self.schema.columns(&name).is_some() {
            return;
        }
        let hint =
            did_you_mean(&name, tables.names()).unwrap_or_else(|| "add it to `tables`".to_owned());
        let message = format!(
            "`{}` has columns, but `tables` does not allow it",
            shown(&name)
        );
        self.warn(owner.span(), message, hint);
    }

    fn declaration(
        &mut self,
        layout: &Layout,
        row: Record<'d>,
        name: Value<'d>,
        location: Location,
    ) -> Declaration {
        let mut summary = Vec::new();
        for (column, cell) in row.cells() {
            if let Node::Value(cell) = cell
                && cell.span() != name.span()
                && column.written() != "description"
            {
                summary.push(format!("{column} {}", cell.spelling()));
            }
        }
        let (subject_type, value_type) = match layout.name {
            "relations" => (
                self.type_in(row, "subject_type", Type::Identifier),
                self.type_in(row, "object_type", Type::Identifier),
            ),
            _ => (Type::Any, self.type_in(row, "type", Type::Any)),
        };
        let default = given(row, "default");
        if let Some(default) = default
            && !value_type.accepts(syntax::value(default.spelling(), 0), &AnyKey)
        {
            let wanted = shown(&value_type.to_string());
            let message = format!("the default is not a valid `{wanted}`");
            self.warn(default.span(), message, value_type.advice());
        }
        let min_args = self.count_in(row, "min_args").unwrap_or(0);
        let max_args = self.count_in(row, "max_args");
        if max_args.is_some_and(|max| max < min_args) {
            self.error(
                row.span(),
                "`max_args` is less than `min_args`",
                "raise it, or write `null` for no maximum",
            );
        }
        let primary_key = given(row, "primary_key");
        if let Some(key) = primary_key.filter(|_| layout.name == "tables") {
            self.key_cells.push((name.text().into_owned(), key));
        }
        Declaration {
            name: name.text().into_owned(),
            location,
            summary: summary.join("\n"),
            description: prose(row, "description"),
            bounds: self.bounds_in(row, layout, &subject_type, &value_type),
            value_type,
            subject_type,
            required: self.flag_in(row, "required").unwrap_or(false),
            default: default.map(|default| default.text().into_owned()),
            shared: layout.name == "tables" && self.is_shared(row),
            ordered: self.flag_in(row, "ordered").unwrap_or(true),
            primary_key: primary_key.map(|key| key.text().into_owned()),
            key_columns: primary_key.map(columns_in).unwrap_or_default(),
            min_args,
            max_args,
        }
    }

    fn is_shared(&mut self, row: Record<'d>) -> bool {
        let Some(cell) = given(row, "shared") else {
            return false;
        };
        let Ok(is_shared) = cell.text().parse() else {
            self.ignored(cell, "shared", "write `true` or `false`");
            return false;
        };
        if is_shared
            && ["primary_key", "min", "max"]
                .iter()
                .all(|column| given(row, column).is_none())
        {
            self.warn(
                cell.span(),
                "this shared table has no primary key, so its rows may repeat",
                "give it a `primary_key`",
            );
        }
        is_shared
    }

    fn bounds_in(
        &mut self,
        row: Record<'d>,
        layout: &Layout,
        subject_type: &Type,
        value_type: &Type,
    ) -> Bounds {
        let is_count = !matches!(layout.name, "fields" | "columns");
        let measure = Measure::of(value_type);
        let [min, max] = ["min", "max"].map(|column| {
            let cell = given(row, column).filter(|_| layout.columns.contains(&column))?;
            let text = cell.text();
            let hint = if !is_number(&text) {
                "write a number, or `null`"
            } else if (is_count || matches!(measure, Some(Measure::Characters | Measure::Items)))
                && text.parse::<usize>().is_err()
            {
                "it bounds a length or a count, so write a whole number"
            } else if layout.name == "relations"
                && column == "min"
                && text != "0"
                && !matches!(subject_type, Type::Ref(_))
            {
                "`min` is counted for each row, so declare the subject as a `Ref(table)`"
            } else if !is_count && measure.is_none() && !matches!(value_type, Type::Any) {
                "only a number, a text or a list has bounds"
            } else {
                return Some(text.into_owned());
            };
            self.ignored(cell, column, hint);
            None
        });
        if let (Some(min), Some(max)) = (&min, &max)
            && compare_numbers(min, max).is_gt()
        {
            self.warn(
                row.span(),
                "`max` is less than `min`, so both are ignored",
                "raise it, or write `null` for no maximum",
            );
            return Bounds::default();
        }
        Bounds { min, max }
    }

    /// Older schemas may use the name of such a column for something else, so this is no error.
    fn ignored(&mut self, cell: Value<'_>, column: &str, hint: &str) {
        self.warn(
            cell.span(),
            format!(
                "`{column}` cannot be `{}` here, and is ignored",
                shown(&cell.text())
            ),
            hint,
        );
    }

    fn type_in(&mut self, row: Record<'d>, column: &str, absent: Type) -> Type {
        let Some(cell) = cell(row, column).filter(|cell| !cell.text().is_empty()) else {
            return absent;
        };
        match Type::parse(&cell.text()) {
            Ok(parsed) => {
                if let Type::Ref(table) = parsed.innermost() {
                    self.check_target(table, cell);
                }
                parsed
            }
            Err(problem) => {
                self.sink.push(problem.at(cell.span()));
                Type::Any
            }
        }
    }

    fn check_target(&mut self, table: &str, cell: Value<'_>) {
        match key_columns(self.schema, table) {
            [_] => {}
            [] if self
                .schema
                .tables
                .get(table)
                .is_none_or(|table| table.primary_key.is_none()) =>
            {
                let suggestion = did_you_mean(table, self.schema.tables.names());
                let otherwise = "declare the table, with a `primary_key`, in `tables`";
                let message = format!("`{}` is not a table with a primary key", shown(table));
                self.error(
                    cell.span(),
                    message,
                    suggestion.as_deref().unwrap_or(otherwise),
                );
            }
            _ => {
                let message = format!(
                    "the key of `{}` is not one column, so no `Ref` can name its rows",
                    shown(table)
                );
                self.warn(
                    cell.span(),
                    message,
                    "give the table a key of one column, or use another type",
                );
            }
        }
    }

    fn flag_in(&mut self, row: Record<'d>, column: &str) -> Option<bool> {
        self.parsed_in(row, column, "write `true` or `false`")
    }

    fn count_in(&mut self, row: Record<'d>, column: &str) -> Option<usize> {
        self.parsed_in(row, column, "write a whole number, or `null`")
    }

    fn parsed_in<T: std::str::FromStr>(
        &mut self,
        row: Record<'d>,
        column: &str,
        hint: &str,
    ) -> Option<T> {
        let cell = given(row, column)?;
        let text = cell.text();
        let parsed = text.parse().ok();
        if parsed.is_none() {
            let message = format!("`{column}` cannot be `{}`", shown(&text));
            self.error(cell.span(), message, hint);
        }
        parsed
    }
}
