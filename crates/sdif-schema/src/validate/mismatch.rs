//! What is said of a value that does not have its declared type, or only just has it.

use std::ops::Range;

use sdif_diagnostic::suggest::did_you_mean;
use sdif_diagnostic::{Code, Draft, Severity, shown};
use sdif_parser::{Statement, Value, ValueKind};

use super::validator::{MOST_LISTED, Validator};
use crate::fit::has_type;
use crate::item_table::{ItemTable, contents_of, is_empty_object};
use crate::schema::Declaration;
use crate::types::Type;

impl Validator<'_, '_> {
    /// Reports `value` if it does not have the type `wanted`; for a list, each item that does not.
    pub(super) fn check_value(
        &mut self,
        value: Value<'_>,
        wanted: &Type,
        declaration: &Declaration,
        path: &dyn Fn() -> String,
    ) {
        match wanted {
            Type::List(item) if value.kind() == ValueKind::List => {
                self.check_items(value.items(), item, declaration, path)
            }
            _ if wanted.accepts_exactly(value, &self.keys) => {}
            _ if wanted.accepts(value, &self.keys) => {
                self.loose_form(&value.text(), value.span(), wanted, declaration, path)
            }
            _ => self.mismatch(Some(value), value.span(), wanted, declaration, path),
        }
    }

    /// As [`check_value`](Self::check_value), for a value that may be written as a block.
    pub(super) fn check_statement(
        &mut self,
        statement: Statement<'_>,
        wanted: &Type,
        declaration: &Declaration,
        path: &dyn Fn() -> String,
    ) {
        let at = statement.key_span();
        match (statement, wanted) {
            (Statement::Field(field), _) => {
                self.check_value(field.value(), wanted, declaration, path)
            }
            (Statement::Object(object), Type::List(item))
                if let Some(values) = object.list_items() =>
            {
                self.check_items(values, item, declaration, path)
            }
            (Statement::Object(_), Type::List(item))
                if let Some(list) = ItemTable::of(statement) =>
            {
                for (index, block) in list.items().enumerate() {
                    let path = || format!("{}[{index}]", path());
                    self.check_statement(contents_of(block), item, declaration, &path);
                }
            }
            _ if !has_type(statement, wanted, &self.keys) => {
                self.mismatch(None, at, wanted, declaration, path)
            }
            (Statement::Narrative(narrative), _) if wanted.is_loose(&narrative.text()) => {
                self.loose_form(&narrative.text(), at, wanted, declaration, path)
            }
            _ => {}
        }
    }

    /// Warns of `key:` with nothing under it, where some text is required.
    pub(super) fn check_not_empty(
        &mut self,
        statement: Statement<'_>,
        declaration: &Declaration,
        path: &dyn Fn() -> String,
    ) {
        let wants_text = matches!(
            declaration.value_type,
            Type::String | Type::Path | Type::Identifier
        );
        if declaration.required && wants_text && is_empty_object(statement) {
            self.sink.push_with(Severity::Warning, || {
                empty_object(statement)
                    .path(path())
                    .see_elsewhere(&declaration.location, "required here")
            });
        }
    }

    fn loose_form(
        &mut self,
        text: &str,
        at: Range<usize>,
        wanted: &Type,
        declaration: &Declaration,
        path: &dyn Fn() -> String,
    ) {
        self.sink.push_with(Severity::Warning, || {
            let hint = match wanted {
                Type::Duration => "write its letters in upper case, as in `P3D` or `PT1H30M`",
                _ => {
                    "write it like `2026-05-20T18:00`, `2026-05-20T18:00:00Z` or \
                      `2026-05-20T18:00:00+01:00`"
                }
            };
            let message = format!("`{}` is not in an exact form of `{wanted}`", shown(text));
            Draft::warning(Code::TimeForm, message)
                .at(at)
                .path(path())
                .hint(hint)
                .see_elsewhere(&declaration.location, "declared here")
        });
    }

    fn check_items<'v>(
        &mut self,
        items: impl Iterator<Item = Value<'v>>,
        wanted: &Type,
        declaration: &Declaration,
        path: &dyn Fn() -> String,
    ) {
        for (index, item) in items.enumerate() {
            self.check_value(item, wanted, declaration, &|| {
                format!("{}[{index}]", path())
            });
        }
    }

    /// Reports a value, or with `None` a block, that does not have the type `wanted`.
    fn mismatch(
        &mut self,
        value: Option<Value<'_>>,
        at: Range<usize>,
        wanted: &Type,
        declaration: &Declaration,
        path: &dyn Fn() -> String,
    ) {
        let keys = &self.keys;
        self.sink.push_with(Severity::Error, || {
            let (found, text) = match value {
                Some(value) => (format!("`{}`", shown(value.spelling())), value.text()),
                None => ("this block".to_owned(), "".into()),
            };
            let mut suggestion = None;
            let problem = match wanted {
                Type::Enum(choices) => {
                    let choices = choices.listed.iter().map(String::as_str);
                    let listed: Vec<_> = choices.clone().take(MOST_LISTED).collect();
                    suggestion = did_you_mean(&text, choices);
                    let message = format!("{found} is not one of {}", shown(&listed.join(", ")));
                    Draft::error(Code::Enum, message)
                }
                Type::Ref(table) => {
                    suggestion = did_you_mean(&text, keys.sample(table).iter().map(|key| &**key));
                    let message = format!("{found} is not the key of a row of `{}`", shown(table));
                    Draft::error(Code::Ref, message)
                }
                _ => {
                    let wanted = shown(&wanted.to_string());
                    Draft::error(Code::Type, format!("{found} is not a valid `{wanted}`"))
                }
            };
            problem
                .at(at)
                .path(path())
                .hint(suggestion.as_deref().unwrap_or(wanted.advice()))
                .see_elsewhere(&declaration.location, "declared here")
        });
    }
}

/// The warning for `key:` with nothing under it, where a value is wanted.
pub(crate) fn empty_object(statement: Statement<'_>) -> Draft {
    let key = shown(statement.key());
    let message = format!("`{key}:` is an empty object, so it has no value");
    Draft::warning(Code::FieldEmpty, message)
        .at(statement.key_span())
        .hint(format!(
            "write `{key} VALUE`, with no colon, or indent its fields under it"
        ))
}
