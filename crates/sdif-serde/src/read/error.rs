//! The error for a value that does not fit its Rust type.

use std::fmt::{self, Display};
use std::ops::Range;

use sdif_diagnostic::suggest::did_you_mean;
use sdif_diagnostic::{Code, Draft, shown};
use serde::de;

/// A value that does not fit its Rust type. It gains its place and its path on the way out.
#[derive(Debug)]
pub(super) struct Error(Box<Mismatch>);

#[derive(Debug)]
struct Mismatch {
    code: Code,
    message: String,
    hint: Option<String>,
    span: Option<Range<usize>>,
    path: String,
    /// The name of the required field that is missing, if that is the mismatch.
    missing: Option<&'static str>,
}

impl Error {
    fn new(code: Code, message: String, hint: Option<String>) -> Self {
        Self(Box::new(Mismatch {
            code,
            message,
            hint,
            span: None,
            path: String::new(),
            missing: None,
        }))
    }

    /// Places the error at `span`, unless a value further in has placed it already.
    pub(super) fn at(mut self, span: Range<usize>) -> Self {
        self.0.span.get_or_insert(span);
        self
    }

    /// Puts `step`, which is `.key` or `[index]`, at the start of the path.
    pub(super) fn inside(mut self, step: impl Display) -> Self {
        self.0.path.insert_str(0, &step.to_string());
        self
    }

    /// Whether the type requires a top-level `rel`, and found none.
    pub(super) fn lacks_relations(&self) -> bool {
        self.0.missing == Some("rel") && self.0.path.is_empty()
    }

    pub(super) fn into_draft(self) -> Draft {
        let Mismatch {
            code,
            message,
            hint,
            span,
            mut path,
            missing,
        } = *self.0;
        if let Some(field) = missing {
            path.push('.');
            path.push_str(field);
        }
        let mut draft = Draft::error(code, message).at(span.unwrap_or_default());
        if !path.is_empty() {
            draft = draft.path(path.trim_start_matches('.'));
        }
        if let Some(hint) = hint {
            draft = draft.hint(hint);
        }
        draft
    }
}

/// The hint for an unknown name: the nearest one that is `expected`, or else all of them.
fn unknown_name_hint(found: &str, expected: &[&'static str]) -> String {
    match did_you_mean(found, expected.iter().copied()) {
        Some(suggestion) => suggestion,
        None => format!("expected one of: {}", expected.join(", ")),
    }
}

impl de::Error for Error {
    fn custom<T: Display>(message: T) -> Self {
        Self::new(Code::Type, message.to_string(), None)
    }

    fn invalid_type(found: de::Unexpected<'_>, expected: &dyn de::Expected) -> Self {
        let hint = if expected.to_string() == "a borrowed string" {
            Some("text with escapes cannot be borrowed; use `String` or `Cow<str>`".to_owned())
        } else {
            None
        };
        let found = if found == de::Unexpected::Unit {
            "`null`".to_owned()
        } else {
            shown(&found.to_string())
        };
        Self::new(
            Code::Type,
            format!("expected {expected}, but found {found}"),
            hint,
        )
    }

    fn unknown_variant(variant: &str, expected: &'static [&'static str]) -> Self {
        Self::new(
            Code::Enum,
            format!("unknown variant `{}`", shown(variant)),
            Some(unknown_name_hint(variant, expected)),
        )
    }

    fn unknown_field(field: &str, expected: &'static [&'static str]) -> Self {
        Self::new(
            Code::Type,
            format!("unknown field `{}`", shown(field)),
            Some(unknown_name_hint(field, expected)),
        )
    }

    fn missing_field(field: &'static str) -> Self {
        let mut error = Self::new(
            Code::RequiredField,
            format!("the required field `{field}` is missing"),
            Some(format!("add `{field}`")),
        );
        error.0.missing = Some(field);
        error
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)
    }
}

impl std::error::Error for Error {}
