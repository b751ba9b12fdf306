use foldhash::HashMap;
use oxrdf::{BlankNode, Literal, NamedNode, Term};
use sdif_diagnostic::{Code, Draft, Sink, shown};
use sdif_serde::tape::Kind;

use super::{IMPLIED, RESOURCE, is_reserved};
use crate::dataset::{Dataset, Quad};
use crate::formats::Job;
use crate::formats::json::{self, Place};
use crate::interner::Id;
use crate::iri;
use crate::terms::{blank_node, typed_literal};

pub(in crate::formats) fn read(
    text: &str,
    dataset: &mut Dataset,
    job: &mut Job<'_>,
) -> Result<(), Draft> {
    let tape = sdif_serde::json::parse(text, Code::Graphson)?;
    let root = Place::root(tape.root(), Code::Graphson);
    let graph = root.get("graph").unwrap_or(root);
    let shape = r#"{"graph": {"vertices": [], "edges": []}}"#;
    let vertices = graph
        .get("vertices")
        .ok_or_else(|| graph.breach("`vertices` is missing", format!("write it like `{shape}`")))?;
    let edges = graph.get("edges");
    [vertices]
        .iter()
        .chain(&edges)
        .try_for_each(|list| list.expect(Kind::Array, &format!("`{}`", list.item.key()), shape))?;

    let labelled = vertices
        .children()
        .filter_map(|vertex| vertex.item.get("uri")?.as_str())
        .collect();
    let mut reader = Reader {
        dataset,
        sink: job.sink,
        vertices: HashMap::default(),
        labelled,
    };
    for vertex in vertices.children() {
        reader
            .vertex(&vertex)
            .unwrap_or_else(|breach| reader.sink.push(breach));
    }
    // With a vertex in doubt, its edges would only repeat the error.
    if !reader.sink.has_errors() {
        for edge in edges.iter().flat_map(Place::children) {
            reader
                .edge(&edge)
                .unwrap_or_else(|breach| reader.sink.push(breach));
        }
    }
    Ok(())
}

struct Reader<'a, 't> {
    dataset: &'a mut Dataset,
    sink: &'a mut Sink,
    vertices: HashMap<&'t str, Id>,
    /// Every `uri`, so that a vertex without one gets a label that is free.
    labelled: foldhash::HashSet<&'t str>,
}

/// The member `key`, which is a string or a number.
fn required<'t>(object: &Place<'_, 't>, key: &str) -> Result<&'t str, Draft> {
    let member = object
        .item
        .get(key)
        .filter(|member| matches!(member.kind(), Kind::String | Kind::Number));
    member.map(|member| member.text()).ok_or_else(|| {
        object.breach(
            format!("`{key}` is missing"),
            format!("add `{key}`, as a string"),
        )
    })
}

fn optional<'t>(object: &Place<'_, 't>, key: &str) -> Result<Option<&'t str>, Draft> {
    object.get(key).map(|member| member.string()).transpose()
}

