//! The canonical spelling and order of a document's triples.

use std::io::{self, Write};

use sdif_lexer::spelling::canonical_name;
use sdif_parser::syntax::{RowSpelling, Syntax, TripleRow};
use sdif_parser::{Document, Span, parallel};

use super::key::{KEY_PARTS, TripleKey};
use super::respelled::Respelled;
use crate::LineWriter;
use crate::line_writer::CanonicalValue;
use crate::sort::{Keys, Ranked, radix_sort, sort_by_comparing};

/// Which of its two names an aliased key or predicate goes by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Names {
    /// The short one, as in the source.
    Written,
    /// The long one.
    Resolved,
}

/// The canonical rows of a document's triples, and their order. Terms are read where they stand.
#[derive(Debug)]
pub(crate) struct TripleOrder<'d> {
    syntax: Syntax<'d>,
    source: &'d str,
    rows: &'d [TripleRow],
    respelled: Respelled,
    resolves_aliases: bool,
    uses_fast_paths: bool,
}

impl<'d> TripleOrder<'d> {
    /// Prepares the triples of `doc`.
    pub(crate) fn new(doc: &'d Document<'d>, names: Names) -> Self {
        let syntax = Syntax::of(doc);
        Self {
            syntax,
            source: doc.source(),
            rows: syntax.triple_rows(),
            respelled: Respelled::of(doc),
            resolves_aliases: names == Names::Resolved && syntax.aliases().next().is_some(),
            uses_fast_paths: syntax.uses_fast_paths(),
        }
    }

    /// Writes the canonical row of the triple at `index`.
    #[inline]
    pub(crate) fn write_row(
        &self,
        index: usize,
        lines: &mut LineWriter<impl Write>,
    ) -> io::Result<()> {
        let key = self.key(index);
        let [subject, _, object] = key.terms;
        if self.uses_fast_paths && key.spelling.is_canonical_row() && !self.resolves_aliases {
            return lines.joined_triple(1, &self.source.as_bytes()[subject.start()..object.end()]);
        }
        let subject = subject.slice(self.source);
        let predicate = key.predicate_name();
        let object = object.slice(self.source);
        if self.uses_fast_paths && key.spelling.has_canonical_terms() {
            return lines.triple(1, subject, predicate, object);
        }
        lines.triple(
            1,
            canonical_name(subject),
            canonical_name(predicate),
            CanonicalValue(object),
        )
    }

    #[inline]
    fn key(&self, index: usize) -> SourceTripleKey<'_> {
        let row = self.rows[index];
        SourceTripleKey {
            order: self,
            index,
            terms: self.syntax.terms(row),
            spelling: row.spelling(),
        }
    }

    /// The triples at the ascending `indices` in canonical order. Duplicates keep their order.
    pub(crate) fn sorted(&self, indices: impl Iterator<Item = usize>) -> Vec<Ranked> {
        self.sort(indices.map(Ranked::new).collect())
    }

    /// Every triple, in canonical order.
    pub(crate) fn all_sorted(&self) -> Vec<Ranked> {
        self.sort(parallel::collect(self.rows.len(), Ranked::new))
    }

    fn sort(&self, mut triples: Vec<Ranked>) -> Vec<Ranked> {
        if self.uses_fast_paths {
            radix_sort(&mut triples, self);
        } else {
            sort_by_comparing(&mut triples, self);
        }
        triples
    }
}

impl Keys for TripleOrder<'_> {
    const PARTS: usize = KEY_PARTS;

    #[inline(always)]
    fn part(&self, index: usize, part: usize) -> &[u8] {
        self.key(index).part(part)
    }

    /// Brings the rows of `triples` into the processor's cache.
    ///
    /// Sorted rows lie scattered over the source. A loop that does nothing but touch both ends of
    /// each lets the processor wait for many of them at once.
    fn prefetch(&self, triples: &[Ranked]) {
        const BATCH_LEN: usize = 128;
        let source = self.source.as_bytes();
        let byte_at = |offset: usize| source.get(offset).copied().unwrap_or(0);
        for batch in triples.chunks(BATCH_LEN) {
            let mut spans = [Span::default(); BATCH_LEN];
            for (span, triple) in spans.iter_mut().zip(batch) {
                let [subject, _, object] = self.syntax.terms(self.rows[triple.index()]);
                *span = Span::new(subject.start(), object.end());
            }
            let mut touched = 0;
            for span in &spans[..batch.len()] {
                touched ^= byte_at(span.start()) ^ byte_at(span.end());
            }
            // The compiler would drop reads whose result nothing uses.
            std::hint::black_box(touched);
        }
    }
}

/// The triple at `index`.
#[derive(Clone, Copy)]
struct SourceTripleKey<'a> {
    order: &'a TripleOrder<'a>,
    index: usize,
    terms: [Span; 3],
    spelling: RowSpelling,
}

impl<'a> SourceTripleKey<'a> {
    #[inline]
    fn written(self, position: usize) -> &'a [u8] {
        &self.order.source.as_bytes()[self.terms[position].range()]
    }

    /// The key that was built for the term at `position`, if that has escapes.
    #[inline]
    fn respelled(self, position: usize) -> Option<&'a [u8]> {
        let has_escapes = self.spelling.has_escapes(position);
        has_escapes.then(|| self.order.respelled.get(self.index, position))
    }

    /// The predicate as written, or its long name if that is wanted.
    #[inline]
    fn predicate_name(self) -> &'a str {
        let written = self.terms[1].slice(self.order.source);
        if self.order.resolves_aliases {
            self.order.syntax.long_name(written).unwrap_or(written)
        } else {
            written
        }
    }
}

impl<'a> TripleKey<'a> for SourceTripleKey<'a> {
    #[inline]
    fn subject(self) -> &'a [u8] {
        self.respelled(0).unwrap_or_else(|| self.written(0))
    }

    #[inline]
    fn predicate(self) -> &'a [u8] {
        self.respelled(1)
            .unwrap_or_else(|| self.predicate_name().as_bytes())
    }

    #[inline]
    fn object_text(self) -> &'a [u8] {
        self.respelled(2).unwrap_or_else(|| match self.written(2) {
            [b'"', text @ .., _] => text,
            bare => bare,
        })
    }

    #[inline]
    fn is_object_quoted(self) -> bool {
        self.written(2).starts_with(b"\"") || self.spelling.object_gains_quotes()
    }
}
