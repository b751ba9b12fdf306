//! An owned set of triples.

use std::collections::BTreeSet;
use std::str::FromStr;
use std::{fmt, io};

use sdif_diagnostic::Diagnostics;
use sdif_parser::{Document, data};

use super::Triple;
use crate::{LineWriter, output};

/// A set of triples in canonical order. It displays as a canonical document, and parses from one.
///
/// ```
/// use sdif::{RelationSet, Triple};
///
/// let mut set = RelationSet::new();
/// set.insert(Triple::new("T2", "takes", 3));
/// set.insert(Triple::new("T1", "owned_by", "web team"));
///
/// let doc = sdif::parse("@sdif 1.0\nrel:\n  T2 takes 3\n  T2 after T1\n")?;
/// set.merge(doc.relations().collect());
/// assert_eq!(
///     set.to_string(),
///     "@sdif 1.0\nrel:\n  T1 owned_by \"web team\"\n  T2 after T1\n  T2 takes 3\n"
/// );
/// # Ok::<(), sdif::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RelationSet(BTreeSet<Triple>);

impl RelationSet {
    /// An empty set.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a triple, and tells whether it is new.
    pub fn insert(&mut self, triple: impl Into<Triple>) -> bool {
        self.0.insert(triple.into())
    }

    /// Removes a triple, and tells whether it was there.
    pub fn remove(&mut self, triple: &Triple) -> bool {
        self.0.remove(triple)
    }

    /// Whether the set holds `triple`.
    pub fn contains(&self, triple: &Triple) -> bool {
        self.0.contains(triple)
    }

    /// Adds every triple of `other`.
    pub fn merge(&mut self, other: Self) {
        self.0.extend(other.0);
    }

    /// The number of triples.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are no triples.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The triples in canonical order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &Triple> {
        self.0.iter()
    }

    /// Writes the set as a canonical document.
    ///
    /// # Errors
    /// When `writer` fails.
    pub fn write_to(&self, writer: impl io::Write) -> io::Result<()> {
        let mut lines = LineWriter::buffered(writer);
        lines.version()?;
        if !self.is_empty() {
            lines.relation_header(0)?;
        }
        for triple in self.iter() {
            lines.joined_triple(1, triple.row().as_bytes())?;
        }
        lines.flush()
    }
}

impl fmt::Display for RelationSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&output::to_string(0, |writer| self.write_to(writer)))
    }
}

/// The relation set of a document. Its other statements are passed over, and an `@include` is
/// refused, since it could hold more triples.
///
/// ```
/// let set: sdif::RelationSet = "@sdif 1.0\nrel:\n  b p c\n  a p b\n".parse()?;
/// assert_eq!(set.to_string().parse::<sdif::RelationSet>()?, set);
/// # Ok::<(), sdif::Error>(())
/// ```
impl FromStr for RelationSet {
    type Err = Diagnostics;

    fn from_str(text: &str) -> Result<Self, Diagnostics> {
        let doc: Document<'_> = text.parse()?;
        data::check_includes(&doc)?;
        Ok(doc.relations().collect())
    }
}

impl<T: Into<Triple>> FromIterator<T> for RelationSet {
    fn from_iter<I: IntoIterator<Item = T>>(triples: I) -> Self {
        Self(triples.into_iter().map(Into::into).collect())
    }
}

impl<T: Into<Triple>> Extend<T> for RelationSet {
    fn extend<I: IntoIterator<Item = T>>(&mut self, triples: I) {
        self.0.extend(triples.into_iter().map(Into::into));
    }
}

impl IntoIterator for RelationSet {
    type Item = Triple;
    type IntoIter = std::vec::IntoIter<Triple>;

    fn into_iter(self) -> Self::IntoIter {
        // Going by way of a `Vec` keeps the set's storage out of the public types.
        Vec::from_iter(self.0).into_iter()
    }
}

impl<'a> IntoIterator for &'a RelationSet {
    type Item = &'a Triple;
    type IntoIter = Box<dyn ExactSizeIterator<Item = &'a Triple> + Send + Sync + 'a>;

    fn into_iter(self) -> Self::IntoIter {
        Box::new(self.0.iter())
    }
}

impl serde::Serialize for RelationSet {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}

impl<'de> serde::Deserialize<'de> for RelationSet {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        BTreeSet::deserialize(deserializer).map(Self)
    }
}
