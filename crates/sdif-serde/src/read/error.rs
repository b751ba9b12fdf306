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

    /// Keeps the innermost place.
    pub(super) fn at(mut self, span: Range<usize>) -> Self {
        self.0.span.get_or_insert(span);
        self
    }

    /// `step` is `.key` or `[index]`.
    pub(super) fn inside(mut self, step: impl Display) -> Self {
        self.0.path.insert_str(0, &step.to_string());
        self
    }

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
        path.extend(missing.into_iter().flat_map(|field| [".", field]));
        let mut draft = Draft::error(code, message).at(span.unwrap_or_default());
        if !path.is_empty() {
            draft = draft.path(path.trim_start_matches('.'));
        }
        hint.into_iter().fold(draft, Draft::hint)
    }
}

fn offer(found: &str, expected: &[&'static str]) -> Option<String> {
    did_you_mean(found, expected.iter().copied())
        .or_else(|| Some(format!("expected one of: {}", expected.join(", "))))
}

impl de::Error for Error {
    fn custom<T: Display>(message: T) -> Self {
        Self::new(Code::Type, message.to_string(), None)
    }

    fn invalid_type(found: de::Unexpected<'_>, expected: &dyn de::Expected) -> Self {
        let hint = (expected.to_string() == "a borrowed string")
            .then(|| "text with escapes cannot be borrowed; use `String` or `Cow<str>`".to_owned());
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
            offer(variant, expected),
        )
    }

    fn unknown_field(field: &str, expected: &'static [&'static str]) -> Self {
        Self::new(
            Code::Type,
            format!("unknown field `{}`", shown(field)),
            offer(field, expected),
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
