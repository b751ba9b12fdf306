use std::collections::BTreeMap;
use std::io;

use foldhash::HashSet;
use oxrdf::TermRef;
use oxrdf::vocab::xsd;
use sdif_diagnostic::Draft;
use sdif_serde::json::Printer;

use super::{CONTEXT, DEEPEST, graph_name, graphs_root};
use crate::dataset::{Dataset, Quad, by_subject};
use crate::formats::Job;
use crate::interner::Id;
use crate::iri;
use crate::terms::DEFAULT_BASE;

#[derive(Default)]
struct Graph<'a> {
    quads: &'a [Quad],
    inner: BTreeMap<String, Graph<'a>>,
}

pub(in crate::formats) fn write(dataset: &Dataset, _: &mut Job<'_>) -> Result<String, Draft> {
    let mut top = Graph::default();
    let root = graphs_root(dataset.vocabulary.base());
    for quads in dataset.quads.chunk_by(|a, b| a.graph == b.graph) {
        let keys = quads[0]
            .graph
            .map_or(Some(Vec::new()), |graph| {
                graph_keys(dataset.term(graph), &root)
            })
            .ok_or_else(|| {
                dataset.refuse(
                    &quads[0],
                    "CDMI",
                    "it names a graph only by its pointer",
                    "name the graph like `\"#/rel/name\"`, or export to `nquads` or `trig`",
                )
            })?;
        keys.into_iter()
            .fold(&mut top, |graph, key| graph.inner.entry(key).or_default())
            .quads = quads;
    }
    // A prefix that is also the scheme of a predicate or a datatype would capture it.
    let datatype = |quad: &Quad| {
        if let TermRef::Literal(literal) = dataset.term(quad.object) {
            literal.datatype().as_str()
        } else {
            ""
        }
    };
    let expanded = dataset
        .quads
        .iter()
        .flat_map(|quad| [dataset.iri(quad.predicate), datatype(quad)]);
    let schemes: HashSet<_> = expanded
        .filter_map(|iri| Some(iri.split_once(':')?.0))
        .collect();
    let context = dataset
        .vocabulary
        .prefixes()
        .filter(|(prefix, _)| !schemes.contains(prefix))
        .collect();
    let writer = Writer { dataset, context };
    if let Some(quad) = top.quads.iter().find(|quad| {
        top.inner
            .contains_key(&writer.subject_key(quad.subject, &top))
    }) {
        return Err(dataset.refuse(
            quad,
            "CDMI",
            "its subject is also the key of a named graph",
            "rename the graph",
        ));
    }
    Ok(Printer::to_string(false, |printer| {
        printer.object(|printer| {
            printer
                .key("rel")?
                .object(|printer| writer.top(&top, printer))
        })
    }))
}

/// The keys that lead from `rel` to the graph called `name`.
fn graph_keys(name: TermRef<'_>, root: &str) -> Option<Vec<String>> {
    let TermRef::NamedNode(name) = name else {
        return None;
    };
    let steps = name
        .as_str()
        .strip_prefix(root)?
        .strip_prefix('/')?
        .split('/');
    let keys: Vec<_> = steps
        .map(|step| Some(iri::decode(step)?.replace("~1", "/").replace("~0", "~")))
        .collect::<Option<_>>()?;
    let is_valid = keys.len() <= DEEPEST && keys.iter().all(|key| key != CONTEXT);
    (is_valid
        && keys
            .iter()
            .fold(root.to_owned(), |parent, key| graph_name(&parent, key))
            == name.as_str())
    .then_some(keys)
}

struct Writer<'a> {
    dataset: &'a Dataset,
    context: BTreeMap<&'a str, &'a str>,
}

impl Writer<'_> {
    /// `iri`, relative if a reader with no base given reads that back.
    fn reference<'i>(&self, iri: &'i str) -> &'i str {
        let reads_back = |rest: &&str| {
            !rest.is_empty()
                && !rest.contains(':')
                && *rest != CONTEXT
                && iri::resolve(DEFAULT_BASE, rest).as_deref() == Some(iri)
        };
        iri.strip_prefix(DEFAULT_BASE)
            .filter(|_| self.dataset.vocabulary.base.is_none())
            .filter(reads_back)
            .unwrap_or(iri)
    }

    fn subject_key(&self, subject: Id, graph: &Graph<'_>) -> String {
        match self.dataset.term(subject) {
            TermRef::NamedNode(node) => Some(self.reference(node.as_str()))
                .filter(|key| !graph.inner.contains_key(*key))
                .unwrap_or(node.as_str())
                .to_owned(),
            blank => blank.to_string(),
        }
    }

    fn predicate_key(&self, iri: &str) -> String {
        match self
            .dataset
            .vocabulary
            .split(iri)
            .filter(|(prefix, _)| self.context.contains_key(prefix))
        {
            Some((prefix, rest)) => format!("{prefix}:{rest}"),
            None => Some(self.reference(iri))
                .filter(|key| !self.context.contains_key(key))
                .unwrap_or(iri)
                .to_owned(),
        }
    }

    fn top(&self, graph: &Graph<'_>, printer: &mut Printer<'_>) -> io::Result<()> {
        if !self.context.is_empty() {
            printer.key(CONTEXT)?.object(|printer| {
                self.context
                    .iter()
                    .try_for_each(|(prefix, namespace)| printer.key(prefix)?.string(namespace))
            })?;
        }
        self.subjects(graph, printer)?;
        self.named_graphs(graph, printer)
    }

    fn named_graphs(&self, graph: &Graph<'_>, printer: &mut Printer<'_>) -> io::Result<()> {
        graph.inner.iter().try_for_each(|(key, inner)| {
            printer.key(key)?.array(|printer| {
                if !inner.quads.is_empty() {
                    printer.object(|printer| self.subjects(inner, printer))?;
                }
                if inner.inner.is_empty() {
                    Ok(())
                } else {
                    printer.object(|printer| self.named_graphs(inner, printer))
                }
            })
        })
    }

    fn subjects(&self, graph: &Graph<'_>, printer: &mut Printer<'_>) -> io::Result<()> {
        by_subject(graph.quads).try_for_each(|(subject, mut predicates)| {
            printer
                .key(&self.subject_key(subject, graph))?
                .object(|printer| {
                    predicates.try_for_each(|quads| {
                        let key = self.predicate_key(self.dataset.iri(quads[0].predicate));
                        printer.key(&key)?.array(|printer| {
                            quads.iter().try_for_each(|quad| {
                                printer.object(|printer| self.object(quad.object, printer))
                            })
                        })
                    })
                })
        })
    }

    fn object(&self, object: Id, printer: &mut Printer<'_>) -> io::Result<()> {
        match self.dataset.term(object) {
            TermRef::NamedNode(node) => printer.strings(&[
                ("value", Some(self.reference(node.as_str()))),
                ("type", Some("uri")),
            ]),
            TermRef::BlankNode(blank) => {
                printer.strings(&[("value", Some(&blank.to_string())), ("type", Some("bnode"))])
            }
            TermRef::Literal(literal) => {
                let datatype = (literal.language().is_none() && literal.datatype() != xsd::STRING)
                    .then(|| literal.datatype().as_str());
                printer.strings(&[
                    ("value", Some(literal.value())),
                    ("type", Some("literal")),
                    ("datatype", datatype),
                    ("lang", literal.language()),
                ])
            }
        }
    }
}
