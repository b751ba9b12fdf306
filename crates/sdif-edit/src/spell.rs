//! Values as they are written on one line, so that they read back the same and raise no doubt.

use std::io;

use sdif_emit::LineWriter;
use sdif_lexer::quote::{self, Escapes};
use sdif_lexer::spelling::{Place, needs_quotes};
use sdif_lint::for_writers as lint;
use sdif_parser::data::{Node, Shape};
use sdif_parser::syntax;

/// The lines that `write` writes, each ended by LF.
pub(crate) fn lines(write: impl FnOnce(&mut LineWriter<Vec<u8>>) -> io::Result<()>) -> String {
    let mut writer = LineWriter::new(Vec::new());
    write(&mut writer).expect("writing to memory cannot fail");
    writer.into_string()
}

/// The value that is spelled as `written`.
pub(crate) fn read(written: &str) -> Node<'_> {
    Node::Value(syntax::value(written, 0))
}

/// `value` as the field `key` holds it. There is no such spelling if it has an object in it.
pub(crate) fn field(key: &str, value: Node<'_>) -> Option<String> {
    inline(value, |text| {
        needs_quotes(text, Place::Field) || lint::is_doubtful_value(key, text)
    })
}

/// `value` as an item of a list.
pub(crate) fn item(value: Node<'_>) -> Option<String> {
    inline(value, |text| {
        // A later edit may remove the other items.
        let is_alone = true;
        needs_quotes(text, Place::Item) || lint::is_doubtful_item(text, is_alone)
    })
}

/// `value` as a cell. In a column that `holds_strings`, it must be a string.
pub(crate) fn cell(value: Node<'_>, holds_strings: bool) -> Option<String> {
    inline(value, |text| cell_needs_quotes(text, holds_strings))
}

fn cell_needs_quotes(text: &str, holds_strings: bool) -> bool {
    // Any cell is spelled as a first one, since a row of empty cells would be a blank line.
    let place = if holds_strings {
        Place::StringCell { is_first: true }
    } else {
        Place::Cell
    };
    needs_quotes(text, place) || lint::ends_with_fence(text) || lint::is_markdown_row(text)
}

fn inline(value: Node<'_>, needs_quotes: impl Fn(&str) -> bool) -> Option<String> {
    match value.shape() {
        Shape::Null => Some("null".to_owned()),
        Shape::Boolean(value) => Some(value.to_string()),
        Shape::Number(digits) => Some(digits.to_owned()),
        Shape::String(text) => Some(string(&text, needs_quotes(&text))),
        Shape::Sequence(values) => {
            let items: Option<Vec<String>> = values.map(item).collect();
            Some(list(&items?))
        }
        Shape::Map(_) => None,
    }
}

/// The list of `items`, which are spelled already.
pub(crate) fn list(items: &[String]) -> String {
    format!("[{}]", items.join(","))
}

/// The string `text`, in quotes or not.
pub(crate) fn string(text: &str, is_quoted: bool) -> String {
    if is_quoted {
        quote::quoted(text, Escapes::Controls)
    } else {
        text.to_owned()
    }
}

/// Whether two values are equal, however they are quoted. Numbers are equal by their digits.
pub(crate) fn is_same(left: Node<'_>, right: Node<'_>) -> bool {
    match (item(left), item(right)) {
        (Some(left), Some(right)) => left == right,
        _ => false,
    }
}
