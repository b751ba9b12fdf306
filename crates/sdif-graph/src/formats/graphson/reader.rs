//! From GraphSON to a dataset.

use foldhash::{HashMap, HashSet};
use oxrdf::{BlankNode, Literal, NamedNode, Term};
use sdif_diagnostic::{Code, Draft, Sink, shown};
use sdif_schema::iri;
use sdif_serde::tape::{Item, Kind};

use super::names::{IMPLIED, RESOURCE, is_reserved};
use super::tinkerpop3;
use crate::dataset::{Dataset, Quad};
use crate::formats::job::Job;
use crate::formats::json::{self, JsonPlace};
use crate::interner::Id;
use crate::reference;
use crate::terms::{blank_node, typed_literal};

pub(in crate::formats) fn read(
    text: &str,
    dataset: &mut Dataset,
    job: &mut Job<'_>,
) -> Result<(), Draft> {
    let parsed = sdif_serde::json::parse(text, Code::Graphson);
    match &parsed {
        Ok(tape) => tinkerpop3::refuse(tape.root())?,
        Err(_) => tinkerpop3::refuse_lines(text)?,
    }
    let tape = parsed?;
    let root = JsonPlace::root(tape.root(), Code::Graphson);
    let graph = root.get("graph").unwrap_or(root);
    let shape = r#"{"graph": {"vertices": [], "edges": []}}"#;
    let Some(vertices) = graph.get("vertices") else {
        return Err(graph.error("`vertices` is missing", format!("write it like `{shape}`")));
    };
    vertices.expect(Kind::Array, "`vertices`", shape)?;
    let edges = graph.get("edges");
    if let Some(edges) = &edges {
        edges.expect(Kind::Array, "`edges`", shape)?;
    }

    let mut uris = HashSet::default();
    for vertex in vertices.children() {
        if let Some(uri) = vertex.item.get("uri")
            && let Some(text) = uri.as_str()
        {
            uris.insert(text);
        }
    }
    let mut reader = Reader {
        dataset,
        sink: job.sink,
        vertices: HashMap::default(),
        uris,
    };
    for vertex in vertices.children() {
        if let Err(problem) = reader.vertex(&vertex) {
            reader.sink.push(problem);
        }
    }
    // With a vertex in doubt, its edges would only repeat the error.
    if !reader.sink.has_errors()
        && let Some(edges) = &edges
    {
        for edge in edges.children() {
            if let Err(problem) = reader.edge(&edge) {
                reader.sink.push(problem);
            }
        }
    }
    Ok(())
}

struct Reader<'a, 't> {
    dataset: &'a mut Dataset,
    sink: &'a mut Sink,
    vertices: HashMap<&'t str, Id>,
    /// Every `uri`, so that a vertex without one gets a label that is free.
    uris: HashSet<&'t str>,
}

/// The member `key`, which is a string or a number.
fn required<'t>(object: &JsonPlace<'_, 't>, key: &str) -> Result<&'t str, Draft> {
    match object.item.get(key) {
        Some(member) if matches!(member.kind(), Kind::String | Kind::Number) => Ok(member.text()),
        _ => Err(object.error(
            format!("`{key}` is missing"),
            format!("add `{key}`, as a string"),
        )),
    }
}

/// The member `key`, which is a string if it is there.
fn optional<'t>(object: &JsonPlace<'_, 't>, key: &str) -> Result<Option<&'t str>, Draft> {
    match object.get(key) {
        Some(member) => Ok(Some(member.string()?)),
        None => Ok(None),
    }
}

/// Whether `item` describes a literal, as `{"value": "10", "rdf_type": "xsd:byte"}` does. Any other
/// JSON is a value in itself.
fn is_described(item: Item<'_>) -> bool {
    item.kind() == Kind::Object && item.children().any(|member| describes(member.key()))
}

fn describes(key: &str) -> bool {
    matches!(key, "value" | "rdf_type" | "rdf_language" | "rdf_namespace")
}

