//! Pictures of the relations, for Graphviz and Mermaid. Every label is escaped, so text stays text.

use std::fmt::Write;

use oxrdf::TermRef;
use sdif_diagnostic::{Draft, printable};
use sdif_parser::syntax;

use super::Job;
use crate::dataset::Dataset;
use crate::interner::Id;
use crate::terms::Position;

struct Picture {
    /// Each node's label, and whether it is a literal.
    nodes: Vec<(String, bool)>,
    edges: Vec<(usize, usize, String)>,
}

impl Picture {
    fn of(dataset: &Dataset) -> Self {
        let label = |id: Id| match dataset.term(id) {
            TermRef::Literal(literal) => literal
                .language()
                .map_or(literal.value().to_owned(), |language| {
                    format!("{} ({language})", literal.value())
                }),
            node => dataset
                .vocabulary
                .spell(node, Position::Name)
                .map_or(node.to_string(), |name| {
                    syntax::value(&name, 0).text().into_owned()
                }),
        };
        let mut picture = Self {
            nodes: Vec::new(),
            edges: Vec::new(),
        };
        let mut numbers = vec![None; dataset.term_count()];
        for quad in &dataset.quads {
            let [from, to] = [quad.subject, quad.object].map(|id| {
                let is_literal = dataset.term(id).is_literal();
                // A shared `true` or `1` would tie together nodes that have nothing in common.
                let number = numbers[id as usize]
                    .filter(|_| !is_literal)
                    .unwrap_or_else(|| {
                        picture.nodes.push((label(id), is_literal));
                        picture.nodes.len()
                    });
                *numbers[id as usize].insert(number)
            });
            let graph = quad
                .graph
                .map(|graph| format!(" (in {})", label(graph)))
                .unwrap_or_default();
            picture
                .edges
                .push((from, to, label(quad.predicate) + &graph));
        }
        picture
    }
}

fn escape_lines(text: &str, line_break: &str, escape: impl Fn(usize, char) -> String) -> String {
    let lines = text.split('\n').map(|line| {
        printable(line)
            .chars()
            .enumerate()
            .map(|(index, character)| escape(index, character))
            .collect::<String>()
    });
    lines.collect::<Vec<_>>().join(line_break)
}

fn dot_label(text: &str) -> String {
    escape_lines(text, "\\n", |index, character| {
        // Graphviz refuses one long string, but joins short ones.
        let joint = if index % 1000 == 999 { "\" + \"" } else { "" };
        match character {
            '"' | '\\' => format!("{joint}\\{character}"),
            '&' => format!("{joint}&amp;"),
            _ => format!("{joint}{character}"),
        }
    })
}

fn mermaid_label(text: &str) -> String {
    let label = escape_lines(text, "<br>", |_, character| {
        let is_plain = !character.is_ascii()
            || character.is_ascii_alphanumeric()
            || " _-./".contains(character);
        if is_plain {
            character.to_string()
        } else {
            format!("#{};", u32::from(character))
        }
    });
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
    for (number, (label, is_literal)) in (1..).zip(&picture.nodes) {
        let _ = writeln!(
            text,
            "  n{number} [label=\"{}\"{}];",
            dot_label(label),
            if *is_literal {
                ", shape=note, style=solid"
            } else {
                ""
            }
        );
    }
    for (from, to, label) in &picture.edges {
        let _ = writeln!(text, "  n{from} -> n{to} [label=\"{}\"];", dot_label(label));
    }
    Ok(text + "}\n")
}

pub(super) fn write_mermaid(dataset: &Dataset, _: &mut Job<'_>) -> Result<String, Draft> {
    let picture = Picture::of(dataset);
    let mut text = String::from("flowchart LR\n");
    for (number, (label, is_literal)) in (1..).zip(&picture.nodes) {
        let (open, close) = if *is_literal { ('[', ']') } else { ('(', ')') };
        let _ = writeln!(text, "  n{number}{open}\"{}\"{close}", mermaid_label(label));
    }
    for (from, to, label) in &picture.edges {
        let _ = writeln!(text, "  n{from} -->|\"{}\"| n{to}", mermaid_label(label));
    }
    Ok(text)
}
