//! N-Triples, N-Quads, Turtle and TriG, through oxttl.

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

use super::job::Job;
use crate::dataset::{Dataset, Quad};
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
    let triples = NTriplesParser::new().for_slice(body(text));
    Reader::new(text, dataset, None).lines(triples.map(in_default_graph), job)
}

pub(super) fn read_nquads(
    text: &str,
    dataset: &mut Dataset,
    job: &mut Job<'_>,
) -> Result<(), Draft> {
    Reader::new(text, dataset, None).lines(NQuadsParser::new().for_slice(body(text)), job)
}

pub(super) fn read_turtle(text: &str, dataset: &mut Dataset, _: &mut Job<'_>) -> Result<(), Draft> {
    let parser = TurtleParser::new().with_base_iri(parser_base(dataset));
    let mut parser = parser.map_err(bad_base)?.for_slice(body(text));
    let mut reader = Reader::new(text, dataset, Some(Labels::of(text)));
    reader.until_error(parser.by_ref().map(in_default_graph))?;
    reader.keep_directives(parser.prefixes(), parser.base_iri());
    Ok(())
}

pub(super) fn read_trig(text: &str, dataset: &mut Dataset, _: &mut Job<'_>) -> Result<(), Draft> {
    let parser = TriGParser::new().with_base_iri(parser_base(dataset));
    let mut parser = parser.map_err(bad_base)?.for_slice(body(text));
    let mut reader = Reader::new(text, dataset, Some(Labels::of(text)));
    reader.until_error(&mut parser)?;
    reader.keep_directives(parser.prefixes(), parser.base_iri());
    Ok(())
}

/// What the parser resolves relative IRIs against.
fn parser_base(dataset: &Dataset) -> &str {
    match &dataset.vocabulary.base {
        Some(base) if base.contains("://") => base,
        _ => STAND_IN_BASE,
    }
}

fn bad_base(error: oxiri::IriParseError) -> Draft {
    Draft::error(Code::Usage, error.to_string())
}

/// The parser gives `[]` and list cells random labels. These number them instead, so that output is
/// deterministic.
struct Labels<'a> {
    written: HashSet<&'a str>,
    numbered: HashMap<BlankNode, BlankNode>,
    next: usize,
}

impl<'a> Labels<'a> {
    fn of(text: &'a str) -> Self {
        let ends_label = |c: char| c.is_ascii() && !c.is_ascii_alphanumeric() && !"_-.".contains(c);
        let mut written = HashSet::default();
        for rest in text.split("_:").skip(1) {
            let end = rest.find(ends_label).unwrap_or(rest.len());
            written.insert(rest[..end].trim_end_matches('.'));
        }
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
        if let Some(numbered) = self.numbered.get(&node) {
            return numbered.clone();
        }
        let numbered = self.unused_label();
        self.numbered.insert(node, numbered.clone());
        numbered
    }

    fn unused_label(&mut self) -> BlankNode {
        loop {
            self.next += 1;
            let label = format!("b{}", self.next);
            if !self.written.contains(label.as_str()) {
                return BlankNode::new_unchecked(label);
            }
        }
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
        let in_text = |offset: u64| self.text.len().min(bom_len(self.text) + offset as usize);
        let start = in_text(error.location().start.offset);
        let end = in_text(error.location().end.offset).max(start);
        let message = format!("malformed RDF: {}", shown(error.message()));
        let problem = Draft::error(Code::Rdf, message).at(start..end);
        if let Some(rest) = self.text.get(start..)
            && let Some(first) = rest.chars().next()
            && !first.is_ascii()
            && !first.is_alphanumeric()
        {
            let character = sdif_diagnostic::suggest::describe(first);
            return problem.hint(format!("this is {character}; RDF syntax is plain ASCII"));
        }
        problem.hint("correct the text here, or check that `--from` names its format")
    }

