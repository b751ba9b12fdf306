//! Some of a document's triples as quads. Each distinct spelling is turned into a term once.

use oxrdf::LiteralRef;
use sdif_parser::Value;
use sdif_parser::syntax::Syntax;

use super::written::{Share, Source, Written, spelling};
use crate::batch::Batch;
use crate::dataset::{Quad, encode};
use crate::interner::{Id, Interner};
use crate::strings::Strings;
use crate::terms::{Position, gains_quotes, is_name_as_object};

/// Put before an object that would mean something else as a name. No spelling holds it.
const OBJECT_MARK: char = '\n';

/// What a spelling stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Meaning {
    Iri,
    BlankNodeOrLiteral,
    /// An object that may have been meant otherwise.
    Doubtful,
    /// RDF cannot hold it.
    Nothing,
}

/// What one thread makes of its share.
pub(super) struct ReadShare<'d> {
    pub(super) found: Batch,
    /// The triples that may need an error or a warning.
    pub(super) suspects: Vec<Written<'d>>,
}

impl<'d> ReadShare<'d> {
    /// `None` if prefixes make the terms too large to hold.
    pub(super) fn read(source: &Source<'d>, share: &Share<'d>) -> Option<Self> {
        let (spellings, mut quads) = number_spellings(source, share);

        // This only guards memory, and a term may be here in several spellings. The limit itself
        // is applied to the whole dataset.
        let most_bytes = Syntax::of(source.doc).limits().max_size.saturating_mul(2);
        let mut terms = Strings::default();
        let mut meanings = Vec::with_capacity(spellings.len());
        for marked in spellings.strings().iter() {
            meanings.push(push_term(source, marked, &mut terms));
            if terms.bytes() > most_bytes {
                return None;
            }
        }

        let meaning = |id: Id| meanings[id as usize];
        let is_held = |quad: &Quad| {
            meaning(quad.predicate) == Meaning::Iri
                && meaning(quad.subject) != Meaning::Nothing
                && meaning(quad.object) != Meaning::Nothing
                && quad.graph.map(meaning) != Some(Meaning::Nothing)
        };
        let is_suspect = |quad: &Quad| !is_held(quad) || meaning(quad.object) == Meaning::Doubtful;
        let mut suspects = Vec::new();
        if quads.iter().any(is_suspect) {
            let mut in_turn = quads.iter();
            source.for_each_triple(share, |written| {
                if in_turn.next().is_some_and(is_suspect) {
                    suspects.push(written);
                }
            });
            quads.retain(is_held);
        }
        let found = Batch { terms, quads };
        Some(Self { found, suspects })
    }
}

/// The distinct spellings of `share`, and a quad of their numbers for each triple.
fn number_spellings<'d>(source: &Source<'d>, share: &Share<'d>) -> (Interner, Vec<Quad>) {
    let mut spellings = Interner::default();
    let mut quads = Vec::new();
    let mut batch = Batch::default();
    source.for_each_triple(share, |written| {
        let mut push = |term, position| push_spelling(term, position, &mut batch.terms);
        let quad = Quad {
            graph: written.graph.map(|graph| push(graph, Position::Name)),
            subject: push(written.subject, Position::Name),
            predicate: push(written.predicate, Position::Name),
            object: push(written.object, Position::Object),
            origin: written.origin,
        };
        batch.quads.push(quad);
        if batch.is_full() {
            batch.move_to(&mut spellings, &mut quads);
        }
    });
    batch.move_to(&mut spellings, &mut quads);
    (spellings, quads)
}

#[inline]
fn push_spelling(term: Value<'_>, position: Position, spellings: &mut Strings) -> Id {
    let spelling = spelling(term);
    spellings.push_with(|text| {
        if position == Position::Object && !is_name_as_object(&spelling) {
            text.push(OBJECT_MARK);
        }
        text.push_str(&spelling);
    })
}

/// Adds the term for a spelling that [`push_spelling`] wrote, or a stand-in if there is none.
fn push_term(source: &Source<'_>, marked: &str, terms: &mut Strings) -> Meaning {
    let (spelling, position) = match marked.strip_prefix(OBJECT_MARK) {
        Some(object) => (object, Position::Object),
        None => (marked, Position::Name),
    };
    let Ok(term) = source.term(spelling, position) else {
        terms.push_with(|text| encode(LiteralRef::new_simple_literal("").into(), text));
        return Meaning::Nothing;
    };
    terms.push_with(|text| encode(term.as_ref(), text));
    if term.is_named_node() {
        Meaning::Iri
    } else if term.is_literal() && gains_quotes(spelling) {
        Meaning::Doubtful
    } else {
        Meaning::BlankNodeOrLiteral
    }
}
