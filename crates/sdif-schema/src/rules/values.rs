//! The functions about named values: `missing`, `eq`, `invalid` and `unknown`.

use std::borrow::Cow;
use std::ops::Range;

use foldhash::HashMap;
use sdif_diagnostic::shown;
use sdif_parser::{Statement, Table, Value, ValueKind};

use super::{Context, Verdict};
use crate::Schema;
use crate::names::{NameIndex, Named, ROOT};
use crate::schema::Declaration;
use crate::validate::{RowKeys, fits_cell, fits_statement};

pub(super) type ColumnsByName<'d> = HashMap<&'d str, Vec<Named<'d>>>;

pub(super) fn columns_by_name<'d>(names: &NameIndex<'d>) -> ColumnsByName<'d> {
    let mut columns = ColumnsByName::default();
    for &table in &names.tables {
        for (index, column) in table.columns().enumerate() {
            columns
                .entry(column.name())
                .or_default()
                .push(Named::Column(table, index));
        }
    }
    columns
}

/// One value of a name.
struct Found<'d> {
    text: Cow<'d, str>,
    is_empty: bool,
    span: Range<usize>,
    /// The table, row and column, if it is a cell.
    cell: Option<(Table<'d>, usize, usize)>,
}

impl<'d> Found<'d> {
    fn of(value: Value<'d>, cell: Option<(Table<'d>, usize, usize)>) -> Self {
        let is_empty_list = value.kind() == ValueKind::List && value.items().next().is_none();
        let text = value.text();
        Self {
            is_empty: text.is_empty() || value.is_null() || is_empty_list,
            text,
            span: value.span(),
            cell,
        }
    }

    fn path(&self, name: &str) -> String {
        match self.cell {
            Some((table, row, column)) => format!(
                "{}[{row}].{}",
                table.name(),
                table
                    .columns()
                    .nth(column)
                    .map_or("", |column| column.name())
            ),
            None => name.to_owned(),
        }
    }
}

fn cells_of<'d>(
    table: Table<'d>,
    column: usize,
) -> impl Iterator<Item = (Value<'d>, Option<(Table<'d>, usize, usize)>)> {
    table.rows().enumerate().filter_map(move |(index, row)| {
        Some((row.cells().nth(column)?, Some((table, index, column))))
    })
}

fn each_value<'d>(named: Named<'d>, visit: &mut impl FnMut(Found<'d>)) {
    let block = |statement: Statement<'d>, text, is_empty| Found {
        text,
        is_empty,
        span: statement.key_span(),
        cell: None,
    };
    match named {
        Named::Column(table, column) => {
            cells_of(table, column).for_each(|(cell, at)| visit(Found::of(cell, at)))
        }
        Named::Statement(Statement::Field(field)) => visit(Found::of(field.value(), None)),
        Named::Statement(statement @ Statement::Narrative(narrative)) => visit(block(
            statement,
            narrative.text(),
            narrative.text().is_empty(),
        )),
        Named::Statement(Statement::Object(object)) => object
            .list_items()
            .into_iter()
            .flatten()
            .for_each(|item| visit(Found::of(item, None))),
        Named::Statement(_) => {}
    }
}

