//! From a dataset to the `rel` field.

use std::collections::BTreeMap;
use std::io;

use foldhash::HashSet;
use oxrdf::TermRef;
use sdif_diagnostic::Draft;
use sdif_schema::iri;
use sdif_schema::namespaces::DEFAULT_BASE;
use sdif_serde::json::Printer;

use super::names::{CONTEXT, MAX_DEPTH, graph_name, graphs_root};
use crate::dataset::{Dataset, Quad, by_graph, by_predicate, by_subject};
use crate::formats::job::Job;
use crate::interner::Id;
use crate::reference;
use crate::terms::explicit_datatype;

pub(in crate::formats) fn write(dataset: &Dataset, _: &mut Job<'_>) -> Result<String, Draft> {
    let field = RelField::of(dataset)?;
    Ok(Printer::to_string(false, |printer| {
        printer.object(|printer| field.print(printer.key("rel")?))
    }))
}

#[derive(Default)]
struct Graph<'a> {
    quads: &'a [Quad],
    /// The named graphs inside it, by their keys.
    inner: BTreeMap<String, Graph<'a>>,
}

/// The default graph, with the named graphs nested as their names say.
fn nest_graphs(dataset: &Dataset) -> Result<Graph<'_>, Draft> {
    let root = graphs_root(dataset.vocabulary.base());
    let mut top = Graph::default();
    for quads in by_graph(&dataset.quads) {
        let mut graph = &mut top;
        if let Some(name) = quads[0].graph {
            let Some(keys) = graph_keys(dataset.term(name), &root) else {
                let reason = "it names a graph only by its pointer";
                let hint = "name the graph like `\"#/rel/name\"`, or export to `nquads` or `trig`";
                return Err(dataset.refuse(&quads[0], "CDMI", reason, hint));
            };
            for key in keys {
                graph = graph.inner.entry(key).or_default();
            }
        }
        graph.quads = quads;
    }
    Ok(top)
}

/// The keys that lead from `rel` to the graph called `name`, if they read back as that name.
fn graph_keys(name: TermRef<'_>, root: &str) -> Option<Vec<String>> {
    let TermRef::NamedNode(name) = name else {
        return None;
    };
    let pointer = name.as_str().strip_prefix(root)?.strip_prefix('/')?;
    let mut keys = Vec::new();
    let mut read_back = root.to_owned();
    for step in pointer.split('/') {
        let key = iri::decode(step)?.replace("~1", "/").replace("~0", "~");
        if key == CONTEXT || keys.len() == MAX_DEPTH {
            return None;
        }
        read_back = graph_name(&read_back, &key);
        keys.push(key);
    }
    if read_back == name.as_str() {
        Some(keys)
    } else {
        None
    }
}

/// The prefixes for `@context`. One that is also the scheme of a predicate or a datatype is left
/// out, since a reader would expand it there.
fn usable_prefixes(dataset: &Dataset) -> BTreeMap<&str, &str> {
    let mut schemes = HashSet::default();
    for quad in &dataset.quads {
        if let Some((scheme, _)) = dataset.iri(quad.predicate).split_once(':') {
            schemes.insert(scheme);
        }
        if let TermRef::Literal(literal) = dataset.term(quad.object)
            && let Some((scheme, _)) = literal.datatype().as_str().split_once(':')
        {
            schemes.insert(scheme);
        }
    }
    let prefixes = dataset.vocabulary.prefixes();
    prefixes
        .filter(|(prefix, _)| !schemes.contains(prefix))
        .collect()
}

/// A dataset that is known to fit in a `rel` field.
pub(super) struct RelField<'a> {
    dataset: &'a Dataset,
    context: BTreeMap<&'a str, &'a str>,
    top: Graph<'a>,
}

impl<'a> RelField<'a> {
    pub(super) fn of(dataset: &'a Dataset) -> Result<Self, Draft> {
        let field = Self {
            dataset,
            top: nest_graphs(dataset)?,
            context: usable_prefixes(dataset),
        };
        for quads in by_subject(field.top.quads) {
            let quad = &quads[0];
            let key = field.subject_key(quad.subject, &field.top);
            if field.top.inner.contains_key(&key) {
                let reason = "its subject is also the key of a named graph";
                return Err(dataset.refuse(quad, "CDMI", reason, "rename the graph"));
            }
        }
        Ok(field)
    }

