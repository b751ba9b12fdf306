//! What is said of a value that does not have its declared type, or only just has it.

use std::ops::Range;

use sdif_diagnostic::suggest::did_you_mean;
use sdif_diagnostic::{Code, Draft, Severity, shown};
use sdif_parser::data::Node;
use sdif_parser::{Object, Statement, Value, ValueKind, syntax};

use super::validator::{MOST_LISTED, PathOf, Validator};
use crate::bounds::fits_by_value;
use crate::fit::{has_type, is_allowed_empty, is_list_block};
use crate::schema::Declaration;
use crate::types::{AnyKey, Type};

impl Validator<'_, '_> {
    /// Reports `value` if it does not have the type `wanted`; for a list, each item that does not.
    pub(super) fn check_value(
        &mut self,
        value: Value<'_>,
        wanted: &Type,
        declaration: &Declaration,
        path: PathOf<'_>,
    ) {
        match wanted {
            Type::List(item) if value.kind() == ValueKind::List => {
                self.check_items(Node::Value(value), item, declaration, path)
            }
            _ if wanted.accepts_exactly(value, &self.keys) => {}
            _ if wanted.is_text() && wanted.accepts(value, &self.keys) => {
                self.not_text(Node::Value(value), wanted, declaration, path)
            }
            _ if wanted.accepts(value, &self.keys) => {
                self.loose_form(&value.text(), value.span(), wanted, declaration, path)
            }
            _ if self.schema.numbers_by_value && fits_by_value(Node::Value(value), wanted) => {}
            _ => self.mismatch(Some(value), value.span(), wanted, declaration, path),
        }
    }

    /// As [`check_value`](Self::check_value), for a value that may be written as a block.
    pub(super) fn check_node(
        &mut self,
        node: Node<'_>,
        wanted: &Type,
        declaration: &Declaration,
        path: PathOf<'_>,
    ) {
        match (node, wanted) {
            (Node::Value(value), _) => self.check_value(value, wanted, declaration, path),
            (_, Type::List(item)) if is_list_block(node) => {
                self.check_items(node, item, declaration, path)
            }
            _ if !has_type(node, wanted, &self.keys) => {
                self.mismatch(None, node.span(), wanted, declaration, path)
            }
            (Node::Narrative(narrative), _) if wanted.is_loose(&narrative.text()) => {
                self.loose_form(&narrative.text(), node.span(), wanted, declaration, path)
            }
            (Node::Object(_) | Node::Table(_), _) if wanted.innermost().is_text() => {
                self.not_text(node, wanted.innermost(), declaration, path)
            }
            _ => {}
        }
    }

    /// Checks a field or a cell that has a value: its type, and then its bounds.
    pub(super) fn check_declared(
        &mut self,
        node: Node<'_>,
        declaration: &Declaration,
        path: PathOf<'_>,
    ) {
        if matches!(node, Node::Value(value) if is_allowed_empty(value, declaration)) {
            return;
        }
        self.check_node(node, &declaration.value_type, declaration, path);
        let wanted = &declaration.value_type;
        let by_value = || self.schema.numbers_by_value && fits_by_value(node, wanted);
        if declaration.bounds.is_set() && (has_type(node, wanted, &self.keys) || by_value()) {
            self.check_bounds(node, declaration, path);
        }
    }

    pub(super) fn check_bounds(
        &mut self,
        node: Node<'_>,
        declaration: &Declaration,
        path: PathOf<'_>,
    ) {
        let Some((measured, bound)) = declaration.bounds.broken_by(node, &declaration.value_type)
        else {
            return;
        };
        self.sink.push_with(Severity::Error, || {
            let verb = if measured.starts_with("is") {
                "be"
            } else {
                "have"
            };
            let message = format!(
                "`{}` {measured}, and must {verb} {bound}",
                shown(&declaration.name)
            );
            Draft::error(Code::Bound, message)
                .at(node.span())
                .path(path())
                .hint("change the value, or the schema's `min` and `max`")
                .see_elsewhere(&declaration.location, "declared here")
        });
    }

