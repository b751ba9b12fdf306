use std::collections::BTreeMap;
use std::io;

use oxrdf::vocab::xsd;
use oxrdf::{LiteralRef, TermRef};
use sdif_diagnostic::Draft;
use sdif_serde::json::Printer;

use super::{IMPLIED, RESOURCE, is_reserved};
use crate::dataset::{Dataset, Quad};
use crate::formats::Job;
use crate::interner::Id;
use crate::terms::short_datatype;

/// An IRI as its namespace and its local name. Where that name cannot be a key, the whole IRI is.
fn split(iri: &str) -> (&str, &str) {
    let (namespace, local) = iri.split_at(iri.rfind(['#', '/', ':']).map_or(0, |at| at + 1));
    if local.is_empty() || is_reserved(local) {
        ("", iri)
    } else {
        (namespace, local)
    }
}

pub(in crate::formats) fn write(dataset: &Dataset, _: &mut Job<'_>) -> Result<String, Draft> {
    dataset.require_default_graph("GraphSON")?;
    let edges = dataset
        .quads
        .iter()
        .filter(|quad| !dataset.term(quad.object).is_literal());
    let described = dataset
        .quads
        .chunk_by(|a, b| a.subject == b.subject)
        .map(|quads| (quads[0].subject, quads));
    let mut numbers = vec![0; dataset.term_count()];
    let mut vertices = Vec::new();
    for (node, quads) in described.chain(edges.clone().map(|quad| (quad.object, &[][..]))) {
        if numbers[node as usize] == 0 {
            vertices.push((node, quads));
            numbers[node as usize] = vertices.len();
        }
    }
    let id = |node: Id| numbers[node as usize].to_string();
    let edge = |printer: &mut Printer<'_>, number: usize, quad: &Quad| {
        let ((namespace, label), from) = (split(dataset.iri(quad.predicate)), id(quad.subject));
        printer.strings(&[
            ("_id", Some(&number.to_string())),
            ("_type", Some("edge")),
            ("_label", Some(label)),
            ("rdf_namespace", Some(namespace)),
        ])?;
        printer.strings(&[
            ("asserted_by", Some(&from)),
            ("_outV", Some(&from)),
            ("_inV", Some(&id(quad.object))),
        ])
    };
    let graph = |printer: &mut Printer<'_>| {
        printer.key("mode")?.string("NORMAL")?;
        printer.key("vertices")?.array(|printer| {
            vertices.iter().try_for_each(|&(node, quads)| {
                printer.object(|printer| vertex(dataset, &id(node), node, quads, printer))
            })
        })?;
        printer.key("edges")?.array(|printer| {
            (vertices.len() + 1..)
                .zip(edges)
                .try_for_each(|(number, quad)| {
                    printer.object(|printer| edge(printer, number, quad))
                })
        })
    };
    Ok(Printer::to_string(false, |printer| {
        printer.object(|printer| printer.key("graph")?.object(graph))
    }))
}

fn vertex(
    dataset: &Dataset,
    id: &str,
    node: Id,
    quads: &[Quad],
    printer: &mut Printer<'_>,
) -> io::Result<()> {
    let uri = if dataset.term(node).is_blank_node() {
        dataset.term(node).to_string()
    } else {
        dataset.iri(node).to_owned()
    };
    let label = if quads.is_empty() { IMPLIED } else { RESOURCE };
    printer.strings(&[
        ("_id", Some(id)),
        ("_type", Some("vertex")),
        ("_label", Some(label)),
        ("uri", Some(&uri)),
    ])?;
    let mut properties: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for quad in quads {
        if let TermRef::Literal(literal) = dataset.term(quad.object) {
            let (namespace, key) = split(dataset.iri(quad.predicate));
            properties
                .entry(key)
                .or_default()
                .push((namespace, literal));
        }
    }
    for (key, values) in properties {
        let all = |printer: &mut Printer<'_>| {
            values.iter().try_for_each(|&(namespace, literal)| {
                printer.object(|printer| property(namespace, literal, printer))
            })
        };
        if values.len() == 1 {
            all(printer.key(key)?)?
        } else {
            printer.key(key)?.array(all)?
        }
    }
    Ok(())
}

fn property(namespace: &str, literal: LiteralRef<'_>, printer: &mut Printer<'_>) -> io::Result<()> {
    let is_typed = literal.language().is_none() && literal.datatype() != xsd::STRING;
    let datatype = is_typed.then(|| {
        short_datatype(literal.datatype()).unwrap_or_else(|| literal.datatype().as_str().to_owned())
    });
    printer.strings(&[
        ("value", Some(literal.value())),
        ("rdf_type", datatype.as_deref()),
        ("rdf_language", literal.language()),
        ("rdf_namespace", Some(namespace)),
    ])
}
