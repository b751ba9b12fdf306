//! Telling TinkerPop 3's GraphSON, which shares only its name with the format read here.

use sdif_diagnostic::{Code, Draft};
use sdif_parser::Span;
use sdif_serde::tape::{Item, Kind};

/// Whether `item` is a typed value, a vertex or an edge of TinkerPop 3.
fn is_element(item: Item<'_>) -> bool {
    let has = |key| item.get(key).is_some();
    let is_typed = has("@type") && has("@value");
    let has_own_members = ["label", "properties", "outE", "inE"].into_iter().any(has);
    is_typed || (has("id") && has_own_members && !has("_id"))
}

/// Refuses `root` if it is such an element, or a list or a graph of them.
pub(super) fn refuse(root: Item<'_>) -> Result<(), Draft> {
    let list = root.get("graph").unwrap_or(root);
    let list = list.get("vertices").unwrap_or(list);
    let mut suspect = list;
    if list.kind() == Kind::Array {
        suspect = list.children().next().unwrap_or(list);
    }
    if !is_element(suspect) {
        return Ok(());
    }
    let message = "this is the GraphSON of TinkerPop 3, which cannot be imported";
    let hint = "only the GraphSON of TinkerPop 2 is read, whose vertices have `_id`; \
                have the graph written as N-Triples or Turtle instead";
    let start = suspect.span().start();
    let problem = Draft::error(Code::Graphson, message).hint(hint);
    Err(problem.at(Span::new(start, start + 1)))
}

/// Refuses `text` if it has such a vertex on each line. It is then not one JSON value.
pub(super) fn refuse_lines(text: &str) -> Result<(), Draft> {
    let blank_len = text.len() - text.trim_start_matches(['\u{feff}', '\r', '\n']).len();
    let line_end = sdif_lexer::line::line_end(text, blank_len);
    match sdif_serde::json::parse(&text[..line_end], Code::Graphson) {
        Ok(tape) => refuse(tape.root()),
        Err(_) => Ok(()),
    }
}