    /// Prints the field's value.
    pub(super) fn print(&self, printer: &mut Printer<'_>) -> io::Result<()> {
        printer.object(|printer| {
            if !self.context.is_empty() {
                printer
                    .key(CONTEXT)?
                    .object(|printer| self.prefixes(printer))?;
            }
            self.subjects(&self.top, printer)?;
            self.named_graphs(&self.top, printer)
        })
    }

    /// `iri`, relative if a reader with no base given reads that back.
    fn reference<'i>(&self, iri: &'i str) -> &'i str {
        if self.dataset.vocabulary.declared_base().is_none()
            && let Some(rest) = iri.strip_prefix(DEFAULT_BASE)
            && reference::is_relative(rest)
            && rest != CONTEXT
            && reference::resolve(DEFAULT_BASE, rest).as_deref() == Some(iri)
        {
            return rest;
        }
        iri
    }

    fn subject_key(&self, subject: Id, graph: &Graph<'_>) -> String {
        let term = self.dataset.term(subject);
        let TermRef::NamedNode(node) = term else {
            return term.to_string();
        };
        let short = self.reference(node.as_str());
        if graph.inner.contains_key(short) {
            node.as_str().to_owned()
        } else {
            short.to_owned()
        }
    }

    fn predicate_key(&self, iri: &str) -> String {
        if let Some((prefix, rest)) = self.dataset.vocabulary.split(iri)
            && self.context.contains_key(prefix)
        {
            return format!("{prefix}:{rest}");
        }
        self.unexpanded_reference(iri).to_owned()
    }

    /// [`Self::reference`], for the places where a reader expands prefixes.
    fn unexpanded_reference<'i>(&self, iri: &'i str) -> &'i str {
        let short = self.reference(iri);
        let (prefix, _) = short.split_once(':').unwrap_or((short, ""));
        if self.context.contains_key(prefix) {
            iri
        } else {
            short
        }
    }

    fn prefixes(&self, printer: &mut Printer<'_>) -> io::Result<()> {
        for (prefix, namespace) in &self.context {
            printer.key(prefix)?.string(namespace)?;
        }
        Ok(())
    }

    fn named_graphs(&self, parent: &Graph<'_>, printer: &mut Printer<'_>) -> io::Result<()> {
        for (key, graph) in &parent.inner {
            printer.key(key)?.array(|printer| {
                if !graph.quads.is_empty() {
                    printer.object(|printer| self.subjects(graph, printer))?;
                }
                if !graph.inner.is_empty() {
                    printer.object(|printer| self.named_graphs(graph, printer))?;
                }
                Ok(())
            })?;
        }
        Ok(())
    }

    fn subjects(&self, graph: &Graph<'_>, printer: &mut Printer<'_>) -> io::Result<()> {
        for quads in by_subject(graph.quads) {
            let key = self.subject_key(quads[0].subject, graph);
            printer
                .key(&key)?
                .object(|printer| self.predicates(quads, printer))?;
        }
        Ok(())
    }

    fn predicates(&self, of_subject: &[Quad], printer: &mut Printer<'_>) -> io::Result<()> {
        for quads in by_predicate(of_subject) {
            let key = self.predicate_key(self.dataset.iri(quads[0].predicate));
            printer.key(&key)?.array(|printer| {
                for quad in quads {
                    printer.object(|printer| self.object(quad.object, printer))?;
                }
                Ok(())
            })?;
        }
        Ok(())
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
            TermRef::Literal(literal) => printer.strings(&[
                ("value", Some(literal.value())),
                ("type", Some("literal")),
                (
                    "datatype",
                    explicit_datatype(literal).map(|iri| self.unexpanded_reference(iri.as_str())),
                ),
                ("lang", literal.language()),
            ]),
        }
    }
}
