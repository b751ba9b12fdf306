//! Pictures of the relations, for Graphviz and Mermaid. Every label is escaped, so text stays text.

mod dot;
mod mermaid;

use std::cell::LazyCell;

use foldhash::{HashMap, HashSet};
use oxrdf::TermRef;
use oxrdf::vocab::xsd;
use sdif_lexer::spelling::{is_bare_term, is_date_time};
use sdif_parser::data::Name;
use sdif_parser::syntax;
use sdif_schema::namespaces::Namespaces;
use sdif_schema::{Declaration, SchemaPart, declaration, split_qualified};

use super::job::Job;
use crate::dataset::Dataset;
use crate::interner::{Id, Interner};
use crate::row_names::RowNames;
use crate::terms::{Position, gains_quotes};

pub(super) use dot::write as write_dot;
pub(super) use mermaid::write as write_mermaid;

struct Node {
    label: String,
    is_literal: bool,
}

/// Its ends are the numbers of nodes, which count from 1.
struct Edge {
    from: usize,
    to: usize,
    label: String,
}

#[derive(Default)]
struct Picture {
    nodes: Vec<Node>,
    edges: Vec<Edge>,
}

/// What a term is drawn as. The terms that spell one node have the same shape.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Shape {
    Node(usize),
    Literal(Id),
    /// A string that could not be written bare, so that it may well be a name.
    Text(Id),
}

/// The shape of each term of a dataset, and the label of each shape.
struct Shapes<'a> {
    /// The name of each node.
    nodes: Interner,
    dataset: &'a Dataset,
    by_term: Vec<Shape>,
    /// For each node, its shortest spelling.
    labels: Vec<String>,
}

impl<'a> Shapes<'a> {
    fn of(
        dataset: &'a Dataset,
        namespaces: &Namespaces,
        is_only_in: impl Fn(&str, &str) -> bool,
    ) -> Self {
        let mut nodes = Interner::default();
        let mut by_term = Vec::new();
        let mut labels: Vec<String> = Vec::new();
        for term in 0..dataset.term_count() as Id {
            let mut label = label_of(dataset, term);
            if !is_name(dataset.term(term)) {
                by_term.push(Shape::Literal(term));
                continue;
            }
            if let Some((table, key)) = split_qualified(&label, None)
                && is_only_in(key, table)
            {
                label = key.to_owned();
            }
            let node = nodes.intern(&namespaces.node(&label)) as usize;
            match labels.get_mut(node) {
                Some(known) if (label.len(), &label) < (known.len(), known) => *known = label,
                Some(_) => {}
                None => labels.push(label),
            }
            by_term.push(Shape::Node(node));
        }
        // `"g++"` is a name as a subject, and a string as an object. It has no other spelling.
        for (term, shape) in (0..).zip(&mut by_term) {
            if let TermRef::Literal(literal) = dataset.term(term)
                && literal.datatype() == xsd::STRING
                && !is_bare_term(literal.value())
            {
                *shape = match nodes.find(&namespaces.node(literal.value())) {
                    Some(node) => Shape::Node(node as usize),
                    None => Shape::Text(term),
                };
            }
        }
        Self {
            dataset,
            nodes,
            by_term,
            labels,
        }
    }

    /// The row of `table` that has the label of `shape` for its key.
    fn row_in(&mut self, table: Name<'_>, shape: Shape) -> Shape {
        let label = format!("{table}#{}", self.label(shape));
        let node = self.nodes.intern(&label) as usize;
        if node == self.labels.len() {
            self.labels.push(label);
        }
        Shape::Node(node)
    }

    fn label(&self, shape: Shape) -> String {
        match shape {
            Shape::Node(node) => self.labels[node].clone(),
            Shape::Literal(term) | Shape::Text(term) => label_of(self.dataset, term),
        }
    }
}

/// Whether `term` names a node. A string such as `v:a#b` does, since canonical form makes one of
/// that name.
fn is_name(term: TermRef<'_>) -> bool {
    let TermRef::Literal(literal) = term else {
        return true;
    };
    let text = literal.value();
    literal.datatype() == xsd::STRING && gains_quotes(text) && !is_date_time(text)
}

impl Picture {
    fn of(dataset: &Dataset, job: &Job<'_>) -> Self {
        let mut namespaces = Namespaces::default();
        for (doc, _) in job.documents {
            namespaces.adopt(&Namespaces::of(doc));
        }
        let rows = LazyCell::new(|| RowNames::of(job.documents));
        let mut shapes = Shapes::of(dataset, &namespaces, |key, table| {
            rows.is_only_in(key, table)
        });
        let mut schemas: Vec<_> = job
            .documents
            .iter()
            .filter_map(|&(_, schema)| schema)
            .collect();
        schemas.dedup_by_key(|schema| std::ptr::from_ref(*schema));
        let mut picture = Self::default();
        let mut numbers = HashMap::default();
        let mut drawn = HashSet::default();
        for quad in &dataset.quads {
            let graph = quad.graph.map(|graph| shapes.by_term[graph as usize]);
            let mut triple = [quad.subject, quad.predicate, quad.object]
                .map(|term| shapes.by_term[term as usize]);
            // Where tables share a key, a `Ref` says whose row is meant.
            let relation = schemas.iter().find_map(|schema| {
                declaration(schema, SchemaPart::Relations, &shapes.label(triple[1]))
            });
            let declared = [
                relation.and_then(Declaration::subject_table),
                None,
                relation.and_then(Declaration::referenced_table),
            ];
            for (shape, table) in triple.iter_mut().zip(declared) {
                if let Some(table) = table.and_then(|table| {
                    rows.sharing(&shapes.label(*shape))
                        .find(|&own| own == Name::new(table))
                }) {
                    *shape = shapes.row_in(table, *shape);
                }
            }
            if !drawn.insert((graph, triple)) {
                continue;
            }
            let [subject, predicate, object] = triple;
            let [from, to] = [subject, object].map(|shape| match shape {
                Shape::Node(_) | Shape::Text(_) => *numbers.entry(shape).or_insert_with(|| {
                    picture.add_node(shapes.label(shape), matches!(shape, Shape::Text(_)))
                }),
                // A shared `true` or `1` would tie together nodes that have nothing in common.
                Shape::Literal(_) => picture.add_node(shapes.label(shape), true),
            });
            let mut label = shapes.label(predicate);
            if let Some(graph) = graph {
                label += &format!(" (in {})", shapes.label(graph));
            }
            picture.edges.push(Edge { from, to, label });
        }
        picture
    }

    /// Adds a node, and gives its number.
    fn add_node(&mut self, label: String, is_literal: bool) -> usize {
        self.nodes.push(Node { label, is_literal });
        self.nodes.len()
    }
}

fn label_of(dataset: &Dataset, id: Id) -> String {
    let term = dataset.term(id);
    if let TermRef::Literal(literal) = term {
        return match literal.language() {
            Some(language) => format!("{} ({language})", literal.value()),
            None => literal.value().to_owned(),
        };
    }
    match dataset.vocabulary.spell(term, Position::Name) {
        Some(name) => syntax::value(&name, 0).text().into_owned(),
        None => term.to_string(),
    }
}
