//! From a dataset to XDI's JSON.

use std::io;

use foldhash::{HashMap, HashSet};
use oxrdf::vocab::xsd;
use oxrdf::{LiteralRef, TermRef};
use sdif_diagnostic::{Code, Draft};
use sdif_serde::json::Printer;

use super::arcs::{CONTEXTUAL, LITERAL, literal, nested_path};
use crate::dataset::{Dataset, Quad, by_graph, by_predicate};
use crate::formats::job::Job;
use crate::formats::xdi::quad::{refuse_graph, segment_of};
use crate::formats::xdi::{address, segment};
use crate::interner::Id;
use crate::terms::Position;

/// A key and its array.
enum Arc {
    Literal {
        key: String,
        /// As JSON.
        array: String,
    },
    Relational {
        key: String,
        objects: Vec<String>,
        graphs: Vec<Vec<Arc>>,
    },
}

pub(in crate::formats) fn write(dataset: &Dataset, _: &mut Job<'_>) -> Result<String, Draft> {
    let mut builder = Builder {
        dataset,
        unwritten: HashMap::default(),
    };
    for quads in by_graph(&dataset.quads) {
        builder.unwritten.insert(quads[0].graph, quads);
    }
    let arcs = builder.arcs(None, "", 0)?;
    for quad in &dataset.quads {
        if builder.unwritten.contains_key(&quad.graph) {
            return Err(refuse_graph(dataset, quad));
        }
    }
    Ok(Printer::to_string(false, |printer| {
        print_graph(&arcs, printer)
    }))
}

fn print_graph(arcs: &[Arc], printer: &mut Printer<'_>) -> io::Result<()> {
    printer.object(|printer| {
        for arc in arcs {
            print_arc(arc, printer)?;
        }
        Ok(())
    })
}

fn print_arc(arc: &Arc, printer: &mut Printer<'_>) -> io::Result<()> {
    match arc {
        Arc::Literal { key, array } => printer.key(key)?.raw(array),
        Arc::Relational {
            key,
            objects,
            graphs,
        } => printer.key(key)?.array(|printer| {
            for object in objects {
                printer.string(object)?;
            }
            for graph in graphs {
                print_graph(graph, printer)?;
            }
            Ok(())
        }),
    }
}

/// The array of a literal arc that reads back as `value`.
fn literal_array(value: LiteralRef<'_>) -> Option<String> {
    let text = value.value();
    if value.datatype() == xsd::STRING {
        let array = Printer::to_string(true, |printer| {
            printer.array(|printer| printer.string(text))
        });
        return Some(array.trim_end().to_owned());
    }
    let array = if text.starts_with('[') {
        text.to_owned()
    } else {
        format!("[{text}]")
    };
    let read_back = literal(sdif_serde::json::parse(&array, Code::Xdi).ok()?.root());
    if read_back.as_ref() == value {
        Some(array)
    } else {
        None
    }
}

struct Builder<'a> {
    dataset: &'a Dataset,
    /// The quads of each graph that has not found its place yet.
    unwritten: HashMap<Option<Id>, &'a [Quad]>,
}

impl Builder<'_> {
    fn arcs(&mut self, graph: Option<Id>, path: &str, depth: usize) -> Result<Vec<Arc>, Draft> {
        let mut arcs = Vec::new();
        for quads in by_predicate(self.unwritten.remove(&graph).unwrap_or_default()) {
            let first = &quads[0];
            let subject = segment_of(self.dataset, first, first.subject, Position::Name)?;
            let predicate = segment_of(self.dataset, first, first.predicate, Position::Name)?;
            let mut key = format!("{subject}/{predicate}");
            let mut quads: Vec<_> = quads.iter().collect();
            if predicate == LITERAL
                && let Some(arc) = self.take_literal_arc(&subject, &mut quads)
            {
                arcs.push(arc);
            }
            if quads.is_empty() {
                continue;
            }

            let mut plain_objects: HashSet<_> = quads.iter().map(|quad| quad.object).collect();
            let mut graphs = Vec::new();
            if predicate != CONTEXTUAL && depth < address::MAX_DEPTH {
                graphs = self.take_nested_graphs(&mut plain_objects, &key, path, depth)?;
            }
            let mut objects = Vec::new();
            for quad in quads {
                if plain_objects.contains(&quad.object) {
                    objects.push(segment_of(
                        self.dataset,
                        quad,
                        quad.object,
                        Position::Object,
                    )?);
                }
            }
            objects.sort_unstable();
            // What does not fit the one literal arc goes under the predicate's IRI.
            if predicate == LITERAL {
                key = format!("{subject}/(xri://!)");
            }
            arcs.push(Arc::Relational {
                key,
                objects,
                graphs,
            });
        }
        Ok(arcs)
    }

    /// Takes from `objects` those that are named as the graphs nested under `key` would be.
    fn take_nested_graphs(
        &mut self,
        objects: &mut HashSet<Id>,
        key: &str,
        parent_path: &str,
        depth: usize,
    ) -> Result<Vec<Vec<Arc>>, Draft> {
        let mut graphs = Vec::new();
        loop {
            let path = nested_path(parent_path, key, graphs.len() + 1);
            if let Some(name) = self.dataset.find(&segment::graph_name(&path))
                && objects.remove(&name)
            {
                graphs.push(self.arcs(Some(name), &path, depth + 1)?);
            } else {
                return Ok(graphs);
            }
        }
    }

    /// Takes the first of `quads` that a literal arc can hold.
    fn take_literal_arc(&self, subject: &str, quads: &mut Vec<&Quad>) -> Option<Arc> {
        for (index, quad) in quads.iter().enumerate() {
            if let TermRef::Literal(value) = self.dataset.term(quad.object)
                && let Some(array) = literal_array(value)
            {
                let long_subject = self.two_segment_subject(quad.subject);
                let key = format!("{}/{LITERAL}", long_subject.as_deref().unwrap_or(subject));
                quads.remove(index);
                return Some(Arc::Literal { key, array });
            }
        }
        None
    }

    /// The `a/b` of a subject that import makes of the key `a/b/!`, so that such a key comes back.
    fn two_segment_subject(&self, subject: Id) -> Option<String> {
        let TermRef::NamedNode(node) = self.dataset.term(subject) else {
            return None;
        };
        let xri = segment::as_xri(node.as_str())?;
        let segments = address::segments(&xri).ok()?.len();
        if segments == 2 { Some(xri) } else { None }
    }
}
