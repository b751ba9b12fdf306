//! Triples under serde.
//!
//! serde's data model cannot tell `b` from `"b"`, nor `1.5` from `1.50`, yet they hash differently.
//! So a term travels as a newtype with a reserved name: SDIF and compact formats carry its exact
//! spelling, and readable formats such as JSON see an ordinary scalar.

use std::fmt;

use sdif_parser::Value;
use serde::de::{self, Deserializer, Unexpected, Visitor};
use serde::{Deserialize, Serialize, Serializer};

use super::{Term, Triple};

/// The name of the newtype that holds a term.
pub const TERM_TOKEN: &str = "$sdif::Term";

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
            subject: TermNewtype(self.subject()),
            predicate: TermNewtype(self.predicate()),
            object: TermNewtype(self.object()),
        };
        parts.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Triple {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let parts = Parts::<Term>::deserialize(deserializer)?;
        Ok(Self::new(parts.subject, parts.predicate, parts.object))
    }
}

/// A term inside the newtype called [`TERM_TOKEN`].
struct TermNewtype<'a>(Value<'a>);

impl Serialize for TermNewtype<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_newtype_struct(TERM_TOKEN, &Scalar(self.0))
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
        if let Some(float) = value.as_f64()
            && float.is_finite()
        {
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
        TermNewtype(self.value()).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Term {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_newtype_struct(TERM_TOKEN, TermVisitor)
    }
}

struct TermVisitor;

impl TermVisitor {
    fn spelled<E: de::Error>(self, spelling: &str) -> Result<Term, E> {
        Term::parse(spelling).ok_or_else(|| E::invalid_value(Unexpected::Str(spelling), &self))
    }
}

impl<'de> Visitor<'de> for TermVisitor {
    type Value = Term;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a term: a string, a number, a boolean or null")
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<Term, D::Error> {
        if inner.is_human_readable() {
            inner.deserialize_any(self)
        } else {
            self.spelled(&String::deserialize(inner)?)
        }
    }

    /// SDIF hands over the spelling as bytes, since a string would be the term's text.
    fn visit_bytes<E: de::Error>(self, spelling: &[u8]) -> Result<Term, E> {
        self.spelled(&String::from_utf8_lossy(spelling))
    }

    fn visit_str<E>(self, text: &str) -> Result<Term, E> {
        Ok(text.into())
    }

    fn visit_bool<E>(self, value: bool) -> Result<Term, E> {
        Ok(value.into())
    }

    fn visit_i64<E>(self, value: i64) -> Result<Term, E> {
        Ok(value.into())
    }

    fn visit_u64<E>(self, value: u64) -> Result<Term, E> {
        Ok(value.into())
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<Term, E> {
        self.spelled(&format!("{value:?}"))
    }

    fn visit_unit<E: de::Error>(self) -> Result<Term, E> {
        self.spelled("null")
    }
}
