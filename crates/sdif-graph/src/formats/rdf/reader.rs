//! From RDF text to a dataset.

use std::ops::Range;

use oxrdf::{GraphName, NamedNode, Term, Triple};
use oxttl::{TriGParser, TurtleParser, TurtleSyntaxError};
use sdif_diagnostic::{Code, Draft, Setting, shown};
use sdif_lexer::line::bom_len;
use sdif_schema::iri;

use super::labels::Labels;
use super::stand_in::StandIn;
use crate::dataset::{Dataset, Quad};
use crate::formats::job::Job;
use crate::interner::Id;
use crate::reference;

pub(super) type Parsed = Result<oxrdf::Quad, TurtleSyntaxError>;

/// Why reading stopped.
pub(super) enum Stop {
    Malformed(TurtleSyntaxError),
    /// The dataset passed a limit.
    Refused(Draft),
}

fn in_default_graph(triple: Result<Triple, TurtleSyntaxError>) -> Parsed {
    triple.map(|triple| triple.in_graph(GraphName::DefaultGraph))
}

fn body(text: &str) -> &[u8] {
    &text.as_bytes()[bom_len(text)..]
}

pub(in crate::formats) fn read_turtle(
    text: &str,
    dataset: &mut Dataset,
    _: &mut Job<'_>,
) -> Result<(), Draft> {
    let mut reader = Reader::for_turtle(text, dataset);
    let parser = TurtleParser::new().with_base_iri(reader.parser_base());
    let mut parser = parser.map_err(bad_base)?.for_slice(body(text));
    reader.whole_text(parser.by_ref().map(in_default_graph))?;
    reader.keep_directives(parser.prefixes(), parser.base_iri());
    Ok(())
}

pub(in crate::formats) fn read_trig(
    text: &str,
    dataset: &mut Dataset,
    _: &mut Job<'_>,
) -> Result<(), Draft> {
    let mut reader = Reader::for_turtle(text, dataset);
    let parser = TriGParser::new().with_base_iri(reader.parser_base());
    let mut parser = parser.map_err(bad_base)?.for_slice(body(text));
    reader.whole_text(&mut parser)?;
    reader.keep_directives(parser.prefixes(), parser.base_iri());
    Ok(())
}

fn bad_base(error: oxiri::IriParseError) -> Draft {
    Draft::error(Code::Usage, error.to_string())
}

pub(super) struct Reader<'a> {
    text: &'a str,
    dataset: &'a mut Dataset,
    /// Only for Turtle and TriG.
    labels: Option<Labels<'a>>,
    /// Only for Turtle and TriG, under a base that has no path.
    stand_in: Option<StandIn>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(text: &'a str, dataset: &'a mut Dataset) -> Self {
        Self {
            text,
            dataset,
            labels: None,
            stand_in: None,
        }
    }

    fn for_turtle(text: &'a str, dataset: &'a mut Dataset) -> Self {
        let mut reader = Self::new(text, dataset);
        reader.labels = Some(Labels::of(text));
        if !reference::has_path(reader.dataset.vocabulary.base()) {
            reader.stand_in = Some(StandIn::for_text(text));
        }
        reader
    }

    /// What the parser resolves relative IRIs against.
    fn parser_base(&self) -> String {
        match &self.stand_in {
            Some(stand_in) => stand_in.base(),
            None => self.dataset.vocabulary.base().to_owned(),
        }
    }

    /// The diagnostic for an `error` of a parser that was given the `parsed` part of the text.
    pub(super) fn problem(&self, error: &TurtleSyntaxError, parsed: Range<usize>) -> Draft {
        let in_text = |offset: u64| parsed.end.min(parsed.start + offset as usize);
        let start = in_text(error.location().start.offset);
        let end = in_text(error.location().end.offset).max(start);
        let reason = match &self.stand_in {
            Some(stand_in) => stand_in.hidden_in(error.message()),
            None if parsed.end < self.text.len() => {
                error.message().replace("end of file", "end of line")
            }
            None => error.message().to_owned(),
        };
        let message = format!("malformed RDF: {}", shown(&reason));
        let problem = Draft::error(Code::Rdf, message).at(start..end);
        if let Some(rest) = self.text.get(start..)
            && let Some(first) = rest.chars().next()
            && !first.is_ascii()
            && !first.is_alphanumeric()
        {
            let character = sdif_diagnostic::suggest::describe(first);
            return problem.hint(format!("this is {character}; RDF syntax is plain ASCII"));
        }
        let option = Setting::new("from", "Format");
        problem
            .hint(format!(
                "correct the text here, or check that {option} names its format"
            ))
            .naming([option])
    }

    /// Reads Turtle or TriG. They have no place to recover at, so later errors would only be echoes
    /// of the first.
    fn whole_text(&mut self, quads: impl Iterator<Item = Parsed>) -> Result<(), Draft> {
        self.until_error(quads).map_err(|stop| match stop {
            Stop::Malformed(error) => self.problem(&error, bom_len(self.text)..self.text.len()),
            Stop::Refused(problem) => problem,
        })
    }

    pub(super) fn until_error(&mut self, quads: impl Iterator<Item = Parsed>) -> Result<(), Stop> {
        for parsed in quads {
            let quad = parsed.map_err(Stop::Malformed)?;
            self.quad(quad).map_err(Stop::Refused)?;
        }
        Ok(())
    }

    /// Keeps the prefixes and the base that the text declared, so that names stay short.
    fn keep_directives<'p>(
        &mut self,
        prefixes: impl Iterator<Item = (&'p str, &'p str)>,
        base: Option<&str>,
    ) {
        for (prefix, namespace) in prefixes {
            let rebased = self.rebase(namespace);
            let namespace = rebased.as_deref().unwrap_or(namespace);
            self.dataset.vocabulary.import_prefix(prefix, namespace);
        }
        if let Some(base) = base
            && self.rebase(base).is_none()
        {
            self.dataset.vocabulary.fall_back_on(base);
        }
    }

    /// `iri` under the real base, if the parser put it under the stand-in.
    fn rebase(&self, iri: &str) -> Option<String> {
        let reference = self.stand_in.as_ref()?.reference(iri)?;
        Some(iri::append_reference(
            self.dataset.vocabulary.base(),
            &reference,
        ))
    }

    fn term(&mut self, term: impl Into<Term>) -> Result<Id, Draft> {
        let term = match term.into() {
            Term::BlankNode(node) if let Some(labels) = &mut self.labels => {
                labels.stable(node).into()
            }
            Term::NamedNode(node) if let Some(iri) = self.rebase(node.as_str()) => {
                NamedNode::new_unchecked(iri).into()
            }
            Term::Literal(literal) if let Some(iri) = self.rebase(literal.datatype().as_str()) => {
                let datatype = NamedNode::new_unchecked(iri);
                oxrdf::Literal::new_typed_literal(literal.value(), datatype).into()
            }
            term => term,
        };
        self.dataset.intern(&term)
    }

    fn quad(&mut self, quad: oxrdf::Quad) -> Result<(), Draft> {
        let graph = match quad.graph_name {
            GraphName::DefaultGraph => None,
            GraphName::NamedNode(node) => Some(self.term(node)?),
            GraphName::BlankNode(node) => Some(self.term(node)?),
        };
        let subject = self.term(quad.subject)?;
        let predicate = self.term(quad.predicate)?;
        let object = self.term(quad.object)?;
        self.dataset.quads.push(Quad {
            graph,
            subject,
            predicate,
            object,
            origin: Default::default(),
        });
        Ok(())
    }
}
