//! The error for a value that does not have its declared type.

use std::ops::Range;

use sdif_diagnostic::suggest::did_you_mean;
use sdif_diagnostic::{Code, Draft, Severity, shown};
use sdif_parser::{Value, ValueKind};

use super::validator::{MOST_LISTED, Validator};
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
