//! An owned triple, and its terms.

use std::cmp::Ordering;
use std::fmt;

use sdif_lexer::quote::{self, Escapes};
use sdif_lexer::spelling::{Place, canonical_name, canonical_value, is_bare_term, needs_quotes};
use sdif_parser::{TripleRef, Value, syntax};

use super::key::TripleKey;
use crate::line_writer::push_joined_triple;

/// A subject, predicate or object for a [`Triple`].
///
/// A string converts to a term that is quoted only when it must be; an integer or a boolean
/// converts to a bare one; a [`Value`] of a document keeps its spelling. A term displays as it is
/// spelled in a relation row.
///
/// ```
/// use sdif::Term;
/// assert_eq!(Term::from("team.web").to_string(), "team.web");
/// assert_eq!(Term::from("42").to_string(), "\"42\"");
/// assert_eq!(Term::from(42).to_string(), "42");
/// assert_eq!(Term::quoted("pending").to_string(), "\"pending\"");
///
/// let doc = sdif::parse("@sdif 1.0\nprice 1.50\n")?;
/// assert_eq!(Term::from(doc.field("price").unwrap()).to_string(), "1.50");
/// # Ok::<(), sdif::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Term(Box<str>);

impl Term {
    /// A quoted string, which is another term than the same text written bare.
    pub fn quoted(text: &str) -> Self {
        Self(quote::quoted(text, Escapes::Canonical).into())
    }

    /// The term that a relation row spells as `spelling`, such as `1.50` or `"a b"`, if any.
    pub fn parse(spelling: &str) -> Option<Self> {
        let is_quoted = quote::is_quoted(spelling) && !spelling.contains(['\n', '\r']);
        if !is_quoted && !is_bare_term(spelling) {
            return None;
        }
        Some(Self(canonical_name(spelling).into()))
    }

    /// The term's text, type and spelling.
    pub fn value(&self) -> Value<'_> {
        syntax::value(&self.0, 0)
    }
}

impl From<&str> for Term {
    fn from(text: &str) -> Self {
        if needs_quotes(text, Place::BuiltTerm) {
            Self::quoted(text)
        } else {
            Self(text.into())
        }
    }
}

impl From<String> for Term {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

impl From<&String> for Term {
    fn from(text: &String) -> Self {
        text.as_str().into()
    }
}

impl From<&Term> for Term {
    fn from(term: &Term) -> Self {
        term.clone()
    }
}

/// The term that is spelled as the value is. What no term can spell, such as a list or a cell of
/// several words, becomes its text in quotes. So does a cell of a `$` column, which stands for
/// that.
impl From<Value<'_>> for Term {
    fn from(value: Value<'_>) -> Self {
        match Self::parse(value.spelling()) {
            Some(term) if !syntax::is_string_cell(value) => term,
            _ => Self::quoted(&value.text()),
        }
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

macro_rules! bare_terms_from {
    ($($scalar:ty),*) => {$(
        impl From<$scalar> for Term {
            fn from(value: $scalar) -> Self {
                Self(value.to_string().into())
            }
        }
    )*};
}

bare_terms_from!(
    bool, i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize
);

/// An owned triple. It compares in canonical order, and displays as a canonical relation row.
///
/// With serde it is a struct of `subject`, `predicate` and `object`; a `Vec<Triple>` under the key
/// `rel` is a document's relation set.
///
/// ```
/// let triple = sdif::Triple::new("T1", "owned_by", "web team");
/// assert_eq!(triple.object(), "web team");
/// assert_eq!(triple.to_string(), "T1 owned_by \"web team\"");
///
/// let reversed = sdif::Triple::new(triple.object(), "owns", triple.subject());
/// assert_eq!(reversed.to_string(), "\"web team\" owns T1");
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Triple {
    row: Box<str>,
    predicate_start: usize,
    object_start: usize,
}

impl Triple {
    /// The triple of three terms.
    pub fn new(
        subject: impl Into<Term>,
        predicate: impl Into<Term>,
        object: impl Into<Term>,
    ) -> Self {
        Self::spelled(&subject.into().0, &predicate.into().0, &object.into().0)
    }

    fn spelled(subject: &str, predicate: &str, object: &str) -> Self {
        let subject = canonical_name(subject);
        let predicate = canonical_name(predicate);
        let object = canonical_value(object);

        let predicate_start = subject.len() + 1;
        let object_start = predicate_start + predicate.len() + 1;
        let mut row = String::with_capacity(object_start + object.len());
        push_joined_triple(&mut row, &subject, &predicate, &object);
        Self {
            row: row.into(),
            predicate_start,
            object_start,
        }
    }

    /// The canonical row, without indentation.
    pub(super) fn row(&self) -> &str {
        &self.row
    }

    /// The subject.
    pub fn subject(&self) -> Value<'_> {
        syntax::value(&self.row[..self.predicate_start - 1], 0)
    }

    /// The predicate.
    pub fn predicate(&self) -> Value<'_> {
        syntax::value(&self.row[self.predicate_start..self.object_start - 1], 0)
    }

    /// The object.
    pub fn object(&self) -> Value<'_> {
        syntax::value(&self.row[self.object_start..], 0)
    }
}

/// A triple, with its object decoded.
#[derive(Clone, Copy)]
struct OwnedTripleKey<'a> {
    triple: &'a Triple,
    object_text: &'a str,
}

impl<'a> TripleKey<'a> for OwnedTripleKey<'a> {
    fn subject(self) -> &'a [u8] {
        self.triple.subject().spelling().as_bytes()
    }

    fn predicate(self) -> &'a [u8] {
        self.triple.predicate().spelling().as_bytes()
    }

    fn object_text(self) -> &'a [u8] {
        self.object_text.as_bytes()
    }

    fn is_object_quoted(self) -> bool {
        self.triple.row.ends_with('"')
    }
}

impl From<TripleRef<'_>> for Triple {
    fn from(triple: TripleRef<'_>) -> Self {
        Self::spelled(
            triple.subject().spelling(),
            triple.predicate().spelling(),
            triple.object().spelling(),
        )
    }
}

impl Ord for Triple {
    fn cmp(&self, other: &Self) -> Ordering {
        let ours = OwnedTripleKey {
            triple: self,
            object_text: &self.object().text(),
        };
        let theirs = OwnedTripleKey {
            triple: other,
            object_text: &other.object().text(),
        };
        ours.compare(theirs)
    }
}

impl PartialOrd for Triple {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Triple {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.row)
    }
}

impl fmt::Debug for Triple {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Triple({})", self.row)
    }
}
