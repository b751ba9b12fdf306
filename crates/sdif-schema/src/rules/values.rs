//! The functions about named values: `missing`, `eq`, `invalid` and `unknown`.

use std::borrow::Cow;
use std::ops::Range;

use sdif_diagnostic::shown;
use sdif_parser::{Statement, Table, Value, ValueKind};

use super::context::{AppliedSchema, Context, Lookup};
use super::report::{Cause, Finding, RuleReporter};
use crate::fit::{fits_cell, fits_statement};
use crate::names::Named;
use crate::schema::{Declaration, Schema};

/// Where a cell is.
#[derive(Clone, Copy)]
struct CellPlace<'d> {
    table: Table<'d>,
    row: usize,
    column: usize,
}

impl CellPlace<'_> {
    fn path(self) -> String {
        let column = self.table.columns().nth(self.column);
        let column = column.map_or("", |column| column.name());
        format!("{}[{}].{column}", self.table.name(), self.row)
    }
}

/// One value of a name.
struct NamedValue<'d> {
    text: Cow<'d, str>,
    is_empty: bool,
    span: Range<usize>,
    cell: Option<CellPlace<'d>>,
}

impl<'d> NamedValue<'d> {
    fn of(value: Value<'d>, cell: Option<CellPlace<'d>>) -> Self {
        let is_empty_list = value.kind() == ValueKind::List && value.items().next().is_none();
        let text = value.text();
        let is_empty = text.is_empty() || value.is_null() || is_empty_list;
        Self {
            text,
            is_empty,
            span: value.span(),
            cell,
        }
    }

    /// The finding that says what this value of `name` is.
    fn finding(&self, name: &str, hint: &'static str) -> Finding {
        let path = match self.cell {
            Some(cell) => cell.path(),
            None => name.to_owned(),
        };
        let fact = if self.is_empty {
            format!("`{}` has no value", shown(&path))
        } else {
            format!("`{}` is `{}`", shown(&path), shown(&self.text))
        };
        Finding {
            fact,
            hint,
            cause: Some(Cause {
                span: self.span.clone(),
                path,
            }),
        }
    }
}

fn for_each_cell<'d>(
    table: Table<'d>,
    column: usize,
    mut visit: impl FnMut(Value<'d>, CellPlace<'d>),
) {
    for (index, row) in table.rows().enumerate() {
        if let Some(cell) = row.cells().nth(column) {
            visit(
                cell,
                CellPlace {
                    table,
                    row: index,
                    column,
                },
            );
        }
    }
}

fn for_each_value<'d>(lookup: &Lookup<'d>, mut visit: impl FnMut(NamedValue<'d>)) {
    for &named in &lookup.found {
        match named {
            Named::Column(table, column) => {
                for_each_cell(table, column, |cell, at| {
                    visit(NamedValue::of(cell, Some(at)))
                });
            }
            Named::Statement(Statement::Field(field)) => visit(NamedValue::of(field.value(), None)),
            Named::Statement(statement @ Statement::Narrative(narrative)) => {
                let text = narrative.text();
                let is_empty = text.is_empty();
                visit(NamedValue {
                    text,
                    is_empty,
                    span: statement.key_span(),
                    cell: None,
                });
            }
            Named::Statement(Statement::Object(object)) => {
                if let Some(items) = object.list_items() {
                    for item in items {
                        visit(NamedValue::of(item, None));
                    }
                }
            }
            Named::Statement(_) => {}
        }
    }
}

fn wrong_type(span: Range<usize>, path: String, declaration: &Declaration) -> Finding {
    let wanted = &declaration.value_type;
    Finding {
        fact: format!(
            "`{}` is not a valid `{}`",
            shown(&path),
            shown(&wanted.to_string())
        ),
        hint: wanted.advice(),
        cause: Some(Cause { span, path }),
    }
}

/// Whether `name` is a field, a table, a predicate, a column or a `table.column` of `schema`.
fn is_declared(schema: &Schema, name: &str) -> bool {
    for declared in [&schema.fields, &schema.tables, &schema.relations] {
        if declared.get(name).is_some() {
            return true;
        }
    }
    for columns in &schema.columns {
        if columns.table == name || columns.declared.get(name).is_some() {
            return true;
        }
        if let Some(rest) = name.strip_prefix(columns.table.as_str())
            && let Some(column) = rest.strip_prefix('.')
            && columns.declared.get(column).is_some()
        {
            return true;
        }
    }
    false
}

impl Context<'_> {
    pub(super) fn missing(&self, name: &str, scope: usize, reporter: &mut RuleReporter<'_, '_>) {
        let lookup = self.lookup(name, scope);
        if lookup.found.is_empty() && self.default_of(&lookup).is_none() {
            reporter.report(|| Finding {
                fact: format!("nothing is named `{}`", shown(&lookup.name)),
                hint: "add a field or a column with that name",
                cause: None,
            });
        }
        for_each_value(&lookup, |value| {
            if value.is_empty {
                reporter.report(|| value.finding(&lookup.name, "give it a value"));
            }
        });
    }

    pub(super) fn equal(
        &self,
        name: &str,
        text: &str,
        scope: usize,
        reporter: &mut RuleReporter<'_, '_>,
    ) {
        let lookup = self.lookup(name, scope);
        if self.default_of(&lookup) == Some(text) {
            let (name, default) = (shown(&lookup.name), shown(text));
            reporter.report(|| Finding {
                fact: format!("`{name}` is absent, and its default is `{default}`"),
                hint: "add the field, with another value",
                cause: None,
            });
        }
        for_each_value(&lookup, |value| {
            if value.text == text {
                reporter.report(|| value.finding(&lookup.name, "give it another value"));
            }
        });
    }

    pub(super) fn invalid(
        &self,
        name: &str,
        scope: usize,
        applied: &AppliedSchema<'_>,
        reporter: &mut RuleReporter<'_, '_>,
    ) {
        let AppliedSchema { schema, keys } = applied;
        let lookup = self.lookup(name, scope);
        for &named in &lookup.found {
            match named {
                Named::Statement(statement) => {
                    if let Some(declaration) = schema.fields.get(&lookup.name)
                        && !fits_statement(statement, declaration, keys)
                    {
                        let span = match statement {
                            Statement::Field(field) => field.value().span(),
                            _ => statement.key_span(),
                        };
                        reporter.report(|| wrong_type(span, lookup.name.clone(), declaration));
                    }
                }
                Named::Column(table, index) => {
                    if let Some(column) = table.columns().nth(index)
                        && let Some(declaration) = schema.column(table.name(), column.name())
                    {
                        for_each_cell(table, index, |cell, at| {
                            if !fits_cell(cell, declaration, keys) {
                                reporter.report(|| wrong_type(cell.span(), at.path(), declaration));
                            }
                        });
                    }
                }
            }
        }
    }

    pub(super) fn unknown(
        &self,
        name: &str,
        scope: usize,
        schema: &Schema,
        reporter: &mut RuleReporter<'_, '_>,
    ) {
        let Lookup { found, name } = self.lookup(name, scope);
        if is_declared(schema, &name) {
            return;
        }
        let span = match found.first() {
            Some(Named::Statement(statement)) => Some(statement.key_span()),
            Some(Named::Column(table, index)) => {
                table.columns().nth(*index).map(|column| column.span())
            }
            None => None,
        };
        reporter.report(|| Finding {
            fact: format!("the schema does not declare `{}`", shown(&name)),
            hint: "declare it in the schema",
            cause: span.map(|span| Cause { span, path: name }),
        });
    }
}
