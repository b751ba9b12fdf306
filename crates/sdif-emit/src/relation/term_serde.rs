//! Triples under serde.
//!
//! serde's data model cannot tell `b` from `"b"`, nor `1.5` from `1.50`, yet they hash differently.
//! So a term travels as a newtype with a reserved name: SDIF and compact formats carry its exact
//! spelling, and readable formats such as JSON see an ordinary scalar.

use std::cell::Cell;
use std::fmt;

use sdif_lexer::spelling::{Place, needs_quotes, stays_bare};
use sdif_parser::data::{SPELLED_TERM_TOKEN, TERM_TOKEN};
use sdif_parser::{Value, ValueKind, syntax};
use serde::de::{self, Deserializer, Unexpected, Visitor};
use serde::{Deserialize, Serialize, Serializer};

use super::{Term, Triple};

thread_local! {
    /// Whether a triple has been read from the values of its terms, in place of their spellings.
    static REBUILT_A_TRIPLE: Cell<bool> = const { Cell::new(false) };
}

/// Runs `read`, and tells whether it built a triple without being given its spelling.
///
/// That happens under `flatten` and in tagged or untagged enums, where serde copies the data into a
/// buffer of its own first. The deserializer never learns what is built from the buffer, and serde
/// has no way to tell it, so the word goes through this thread's flag.
pub fn watch_for_rebuilt_triples<R>(read: impl FnOnce() -> R) -> (R, bool) {
    let outer = REBUILT_A_TRIPLE.replace(false);
    let result = read();
    (result, REBUILT_A_TRIPLE.replace(outer))
}

/// Whether the term `value` comes back from its plain value, as `"a b"` does and `"b"` does not.
pub fn value_gives_term(value: Value<'_>, is_object: bool) -> bool {
    match value.kind() {
        ValueKind::Null | ValueKind::Boolean => true,
        ValueKind::Number => {
            let integer = value.as_i64();
            integer.is_some_and(|integer| integer.to_string() == value.spelling())
        }
        ValueKind::String => {
            let text = value.text();
            let is_quoted = value.is_quoted() || syntax::is_string_cell(value);
            // An object that canonical form quotes is the same term either way.
            is_quoted == needs_quotes(&text, Place::BuiltTerm) || (is_object && !stays_bare(&text))
        }
        _ => false,
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Triple", deny_unknown_fields)]
struct Parts<T> {
    subject: T,
    predicate: T,
    object: T,
}

impl Serialize for Triple {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let parts = Parts {
            subject: TermNewtype::new(self.subject(), false),
            predicate: TermNewtype::new(self.predicate(), false),
            object: TermNewtype::new(self.object(), true),
        };
        parts.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Triple {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Parts::<ReadTerm> {
            subject,
            predicate,
            object,
        } = Parts::deserialize(deserializer)?;
        if subject.is_rebuilt || predicate.is_rebuilt || object.is_rebuilt {
            REBUILT_A_TRIPLE.set(true);
        }
        Ok(Self::new(subject.term, predicate.term, object.term))
    }
}

/// A term inside its newtype.
struct TermNewtype<'a> {
    name: &'static str,
    value: Value<'a>,
}

impl<'a> TermNewtype<'a> {
    fn new(value: Value<'a>, is_object: bool) -> Self {
        let name = if value_gives_term(value, is_object) {
            TERM_TOKEN
        } else {
            SPELLED_TERM_TOKEN
        };
        Self { name, value }
    }
}

impl Serialize for TermNewtype<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_newtype_struct(self.name, &Scalar(self.value))
    }
}

/// What that newtype holds: a term's spelling, or in a readable format its value.
struct Scalar<'a>(Value<'a>);

impl Serialize for Scalar<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let value = self.0;
        if !serializer.is_human_readable() {
            return serializer.serialize_str(value.spelling());
        }
        if value.is_null() {
            return serializer.serialize_unit();
        }
        if let Some(boolean) = value.as_bool() {
            return serializer.serialize_bool(boolean);
        }
        if let Some(integer) = value.as_i64() {
            return serializer.serialize_i64(integer);
        }
        if let Some(float) = value.as_f64() {
            return match value.spelling().parse::<i128>() {
                Ok(large_integer) => serializer.serialize_i128(large_integer),
                Err(_) => serializer.serialize_f64(float),
            };
        }
        serializer.serialize_str(&value.text())
    }
}

impl Serialize for Term {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        TermNewtype::new(self.value(), false).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Term {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(ReadTerm::deserialize(deserializer)?.term)
    }
}

struct ReadTerm {
    term: Term,
    /// Whether it came as a value, and not as its spelling.
    is_rebuilt: bool,
}

impl ReadTerm {
    fn from_spelling<E: de::Error>(spelling: &str) -> Result<Self, E> {
        match Term::parse(spelling) {
            Some(term) => Ok(Self {
                term,
                is_rebuilt: false,
            }),
            None => Err(E::invalid_value(Unexpected::Str(spelling), &TermVisitor)),
        }
    }

    fn from_value(value: impl Into<Term>) -> Self {
        Self {
            term: value.into(),
            is_rebuilt: true,
        }
    }
}

impl<'de> Deserialize<'de> for ReadTerm {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_newtype_struct(TERM_TOKEN, TermVisitor)
    }
}

struct TermVisitor;

impl<'de> Visitor<'de> for TermVisitor {
    type Value = ReadTerm;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a term: a string, a number, a boolean or null")
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<ReadTerm, D::Error> {
        if inner.is_human_readable() {
            inner.deserialize_any(self)
        } else {
            ReadTerm::from_spelling(&String::deserialize(inner)?)
        }
    }

    /// SDIF hands over the spelling as bytes, since a string would be the term's text.
    fn visit_bytes<E: de::Error>(self, spelling: &[u8]) -> Result<ReadTerm, E> {
        ReadTerm::from_spelling(&String::from_utf8_lossy(spelling))
    }

    fn visit_str<E>(self, text: &str) -> Result<ReadTerm, E> {
        Ok(ReadTerm::from_value(text))
    }

    fn visit_bool<E>(self, value: bool) -> Result<ReadTerm, E> {
        Ok(ReadTerm::from_value(value))
    }

    fn visit_i64<E>(self, value: i64) -> Result<ReadTerm, E> {
        Ok(ReadTerm::from_value(value))
    }

    fn visit_u64<E>(self, value: u64) -> Result<ReadTerm, E> {
        Ok(ReadTerm::from_value(value))
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<ReadTerm, E> {
        let number = ReadTerm::from_spelling::<E>(&format!("{value:?}"))?;
        Ok(ReadTerm::from_value(number.term))
    }

    fn visit_unit<E: de::Error>(self) -> Result<ReadTerm, E> {
        let null = ReadTerm::from_spelling::<E>("null")?;
        Ok(ReadTerm::from_value(null.term))
    }
}
