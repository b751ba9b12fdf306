//! From a dataset to GraphSON.

use std::collections::BTreeMap;
use std::io;

use oxrdf::{LiteralRef, TermRef};
use sdif_diagnostic::Draft;
use sdif_serde::json::Printer;

use super::names::{IMPLIED, RESOURCE, is_reserved};
use crate::dataset::{Dataset, Quad, by_subject};
use crate::formats::job::Job;
use crate::formats::json::print_one_or_many;
use crate::interner::Id;
use crate::terms::{datatype_name, explicit_datatype};

pub(in crate::formats) fn write(dataset: &Dataset, _: &mut Job<'_>) -> Result<String, Draft> {
    dataset.require_default_graph("GraphSON")?;
    let graph = Graph::of(dataset);
    Ok(Printer::to_string(false, |printer| {
        printer.object(|printer| printer.key("graph")?.object(|printer| graph.print(printer)))
    }))
}

/// A predicate, as the name of a property or an edge.
struct Name<'a> {
    namespace: &'a str,
    local: &'a str,
}

impl<'a> Name<'a> {
    /// Where the end of `iri` cannot be a key, the whole IRI is the local name.
    fn of(iri: &'a str) -> Self {
        let local_start = iri.rfind(['#', '/', ':']).map_or(0, |at| at + 1);
        let (namespace, local) = iri.split_at(local_start);
        if local.is_empty() || is_reserved(local) {
            Self {
                namespace: "",
                local: iri,
            }
        } else {
            Self { namespace, local }
        }
    }
}

struct Vertex<'a> {
    node: Id,
    /// Those whose subject it is.
    quads: &'a [Quad],
}

struct Property<'a> {
    namespace: &'a str,
    value: LiteralRef<'a>,
}

impl Property<'_> {
    fn print(&self, printer: &mut Printer<'_>) -> io::Result<()> {
        let datatype = explicit_datatype(self.value).map(datatype_name);
        printer.object(|printer| {
            printer.strings(&[
                ("value", Some(self.value.value())),
                ("rdf_type", datatype.as_deref()),
                ("rdf_language", self.value.language()),
                ("rdf_namespace", Some(self.namespace)),
            ])
        })
    }
}

struct Graph<'a> {
    dataset: &'a Dataset,
    vertices: Vec<Vertex<'a>>,
    edges: Vec<&'a Quad>,
    /// The `_id` of each term's vertex, from 1; or 0 if it has none.
    vertex_ids: Vec<usize>,
}

impl<'a> Graph<'a> {
    fn of(dataset: &'a Dataset) -> Self {
        let mut graph = Self {
            dataset,
            vertices: Vec::new(),
            edges: Vec::new(),
            vertex_ids: vec![0; dataset.term_count()],
        };
        for quads in by_subject(&dataset.quads) {
            graph.add_vertex(quads[0].subject, quads);
        }
        for quad in &dataset.quads {
            if !dataset.term(quad.object).is_literal() {
                graph.add_vertex(quad.object, &[]);
                graph.edges.push(quad);
            }
        }
        graph
    }

    fn add_vertex(&mut self, node: Id, quads: &'a [Quad]) {
        if self.vertex_ids[node as usize] == 0 {
            self.vertices.push(Vertex { node, quads });
            self.vertex_ids[node as usize] = self.vertices.len();
        }
    }

    fn id_of(&self, node: Id) -> String {
        self.vertex_ids[node as usize].to_string()
    }

    fn print(&self, printer: &mut Printer<'_>) -> io::Result<()> {
        printer.key("mode")?.string("NORMAL")?;
        printer.key("vertices")?.array(|printer| {
            for vertex in &self.vertices {
                printer.object(|printer| self.print_vertex(vertex, printer))?;
            }
            Ok(())
        })?;
        printer.key("edges")?.array(|printer| {
            for (index, quad) in self.edges.iter().enumerate() {
                let id = self.vertices.len() + 1 + index;
                printer.object(|printer| self.print_edge(id, quad, printer))?;
            }
            Ok(())
        })
    }

    fn print_vertex(&self, vertex: &Vertex<'_>, printer: &mut Printer<'_>) -> io::Result<()> {
        let uri = match self.dataset.term(vertex.node) {
            TermRef::NamedNode(node) => node.as_str().to_owned(),
            blank => blank.to_string(),
        };
        let label = if vertex.quads.is_empty() {
            IMPLIED
        } else {
            RESOURCE
        };
        printer.strings(&[
            ("_id", Some(&self.id_of(vertex.node))),
            ("_type", Some("vertex")),
            ("_label", Some(label)),
            ("uri", Some(&uri)),
        ])?;
        let mut properties: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for quad in vertex.quads {
            if let TermRef::Literal(value) = self.dataset.term(quad.object) {
                let Name { namespace, local } = Name::of(self.dataset.iri(quad.predicate));
                properties
                    .entry(local)
                    .or_default()
                    .push(Property { namespace, value });
            }
        }
        for (key, values) in properties {
            print_one_or_many(printer.key(key)?, &values, Property::print)?;
        }
        Ok(())
    }

    fn print_edge(&self, id: usize, quad: &Quad, printer: &mut Printer<'_>) -> io::Result<()> {
        let name = Name::of(self.dataset.iri(quad.predicate));
        let from = self.id_of(quad.subject);
        printer.strings(&[
            ("_id", Some(&id.to_string())),
            ("_type", Some("edge")),
            ("_label", Some(name.local)),
            ("rdf_namespace", Some(name.namespace)),
            ("asserted_by", Some(&from)),
            ("_outV", Some(&from)),
            ("_inV", Some(&self.id_of(quad.object))),
        ])
    }
}
