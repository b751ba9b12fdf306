//! An RDF dataset in little memory: each distinct term once, and quads as numbers.

use oxrdf::{BlankNodeRef, LiteralRef, NamedNodeRef, TermRef};
use sdif_diagnostic::{Code, Draft, shown};
use sdif_parser::{Limits, Span};

use crate::batch::Batch;
use crate::interner::{Id, Interner};
use crate::terms::{Position, Vocabulary};

/// The table in which a document keeps the triples of named graphs.
pub(crate) const GRAPHS_TABLE: &str = "graphs";
pub(crate) const GRAPHS_COLUMNS: [&str; 4] = ["graph", "subject", "predicate", "object"];

#[derive(Clone, Copy, Debug)]
pub(crate) struct Quad {
    pub(crate) graph: Option<Id>,
    pub(crate) subject: Id,
    pub(crate) predicate: Id,
    pub(crate) object: Id,
    /// Where the SDIF document has it, if it came from one.
    pub(crate) origin: Span,
}

impl Quad {
    /// Replaces the number of each term with the one that `new_ids` has for it.
    #[inline]
    pub(crate) fn renumber(&mut self, new_ids: &[Id]) {
        self.graph = self.graph.map(|graph| new_ids[graph as usize]);
        self.subject = new_ids[self.subject as usize];
        self.predicate = new_ids[self.predicate as usize];
        self.object = new_ids[self.object as usize];
    }
}

/// Appends `term` as a [`Dataset`] stores it.
#[inline]
pub(crate) fn encode(term: TermRef<'_>, text: &mut String) {
    match term {
        TermRef::NamedNode(iri) => {
            text.push('<');
            text.push_str(iri.as_str());
        }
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

#[derive(Debug)]
pub(crate) struct Dataset {
    /// Each is a mark for its kind, and then its text:
    ///
    /// | term | stored as |
    /// |---|---|
    /// | IRI | `<urn:a` |
    /// | blank node | `_b1` |
    /// | string | `"chat` |
    /// | string in a language | `@fr chat` |
    /// | other literal | `^urn:datatype 42` |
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

    /// Takes a batch in which no term repeats.
    pub(crate) fn of_distinct(batch: Batch, vocabulary: Vocabulary, limits: Limits) -> Self {
        Self {
            terms: Interner::of_distinct(batch.terms),
            quads: batch.quads,
            ..Self::new(vocabulary, limits)
        }
    }

    /// Adds the quads of `other`.
    pub(crate) fn append(&mut self, other: Self) {
        if self.term_count() == 0 {
            self.terms = other.terms;
            self.quads = other.quads;
            return;
        }
        self.take(&mut Batch {
            terms: other.terms.into_strings(),
            quads: other.quads,
        });
    }

    /// Empties a `batch` of terms as [`encode`] writes them. Their size is not checked.
    pub(crate) fn take(&mut self, batch: &mut Batch) {
        batch.move_to(&mut self.terms, &mut self.quads);
    }

    /// The number of `term`. Prefixes let a small input stand for huge terms, so their size is
    /// bounded.
    pub(crate) fn intern<'t>(&mut self, term: impl Into<TermRef<'t>>) -> Result<Id, Draft> {
        self.scratch.clear();
        encode(term.into(), &mut self.scratch);
        if self.terms.strings().bytes() + self.scratch.len() > self.limits.max_size {
            return Err(sdif_parser::too_large(&self.limits));
        }
        Ok(self.terms.intern(&self.scratch))
    }

    /// Brings some terms into the processor's cache.
    pub(crate) fn prefetch(&self, terms: impl Iterator<Item = Id>) {
        self.terms.strings().prefetch(terms);
    }

    pub(crate) fn find<'t>(&self, term: impl Into<TermRef<'t>>) -> Option<Id> {
        let mut text = String::new();
        encode(term.into(), &mut text);
        self.terms.find(&text)
    }

    #[inline]
    pub(crate) fn term(&self, id: Id) -> TermRef<'_> {
        let (mark, text) = self.terms.get(id).split_at(1);
        match mark {
            "<" => NamedNodeRef::new_unchecked(text).into(),
            "_" => BlankNodeRef::new_unchecked(text).into(),
            "@" => {
                let (language, value) = text.split_once(' ').unwrap_or_default();
                LiteralRef::new_language_tagged_literal_unchecked(value, language).into()
            }
            "^" => {
                let (datatype, value) = text.split_once(' ').unwrap_or_default();
                LiteralRef::new_typed_literal(value, NamedNodeRef::new_unchecked(datatype)).into()
            }
            _ => LiteralRef::new_simple_literal(text).into(),
        }
    }

    /// The IRI of a term that is known to be one, such as a predicate.
    pub(crate) fn iri(&self, id: Id) -> &str {
        &self.terms.get(id)[1..]
    }

    pub(crate) fn term_count(&self) -> usize {
        self.terms.len()
    }

    pub(crate) fn add<'t>(
        &mut self,
        graph: Option<Id>,
        subject: Id,
        predicate: Id,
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

    /// The bytes that the quads' terms take when each is written out.
    pub(crate) fn written_size(&self) -> usize {
        let size_of = |id: Id| self.terms.strings().len_of(id);
        let mut size = 0;
        for quad in &self.quads {
            size += size_of(quad.subject) + size_of(quad.predicate) + size_of(quad.object);
            if let Some(graph) = quad.graph {
                size += size_of(graph);
            }
        }
        size
    }

    /// A term as a message shows it.
    fn shown_term(&self, id: Id, position: Position) -> String {
        let term = self.term(id);
        match self.vocabulary.spell(term, position) {
            Some(spelling) => shown(&spelling),
            None => shown(&term.to_string()),
        }
    }

    /// The error for a quad that `format` cannot hold.
    pub(crate) fn refuse(&self, quad: &Quad, format: &str, reason: &str, hint: &str) -> Draft {
        let subject = self.shown_term(quad.subject, Position::Name);
        let predicate = self.shown_term(quad.predicate, Position::Name);
        let object = self.shown_term(quad.object, Position::Object);
        let mut triple = format!("`{subject} {predicate} {object}`");
        if let Some(graph) = quad.graph {
            triple += &format!(" of the graph `{}`", self.shown_term(graph, Position::Name));
        }
        let message = format!("{format} cannot hold the triple {triple}: {reason}");
        Draft::error(Code::Export, message)
            .at(quad.origin)
            .hint(hint)
    }

    /// Refuses the first quad that is in a named graph.
    pub(crate) fn require_default_graph(&self, format: &str) -> Result<(), Draft> {
        for quad in &self.quads {
            if quad.graph.is_some() {
                let hint = "export to `nquads` or `trig`";
                return Err(self.refuse(quad, format, "it has no named graphs", hint));
            }
        }
        Ok(())
    }
}

/// Sorted quads in runs of one graph.
pub(crate) fn by_graph(quads: &[Quad]) -> impl Iterator<Item = &[Quad]> {
    quads.chunk_by(|a, b| a.graph == b.graph)
}

/// The sorted quads of one graph, in runs of one subject.
pub(crate) fn by_subject(quads: &[Quad]) -> impl Iterator<Item = &[Quad]> {
    quads.chunk_by(|a, b| a.subject == b.subject)
}

/// The sorted quads of one graph, in runs of one subject and predicate.
pub(crate) fn by_predicate(quads: &[Quad]) -> impl Iterator<Item = &[Quad]> {
    quads.chunk_by(|a, b| a.subject == b.subject && a.predicate == b.predicate)
}