    /// Reads Turtle or TriG. They have no place to recover at, so later errors would only be echoes
    /// of the first.
    fn until_error(&mut self, quads: impl Iterator<Item = Parsed>) -> Result<(), Draft> {
        for parsed in quads {
            match parsed {
                Ok(quad) => self.quad(quad)?,
                Err(error) => return Err(self.problem(&error)),
            }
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
        if self.dataset.vocabulary.base.is_none()
            && let Some(base) = base
            && !base.starts_with(STAND_IN_BASE)
        {
            self.dataset.vocabulary.base = Some(base.to_owned());
        }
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
                Err(error) => {
                    let line = Some(error.location().start.line);
                    if line != faulty_line {
                        faulty_line = line;
                        job.sink.push(self.problem(&error));
                    }
                }
            }
        }
        Ok(())
    }

    /// `iri` under the real base, if the parser put it under the stand-in.
    fn rebase(&self, iri: &str) -> Option<String> {
        let has_relative_iris = self.labels.is_some();
        if !has_relative_iris {
            return None;
        }
        let reference = iri.strip_prefix(STAND_IN_BASE)?;
        crate::iri::resolve(self.dataset.vocabulary.base(), reference)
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

fn to_rdf<'a>(dataset: &'a Dataset, quad: &Quad) -> QuadRef<'a> {
    let node = |id| match dataset.term(id) {
        TermRef::BlankNode(blank) => NamedOrBlankNodeRef::from(blank),
        _ => NamedNodeRef::new_unchecked(dataset.iri(id)).into(),
    };
    let graph = match quad.graph {
        Some(graph) => node(graph).into(),
        None => GraphNameRef::DefaultGraph,
    };
    let predicate = NamedNodeRef::new_unchecked(dataset.iri(quad.predicate));
    QuadRef::new(
        node(quad.subject),
        predicate,
        dataset.term(quad.object),
        graph,
    )
}

fn export_error(error: impl ToString) -> Draft {
    Draft::error(Code::Export, error.to_string())
}

// With only the default graph, N-Quads is N-Triples and TriG is Turtle.
pub(super) fn write_ntriples(dataset: &Dataset, job: &mut Job<'_>) -> Result<String, Draft> {
    dataset.require_default_graph("N-Triples")?;
    write_nquads(dataset, job)
}

pub(super) fn write_turtle(dataset: &Dataset, job: &mut Job<'_>) -> Result<String, Draft> {
    dataset.require_default_graph("Turtle")?;
    write_trig(dataset, job)
}

pub(super) fn write_nquads(dataset: &Dataset, _: &mut Job<'_>) -> Result<String, Draft> {
    let mut serializer = NQuadsSerializer::new().for_writer(Vec::new());
    for quad in &dataset.quads {
        let quad = to_rdf(dataset, quad);
        serializer.serialize_quad(quad).map_err(export_error)?;
    }
    String::from_utf8(serializer.finish()).map_err(export_error)
}

fn is_turtle_prefix(prefix: &str) -> bool {
    let starts_well = prefix.is_empty() || prefix.starts_with(|c: char| c.is_ascii_alphabetic());
    starts_well
        && prefix
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '-')
}

pub(super) fn write_trig(dataset: &Dataset, _: &mut Job<'_>) -> Result<String, Draft> {
    // The serializer tries every prefix on every IRI, so their number is bounded.
    const MOST_PREFIXES: usize = 1000;
    let prefixes = dataset
        .vocabulary
        .prefixes()
        .filter(|(prefix, _)| is_turtle_prefix(prefix));
    let mut serializer = TriGSerializer::new();
    for (prefix, namespace) in prefixes.take(MOST_PREFIXES) {
        serializer = serializer
            .with_prefix(prefix, namespace)
            .map_err(export_error)?;
    }
    // IRIs stay absolute. The base is there for import, which gives the document its short names
    // back.
    let head = match &dataset.vocabulary.base {
        Some(base) => format!("@base <{base}> .\n"),
        None => String::new(),
    };
    let mut serializer = serializer.for_writer(head.into_bytes());
    for quad in &dataset.quads {
        let quad = to_rdf(dataset, quad);
        serializer.serialize_quad(quad).map_err(export_error)?;
    }
    let bytes = serializer.finish().map_err(export_error)?;
    String::from_utf8(bytes).map_err(export_error)
}
