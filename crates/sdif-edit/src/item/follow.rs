//! Following a path through a parsed document.

use std::borrow::Cow;

use sdif_diagnostic::Draft;
use sdif_lexer::keys::unescape;
use sdif_parser::data::{Member, Node, Shape};

use crate::names::Names;
use crate::path::{Route, Step};

/// Where the rest of `route` leads from `node`.
pub(crate) fn follow<'d>(
    mut node: Node<'d>,
    mut route: Route<'_>,
    names: &Names,
) -> Result<Node<'d>, Draft> {
    while let Some(step) = route.step() {
        node = match (step, node.shape()) {
            (Step::Key(key), Shape::Map(_)) => member(node, key, route, names)?,
            (Step::Key(key), Shape::Sequence(_)) => return Err(route.not_a_map(key)),
            (Step::Index(index), Shape::Sequence(mut found)) => match found.nth(*index) {
                Some(item) => item,
                None => return Err(route.no_index(*index, items(node).count())),
            },
            (Step::Match { column, text }, Shape::Sequence(_)) => {
                matching_item(node, column, text, route, names)?
            }
            (_, Shape::Map(_)) => return Err(route.not_a_sequence()),
            _ => return Err(route.not_a_container()),
        };
        route = route.advanced();
    }
    Ok(node)
}

/// The text of `node`, unless it has parts.
pub(crate) fn scalar_text(node: Node<'_>) -> Option<Cow<'_, str>> {
    match node.shape() {
        Shape::Null => Some("null".into()),
        Shape::Boolean(value) => Some(value.to_string().into()),
        Shape::Number(digits) => Some(digits.into()),
        Shape::String(text) => Some(text),
        Shape::Sequence(_) | Shape::Map(_) => None,
    }
}

fn members(node: Node<'_>) -> impl Iterator<Item = Member<'_>> {
    let found = match node.shape() {
        Shape::Map(members) => Some(members),
        _ => None,
    };
    found.into_iter().flatten()
}

fn items(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let found = match node.shape() {
        Shape::Sequence(items) => Some(items),
        _ => None,
    };
    found.into_iter().flatten()
}

fn member<'d>(
    node: Node<'d>,
    key: &str,
    route: Route<'_>,
    names: &Names,
) -> Result<Node<'d>, Draft> {
    for name in [key, &names.read_meant(key)] {
        let mut found = members(node).filter(|member| member.key == name);
        match (found.next(), found.next()) {
            (Some(only), None) => return Ok(only.value),
            (Some(_), Some(_)) => return Err(route.repeated_key(key)),
            _ => {}
        }
    }
    let noun = match node {
        Node::Row(_) => "column",
        _ => "key",
    };
    Err(route.no_name(noun, key, members(node).map(|member| member.key)))
}

fn matching_item<'d>(
    sequence: Node<'d>,
    given_column: &str,
    text: &str,
    route: Route<'_>,
    names: &Names,
) -> Result<Node<'d>, Draft> {
    let mut column = names.read_meant(given_column);
    if let Node::Table(table) = sequence {
        let columns = || table.columns().map(|each| unescape(each.name()));
        if columns().any(|name| name == given_column) {
            column = given_column.into();
        } else if !columns().any(|name| name == column) {
            return Err(route.no_name("column", given_column, columns()));
        }
    }
    let cell = |item: Node<'d>| scalar_text(members(item).find(|each| each.key == column)?.value);
    let mut found = items(sequence).filter(|&item| cell(item).is_some_and(|cell| cell == text));
    match (found.next(), found.next()) {
        (Some(only), None) => Ok(only),
        (Some(_), Some(_)) => Err(route.several_rows(given_column, text)),
        _ => Err(route.no_row(given_column, text, items(sequence).filter_map(cell))),
    }
}
