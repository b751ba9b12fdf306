//! A Mermaid flowchart.

use std::fmt::Write;

use sdif_diagnostic::{Code, Draft, printable};

use super::{Edge, Node, Picture};
use crate::dataset::Dataset;
use crate::formats::job::Job;

/// Mermaid's default for `maxEdges`.
const MOST_EDGES: usize = 500;
/// Mermaid's default for `maxTextSize`, which counts UTF-16 units.
const MOST_TEXT: usize = 50_000;

// Writing to a `String` cannot fail.
pub(in crate::formats) fn write(dataset: &Dataset, job: &mut Job<'_>) -> Result<String, Draft> {
    let picture = Picture::of(dataset, job);
    let mut text = String::from("flowchart LR\n");
    for (number, Node { label, is_literal }) in (1..).zip(&picture.nodes) {
        let (open, close) = if *is_literal { ('[', ']') } else { ('(', ')') };
        let _ = writeln!(text, "  n{number}{open}\"{}\"{close}", escaped(label));
    }
    for Edge { from, to, label } in &picture.edges {
        let _ = writeln!(text, "  n{from} -->|\"{}\"| n{to}", escaped(label));
    }
    let text_size = text.encode_utf16().count();
    if picture.edges.len() > MOST_EDGES {
        let warning = too_large(picture.edges.len(), "edges", MOST_EDGES, "maxEdges");
        job.sink.push(warning);
    }
    if text_size > MOST_TEXT {
        let warning = too_large(text_size, "characters", MOST_TEXT, "maxTextSize");
        job.sink.push(warning);
    }
    Ok(text)
}

fn too_large(count: usize, unit: &str, most: usize, setting: &str) -> Draft {
    let message = format!("the picture has {count} {unit}, and Mermaid draws at most {most}");
    let hint = format!("export to `dot`, or raise `{setting}` in Mermaid's configuration");
    Draft::warning(Code::PictureSize, message).hint(hint)
}

/// Whether Mermaid shows `character` as it is, after the `label` so far.
fn is_plain(character: char, label: &str) -> bool {
    match character {
        // Mermaid takes any line that holds `direction LR` for a command, even inside quotes.
        ' ' | '\u{80}'.. if is_space(character) => !label.ends_with("direction"),
        // Mermaid marks entities with these while it works.
        '\u{fb02}' | '¶' => false,
        '_' | '-' | '.' | '/' => true,
        _ => !character.is_ascii() || character.is_ascii_alphanumeric(),
    }
}

fn escaped(text: &str) -> String {
    let mut label = String::new();
    for (number, line) in text.split('\n').enumerate() {
        if number > 0 {
            label.push_str("<br>");
        }
        for character in printable(line).chars() {
            if is_plain(character, &label) {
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

/// White space, as JavaScript has it.
fn is_space(character: char) -> bool {
    character.is_whitespace() || character == '\u{feff}'
}