    /// Warns of a list or a block where text is declared.
    fn not_text(
        &mut self,
        node: Node<'_>,
        wanted: &Type,
        declaration: &Declaration,
        path: PathOf<'_>,
    ) {
        self.sink.push_with(Severity::Warning, || {
            let problem = match node {
                Node::Object(object) if node.is_empty_block() => empty_object(object),
                Node::Value(_) => {
                    Draft::warning(Code::Type, format!("this is a list, but is declared as `{wanted}`"))
                        .hint("for text, put it in quotes; for a list, declare it as `List<String>`")
                }
                _ => Draft::warning(Code::Type, format!("this is a block, but is declared as `{wanted}`"))
                    .hint("for text, write it behind the key, with no colon; for a block, declare its type as `Object`"),
            };
            problem.at(node.span()).path(path()).see_elsewhere(&declaration.location, "declared here")
        });
    }

    fn loose_form(
        &mut self,
        text: &str,
        at: Range<usize>,
        wanted: &Type,
        declaration: &Declaration,
        path: PathOf<'_>,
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

    fn check_items(
        &mut self,
        list: Node<'_>,
        wanted: &Type,
        declaration: &Declaration,
        path: PathOf<'_>,
    ) {
        for (index, item) in list.items().enumerate() {
            self.check_node(item, wanted, declaration, &|| path().index(index));
        }
    }

    /// Reports a value, or with `None` a block, that does not have the type `wanted`.
    fn mismatch(
        &mut self,
        value: Option<Value<'_>>,
        at: Range<usize>,
        wanted: &Type,
        declaration: &Declaration,
        path: PathOf<'_>,
    ) {
        let keys = &self.keys;
        self.sink.push_with(Severity::Error, || {
            let (found, text) = match value {
                Some(value) => (format!("`{}`", shown(value.spelling())), value.text()),
                None => ("this block".to_owned(), "".into()),
            };
            let mut suggestion;
            let problem = match wanted {
                Type::Enum(choices) => {
                    let choices = choices.listed.iter().map(String::as_str);
                    let listed: Vec<_> = choices.clone().take(MOST_LISTED).collect();
                    suggestion = did_you_mean(&text, choices);
                    let message = format!("{found} is not one of {}", shown(&listed.join(", ")));
                    Draft::error(Code::Enum, message)
                }
                Type::Ref(table) => {
                    suggestion = keys.suggestion(table, &text);
                    let message = format!("{found} is not the key of a row of `{}`", shown(table));
                    Draft::error(Code::Ref, message)
                }
                _ => {
                    suggestion = spelling_meant(&text, wanted)
                        .map(|meant| format!("write `{}`", shown(&meant)));
                    // Under a `$`, no spelling of the cell would help.
                    if value.is_some_and(syntax::is_string_cell) && suggestion.is_some() {
                        suggestion = Some("take the `$` off its column".to_owned());
                    }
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

/// The boolean or the number that `text` surely stands for, such as `true` for `True`.
fn spelling_meant(text: &str, wanted: &Type) -> Option<String> {
    let meant = match wanted {
        Type::Boolean => text.trim().to_lowercase(),
        Type::Integer | Type::Decimal => {
            let (whole, fraction) = text.split_at(text.find('.').unwrap_or(text.len()));
            // Only groups of three are thousands: `7,2` may have a decimal comma.
            if whole
                .split([',', '_'])
                .skip(1)
                .any(|group| group.len() != 3)
            {
                return None;
            }
            match whole.trim().replace([',', '_'], "") {
                sign if matches!(&*sign, "" | "-") && !fraction.is_empty() => {
                    format!("{sign}0{fraction}")
                }
                digits => digits + fraction,
            }
        }
        _ => return None,
    };
    wanted
        .accepts(syntax::value(&meant, 0), &AnyKey)
        .then_some(meant)
}

/// The warning for `key:` with nothing under it, where a value is wanted.
pub(crate) fn empty_object(object: Object<'_>) -> Draft {
    let key = shown(object.key());
    let message = format!("`{key}:` is an empty object, so it has no value");
    Draft::warning(Code::FieldEmpty, message)
        .at(Statement::Object(object).key_span())
        .hint(format!(
            "write `{key} VALUE`, with no colon, or indent its fields under it"
        ))
}
