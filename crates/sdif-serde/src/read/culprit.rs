//! Finding the value that an error is about, when serde does not say.
//!
//! Under `flatten` and in tagged enums, serde copies a whole object before it reads any of it. An
//! error then comes back from the object, and tells only what the unfit value was.

use std::ops::Range;

use sdif_parser::data::path::DataPath;
use sdif_parser::data::{Node, Shape};
use serde::de::Unexpected;

/// Of equal values, any may be the unfit one. This many are shown.
const MOST_SUSPECTS: usize = 4;

/// A scalar, as serde tells of it.
#[derive(Debug)]
pub(super) enum Found {
    Null,
    Boolean(bool),
    Number(f64),
    String(String),
}

impl Found {
    pub(super) fn of(found: Unexpected<'_>) -> Option<Self> {
        match found {
            Unexpected::Unit => Some(Self::Null),
            Unexpected::Bool(value) => Some(Self::Boolean(value)),
            Unexpected::Unsigned(value) => Some(Self::Number(value as f64)),
            Unexpected::Signed(value) => Some(Self::Number(value as f64)),
            Unexpected::Float(value) => Some(Self::Number(value)),
            Unexpected::Str(text) => Some(Self::String(text.to_owned())),
            _ => None,
        }
    }

    fn is(&self, shape: &Shape<'_>) -> bool {
        match (self, shape) {
            (Self::Null, Shape::Null) => true,
            (Self::Boolean(found), Shape::Boolean(value)) => found == value,
            (Self::Number(found), Shape::Number(digits)) => digits.parse() == Ok(*found),
            (Self::String(found), Shape::String(text)) => found == text,
            _ => false,
        }
    }
}

/// A value that is equal to the unfit one.
pub(super) struct Suspect {
    pub(super) span: Range<usize>,
    /// The way to it from where the search began, as `.key` and `[index]` steps.
    pub(super) path: String,
}

/// The first few values in `node` that are what was `found`.
pub(super) fn suspects(node: Node<'_>, found: &Found) -> Vec<Suspect> {
    let mut suspects = Vec::new();
    search(node, found, &mut suspects);
    suspects
}

fn search(node: Node<'_>, found: &Found, suspects: &mut Vec<Suspect>) {
    if suspects.len() == MOST_SUSPECTS {
        return;
    }
    let mut search_child = |child, step: std::fmt::Arguments<'_>| {
        let known = suspects.len();
        search(child, found, suspects);
        for suspect in &mut suspects[known..] {
            suspect.path.insert_str(0, &step.to_string());
        }
    };
    match node.shape() {
        Shape::Sequence(items) => {
            for (index, item) in items.enumerate() {
                search_child(item, format_args!("[{index}]"));
            }
        }
        Shape::Map(members) => {
            for member in members {
                search_child(
                    member.value,
                    format_args!(".{}", DataPath::new().key(&member.key)),
                );
            }
        }
        scalar if found.is(&scalar) => suspects.push(Suspect {
            span: node.span(),
            path: String::new(),
        }),
        _ => {}
    }
}
