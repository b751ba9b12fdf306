//! One value of a name in a rule, wherever it is written.

use std::borrow::Cow;
use std::ops::Range;

use sdif_diagnostic::shown;
use sdif_parser::{Statement, Value};

use super::report::{Cause, Finding};
use crate::item_table::is_empty_list;

pub(super) struct NamedValue<'d> {
    pub(super) text: Cow<'d, str>,
    pub(super) is_empty: bool,
    span: Range<usize>,
}

impl<'d> NamedValue<'d> {
    #[inline]
    pub(super) fn of(value: Value<'d>) -> Self {
        let text = value.text();
        Self {
            is_empty: text.is_empty() || value.is_null() || is_empty_list(value),
            text,
            span: value.span(),
        }
    }

    /// Calls `visit` with the value of a field or a narrative, or with each item of a list block.
    pub(super) fn for_each_in(statement: Statement<'d>, mut visit: impl FnMut(Self)) {
        match statement {
            Statement::Field(field) => visit(Self::of(field.value())),
            Statement::Narrative(narrative) => {
                let text = narrative.text();
                visit(Self {
                    is_empty: text.is_empty(),
                    text,
                    span: statement.key_span(),
                });
            }
            Statement::Object(object) => {
                for item in object.list_items().into_iter().flatten() {
                    visit(Self::of(item));
                }
            }
            _ => {}
        }
    }

    /// The finding that says what this value, which is at `path`, is.
    pub(super) fn finding(&self, path: String, hint: &'static str) -> Finding {
        if self.is_empty {
            return no_value(self.span.clone(), path, hint);
        }
        Finding {
            fact: format!("`{}` is `{}`", shown(&path), shown(&self.text)),
            hint,
            cause: Some(Cause {
                span: self.span.clone(),
                path,
            }),
        }
    }
}

pub(super) fn no_value(span: Range<usize>, path: String, hint: &'static str) -> Finding {
    Finding {
        fact: format!("`{}` has no value", shown(&path)),
        hint,
        cause: Some(Cause { span, path }),
    }
}
