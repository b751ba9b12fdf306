//! Doubts that a field raises by its own key and value, wherever it stands.

use sdif_diagnostic::{Code, Draft, hint_with};
use sdif_lexer::line::trim_end;
use sdif_lexer::quote::{Escapes, quoted};
use sdif_lexer::spelling::{is_key, is_typed_scalar};
use sdif_lexer::window::name_len;

use crate::resembles::prose::{is_courtesy, is_sentence};
use crate::resembles::quotes::inside_single_quotes;

/// What a bare value seems to be left over from.
#[derive(Clone, Copy)]
pub(crate) enum Slip {
    Sentence,
    TrailingSeparator,
    SingleQuotes,
    Braces,
    SlashComment,
    Fence,
    Rule,
}

/// Whether `value` is one ASCII name or number that raises none of these doubts.
///
/// `onward` starts with the value. It is read faster if it goes on past it.
#[inline]
pub(crate) fn is_plain_word(key: &str, value: &str, onward: &[u8]) -> bool {
    name_len(onward) == value.len()
        && !matches!(value.as_bytes().last(), Some(b'.' | b':'))
        && !is_courtesy(key, value)
}

/// Whether the quoted `value` is a Windows path with a backslash that is read as an escape.
#[inline]
pub(super) fn is_path_with_escapes(value: &str) -> bool {
    matches!(
        value.as_bytes(),
        [
            b'"',
            b'C'..=b'H',
            b':',
            b'\\',
            b't' | b'n' | b'r',
            b'a'..=b'z',
            ..
        ]
    )
}

pub(super) fn path_with_escapes(value: &str) -> Draft {
    let escape = &value[3..5];
    let message = format!("in this path, `{escape}` is read as an escape");
    Draft::warning(Code::ForeignValue, message).hint("write `\\\\` for each backslash")
}

/// The slip in the field of `key` and the bare `value`, which is not a list.
pub(crate) fn slip_in(key: &str, value: &str) -> Option<Slip> {
    let is_call =
        value.ends_with(')') && value.split_once('(').is_some_and(|(name, _)| is_key(name));
    if value.contains("```") {
        Some(Slip::Fence)
    } else if value.contains(" // ") || value.contains(" /* ") || value.contains("\t// ") {
        Some(Slip::SlashComment)
    } else if inside_single_quotes(value).is_some() {
        Some(Slip::SingleQuotes)
    } else if value.starts_with('{') && value.ends_with('}') {
        Some(Slip::Braces)
    } else if is_sentence(key, value) {
        Some(Slip::Sentence)
    } else if is_followed_by_separator(value) {
        Some(Slip::TrailingSeparator)
    } else if matches!(key, "deny" | "warn") && is_call {
        Some(Slip::Rule)
    } else {
        None
    }
}

fn is_followed_by_separator(value: &str) -> bool {
    match value.strip_suffix([',', ';']) {
        Some(rest) => !rest.is_empty(),
        None => value
            .strip_suffix(['，', '；'])
            .is_some_and(is_typed_scalar),
    }
}

impl Slip {
    /// The doubt, which still needs its place.
    pub(super) fn doubt(self, key: &str, value: &str) -> Draft {
        let foreign = |message: &str| Draft::warning(Code::ForeignValue, message);
        match self {
            Self::Sentence => sentence(key),
            Self::TrailingSeparator => {
                let (rest, separator) = value.split_at(value.floor_char_boundary(value.len() - 1));
                let message = format!("the final `{separator}` is part of this value");
                let remove = hint_with("write", &format!("{key} {}", trim_end(rest)), "remove it");
                Draft::warning(Code::Punctuation, message)
                    .hint(format!("{remove}; if it is meant, put the value in quotes"))
            }
            Self::SingleQuotes => {
                let meant = quoted(value.trim_matches('\''), Escapes::Controls);
                foreign("single quotes are not quotes: they are part of this value")
                    .hint(hint_with("write", &meant, "write `\"` in their place"))
            }
            Self::Braces => foreign("braces make no object: this value is a string").hint(format!(
                "for an object, write `{key}:` with its fields indented below; for text, put the \
                 value in quotes"
            )),
            Self::SlashComment => foreign("slashes start no comment: they are part of this value")
                .hint("a comment starts with `#`; for text, put the value in quotes"),
            Self::Fence => foreign("a Markdown code fence is part of this value")
                .hint("remove the backticks; if they are meant, put the value in quotes"),
            Self::Rule => {
                let rule = format!("({key} {value})");
                let write = hint_with("write", &rule, "put it in parentheses");
                Draft::warning(
                    Code::StrayRule,
                    "this line is read as a field, but looks like a rule",
                )
                .hint(format!(
                    "{write}, indented under `rules:`; for text, put the value in quotes"
                ))
            }
        }
    }
}

/// The doubt about a line that is prose, and whose first word is read as `key`.
pub(super) fn sentence(key: &str) -> Draft {
    let key = sdif_diagnostic::shown(key);
    let message = format!("this line reads as a sentence, but is data with the key `{key}`");
    Draft::warning(Code::Sentence, message)
        .hint("if it is prose, remove it or start it with `#`; if it is a field, quote its value")
}
