use std::borrow::Cow;
use std::ops::Range;

use sdif_lexer::quote::unquote;
use sdif_lexer::spelling::{canonical_name, canonical_value};
use sdif_parser::syntax::{Syntax, TripleRow};
use sdif_parser::{Document, Span, parallel};

use super::key::Key;
use super::sort::{Ranked, sort};

/// Which of its two names an aliased key or predicate goes by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Names {
    /// The short one, as in the source.
    Written,
    /// The long one.
    Resolved,
}

/// The canonical rows of a document's triples, and their order.
#[derive(Debug)]
pub(crate) struct TripleOrder<'d> {
    text: &'d str,
    rows: Cow<'d, [TripleRow]>,
    /// The rows that the source does not already spell canonically, by loose index.
    respelled: Vec<Respelled>,
    arena: String,
}

/// Offsets into the arena.
#[derive(Debug)]
struct Respelled {
    row: Range<usize>,
    object_start: usize,
    object_text: Range<usize>,
}

impl<'d> TripleOrder<'d> {
    /// Prepares the triples of `doc`.
    pub(crate) fn new(doc: &'d Document<'d>, names: Names) -> Self {
        let text = doc.source();
        let syntax = Syntax::of(doc);
        let mut order = Self {
            text,
            rows: Cow::Borrowed(syntax.triple_rows()),
            respelled: Vec::new(),
            arena: String::new(),
        };
        let resolves = names == Names::Resolved && syntax.aliases().next().is_some();
        for terms in syntax.loose_terms() {
            let [subject, mut predicate, object] = terms.map(|span| span.slice(text));
            if resolves && let Some(long) = syntax.long_name(predicate) {
                predicate = long;
            }
            order.respell(subject, predicate, object);
        }
        if resolves {
            for (index, &row) in syntax.triple_rows().iter().enumerate() {
                let [subject, predicate, object] = syntax.terms(row).map(|span| span.slice(text));
                if row.loose_index().is_none()
                    && let Some(long) = syntax.long_name(predicate)
                {
                    order.rows.to_mut()[index] = TripleRow::loose(order.respelled.len());
                    order.respell(subject, long, object);
                }
            }
        }
        order
    }

    fn respell(&mut self, subject: &str, predicate: &str, object: &str) {
        let arena = &mut self.arena;
        let start = arena.len();
        arena.extend([
            &canonical_name(subject),
            " ",
            &canonical_name(predicate),
            " ",
        ]);
        let object_start = arena.len();
        let object = canonical_value(object);
        arena.push_str(&object);
        let end = arena.len();
        let object_text = match object.starts_with('"').then(|| unquote(&object)) {
            None => object_start..end,
            Some(Cow::Borrowed(_)) => object_start + 1..end - 1,
            Some(Cow::Owned(decoded)) => {
                arena.push_str(&decoded);
                end..arena.len()
            }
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
            None => &self.text.as_bytes()[row.span().range()],
            Some(loose) => &self.arena.as_bytes()[self.respelled[loose].row.clone()],
        }
    }

    /// Brings the rows of `entries` into the cache.
    ///
    /// Sorted rows lie scattered over the source. A loop that does nothing else lets the processor
    /// wait for many of them at once.
    pub(crate) fn warm(&self, entries: &[Ranked]) {
        const BATCH: usize = 128;
        let text = self.text.as_bytes();
        for batch in entries.chunks(BATCH) {
            let mut spans = [Span::default(); BATCH];
            spans
                .iter_mut()
                .zip(batch)
                .for_each(|(span, entry)| *span = self.rows[entry.index()].span());
            let byte = |at: usize| text.get(at).copied().unwrap_or(0);
            std::hint::black_box(
                spans[..batch.len()]
                    .iter()
                    .fold(0, |sum, span| sum ^ byte(span.start()) ^ byte(span.end())),
            );
        }
    }

    #[inline]
    fn key(&self, index: usize) -> Key<'_> {
        let bytes = self.row(index);
        if bytes.last() != Some(&b'"') {
            return Key {
                head: bytes,
                tail: &[],
                quoted: false,
            };
        }
        let row = self.rows[index];
        let (head, tail) = match row.loose_index().map(|loose| &self.respelled[loose]) {
            None => (
                &bytes[..row.head_len()],
                &bytes[row.head_len() + 1..bytes.len() - 1],
            ),
            Some(at) => (
                &bytes[..at.object_start - at.row.start],
                &self.arena.as_bytes()[at.object_text.clone()],
            ),
        };
        Key {
            head,
            tail,
            quoted: true,
        }
    }

    /// The triples at `indices` in canonical order; duplicates keep their source order.
    pub(crate) fn sorted(&self, indices: impl Iterator<Item = usize>) -> Vec<Ranked> {
        self.sort(indices.map(Ranked::new).collect())
    }

    /// Every triple, in canonical order.
    pub(crate) fn all_sorted(&self) -> Vec<Ranked> {
        self.sort(parallel::collect(self.rows.len(), Ranked::new))
    }

    fn sort(&self, mut entries: Vec<Ranked>) -> Vec<Ranked> {
        sort(&mut entries, &|index| self.key(index), |entries| {
            self.warm(entries)
        });
        entries
    }
}
