use std::fmt;

use sdif_lexer::spelling::{canonical_name, canonical_value};

use super::Value;
use crate::{Document, Span};

/// A triple of a document. It displays as a canonical relation row; `Triple` is its owned form.
///
/// ```
/// let doc = sdif::parse("@sdif 1.0\nrel:\n  T1   owned_by \"web team\"\n")?;
/// let triple = doc.relations().next().unwrap();
/// assert_eq!(triple.object(), "web team");
/// assert_eq!(triple.to_string(), "T1 owned_by \"web team\"");
/// # Ok::<(), sdif::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct TripleRef<'d> {
    pub(crate) doc: &'d Document<'d>,
    pub(crate) terms: [Span; 3],
}

impl<'d> TripleRef<'d> {
    #[inline]
    pub(crate) fn new(doc: &'d Document<'d>, index: usize) -> Self {
        Self {
            doc,
            terms: doc.tree.terms(doc.tree.triples[index]),
        }
    }

    /// The subject. In a `rel[subject]:` group, its span is in the header.
    #[inline]
    pub fn subject(&self) -> Value<'d> {
        Value::at(self.terms[0], &self.doc.text)
    }

    /// The predicate, with any alias resolved.
    #[inline]
    pub fn predicate(&self) -> Value<'d> {
        let written = Value::at(self.terms[1], &self.doc.text);
        written.respelled(self.doc.tree.resolve(written.spelling(), &self.doc.text))
    }

    /// The object.
    #[inline]
    pub fn object(&self) -> Value<'d> {
        Value::at(self.terms[2], &self.doc.text)
    }
}

impl fmt::Display for TripleRef<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [subject, predicate] =
            [self.subject(), self.predicate()].map(|term| canonical_name(term.spelling()));
        write!(
            f,
            "{subject} {predicate} {}",
            canonical_value(self.object().spelling())
        )
    }
}
