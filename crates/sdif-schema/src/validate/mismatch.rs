//! Whether a field or a cell fits its declaration, and the error when a value does not.

use std::ops::Range;

use sdif_diagnostic::suggest::did_you_mean;
use sdif_diagnostic::{Code, Draft, Severity, shown};
use sdif_parser::{Statement, Value, ValueKind};

use super::{RowKeys, Validator};
use crate::schema::Declaration;
use crate::types::Type;

/// Whether a cell holds no value.
#[inline]
pub(super) fn is_vacant(cell: Value<'_>, declaration: &Declaration) -> bool {
    matches!(cell.spelling(), "" | "\"\"")
        || (cell.is_null() && !declaration.value_type.includes_null())
}

#[inline]
pub(crate) fn fits_cell(cell: Value<'_>, declaration: &Declaration, keys: &RowKeys<'_>) -> bool {
    if is_vacant(cell, declaration) {
        !declaration.required
    } else {
        declaration.value_type.accepts(cell, keys)
    }
}

pub(crate) fn fits_statement(
    statement: Statement<'_>,
    declaration: &Declaration,
    keys: &RowKeys<'_>,
) -> bool {
    let wanted = &declaration.value_type;
    match (statement, wanted) {
        (Statement::Field(field), _) if field.value().is_null() => {
            !declaration.required || wanted.includes_null()
        }
        (Statement::Field(field), _) => wanted.accepts(field.value(), keys),
        (Statement::Narrative(narrative), _) => wanted.accepts_text(&narrative.text(), keys),
        (Statement::Object(object), Type::List(item)) => match object.list_items() {
            Some(mut items) => items.all(|each| item.accepts(each, keys)),
            None => object.statements().next().is_none(),
        },
        // No type describes an object, so schemas declare one with a type of text.
        (Statement::Object(_), _) => {
            matches!(
                wanted,
                Type::Any | Type::String | Type::Path | Type::Identifier
            )
        }
        _ => true,
    }
}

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
            _ if wanted.accepts(value, &self.keys) => {}
            _ => self.mismatch(Some(value), value.span(), wanted, declaration, path),
        }
    }

    pub(super) fn check_items<'v>(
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
    pub(super) fn mismatch(
        &mut self,
        value: Option<Value<'_>>,
        at: Range<usize>,
        wanted: &Type,
        declaration: &Declaration,
        path: &dyn Fn() -> String,
    ) {
        let keys = &self.keys;
        self.sink.push_with(Severity::Error, || {
            let text = value.map(|value| value.text()).unwrap_or_default();
            let found = match value.map(|value| value.spelling()) {
                Some(spelling) => format!("`{}`", shown(spelling)),
                None => "this block".to_owned(),
            };
            let (code, message, offer) = match wanted {
                Type::Enum(choices) => {
                    let listed = shown(&choices.listed[..choices.listed.len().min(40)].join(", "));
                    (
                        Code::Enum,
                        format!("{found} is not one of {listed}"),
                        did_you_mean(&text, choices.listed.iter().map(String::as_str)),
                    )
                }
                Type::Ref(table) => {
                    let offer = did_you_mean(&text, keys.sample(table).iter().map(|key| &**key));
                    (
                        Code::Ref,
                        format!("{found} is not the key of a row of `{}`", shown(table)),
                        offer,
                    )
                }
                _ => (
                    Code::Type,
                    format!("{found} is not a valid `{}`", shown(&wanted.to_string())),
                    None,
                ),
            };
            let hint = offer.unwrap_or_else(|| wanted.advice().to_owned());
            Draft::error(code, message)
                .at(at)
                .path(path())
                .hint(hint)
                .see_elsewhere(&declaration.location, "declared here")
        });
    }
}
