//! An RDF dataset in little memory: each distinct term once, and quads as numbers.

use oxrdf::{BlankNodeRef, LiteralRef, NamedNodeRef, TermRef};
use sdif_diagnostic::{Code, Draft, shown};
use sdif_parser::{Limits, Span};

use crate::interner::{Id, Interner};
use crate::terms::{Position, Vocabulary};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Quad {
    pub(crate) graph: Option<Id>,
    pub(crate) subject: Id,
    pub(crate) predicate: Id,
    pub(crate) object: Id,
    /// Where the SDIF document has it, if it came from one.
    pub(crate) origin: Span,
}

#[derive(Debug)]
pub(crate) struct Dataset {
    /// A mark for the kind of term, then its text. A literal's datatype or language, and a space, come first.
    terms: Interner,
    pub(crate) quads: Vec<Quad>,
    pub(crate) vocabulary: Vocabulary,
    pub(crate) limits: Limits,
    scratch: String,
}

impl Dataset {
    pub(crate) fn new(vocabulary: Vocabulary, limits: Limits) -> Self {
        Self {
            terms: Interner::default(),
            quads: Vec::new(),
            vocabulary,
            limits,
            scratch: String::new(),
        }
    }

    fn encode(term: TermRef<'_>, text: &mut String) {
        match term {
            TermRef::NamedNode(iri) => text.extend(["<", iri.as_str()]),
            TermRef::BlankNode(blank) => text.extend(["_", blank.as_str()]),
            TermRef::Literal(literal) => match literal.language() {
                Some(language) => text.extend(["@", language, " ", literal.value()]),
                None if literal.datatype() == oxrdf::vocab::xsd::STRING => {
                    text.extend(["\"", literal.value()])
                }
                None => text.extend(["^", literal.datatype().as_str(), " ", literal.value()]),
            },
        }
    }

    /// The number of `term`. Prefixes let a small input stand for huge terms, so their size is bounded.
    pub(crate) fn intern<'t>(&mut self, term: impl Into<TermRef<'t>>) -> Result<Id, Draft> {
        self.scratch.clear();
        Self::encode(term.into(), &mut self.scratch);
        if self.terms.strings().bytes() + self.scratch.len() > self.limits.max_size {
            return Err(sdif_parser::too_large(&self.limits));
        }
        Ok(self.terms.intern(&self.scratch))
    }

    pub(crate) fn find<'t>(&self, term: impl Into<TermRef<'t>>) -> Option<Id> {
        let mut text = String::new();
        Self::encode(term.into(), &mut text);
        self.terms.find(&text)
    }

    pub(crate) fn term(&self, id: Id) -> TermRef<'_> {
        let (mark, text) = self.terms.strings().get(id).split_at(1);
        let tagged = || text.split_once(' ').unwrap_or_default();
        match mark {
            "<" => NamedNodeRef::new_unchecked(text).into(),
            "_" => BlankNodeRef::new_unchecked(text).into(),
            "@" => LiteralRef::new_language_tagged_literal_unchecked(tagged().1, tagged().0).into(),
            "^" => {
                LiteralRef::new_typed_literal(tagged().1, NamedNodeRef::new_unchecked(tagged().0))
                    .into()
            }
            _ => LiteralRef::new_simple_literal(text).into(),
        }
    }

    /// The IRI of a term that is known to be one, such as a predicate.
    pub(crate) fn iri(&self, id: Id) -> &str {
        &self.terms.strings().get(id)[1..]
    }

    pub(crate) fn term_count(&self) -> usize {
        self.terms.strings().len()
    }

    pub(crate) fn add<'t>(
        &mut self,
        graph: Option<Id>,
        [subject, predicate]: [Id; 2],
        object: impl Into<TermRef<'t>>,
    ) -> Result<(), Draft> {
        let object = self.intern(object)?;
        self.quads.push(Quad {
            graph,
            subject,
            predicate,
            object,
            origin: Span::default(),
        });
        Ok(())
    }

    /// Orders the quads by their terms, the default graph first, and drops duplicates.
    pub(crate) fn sort(&mut self) {
        let ranks = self.terms.strings().ranks();
        let rank = |id: Id| ranks[id as usize];
        let key = |quad: &Quad| {
            (
                quad.graph.map(rank),
                rank(quad.subject),
                rank(quad.predicate),
                rank(quad.object),
            )
        };
        self.quads.sort_by_cached_key(key);
        self.quads.dedup_by_key(|quad| key(quad));
    }

    /// The bytes that the quads' terms take when each is written out.
    pub(crate) fn written_size(&self) -> usize {
        let terms = |quad: &Quad| {
            quad.graph
                .into_iter()
                .chain([quad.subject, quad.predicate, quad.object])
        };
        self.quads
            .iter()
            .flat_map(terms)
            .map(|id| self.terms.strings().get(id).len())
            .sum()
    }

    /// The error for a quad that `format` cannot hold.
    pub(crate) fn refuse(&self, quad: &Quad, format: &str, reason: &str, hint: &str) -> Draft {
        let spell = |id, position| {
            shown(
                &self
                    .vocabulary
                    .spell(self.term(id), position)
                    .unwrap_or_else(|| self.term(id).to_string()),
            )
        };
        let triple = [
            spell(quad.subject, Position::Name),
            spell(quad.predicate, Position::Name),
            spell(quad.object, Position::Object),
        ];
        let graph = quad
            .graph
            .map(|graph| format!(" of the graph `{}`", spell(graph, Position::Name)))
            .unwrap_or_default();
        Draft::error(
            Code::Export,
            format!(
                "{format} cannot hold the triple `{}`{graph}: {reason}",
                triple.join(" ")
            ),
        )
        .at(quad.origin)
        .hint(hint)
    }

    /// Refuses the first quad that is in a named graph.
    pub(crate) fn require_default_graph(&self, format: &str) -> Result<(), Draft> {
        match self.quads.iter().find(|quad| quad.graph.is_some()) {
            Some(quad) => Err(self.refuse(
                quad,
                format,
                "it has no named graphs",
                "export to `nquads` or `trig`",
            )),
            None => Ok(()),
        }
    }
}

/// Sorted quads in runs of one subject, and each of those in runs of one predicate.
pub(crate) fn by_subject(
    quads: &[Quad],
) -> impl Iterator<Item = (Id, impl Iterator<Item = &[Quad]>)> {
    quads.chunk_by(|a, b| a.subject == b.subject).map(|run| {
        (
            run[0].subject,
            run.chunk_by(|a, b| a.predicate == b.predicate),
        )
    })
}
