//! The sort keys of terms with escapes, which cannot be read from the source. They are built once.

use sdif_lexer::quote::push_unquoted;
use sdif_lexer::spelling::canonical_name;
use sdif_parser::syntax::{Syntax, TripleRow};
use sdif_parser::{Document, parallel};

/// How many triples one thread takes at a time.
const PART_LEN: usize = 1 << 15;
const OBJECT: usize = 2;

/// For each term with escapes: a subject's or predicate's canonical spelling, an object's text.
#[derive(Debug)]
pub(super) struct Respelled {
    /// For each part of the triples, the strings of its subjects, its predicates and its objects.
    parts: Vec<[Strings; 3]>,
}

impl Respelled {
    pub(super) fn of(doc: &Document<'_>) -> Self {
        let rows = Syntax::of(doc).triple_rows();
        let parts = parallel::map(rows.chunks(PART_LEN).collect(), |rows| respell(doc, rows));
        Self { parts }
    }

    /// The key of the term at `position` in the triple at `index`. That term has escapes.
    #[inline]
    pub(super) fn get(&self, index: usize, position: usize) -> &[u8] {
        self.parts[index / PART_LEN][position].get(index % PART_LEN)
    }
}

fn respell(doc: &Document<'_>, rows: &[TripleRow]) -> [Strings; 3] {
    let mut all: [Strings; 3] = Default::default();
    for (index, &row) in rows.iter().enumerate() {
        if row.spelling().has_canonical_terms() {
            continue;
        }
        let terms = Syntax::of(doc).terms(row);
        for (position, strings) in all.iter_mut().enumerate() {
            if !row.spelling().has_escapes(position) {
                continue;
            }
            let written = terms[position].slice(doc.source());
            // The terms between, which have no escapes, get empty strings.
            strings.ends.resize(index, strings.text.len());
            if position == OBJECT {
                push_unquoted(&mut strings.text, written);
            } else {
                strings.text.push_str(&canonical_name(written));
            }
            strings.ends.push(strings.text.len());
        }
    }
    all
}

/// Strings in one buffer.
#[derive(Debug, Default)]
struct Strings {
    text: String,
    ends: Vec<usize>,
}

impl Strings {
    #[inline]
    fn get(&self, index: usize) -> &[u8] {
        let start = if index == 0 { 0 } else { self.ends[index - 1] };
        &self.text.as_bytes()[start..self.ends[index]]
    }
}
