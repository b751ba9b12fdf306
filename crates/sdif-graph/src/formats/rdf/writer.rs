//! From a dataset to RDF text.

use std::fmt::Write;

use oxrdf::{GraphNameRef, LiteralRef, NamedNodeRef, NamedOrBlankNodeRef, QuadRef, TermRef};
use oxttl::TriGSerializer;
use sdif_diagnostic::{Code, Draft};
use sdif_parser::parallel;

use crate::dataset::{Dataset, Quad};
use crate::formats::job::Job;
use crate::shares::{LEAST_QUADS, shares};
use crate::strings::BATCH_LEN;

/// Put behind an IRI, this keeps the serializer from giving it a prefix. It is removed afterwards.
/// No IRI holds it, and a literal has it escaped.
const IN_FULL: char = '\0';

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
pub(in crate::formats) fn write_ntriples(
    dataset: &Dataset,
    job: &mut Job<'_>,
) -> Result<String, Draft> {
    dataset.require_default_graph("N-Triples")?;
    write_nquads(dataset, job)
}

pub(in crate::formats) fn write_turtle(
    dataset: &Dataset,
    job: &mut Job<'_>,
) -> Result<String, Draft> {
    dataset.require_default_graph("Turtle")?;
    write_trig(dataset, job)
}

pub(in crate::formats) fn write_nquads(
    dataset: &Dataset,
    _: &mut Job<'_>,
) -> Result<String, Draft> {
    let parts = parallel::map(shares(dataset.quads.len(), LEAST_QUADS), |share| {
        let mut text = String::new();
        for batch in dataset.quads[share].chunks(BATCH_LEN) {
            // Only the objects come in no order.
            dataset.prefetch(batch.iter().map(|quad| quad.object));
            for quad in batch {
                push_line(&mut text, dataset, quad);
            }
        }
        text
    });
    let mut parts = parts.into_iter();
    let mut text = parts.next().unwrap_or_default();
    text.extend(parts);
    Ok(text)
}

fn push_line(text: &mut String, dataset: &Dataset, quad: &Quad) {
    for term in [quad.subject, quad.predicate, quad.object] {
        push_term(text, dataset.term(term));
    }
    if let Some(graph) = quad.graph {
        push_term(text, dataset.term(graph));
    }
    text.push_str(".\n");
}

/// Appends `term` and a space.
#[inline]
fn push_term(text: &mut String, term: TermRef<'_>) {
    if let TermRef::NamedNode(iri) = term {
        text.push('<');
        text.push_str(iri.as_str());
        text.push_str("> ");
    } else {
        // Writing to a `String` cannot fail.
        let _ = write!(text, "{term} ");
    }
}

fn is_turtle_prefix(prefix: &str) -> bool {
    let starts_well = prefix.is_empty() || prefix.starts_with(|c: char| c.is_ascii_alphabetic());
    starts_well
        && prefix
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '-')
}

pub(in crate::formats) fn write_trig(dataset: &Dataset, _: &mut Job<'_>) -> Result<String, Draft> {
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
    let head = match dataset.vocabulary.declared_base() {
        Some(base) => format!("@base <{base}> .\n"),
        None => String::new(),
    };
    let mut serializer = serializer.for_writer(head.into_bytes());
    for quad in &dataset.quads {
        let mut marked: [String; 4] = Default::default();
        let quad = with_dotted_iris_in_full(to_rdf(dataset, quad), &mut marked);
        serializer.serialize_quad(quad).map_err(export_error)?;
    }
    let mut bytes = serializer.finish().map_err(export_error)?;
    bytes.retain(|&byte| char::from(byte) != IN_FULL);
    String::from_utf8(bytes).map_err(export_error)
}

/// `quad`, with [`IN_FULL`] behind each IRI that ends in a dot. Turtle allows `ex:a\.` for it, but
/// some readers, rdflib among them, do not. `marked` holds the new IRIs.
fn with_dotted_iris_in_full<'a>(mut quad: QuadRef<'a>, marked: &'a mut [String; 4]) -> QuadRef<'a> {
    fn mark<'a>(iri: NamedNodeRef<'a>, marked: &'a mut String) -> NamedNodeRef<'a> {
        if !iri.as_str().ends_with('.') {
            return iri;
        }
        *marked = format!("{}{IN_FULL}", iri.as_str());
        NamedNodeRef::new_unchecked(marked)
    }
    let [graph, subject, predicate, object] = marked;
    if let GraphNameRef::NamedNode(iri) = quad.graph_name {
        quad.graph_name = mark(iri, graph).into();
    }
    if let NamedOrBlankNodeRef::NamedNode(iri) = quad.subject {
        quad.subject = mark(iri, subject).into();
    }
    quad.predicate = mark(quad.predicate, predicate);
    quad.object = match quad.object {
        TermRef::NamedNode(iri) => mark(iri, object).into(),
        TermRef::Literal(literal) if literal.language().is_none() => {
            LiteralRef::new_typed_literal(literal.value(), mark(literal.datatype(), object)).into()
        }
        other => other,
    };
    quad
}
