use std::io;

use foldhash::HashMap;
use oxrdf::vocab::xsd;
use oxrdf::{LiteralRef, TermRef};
use sdif_diagnostic::{Code, Draft};
use sdif_serde::json::Printer;

use super::{CONTEXTUAL, LITERAL, literal, nested_path};
use crate::dataset::{Dataset, Quad, by_subject};
use crate::formats::Job;
use crate::formats::xdi::{address, refuse_graph, segment, segments_of};
use crate::interner::Id;

/// A key and its array.
enum Arc {
    /// The array as JSON.
    Literal(String, String),
    Relational(String, Vec<String>, Vec<Vec<Arc>>),
}

pub(in crate::formats) fn write(dataset: &Dataset, _: &mut Job<'_>) -> Result<String, Draft> {
    let graphs = dataset
        .quads
        .chunk_by(|a, b| a.graph == b.graph)
        .map(|quads| (quads[0].graph, quads))
        .collect();
    let mut builder = Builder {
        dataset,
        unwritten: graphs,
    };
    let arcs = builder.arcs(None, "", 0)?;
    match dataset
        .quads
        .iter()
        .find(|quad| builder.unwritten.contains_key(&quad.graph))
    {
        Some(quad) => Err(refuse_graph(dataset, quad)),
        None => Ok(Printer::to_string(false, |printer| print(&arcs, printer))),
    }
}

fn print(arcs: &[Arc], printer: &mut Printer<'_>) -> io::Result<()> {
    printer.object(|printer| {
        arcs.iter().try_for_each(|arc| match arc {
            Arc::Literal(key, array) => printer.key(key)?.raw(array),
            Arc::Relational(key, objects, graphs) => printer.key(key)?.array(|printer| {
                objects
                    .iter()
                    .try_for_each(|object| printer.string(object))?;
                graphs.iter().try_for_each(|graph| print(graph, printer))
            }),
        })
    })
}

/// The array of a literal arc that reads back as `value`.
fn literal_array(value: LiteralRef<'_>) -> Option<String> {
    if value.datatype() == xsd::STRING {
        return Some(
            Printer::to_string(true, |printer| {
                printer.array(|printer| printer.string(value.value()))
            })
            .trim_end()
            .to_owned(),
        );
    }
    let array = if value.value().starts_with('[') {
        value.value().to_owned()
    } else {
        format!("[{}]", value.value())
    };
    sdif_serde::json::parse(&array, Code::Xdi)
        .is_ok_and(|tape| literal(tape.root()).as_ref() == value)
        .then_some(array)
}

struct Builder<'a> {
    dataset: &'a Dataset,
    unwritten: HashMap<Option<Id>, &'a [Quad]>,
}

impl Builder<'_> {
    fn arcs(&mut self, graph: Option<Id>, path: &str, depth: usize) -> Result<Vec<Arc>, Draft> {
        let mut arcs = Vec::new();
        for quads in by_subject(self.unwritten.remove(&graph).unwrap_or_default())
            .flat_map(|(_, predicates)| predicates)
        {
            let [subject, predicate, _] = segments_of(self.dataset, &quads[0])?;
            let mut rest: Vec<_> = quads.iter().collect();
            if predicate == LITERAL {
                arcs.extend(self.literal_arc(&subject, &mut rest));
            }
            let mut graphs = Vec::new();
            let mut objects: foldhash::HashSet<_> = rest.iter().map(|quad| quad.object).collect();
            let may_nest = predicate != CONTEXTUAL && depth < address::DEEPEST;
            for number in (1..).take_while(|_| may_nest) {
                let path = nested_path(path, &format!("{subject}/{predicate}"), number);
                let Some(nested) = self
                    .dataset
                    .find(&segment::graph_name(&path))
                    .filter(|name| objects.remove(name))
                else {
                    break;
                };
                graphs.push(self.arcs(Some(nested), &path, depth + 1)?);
            }
            let spell = |quad: &&Quad| segments_of(self.dataset, quad).map(|[.., object]| object);
            let mut objects: Vec<_> = rest
                .iter()
                .filter(|quad| objects.contains(&quad.object))
                .map(spell)
                .collect::<Result<_, _>>()?;
            objects.sort_unstable();
            if !rest.is_empty() {
                // What does not fit the one literal arc goes under the predicate's IRI.
                let predicate = if predicate == LITERAL {
                    "(xri://!)"
                } else {
                    &predicate
                };
                arcs.push(Arc::Relational(
                    format!("{subject}/{predicate}"),
                    objects,
                    graphs,
                ));
            }
        }
        Ok(arcs)
    }

    /// Takes the first of `quads` that a literal arc can hold.
    fn literal_arc(&self, subject: &str, quads: &mut Vec<&Quad>) -> Option<Arc> {
        let array = |quad: &Quad| {
            if let TermRef::Literal(value) = self.dataset.term(quad.object) {
                literal_array(value)
            } else {
                None
            }
        };
        let (index, array) = quads
            .iter()
            .enumerate()
            .find_map(|(index, quad)| Some((index, array(quad)?)))?;
        let node = self.dataset.term(quads.remove(index).subject);
        let stray = if let TermRef::NamedNode(node) = node {
            segment::as_xri(node.as_str())
        } else {
            None
        };
        let stray =
            stray.filter(|xri| address::segments(xri).is_ok_and(|segments| segments.len() == 2));
        Some(Arc::Literal(
            format!("{}/{LITERAL}", stray.as_deref().unwrap_or(subject)),
            array,
        ))
    }
}