impl<'t> Reader<'_, 't> {
    fn predicate(&mut self, name: &str, holder: &Place<'_, 't>) -> Result<Id, Draft> {
        let base = self.dataset.vocabulary.base();
        let iri = match optional(holder, "rdf_namespace")? {
            Some(namespace) => iri::resolve(base, &format!("{namespace}{name}")),
            None if iri::is_absolute(name) => Some(name.to_owned()),
            None => Some(iri::append_name(base, name)).filter(|iri| iri::is_absolute(iri)),
        };
        let iri = iri.ok_or_else(|| {
            holder.breach(
                format!("`{}` and its namespace make no IRI", shown(name)),
                "correct `rdf_namespace`",
            )
        })?;
        self.dataset.intern(&NamedNode::new_unchecked(iri))
    }

    fn vertex(&mut self, vertex: &Place<'_, 't>) -> Result<(), Draft> {
        vertex.expect(
            Kind::Object,
            "a vertex",
            r#"{"_id": "1", "uri": "http://example.org/a"}"#,
        )?;
        let node = match vertex.get("uri") {
            Some(uri) => {
                let text = uri.string()?;
                let named = || {
                    iri::resolve(self.dataset.vocabulary.base(), text)
                        .map(|iri| NamedNode::new_unchecked(iri).into())
                };
                blank_node(text)
                    .map(Term::from)
                    .or_else(named)
                    .ok_or_else(|| uri.breach("this is not a URI", "write an absolute URI"))?
            }
            None => {
                let mut label = format!("v{}", self.vertices.len() + 1);
                while self.labelled.contains(format!("_:{label}").as_str()) {
                    label.push('_');
                }
                BlankNode::new_unchecked(label).into()
            }
        };
        let node = self.dataset.intern(&node)?;
        if self
            .vertices
            .insert(required(vertex, "_id")?, node)
            .is_some()
        {
            return Err(vertex.breach("two vertices have this `_id`", "give each its own"));
        }
        if let Some(label) = vertex
            .get("_label")
            .filter(|label| !matches!(label.item.text(), RESOURCE | IMPLIED))
        {
            self.sink.push(label.skipped(
                format!(
                    "the vertex label `{}` is not a triple, and is skipped",
                    shown(label.item.text())
                ),
                "make it a property to keep it",
            ));
        }
        for member in vertex
            .children()
            .filter(|member| !is_reserved(member.item.key()))
        {
            let properties: Vec<_> = if member.item.kind() == Kind::Array {
                member.children().collect()
            } else {
                vec![member]
            };
            for property in properties {
                let (predicate, literal) = (
                    self.predicate(member.item.key(), &property)?,
                    self.literal(&property)?,
                );
                self.dataset.add(None, [node, predicate], &literal)?;
                // A member named after the datatype, such as `decimal`, only repeats the value.
                let is_kept = |key| {
                    matches!(key, "value" | "rdf_type" | "rdf_language" | "rdf_namespace")
                        || literal.datatype().as_str().rsplit('#').next() == Some(key)
                };
                for extra in property.children().filter(|extra| {
                    property.item.kind() == Kind::Object && !is_kept(extra.item.key())
                }) {
                    self.skip_property(&extra);
                }
            }
        }
        Ok(())
    }

    fn literal(&self, property: &Place<'_, 't>) -> Result<Literal, Draft> {
        if property.item.kind() != Kind::Object {
            return Ok(json::literal(property.item));
        }
        let value = json::literal(
            property
                .get("value")
                .ok_or_else(|| property.breach("`value` is missing", "add it"))?
                .item,
        );
        match (
            optional(property, "rdf_language")?,
            optional(property, "rdf_type")?,
        ) {
            (Some(language), _) => {
                Literal::new_language_tagged_literal(value.value(), language).ok()
            }
            (_, Some(datatype)) => self
                .dataset
                .vocabulary
                .datatype(datatype)
                .and_then(|datatype| typed_literal(value.value(), datatype)),
            _ => Some(value),
        }
        .ok_or_else(|| {
            property.breach(
                "`rdf_type` or `rdf_language` is malformed",
                "write a type such as `xsd:decimal`, or a language such as `en`",
            )
        })
    }

    fn edge(&mut self, edge: &Place<'_, 't>) -> Result<(), Draft> {
        edge.expect(
            Kind::Object,
            "an edge",
            r#"{"_label": "knows", "_outV": "1", "_inV": "2"}"#,
        )?;
        let end = |key| {
            let id = required(edge, key)?;
            self.vertices.get(id).copied().ok_or_else(|| {
                edge.get(key).unwrap_or(*edge).breach(
                    format!("no vertex has the `_id` `{}`", shown(id)),
                    "add the vertex",
                )
            })
        };
        let (subject, object) = (end("_outV")?, end("_inV")?);
        let predicate = self.predicate(required(edge, "_label")?, edge)?;
        self.dataset.quads.push(Quad {
            graph: None,
            subject,
            predicate,
            object,
            origin: Default::default(),
        });
        let is_kept = |member: &Place<'_, 't>| match member.item.key() {
            "asserted_by" => self.vertices.get(member.item.text()) == Some(&subject),
            key => matches!(
                key,
                "_id" | "_type" | "_label" | "_outV" | "_inV" | "rdf_namespace"
            ),
        };
        let extras: Vec<_> = edge.children().filter(|member| !is_kept(member)).collect();
        extras.iter().for_each(|extra| self.skip_property(extra));
        Ok(())
    }

    fn skip_property(&mut self, extra: &Place<'_, 't>) {
        let what = format!(
            "a triple has no properties, so `{}` is skipped",
            shown(extra.item.key())
        );
        self.sink
            .push(extra.skipped(what, "make it a property of a vertex to keep it"));
    }
}
