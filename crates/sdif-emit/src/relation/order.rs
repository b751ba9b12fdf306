//! The canonical spelling and order of a document's triples.

use std::borrow::Cow;
use std::ops::Range;

use sdif_lexer::quote::unquote;
use sdif_lexer::spelling::{canonical_name, canonical_value};
use sdif_parser::syntax::{Syntax, TripleRow};
use sdif_parser::{Document, Span, parallel};

use crate::line_writer::push_joined_triple;
use crate::sort::{Key, Ranked, radix_sort, sort_by_comparing};

/// Which of its two names an aliased key or predicate goes by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Names {
    /// The short one, as in the source.
    Written,
    /// The long one.
    Resolved,
}

/// The canonical rows of a document's triples, and their order.
///
/// Most rows are canonical in the source already, and are read from there. The others, which the
/// parser calls loose, are spelled again into a buffer.
#[derive(Debug)]
pub(crate) struct TripleOrder<'d> {
    source: &'d str,
    rows: Cow<'d, [TripleRow]>,
    /// Where each loose row is in the buffer, by its loose index.
    respelled: Vec<Respelled>,
    buffer: String,
    uses_fast_paths: bool,
}

/// Offsets into the buffer.
#[derive(Debug)]
struct Respelled {
    row: Range<usize>,
    object_start: usize,
    /// The object without its quotes and escapes.
    object_text: Range<usize>,
}

impl<'d> TripleOrder<'d> {
    /// Prepares the triples of `doc`.
    pub(crate) fn new(doc: &'d Document<'d>, names: Names) -> Self {
        let source = doc.source();
        let syntax = Syntax::of(doc);
        let mut order = Self {
            source,
            rows: Cow::Borrowed(syntax.triple_rows()),
            respelled: Vec::new(),
            buffer: String::new(),
            uses_fast_paths: syntax.uses_fast_paths(),
        };
        let resolves_aliases = names == Names::Resolved && syntax.aliases().next().is_some();
        let long_name = |predicate| {
            if resolves_aliases {
                syntax.long_name(predicate)
            } else {
                None
            }
        };

        for terms in syntax.loose_terms() {
            let [subject, predicate, object] = terms.map(|span| span.slice(source));
            order.respell(subject, long_name(predicate).unwrap_or(predicate), object);
        }
        if order.uses_fast_paths && !resolves_aliases {
            return order;
        }
        for (index, &row) in syntax.triple_rows().iter().enumerate() {
            if row.loose_index().is_some() {
                continue;
            }
            let [subject, predicate, object] = syntax.terms(row).map(|span| span.slice(source));
            let long = long_name(predicate);
            if long.is_some() || !order.uses_fast_paths {
                order.rows.to_mut()[index] = TripleRow::loose(order.respelled.len());
                order.respell(subject, long.unwrap_or(predicate), object);
            }
        }
        order
    }

    /// Adds the canonical row of these terms, under the next loose index.
    fn respell(&mut self, subject: &str, predicate: &str, object: &str) {
        let subject = canonical_name(subject);
        let predicate = canonical_name(predicate);
        let object = canonical_value(object);

        let start = self.buffer.len();
        push_joined_triple(&mut self.buffer, &subject, &predicate, &object);
        let end = self.buffer.len();
        let object_start = end - object.len();

        let object_text = if !object.starts_with('"') {
            object_start..end
        } else if let Cow::Owned(decoded) = unquote(&object) {
            self.buffer.push_str(&decoded);
            end..self.buffer.len()
        } else {
            object_start + 1..end - 1
        };
        self.respelled.push(Respelled {
            row: start..end,
            object_start,
            object_text,
        });
    }

    /// The canonical row of the triple at `index`, without indentation.
    #[inline]
    pub(crate) fn row(&self, index: usize) -> &[u8] {
        let row = self.rows[index];
        match row.loose_index() {
            None => &self.source.as_bytes()[row.span().range()],
            Some(loose) => &self.buffer.as_bytes()[self.respelled[loose].row.clone()],
        }
    }

    /// Brings the rows of `triples` into the processor's cache.
    ///
    /// Sorted rows lie scattered over the source. A loop that does nothing but touch both ends of
    /// each lets the processor wait for many of them at once.
    pub(crate) fn prefetch(&self, triples: &[Ranked]) {
        const BATCH_LEN: usize = 128;
        let source = self.source.as_bytes();
        let byte_at = |offset: usize| source.get(offset).copied().unwrap_or(0);
        for batch in triples.chunks(BATCH_LEN) {
            let mut spans = [Span::default(); BATCH_LEN];
            for (span, triple) in spans.iter_mut().zip(batch) {
                *span = self.rows[triple.index()].span();
            }
            let mut touched = 0;
            for span in &spans[..batch.len()] {
                touched ^= byte_at(span.start()) ^ byte_at(span.end());
            }
            // The compiler would drop reads whose result nothing uses.
            std::hint::black_box(touched);
        }
    }

    #[inline]
    fn key(&self, index: usize) -> Key<'_> {
        let bytes = self.row(index);
        if bytes.last() != Some(&b'"') {
            return Key::bare(bytes);
        }
        let row = self.rows[index];
        if let Some(loose) = row.loose_index() {
            let respelled = &self.respelled[loose];
            return Key {
                head: &bytes[..respelled.object_start - respelled.row.start],
                tail: &self.buffer.as_bytes()[respelled.object_text.clone()],
                is_quoted: true,
            };
        }
        // A row that is read from the source has no escapes, so only the quotes are left out.
        Key {
            head: &bytes[..row.head_len()],
            tail: &bytes[row.head_len() + 1..bytes.len() - 1],
            is_quoted: true,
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
        let key_of = |index| self.key(index);
        if self.uses_fast_paths {
            radix_sort(&mut triples, &key_of, |batch| self.prefetch(batch));
        } else {
            sort_by_comparing(&mut triples, key_of);
        }
        triples
    }
}