impl<'d> Context<'d, '_> {
    /// What `name` means in a rule of the object `scope`, and its full name: the nearest level wins.
    fn lookup(&self, name: &str, mut scope: usize) -> (Vec<Named<'d>>, String) {
        loop {
            let mut found = self.names.resolve(scope, name);
            if scope == ROOT {
                found.extend(self.columns.get(name).into_iter().flatten());
            }
            if scope == ROOT || !found.is_empty() {
                return (found, self.names.prefix(scope) + name);
            }
            scope = self.names.objects[scope].1;
        }
    }

    /// The default that stands in for a field that is not among `found`.
    fn default(&self, name: &str, found: &[Named<'d>]) -> Option<&'d str> {
        let is_absent = found.iter().all(|named| matches!(named, Named::Column(..)));
        self.schema
            .as_ref()?
            .0
            .fields
            .get(name)?
            .default
            .as_deref()
            .filter(|_| is_absent)
    }

    fn report_values(
        &self,
        found: &[Named<'d>],
        name: &str,
        verdict: &mut Verdict<'_, '_>,
        judge: impl Fn(&Found<'d>) -> Option<(&'static str, &'static str)>,
    ) {
        for &named in found {
            each_value(named, &mut |value| {
                if let Some((state, hint)) = judge(&value) {
                    verdict.holds(|| {
                        let (path, text) = (
                            value.path(name),
                            if value.is_empty {
                                String::new()
                            } else {
                                format!(" `{}`", shown(&value.text))
                            },
                        );
                        (
                            format!("`{}` {state}{text}", shown(&path)),
                            hint,
                            Some((value.span.clone(), path)),
                        )
                    });
                }
            });
        }
    }

    pub(super) fn missing(&self, name: &str, scope: usize, verdict: &mut Verdict<'_, '_>) {
        let (found, name) = self.lookup(name, scope);
        if found.is_empty() && self.default(&name, &found).is_none() {
            verdict.holds(|| {
                (
                    format!("nothing is named `{}`", shown(&name)),
                    "add a field or a column with that name",
                    None,
                )
            });
        }
        self.report_values(&found, &name, verdict, |value| {
            value
                .is_empty
                .then_some(("has no value", "give it a value"))
        });
    }

    pub(super) fn equal(
        &self,
        name: &str,
        text: &str,
        scope: usize,
        verdict: &mut Verdict<'_, '_>,
    ) {
        let (found, name) = self.lookup(name, scope);
        if self.default(&name, &found) == Some(text) {
            verdict.holds(|| {
                (
                    format!(
                        "`{}` is absent, and its default is `{}`",
                        shown(&name),
                        shown(text)
                    ),
                    "add the field, with another value",
                    None,
                )
            });
        }
        let state = |value: &Found<'_>| if value.is_empty { "has no value" } else { "is" };
        self.report_values(&found, &name, verdict, |value| {
            (value.text == text).then(|| (state(value), "give it another value"))
        });
    }

    pub(super) fn invalid(
        &self,
        name: &str,
        scope: usize,
        schema: &Schema,
        keys: &RowKeys<'_>,
        verdict: &mut Verdict<'_, '_>,
    ) {
        let (found, name) = self.lookup(name, scope);
        let mut report = |span, path: &dyn Fn() -> String, declaration: &Declaration| {
            let wanted = &declaration.value_type;
            verdict.holds(|| {
                (
                    format!(
                        "`{}` is not a valid `{}`",
                        shown(&path()),
                        shown(&wanted.to_string())
                    ),
                    wanted.advice(),
                    Some((span, path())),
                )
            });
        };
        for named in found {
            match named {
                Named::Statement(statement) => {
                    if let Some(declaration) = schema
                        .fields
                        .get(&name)
                        .filter(|declaration| !fits_statement(statement, declaration, keys))
                    {
                        let span = if let Statement::Field(field) = statement {
                            field.value().span()
                        } else {
                            statement.key_span()
                        };
                        report(span, &|| name.clone(), declaration);
                    }
                }
                Named::Column(table, column) => {
                    let declaration = table
                        .columns()
                        .nth(column)
                        .and_then(|column| schema.columns(table.name())?.get(column.name()));
                    let Some(declaration) = declaration else {
                        continue;
                    };
                    for (cell, at) in cells_of(table, column)
                        .filter(|(cell, _)| !fits_cell(*cell, declaration, keys))
                    {
                        report(
                            cell.span(),
                            &|| Found::of(cell, at).path(&name),
                            declaration,
                        );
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
        verdict: &mut Verdict<'_, '_>,
    ) {
        let (found, name) = self.lookup(name, scope);
        let is_column_of = |table: &str, column: &str| {
            schema
                .columns(table)
                .is_some_and(|columns| columns.get(column).is_some())
        };
        let is_declared = [&schema.fields, &schema.tables, &schema.relations]
            .iter()
            .any(|declared| declared.get(&name).is_some())
            || schema.columns.iter().any(|(table, _)| {
                let qualified = name
                    .strip_prefix(table.as_str())
                    .and_then(|rest| rest.strip_prefix('.'));
                *table == name
                    || is_column_of(table, &name)
                    || qualified.is_some_and(|column| is_column_of(table, column))
            });
        if !is_declared {
            let at = found.first().and_then(|named| match named {
                Named::Statement(statement) => Some(statement.key_span()),
                Named::Column(table, column) => {
                    table.columns().nth(*column).map(|column| column.span())
                }
            });
            verdict.holds(|| {
                (
                    format!("the schema does not declare `{}`", shown(&name)),
                    "declare it in the schema",
                    at.map(|at| (at, name.clone())),
                )
            });
        }
    }
}
