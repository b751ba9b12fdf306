//! A document as serde's values.
//!
//! serde's data model cannot tell `b` from `"b"`, nor `1.5` from `1.50`. So numbers and terms
//! travel in newtypes with reserved names, which SDIF's own serializer and deserializer know. Other
//! formats see through a newtype.

use sdif_diagnostic::shown;
use serde::ser::{Error, Serialize, SerializeMap, SerializeSeq, Serializer};

use super::{Node, Shape, check};
use crate::Document;

/// The name of the newtype that holds a number.
///
/// SDIF's serializer takes a string inside it for the number's digits. Asked for it, SDIF's
/// deserializer gives a number's digits as bytes, and any other value as the newtype's content.
pub const NUMBER_TOKEN: &str = "$sdif::Number";

/// The name of the newtype that holds a term.
///
/// Inside it SDIF's serializer says that it is not human readable, and is then given the spelling.
/// Asked for it, SDIF's deserializer gives the spelling as bytes.
pub const TERM_TOKEN: &str = "$sdif::Term";

/// As [`TERM_TOKEN`], to serialize a term that its value alone might not give back.
pub const SPELLED_TERM_TOKEN: &str = "$sdif::SpelledTerm";

/// The data, as `to_json` maps it. Comments and directives are no part of that, and a format other
/// than SDIF gets a number as the nearest `f64` unless it is an integer of up to 128 bits.
///
/// It fails where `to_json` does: on a repeated key, and on an `@include` that was not followed.
///
/// ```
/// let doc = sdif::parse("@sdif 1.0\ntasks[id,hours]:\n  T1\t3\n")?;
/// assert_eq!(serde_json::to_string(&doc)?, r#"{"tasks":[{"id":"T1","hours":3}]}"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
impl Serialize for Document<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        check(self).map_err(S::Error::custom)?;
        Node::root(self).serialize(serializer)
    }
}

impl Serialize for Node<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.shape() {
            Shape::Null => serializer.serialize_unit(),
            Shape::Boolean(value) => serializer.serialize_bool(value),
            Shape::Number(digits) => in_newtype(NUMBER_TOKEN, *self, digits, serializer),
            Shape::String(text) => serializer.serialize_str(&text),
            Shape::Sequence(items) => {
                let mut sequence = serializer.serialize_seq(self.child_count())?;
                for item in items {
                    sequence.serialize_element(&item)?;
                }
                sequence.end()
            }
            Shape::Map(members) => {
                let mut map = serializer.serialize_map(self.child_count())?;
                for member in members {
                    match self {
                        Self::Triple(_) => map.serialize_entry(&member.key, &Term(member.value))?,
                        _ => map.serialize_entry(&member.key, &member.value)?,
                    }
                }
                map.end()
            }
        }
    }
}

impl Node<'_> {
    /// How many items or members there are. Binary formats must know that first.
    fn child_count(self) -> Option<usize> {
        match self.shape() {
            Shape::Sequence(items) => Some(items.count()),
            Shape::Map(members) => Some(members.count()),
            _ => None,
        }
    }
}

struct Term<'d>(Node<'d>);

impl Serialize for Term<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            Node::Name(term) | Node::Value(term) => {
                in_newtype(SPELLED_TERM_TOKEN, self.0, term.spelling(), serializer)
            }
            other => other.serialize(serializer),
        }
    }
}

fn in_newtype<S: Serializer>(
    name: &'static str,
    node: Node<'_>,
    spelling: &str,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let content = NewtypeContent {
        node,
        spelling,
        is_readable_outside: serializer.is_human_readable(),
    };
    serializer.serialize_newtype_struct(name, &content)
}

struct NewtypeContent<'a> {
    node: Node<'a>,
    spelling: &'a str,
    is_readable_outside: bool,
}

impl Serialize for NewtypeContent<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        // Only SDIF's own serializer changes its answer inside a newtype.
        if self.is_readable_outside && !serializer.is_human_readable() {
            return serializer.serialize_str(self.spelling);
        }
        match self.node.shape() {
            Shape::Number(digits) => serialize_number(digits, serializer),
            _ => self.node.serialize(serializer),
        }
    }
}

fn serialize_number<S: Serializer>(digits: &str, serializer: S) -> Result<S::Ok, S::Error> {
    if let Ok(unsigned) = digits.parse() {
        serializer.serialize_u64(unsigned)
    } else if let Ok(signed) = digits.parse() {
        serializer.serialize_i64(signed)
    } else if let Ok(unsigned) = digits.parse() {
        serializer.serialize_u128(unsigned)
    } else if let Ok(signed) = digits.parse() {
        serializer.serialize_i128(signed)
    } else if let Ok(float) = digits.parse::<f64>()
        && float.is_finite()
    {
        serializer.serialize_f64(float)
    } else {
        let message = format!("the number `{}` is too large for a float", shown(digits));
        Err(S::Error::custom(message))
    }
}
