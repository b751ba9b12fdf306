//! Pictures of the relations, for Graphviz and Mermaid. Every label is escaped, so text stays text.

use std::fmt::Write;

use oxrdf::TermRef;
use sdif_diagnostic::{Draft, printable};
use sdif_parser::syntax;

use super::job::Job;
use crate::dataset::Dataset;
use crate::interner::Id;
use crate::terms::Position;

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

struct Picture {
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    /// The number of the node of each term that has one.
    numbers: Vec<Option<usize>>,
}

impl Picture {
    fn of(dataset: &Dataset) -> Self {
        let mut picture = Self {
            nodes: Vec::new(),
            edges: Vec::new(),
            numbers: vec![None; dataset.term_count()],
        };
        for quad in &dataset.quads {
            let from = picture.node(dataset, quad.subject);
            let to = picture.node(dataset, quad.object);
            let mut label = label_of(dataset, quad.predicate);
            if let Some(graph) = quad.graph {
                label += &format!(" (in {})", label_of(dataset, graph));
            }
            picture.edges.push(Edge { from, to, label });
        }
        picture
    }

    /// The number of the node for `term`, which is added if need be.
    fn node(&mut self, dataset: &Dataset, term: Id) -> usize {
        if let Some(number) = self.numbers[term as usize] {
            return number;
        }
        let is_literal = dataset.term(term).is_literal();
        self.nodes.push(Node {
            label: label_of(dataset, term),
            is_literal,
        });
        // A shared `true` or `1` would tie together nodes that have nothing in common.
        if !is_literal {
            self.numbers[term as usize] = Some(self.nodes.len());
        }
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

fn dot_label(text: &str) -> String {
    let mut label = String::new();
    for (number, line) in text.split('\n').enumerate() {
        if number > 0 {
            label.push_str("\\n");
        }
        for (index, character) in printable(line).chars().enumerate() {
            // Graphviz refuses one long string, but joins short ones.
            if index % 1000 == 999 {
                label.push_str("\" + \"");
            }
            match character {
                '"' | '\\' => label.extend(['\\', character]),
                '&' => label.push_str("&amp;"),
                _ => label.push(character),
            }
        }
    }
    label
}

fn mermaid_label(text: &str) -> String {
    let mut label = String::new();
    for (number, line) in text.split('\n').enumerate() {
        if number > 0 {
            label.push_str("<br>");
        }
        for character in printable(line).chars() {
            let is_plain = !character.is_ascii()
                || character.is_ascii_alphanumeric()
                || " _-./".contains(character);
            if is_plain {
                label.push(character);
            } else {
                label += &format!("#{};", u32::from(character));
            }
        }
    }
    // A blank label is written as a no-break space.
    if label.trim().is_empty() {
        "#160;".to_owned()
    } else {
        label
    }
}

// Writing to a `String` cannot fail.
pub(super) fn write_dot(dataset: &Dataset, _: &mut Job<'_>) -> Result<String, Draft> {
    let picture = Picture::of(dataset);
    let mut text =
        String::from("digraph sdif {\n  rankdir=LR;\n  node [shape=box, style=rounded];\n");
    for (number, node) in (1..).zip(&picture.nodes) {
        let label = dot_label(&node.label);
        let style = if node.is_literal {
            ", shape=note, style=solid"
        } else {
            ""
        };
        let _ = writeln!(text, "  n{number} [label=\"{label}\"{style}];");
    }
    for Edge { from, to, label } in &picture.edges {
        let _ = writeln!(text, "  n{from} -> n{to} [label=\"{}\"];", dot_label(label));
    }
    Ok(text + "}\n")
}

pub(super) fn write_mermaid(dataset: &Dataset, _: &mut Job<'_>) -> Result<String, Draft> {
    let picture = Picture::of(dataset);
    let mut text = String::from("flowchart LR\n");
    for (number, Node { label, is_literal }) in (1..).zip(&picture.nodes) {
        let (open, close) = if *is_literal { ('[', ']') } else { ('(', ')') };
        let _ = writeln!(text, "  n{number}{open}\"{}\"{close}", mermaid_label(label));
    }
    for Edge { from, to, label } in &picture.edges {
        let _ = writeln!(text, "  n{from} -->|\"{}\"| n{to}", mermaid_label(label));
    }
    Ok(text)
}