impl<'t> Reader<'_, 't> {
    fn predicate(&mut self, name: &str, holder: &JsonPlace<'_, 't>) -> Result<Id, Draft> {
        let base = self.dataset.vocabulary.base();
        let iri = match optional(holder, "rdf_namespace")? {
            Some(namespace) => reference::resolve(base, &format!("{namespace}{name}")),
            None if iri::is_absolute(name) => Some(name.to_owned()),
            None => Some(iri::append_name(base, name)).filter(|iri| iri::is_absolute(iri)),
        };
        let Some(iri) = iri else {
            let message = format!("`{}` and its namespace make no IRI", shown(name));
            return Err(holder.error(message, "correct `rdf_namespace`"));
        };
        self.dataset.intern(&NamedNode::new_unchecked(iri))
    }

    fn vertex(&mut self, vertex: &JsonPlace<'_, 't>) -> Result<(), Draft> {
        vertex.expect(
            Kind::Object,
            "a vertex",
            r#"{"_id": "1", "uri": "http://example.org/a"}"#,
        )?;
        let node = self.node(vertex)?;
        let node = self.dataset.intern(&node)?;
        let id = required(vertex, "_id")?;
        if self.vertices.insert(id, node).is_some() {
            return Err(vertex.error("two vertices have this `_id`", "give each its own"));
        }
        if let Some(label) = vertex.get("_label")
            && !matches!(label.item.text(), RESOURCE | IMPLIED)
        {
            let text = shown(label.item.text());
            let what = format!("the vertex label `{text}` is not a triple, and is skipped");
            self.sink
                .push(label.skipped(what, "make it a property to keep it"));
        }
        for member in vertex.children() {
            let key = member.item.key();
            if !is_reserved(key) {
                self.properties(node, &member)?;
            }
        }
        Ok(())
    }

    /// What the `uri` of `vertex` names, or without one, a new blank node.
    fn node(&self, vertex: &JsonPlace<'_, 't>) -> Result<Term, Draft> {
        let Some(uri) = vertex.get("uri") else {
            let mut label = format!("v{}", self.vertices.len() + 1);
            while self.uris.contains(format!("_:{label}").as_str()) {
                label.push('_');
            }
            return Ok(BlankNode::new_unchecked(label).into());
        };
        let text = uri.string()?;
        if let Some(blank) = blank_node(text) {
            return Ok(blank.into());
        }
        match reference::resolve(self.dataset.vocabulary.base(), text) {
            Some(iri) => Ok(NamedNode::new_unchecked(iri).into()),
            None => Err(uri.error("this is not a URI", "write an absolute URI")),
        }
    }

    /// Reads one member of a vertex. An array of described literals is that many properties. Any
    /// other array is one list, so that its order and its repeats are kept.
    fn properties(&mut self, node: Id, member: &JsonPlace<'_, 't>) -> Result<(), Draft> {
        let name = member.item.key();
        let mut items = member.item.children().peekable();
        let is_several =
            member.item.kind() == Kind::Array && items.peek().is_some() && items.all(is_described);
        if !is_several {
            return self.property(node, name, member);
        }
        let mut seen = HashSet::default();
        for property in member.children() {
            self.property(node, name, &property)?;
            if let Some(added) = self.dataset.quads.last()
                && !seen.insert((added.predicate, added.object))
            {
                let what = "a graph holds each triple once, so this repeat is skipped";
                let hint = "write the values as a plain list to keep it";
                self.sink.push(property.skipped(what, hint));
            }
        }
        Ok(())
    }

    fn property(
        &mut self,
        node: Id,
        name: &str,
        property: &JsonPlace<'_, 't>,
    ) -> Result<(), Draft> {
        let predicate = self.predicate(name, property)?;
        if !is_described(property.item) {
            let value = json::literal(property.item);
            return self.dataset.add(None, node, predicate, &value);
        }
        let literal = self.literal(property)?;
        self.dataset.add(None, node, predicate, &literal)?;
        // A member named after the datatype, such as `decimal`, only repeats the value.
        let datatype_name = literal.datatype().as_str().rsplit('#').next();
        for member in property.children() {
            let key = member.item.key();
            if !describes(key) && datatype_name != Some(key) {
                self.skip_property(&member);
            }
        }
        Ok(())
    }

    fn literal(&self, property: &JsonPlace<'_, 't>) -> Result<Literal, Draft> {
        let Some(value) = property.get("value") else {
            return Err(property.error("`value` is missing", "add it"));
        };
        let value = json::literal(value.item);
        let language = optional(property, "rdf_language")?;
        let datatype = optional(property, "rdf_type")?;
        let literal = if let Some(language) = language {
            Literal::new_language_tagged_literal(value.value(), language).ok()
        } else if let Some(datatype) = datatype {
            let datatype = self.dataset.vocabulary.datatype(datatype);
            datatype.and_then(|datatype| typed_literal(value.value(), datatype))
        } else {
            Some(value)
        };
        literal.ok_or_else(|| {
            property.error(
                "`rdf_type` or `rdf_language` is malformed",
                "write a type such as `xsd:decimal`, or a language such as `en`",
            )
        })
    }

    /// The vertex that the member `key` of `edge` names.
    fn end(&self, edge: &JsonPlace<'_, 't>, key: &str) -> Result<Id, Draft> {
        let id = required(edge, key)?;
        if let Some(&node) = self.vertices.get(id) {
            return Ok(node);
        }
        let message = format!("no vertex has the `_id` `{}`", shown(id));
        let at = edge.get(key).unwrap_or(*edge);
        Err(at.error(message, "add the vertex"))
    }

    fn edge(&mut self, edge: &JsonPlace<'_, 't>) -> Result<(), Draft> {
        edge.expect(
            Kind::Object,
            "an edge",
            r#"{"_label": "knows", "_outV": "1", "_inV": "2"}"#,
        )?;
        let subject = self.end(edge, "_outV")?;
        let object = self.end(edge, "_inV")?;
        let predicate = self.predicate(required(edge, "_label")?, edge)?;
        self.dataset.quads.push(Quad {
            graph: None,
            subject,
            predicate,
            object,
            origin: Default::default(),
        });
        for member in edge.children() {
            let is_kept = match member.item.key() {
                "_id" | "_type" | "_label" | "_outV" | "_inV" | "rdf_namespace" => true,
                "asserted_by" => self.vertices.get(member.item.text()) == Some(&subject),
                _ => false,
            };
            if !is_kept {
                self.skip_property(&member);
            }
        }
        Ok(())
    }

    fn skip_property(&mut self, extra: &JsonPlace<'_, 't>) {
        let what = format!(
            "a triple has no properties, so `{}` is skipped",
            shown(extra.item.key())
        );
        self.sink
            .push(extra.skipped(what, "make it a property of a vertex to keep it"));
    }
}
