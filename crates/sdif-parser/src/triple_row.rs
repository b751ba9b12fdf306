//! How a triple is stored: where its terms stand, and what is unusual about their spelling.

use sdif_lexer::spelling::stays_bare;

use crate::Span;

/// How a row differs from its canonical form. For most rows nothing does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct RowSpelling(u8);

impl RowSpelling {
    // Bits 0 to 2 say that the subject, the predicate or the object holds an escape.
    const OBJECT_GAINS_QUOTES: u8 = 1 << 3;
    const TERMS_STAND_APART: u8 = 1 << 4;

    /// The spelling of well-formed `terms`, which stand in `text`.
    pub(crate) fn of(terms: [Span; 3], text: &str) -> Self {
        let mut spelling = Self::default();
        for (position, term) in terms.into_iter().enumerate() {
            if term.slice(text).contains('\\') {
                spelling.note_escapes(position);
            }
        }
        let [subject, predicate, object] = terms;
        if !object.slice(text).starts_with('"') && !stays_bare(object.slice(text)) {
            spelling.note_that_object_gains_quotes();
        }
        if &text[subject.end()..predicate.start()] != " "
            || &text[predicate.end()..object.start()] != " "
        {
            spelling.note_that_terms_stand_apart();
        }
        spelling
    }

    #[inline]
    pub(crate) fn note_escapes(&mut self, position: usize) {
        self.0 |= 1 << position;
    }

    #[inline]
    pub(crate) fn note_that_object_gains_quotes(&mut self) {
        self.0 |= Self::OBJECT_GAINS_QUOTES;
    }

    /// Anything but one space stands between two terms, as in a `rel[subject]:` group.
    #[inline]
    pub(crate) fn note_that_terms_stand_apart(&mut self) {
        self.0 |= Self::TERMS_STAND_APART;
    }

    /// Whether the term at `position`, from 0 for the subject, holds an escape.
    #[inline]
    pub fn has_escapes(self, position: usize) -> bool {
        self.0 & (1 << position) != 0
    }

    /// Whether the object is bare, and canonical form quotes it.
    #[inline]
    pub fn object_gains_quotes(self) -> bool {
        self.0 & Self::OBJECT_GAINS_QUOTES != 0
    }

    /// Whether each term is known to be spelled as canonical form spells it.
    #[inline]
    pub fn has_canonical_terms(self) -> bool {
        self.0 & !Self::TERMS_STAND_APART == 0
    }

    /// Whether the source, from the subject to the object, is known to be the canonical row.
    #[inline]
    pub fn is_canonical_row(self) -> bool {
        self.0 == 0
    }
}

/// A triple in 16 bytes.
///
/// One whose lengths do not fit is *long*: its terms are in a side list. A subject is never empty,
/// so a `subject_len` of 0 marks it, and `subject_start` is then its index in that list.
#[derive(Clone, Copy, Debug)]
pub struct TripleRow {
    subject_start: u32,
    predicate_start: u32,
    subject_len: u16,
    predicate_len: u16,
    object_len: u16,
    /// The white space between the predicate and the object.
    gap: u8,
    spelling: RowSpelling,
}

const _: () = assert!(size_of::<TripleRow>() == 16);

impl TripleRow {
    /// The triple of `terms`, unless it is long.
    #[inline]
    pub(crate) fn new(terms: [Span; 3], spelling: RowSpelling) -> Option<Self> {
        let [subject, predicate, object] = terms;
        let len = |term: Span| u16::try_from(term.end() - term.start()).ok();
        Some(Self {
            subject_start: subject.start() as u32,
            predicate_start: predicate.start() as u32,
            subject_len: len(subject).filter(|&len| len > 0)?,
            predicate_len: len(predicate)?,
            object_len: len(object)?,
            gap: u8::try_from(object.start() - predicate.end()).ok()?,
            spelling,
        })
    }

    /// The long triple whose terms are at `index` in the side list.
    pub(crate) fn long(index: usize, spelling: RowSpelling) -> Self {
        Self {
            subject_start: index as u32,
            predicate_start: 0,
            subject_len: 0,
            predicate_len: 0,
            object_len: 0,
            gap: 0,
            spelling,
        }
    }

    /// How the row differs from its canonical form.
    #[inline]
    pub fn spelling(self) -> RowSpelling {
        self.spelling
    }

    #[inline]
    pub(crate) fn terms(self, long_terms: &[[Span; 3]]) -> [Span; 3] {
        if self.subject_len == 0 {
            return long_terms[self.subject_start as usize];
        }
        let span = |start: usize, len: u16| Span::new(start, start + usize::from(len));
        let subject = span(self.subject_start as usize, self.subject_len);
        let predicate = span(self.predicate_start as usize, self.predicate_len);
        let object = span(predicate.end() + usize::from(self.gap), self.object_len);
        [subject, predicate, object]
    }
}
