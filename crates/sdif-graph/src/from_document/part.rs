//! Some of a document's triples as quads. Each distinct spelling is turned into a term once.

use sdif_parser::Value;
use sdif_parser::syntax::Syntax;

use super::written::{Share, Source, Written, spelling};
use crate::dataset::{Quad, encode};
use crate::interner::{Id, Interner};
use crate::merge::Unmerged;
use crate::strings::BATCH_LEN;
use crate::terms::{Position, gains_quotes, is_name_as_object};

/// What a spelling stands for.
#[derive(Clone, Copy)]
enum Meaning {
    Iri(Id),
    BlankNodeOrLiteral(Id),
    /// RDF cannot hold it.
    Nothing,
}

impl Meaning {
    fn term(self) -> Option<Id> {
        match self {
            Self::Iri(id) | Self::BlankNodeOrLiteral(id) => Some(id),
            Self::Nothing => None,
        }
    }
}

/// The spellings that have been met in one position.
#[derive(Default)]
struct Known {
    spellings: Interner,
    meanings: Vec<Meaning>,
}

/// What one thread makes of its share.
#[derive(Default)]
pub(super) struct Part<'d> {
    pub(super) found: Unmerged,
    /// The triples that may need an error or a warning.
    pub(super) suspects: Vec<Written<'d>>,
    /// Whether reading stopped, since prefixes made the terms too large to hold.
    pub(super) is_too_large: bool,
}

impl<'d> Part<'d> {
    pub(super) fn read(source: &Source<'d>, share: Share<'d>) -> Self {
        // This only guards memory, and a term may be here in several spellings. The limit itself
        // is applied to the whole dataset.
        let most_bytes = Syntax::of(source.doc).limits().max_size.saturating_mul(2);
        let mut reader = Reader {
            source,
            part: Self::default(),
            names: Known::default(),
            objects: Known::default(),
        };
        let mut batch = Vec::new();
        source.for_each_triple(share, |written| {
            batch.push(written);
            if batch.len() == BATCH_LEN {
                reader.add_all(&batch, most_bytes);
                batch.clear();
            }
        });
        reader.add_all(&batch, most_bytes);
        reader.part
    }
}

struct Reader<'s, 'd> {
    source: &'s Source<'d>,
    part: Part<'d>,
    names: Known,
    /// Only those that mean something else than they do as names.
    objects: Known,
}

impl<'d> Reader<'_, 'd> {
    fn add_all(&mut self, batch: &[Written<'d>], most_bytes: usize) {
        let subjects = batch.iter().map(|written| written.subject.spelling());
        let objects = batch.iter().map(|written| written.object.spelling());
        self.objects.spellings.prefetch(objects.clone());
        self.names.spellings.prefetch(subjects.chain(objects));
        for written in batch {
            if self.part.found.terms.bytes() > most_bytes {
                self.part.is_too_large = true;
                return;
            }
            let quad = self.quad(written);
            if quad.is_none() || gains_quotes(written.object.spelling()) {
                self.part.suspects.push(*written);
            }
            self.part.found.quads.extend(quad);
        }
    }

    fn quad(&mut self, written: &Written<'_>) -> Option<Quad> {
        let graph = match written.graph {
            Some(graph) => Some(self.meaning(graph, Position::Name).term()?),
            None => None,
        };
        let subject = self.meaning(written.subject, Position::Name).term()?;
        let Meaning::Iri(predicate) = self.meaning(written.predicate, Position::Name) else {
            return None;
        };
        Some(Quad {
            graph,
            subject,
            predicate,
            object: self.meaning(written.object, Position::Object).term()?,
            origin: written.origin,
        })
    }

    fn meaning(&mut self, written: Value<'_>, position: Position) -> Meaning {
        let spelling = spelling(written);
        let known = if position == Position::Name || is_name_as_object(&spelling) {
            &mut self.names
        } else {
            &mut self.objects
        };
        let index = known.spellings.intern(&spelling) as usize;
        if let Some(&meaning) = known.meanings.get(index) {
            return meaning;
        }
        let mut meaning = Meaning::Nothing;
        if let Ok(term) = self.source.term(&spelling, position) {
            let terms = &mut self.part.found.terms;
            let id = terms.push_with(|text| encode(term.as_ref(), text));
            meaning = if term.is_named_node() {
                Meaning::Iri(id)
            } else {
                Meaning::BlankNodeOrLiteral(id)
            };
        }
        known.meanings.push(meaning);
        meaning
    }
}
