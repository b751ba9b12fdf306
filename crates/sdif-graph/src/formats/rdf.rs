//! N-Triples, N-Quads, Turtle and TriG, through oxttl.

use std::io;

use foldhash::{HashMap, HashSet};
use oxrdf::{
    BlankNode, GraphName, GraphNameRef, NamedNode, NamedNodeRef, NamedOrBlankNodeRef, QuadRef,
    Term, TermRef, Triple,
};
use oxttl::{
    NQuadsParser, NQuadsSerializer, NTriplesParser, TriGParser, TriGSerializer, TurtleParser,
    TurtleSyntaxError,
};
use sdif_diagnostic::{Code, Draft, shown};
use sdif_lexer::line::bom_len;

use super::Job;
use crate::dataset::{Dataset, Quad};
use crate::document::keep_prefix;
use crate::interner::Id;

/// Relative IRIs need a base with a path. Under one without, this stands in, and is then cut off.
const STAND_IN_BASE: &str = "http://relative.invalid/";

type Parsed = Result<oxrdf::Quad, TurtleSyntaxError>;

fn in_default_graph(triple: Result<Triple, TurtleSyntaxError>) -> Parsed {
    triple.map(|triple| triple.in_graph(GraphName::DefaultGraph))
}

fn body(text: &str) -> &[u8] {
    &text.as_bytes()[bom_len(text)..]
}

pub(super) fn read_ntriples(
    text: &str,
    dataset: &mut Dataset,
    job: &mut Job<'_>,
) -> Result<(), Draft> {
    Reader::new(text, dataset, None).lines(
        NTriplesParser::new()
            .for_slice(body(text))
            .map(in_default_graph),
        job,
    )
}

pub(super) fn read_nquads(
    text: &str,
    dataset: &mut Dataset,
    job: &mut Job<'_>,
) -> Result<(), Draft> {
    Reader::new(text, dataset, None).lines(NQuadsParser::new().for_slice(body(text)), job)
}

/// The two parsers share their methods, but no trait.
macro_rules! read_terse {
    ($name:ident, $parser:ident, $to_quad:expr) => {
        pub(super) fn $name(
            text: &str,
            dataset: &mut Dataset,
            _: &mut Job<'_>,
        ) -> Result<(), Draft> {
            let base = dataset
                .vocabulary
                .base
                .clone()
                .filter(|base| base.contains("://"))
                .unwrap_or(STAND_IN_BASE.to_owned());
            let parser = $parser::new()
                .with_base_iri(&base)
                .map_err(|error| Draft::error(Code::Usage, error.to_string()))?;
            let mut parser = parser.for_slice(body(text));
            let mut reader = Reader::new(text, dataset, Some(Labels::of(text)));
            // These grammars have no place to recover at, so later errors would be echoes of the first.
            parser.by_ref().map($to_quad).try_for_each(|parsed| {
                reader.quad(parsed.map_err(|error| reader.problem(&error))?)
            })?;
            for (prefix, namespace) in parser.prefixes() {
                let namespace = reader.rebase(namespace).unwrap_or(namespace.to_owned());
                keep_prefix(&mut reader.dataset.vocabulary, prefix, &namespace);
            }
            let declared = parser
                .base_iri()
                .filter(|declared| !declared.starts_with(STAND_IN_BASE));
            dataset.vocabulary.base = dataset
                .vocabulary
                .base
                .take()
                .or(declared.map(str::to_owned));
            Ok(())
        }
    };
}

read_terse!(read_turtle, TurtleParser, in_default_graph);
read_terse!(read_trig, TriGParser, |quad: Parsed| quad);

/// The parser gives `[]` and list cells random labels. These number them instead, so that output is deterministic.
struct Labels<'a> {
    written: HashSet<&'a str>,
    numbered: HashMap<BlankNode, BlankNode>,
    next: usize,
}

impl<'a> Labels<'a> {
    fn of(text: &'a str) -> Self {
        let label = |rest: &'a str| {
            rest.split(|c: char| c.is_ascii() && !c.is_ascii_alphanumeric() && !"_-.".contains(c))
                .next()
                .unwrap_or(rest)
        };
        let written = text
            .split("_:")
            .skip(1)
            .map(|rest| label(rest).trim_end_matches('.'))
            .collect();
        Self {
            written,
            numbered: HashMap::default(),
            next: 0,
        }
    }

    fn stable(&mut self, node: BlankNode) -> BlankNode {
        if self.written.contains(node.as_str()) {
            return node;
        }
        let fresh = || {
            loop {
                self.next += 1;
                let label = format!("b{}", self.next);
                if !self.written.contains(label.as_str()) {
                    return BlankNode::new_unchecked(label);
                }
            }
        };
        self.numbered.entry(node).or_insert_with(fresh).clone()
    }
}

struct Reader<'a> {
    text: &'a str,
    dataset: &'a mut Dataset,
    /// Only for Turtle and TriG.
    labels: Option<Labels<'a>>,
}

impl<'a> Reader<'a> {
    fn new(text: &'a str, dataset: &'a mut Dataset, labels: Option<Labels<'a>>) -> Self {
        Self {
            text,
            dataset,
            labels,
        }
    }

