//! The error for a value that does not fit its Rust type.

use std::fmt::{self, Display};
use std::ops::Range;

use sdif_diagnostic::suggest::did_you_mean;
use sdif_diagnostic::{Code, Draft, shown};
use sdif_parser::data::Node;
use sdif_parser::data::path::DataPath;
use serde::de;

use super::culprit::{Found, suspects};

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
    /// The scalar that does not fit, if that is the mismatch.
    found: Option<Found>,
    /// Whether a string was wanted.
    wants_string: bool,
    /// Where else the value may be.
    other_suspects: Vec<Range<usize>>,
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
            found: None,
            wants_string: false,
            other_suspects: Vec::new(),
        }))
    }

    fn about(mut self, found: de::Unexpected<'_>) -> Self {
        self.0.found = Found::of(found);
        self
    }

    pub(super) fn value_before_key() -> Self {
        de::Error::custom("a value was read before its key")
    }

    /// The error for a key that reads as the same `number` as another key of its map.
    pub(super) fn same_number(key: &str, number: &str) -> Self {
        let (key, number) = (shown(key), shown(number));
        Self::new(
            Code::DuplicateField,
            format!("the key `{key}` reads as {number}, as another does, and a map would lose one"),
            Some("remove one, or read the keys as strings".to_owned()),
        )
    }

    /// This error, as one that came only once the terms of triples went as their spellings.
    pub(super) fn while_spelling_terms(mut self) -> Self {
        let message = "the spelling of these terms cannot be kept, since under `flatten` or a \
                       tagged enum the type reads some triples as `Triple` and some as other data";
        self.0.message = message.to_owned();
        self.0.hint =
            Some("read them all as `Triple`, or outside the `flatten` or enum".to_owned());
        self
    }

    /// Places the error at `span`, unless a value further in has placed it already.
    #[cold]
    pub(super) fn at(mut self, span: Range<usize>) -> Self {
        self.0.span.get_or_insert(span);
        self
    }

    /// Places the error at `node`, or at the value inside it that does not fit.
    #[cold]
    pub(super) fn in_node(mut self, node: Node<'_>) -> Self {
        let mismatch = &mut *self.0;
        if mismatch.span.is_none()
            && let Some(found) = &mismatch.found
            && let [first, others @ ..] = &suspects(node, found)[..]
            && !first.path.is_empty()
        {
            mismatch.span = Some(first.span.clone());
            mismatch.path.clone_from(&first.path);
            mismatch.other_suspects = others.iter().map(|other| other.span.clone()).collect();
            let remedy = match found {
                Found::Number(_) | Found::Boolean(_) if mismatch.wants_string => "put it in quotes",
                Found::String(_) if first.span.is_empty() => "write `null` for no value",
                _ => return self,
            };
            mismatch.hint = Some(format!(
                "{remedy}; under `flatten` or a tagged enum, serde types a value by its spelling"
            ));
        }
        self.at(node.span())
    }

    /// Puts `.key` at the start of the path.
    #[cold]
    pub(super) fn inside_member(mut self, key: &str) -> Self {
        self.0
            .path
            .insert_str(0, &format!(".{}", DataPath::new().key(key)));
        self
    }

    /// Puts `[index]` at the start of the path.
    #[cold]
    pub(super) fn inside_item(mut self, index: usize) -> Self {
        self.0.path.insert_str(0, &format!("[{index}]"));
        self
    }

    /// Whether the type requires a top-level `rel`, and found none.
    pub(super) fn lacks_relations(&self) -> bool {
        self.0.missing == Some("rel") && self.0.path.is_empty()
    }

    /// Whether a top-level `rel` might have pleased the type. An untagged enum does not say.
    pub(super) fn may_lack_relations(&self) -> bool {
        let fits_no_variant = self.0.message.contains("variant of untagged enum");
        self.lacks_relations() || (fits_no_variant && self.0.path.is_empty())
    }

    /// Whether the type did not take a top-level `rel` as it was given.
    pub(super) fn is_about_relations(&self) -> bool {
        self.0.path == ".rel" || (self.0.path.is_empty() && self.0.missing.is_none())
    }

    pub(super) fn into_draft(self) -> Draft {
        let Mismatch {
            code,
            message,
            hint,
            span,
            mut path,
            missing,
            other_suspects,
            ..
        } = *self.0;
        if let Some(field) = missing {
            path += &format!(".{}", DataPath::new().key(field));
        }
        let mut draft = Draft::error(code, message).at(span.unwrap_or_default());
        if !path.is_empty() {
            draft = draft.path(path.trim_start_matches('.'));
        }
        if let Some(hint) = hint {
            draft = draft.hint(hint);
        }
        for span in other_suspects {
            draft = draft.see(span, "or it is this equal value; serde does not say which");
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
        let expected = expected.to_string();
        let is_string = matches!(found, de::Unexpected::Str(_));
        let hint = (is_string && expected == "a borrowed string").then(|| {
            "text with escapes, or an indented narrative, cannot be borrowed; \
             use `String` or `Cow<str>`"
                .to_owned()
        });
        let described = if found == de::Unexpected::Unit {
            "`null`".to_owned()
        } else {
            shown(&found.to_string())
        };
        let message = format!("expected {expected}, but found {described}");
        let mut error = Self::new(Code::Type, message, hint).about(found);
        error.0.wants_string = expected.contains("string");
        error
    }

    fn invalid_value(found: de::Unexpected<'_>, expected: &dyn de::Expected) -> Self {
        let message = format!(
            "invalid value: {}, expected {expected}",
            shown(&found.to_string())
        );
        Self::new(Code::Type, message, None).about(found)
    }

    fn unknown_variant(variant: &str, expected: &'static [&'static str]) -> Self {
        Self::new(
            Code::Enum,
            format!("unknown variant `{}`", shown(variant)),
            Some(unknown_name_hint(variant, expected)),
        )
        .about(de::Unexpected::Str(variant))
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
