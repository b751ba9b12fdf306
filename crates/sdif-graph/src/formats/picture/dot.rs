//! A picture for Graphviz.

use std::fmt::Write;

use sdif_diagnostic::{Draft, printable};

use super::{Edge, Picture};
use crate::dataset::Dataset;
use crate::formats::job::Job;

// Writing to a `String` cannot fail.
pub(in crate::formats) fn write(dataset: &Dataset, job: &mut Job<'_>) -> Result<String, Draft> {
    let picture = Picture::of(dataset, job);
    let mut text =
        String::from("digraph sdif {\n  rankdir=LR;\n  node [shape=box, style=rounded];\n");
    for (number, node) in (1..).zip(&picture.nodes) {
        let label = escaped(&node.label);
        let style = if node.is_literal {
            ", shape=note, style=solid"
        } else {
            ""
        };
        let _ = writeln!(text, "  n{number} [label=\"{label}\"{style}];");
    }
    for Edge { from, to, label } in &picture.edges {
        let _ = writeln!(text, "  n{from} -> n{to} [label=\"{}\"];", escaped(label));
    }
    Ok(text + "}\n")
}

fn escaped(text: &str) -> String {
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
