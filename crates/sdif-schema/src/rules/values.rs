//! The functions about named values: `missing`, `eq`, `invalid` and `unknown`.

use std::ops::Range;

use foldhash::HashMap;
use sdif_diagnostic::shown;
use sdif_parser::{Statement, Value};

use super::context::{AppliedSchema, Context, Lookup};
use super::item_columns::ItemColumn;
use super::named_value::{NamedValue, no_value};
use super::report::{Cause, Finding, Findings};
use crate::fit::{fits_cell, fits_member, fits_statement};
use crate::item_table::is_empty_object;
use crate::names::Named;
use crate::primary_keys::PrimaryKeys;
use crate::schema::Declaration;

/// What one name refers to, with all that rules ask about it.
///
/// Each of its values is read once, and answers every question.
pub(super) struct Target<'d> {
    pub(super) lookup: Lookup<'d>,
    /// These three hold findings only where a rule has asked.
    pub(super) missing: Option<Findings>,
    pub(super) invalid: Option<Findings>,
    /// By the text that is compared with.
    pub(super) equal: HashMap<String, Findings>,
    /// Whether the schema gives a type to anything that has the name.
    pub(super) is_typed: bool,
    /// The first `key:` with nothing under it that has the name.
    pub(super) empty_object: Option<Statement<'d>>,
}

impl<'d> Target<'d> {
    pub(super) fn new(lookup: Lookup<'d>) -> Self {
        Self {
            lookup,
            missing: None,
            invalid: None,
            equal: HashMap::default(),
            is_typed: false,
            empty_object: None,
        }
    }

    /// Reads all that has the name but for the cells of tables, which many targets may share.
    pub(super) fn read_statements(&mut self, context: &Context<'d>) {
        let name = self.lookup.name.clone();
        if let Some(default) = context.default_of(&self.lookup)
            && let Some(findings) = self.equal.get_mut(default)
        {
            let (name, default) = (shown(&name), shown(default));
            findings.report(|| Finding {
                fact: format!("`{name}` is absent, and its default is `{default}`"),
                hint: "add the field, with another value",
                cause: None,
            });
        }
        for named in self.lookup.found.clone() {
            let Named::Statement(statement) = named else {
                continue;
            };
            self.see_statement(statement, &|| name.clone());
            if let Some(AppliedSchema { schema, keys, .. }) = &context.schema
                && let Some(declaration) = schema.fields.get(&name)
                && let Some(invalid) = &mut self.invalid
                && !fits_statement(statement, declaration, keys)
            {
                invalid.report(|| wrong_type(value_span(statement), name.clone(), declaration));
            }
        }
        for index in self.lookup.item_columns.clone() {
            self.read_items(&context.item_columns.all[index], context);
        }
    }

    fn read_items(&mut self, column: &ItemColumn<'d>, context: &Context<'d>) {
        for cell in &column.cells {
            self.see_statement(cell.member, &|| column.path(cell.row));
        }
        let gaps = || {
            column.gaps().map(|(row, item)| {
                let span = Statement::Object(item).key_span();
                no_value(span, column.path(row), "give it a value")
            })
        };
        if let Some(missing) = &mut self.missing {
            missing.report_all(column.gap_count(), gaps());
        }
        if let Some(AppliedSchema { schema, keys, .. }) = &context.schema
            && let Some(declaration) = schema.column(column.table.name(), column.name)
            && let Some(invalid) = &mut self.invalid
        {
            self.is_typed = true;
            for cell in &column.cells {
                if !fits_member(cell.member, declaration, keys) {
                    let span = value_span(cell.member);
                    invalid.report(|| wrong_type(span, column.path(cell.row), declaration));
                }
            }
            if declaration.required {
                invalid.report_all(column.gap_count(), gaps());
            }
        }
    }

    fn see_statement(&mut self, statement: Statement<'d>, path: &dyn Fn() -> String) {
        if self.empty_object.is_none() && is_empty_object(statement) {
            self.empty_object = Some(statement);
        }
        NamedValue::for_each_in(statement, |value| self.see(&value, path));
    }

    /// Answers `missing` and `eq` for one value.
    #[inline]
    pub(super) fn see(&mut self, value: &NamedValue<'d>, path: &dyn Fn() -> String) {
        if value.is_empty
            && let Some(missing) = &mut self.missing
        {
            missing.report(|| value.finding(path(), "give it a value"));
        }
        if let Some(equal) = self.equal.get_mut(&*value.text) {
            equal.report(|| value.finding(path(), "give it another value"));
        }
    }

    /// Answers `invalid` for one cell.
    #[inline]
    pub(super) fn judge_cell(
        &mut self,
        cell: Value<'d>,
        declaration: &Declaration,
        keys: &PrimaryKeys<'_>,
        path: &dyn Fn() -> String,
    ) {
        if let Some(invalid) = &mut self.invalid
            && !fits_cell(cell, declaration, keys)
        {
            invalid.report(|| wrong_type(cell.span(), path(), declaration));
        }
    }

    /// The finding of `unknown`, for a name that the schema does not declare.
    pub(super) fn undeclared(&self, context: &Context<'d>) -> Finding {
        let name = &self.lookup.name;
        let span = match self.lookup.found.first() {
            Some(Named::Statement(statement)) => Some(statement.key_span()),
            Some(Named::Column(table, index)) => {
                table.columns().nth(*index).map(|column| column.span())
            }
            None => {
                let first = self.lookup.item_columns.first();
                first.map(|&index| context.item_columns.all[index].cells[0].member.key_span())
            }
        };
        Finding {
            fact: format!("the schema does not declare `{}`", shown(name)),
            hint: "declare it in the schema",
            cause: span.map(|span| Cause {
                span,
                path: name.clone(),
            }),
        }
    }
}

/// Where the value of a field is, or the key of a block.
fn value_span(statement: Statement<'_>) -> Range<usize> {
    match statement {
        Statement::Field(field) => field.value().span(),
        _ => statement.key_span(),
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