    fn problem(&self, error: &TurtleSyntaxError) -> Draft {
        let [start, end] = [error.location().start, error.location().end]
            .map(|at| self.text.len().min(bom_len(self.text) + at.offset as usize));
        let odd = self
            .text
            .get(start..)
            .and_then(|rest| rest.chars().next())
            .filter(|c| !c.is_ascii() && !c.is_alphanumeric());
        let hint = odd.map_or(
            "correct the text here, or check that `--from` names its format".to_owned(),
            |odd| {
                format!(
                    "this is {}; RDF syntax is plain ASCII",
                    sdif_diagnostic::suggest::describe(odd)
                )
            },
        );
        Draft::error(
            Code::Rdf,
            format!("malformed RDF: {}", shown(error.message())),
        )
        .at(start..end.max(start))
        .hint(hint)
    }

    /// Reads a format with one statement on each line, reporting each bad line once.
    fn lines(
        mut self,
        quads: impl Iterator<Item = Parsed>,
        job: &mut Job<'_>,
    ) -> Result<(), Draft> {
        let mut faulty_line = None;
        for parsed in quads {
            match parsed {
                Ok(quad) => self.quad(quad)?,
                Err(error)
                    if faulty_line.replace(error.location().start.line)
                        != Some(error.location().start.line) =>
                {
                    job.sink.push(self.problem(&error))
                }
                Err(_) => {}
            }
        }
        Ok(())
    }

    fn rebase(&self, iri: &str) -> Option<String> {
        crate::iri::resolve(
            self.dataset.vocabulary.base(),
            iri.strip_prefix(STAND_IN_BASE)
                .filter(|_| self.labels.is_some())?,
        )
    }

    fn term(&mut self, term: impl Into<Term>) -> Result<Id, Draft> {
        let term = match term.into() {
            Term::BlankNode(node) if let Some(labels) = &mut self.labels => {
                labels.stable(node).into()
            }
            Term::NamedNode(node) => self
                .rebase(node.as_str())
                .map_or(node, NamedNode::new_unchecked)
                .into(),
            Term::Literal(literal)
                if let Some(datatype) = self.rebase(literal.datatype().as_str()) =>
            {
                oxrdf::Literal::new_typed_literal(
                    literal.value(),
                    NamedNode::new_unchecked(datatype),
                )
                .into()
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
        let (subject, predicate, object) = (
            self.term(quad.subject)?,
            self.term(quad.predicate)?,
            self.term(quad.object)?,
        );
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

fn quads(dataset: &Dataset) -> impl Iterator<Item = QuadRef<'_>> {
    let node = |id| match dataset.term(id) {
        TermRef::BlankNode(blank) => NamedOrBlankNodeRef::from(blank),
        _ => NamedNodeRef::new_unchecked(dataset.iri(id)).into(),
    };
    dataset.quads.iter().map(move |quad| {
        let graph = quad
            .graph
            .map_or(GraphNameRef::DefaultGraph, |graph| node(graph).into());
        QuadRef::new(
            node(quad.subject),
            NamedNodeRef::new_unchecked(dataset.iri(quad.predicate)),
            dataset.term(quad.object),
            graph,
        )
    })
}

fn into_text(written: io::Result<Vec<u8>>) -> Result<String, Draft> {
    written
        .and_then(|bytes| String::from_utf8(bytes).map_err(io::Error::other))
        .map_err(|error| Draft::error(Code::Export, error.to_string()))
}

// With only the default graph, N-Quads is N-Triples and TriG is Turtle.
pub(super) fn write_ntriples(dataset: &Dataset, job: &mut Job<'_>) -> Result<String, Draft> {
    dataset
        .require_default_graph("N-Triples")
        .and_then(|()| write_nquads(dataset, job))
}

pub(super) fn write_turtle(dataset: &Dataset, job: &mut Job<'_>) -> Result<String, Draft> {
    dataset
        .require_default_graph("Turtle")
        .and_then(|()| write_trig(dataset, job))
}

pub(super) fn write_nquads(dataset: &Dataset, _: &mut Job<'_>) -> Result<String, Draft> {
    let mut serializer = NQuadsSerializer::new().for_writer(Vec::new());
    into_text(
        quads(dataset)
            .try_for_each(|quad| serializer.serialize_quad(quad))
            .map(|()| serializer.finish()),
    )
}

pub(super) fn write_trig(dataset: &Dataset, _: &mut Job<'_>) -> Result<String, Draft> {
    let is_prefix = |prefix: &str| {
        prefix
            .bytes()
            .next()
            .is_none_or(|first| first.is_ascii_alphabetic())
            && prefix
                .bytes()
                .all(|byte| byte.is_ascii_alphanumeric() || b"_-".contains(&byte))
    };
    let mut serializer = TriGSerializer::new();
    // The serializer tries every prefix on every IRI, so their number is bounded.
    for (prefix, namespace) in dataset
        .vocabulary
        .prefixes()
        .filter(|(prefix, _)| is_prefix(prefix))
        .take(1000)
    {
        serializer = serializer
            .with_prefix(prefix, namespace)
            .map_err(|error| Draft::error(Code::Export, error.to_string()))?;
    }
    // IRIs stay absolute. The base is there for import, which gives the document its short names back.
    let base = dataset
        .vocabulary
        .base
        .as_ref()
        .map(|base| format!("@base <{base}> .\n"))
        .unwrap_or_default();
    let mut serializer = serializer.for_writer(base.into_bytes());
    into_text(
        quads(dataset)
            .try_for_each(|quad| serializer.serialize_quad(quad))
            .and_then(|()| serializer.finish()),
    )
}
