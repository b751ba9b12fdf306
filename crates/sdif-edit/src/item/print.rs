//! What `get` prints. A larger part is a document of its own, with long names and without comments.

use std::io;

use sdif_emit::LineWriter;
use sdif_lexer::keys::ITEM;
use sdif_parser::data::{Node, Shape};
use sdif_parser::syntax::{StatementKind, Written, table_of};
use sdif_parser::{Object, Row, Statement, Table, TripleRef};

use crate::spell;

type Lines = LineWriter<Vec<u8>>;

/// The text of `node`, with no line break at its end.
pub(crate) fn printed(node: Node<'_>) -> String {
    match (node, node.shape()) {
        (Node::Value(value) | Node::Name(value), _) => value.to_string(),
        (_, Shape::String(text)) => text.into_owned(),
        (Node::Column(_), _) => one_to_a_line(node.items()),
        _ => without_break(as_document(node)),
    }
}

/// Likewise for several `nodes`, which make one document if they are all of one table or list.
pub(super) fn printed_together<'d>(nodes: impl Iterator<Item = Node<'d>>) -> String {
    let nodes: Vec<_> = nodes.collect();
    let (mut cells, mut triples, mut blocks) = (Vec::<Row<'_>>::new(), Vec::new(), Vec::new());
    let header = |row: Row<'_>| Node::Table(table_of(row)).span();
    for &node in &nodes {
        match node {
            Node::Row(row) if cells.first().is_none_or(|&it| header(it) == header(row)) => {
                cells.push(row);
            }
            Node::Triple(triple) => triples.push(triple),
            Node::Object(block) => blocks.push(block),
            _ => break,
        }
    }
    if nodes.is_empty() || ![cells.len(), triples.len(), blocks.len()].contains(&nodes.len()) {
        return one_to_a_line(nodes.into_iter());
    }
    without_break(spell::lines(|lines| {
        lines.version()?;
        if let Some(&first) = cells.first() {
            rows(lines, table_of(first), cells, 0)?;
        }
        for block in blocks {
            lines.object_header(0, ITEM)?;
            contents(lines, block, 1)?;
        }
        relations(lines, triples)
    }))
}

fn one_to_a_line<'d>(nodes: impl Iterator<Item = Node<'d>>) -> String {
    nodes.map(printed).collect::<Vec<_>>().join("\n")
}

fn without_break(mut text: String) -> String {
    text.truncate(text.strip_suffix('\n').unwrap_or(&text).len());
    text
}

pub(crate) fn as_document(node: Node<'_>) -> String {
    spell::lines(|lines| {
        lines.version()?;
        match node {
            Node::Root { doc, .. } => {
                contents(lines, doc.root(), 0)?;
                relations(lines, doc.relations())
            }
            Node::Object(item) if item.key() == ITEM => contents(lines, item, 0),
            Node::Object(object) => statement(lines, Statement::Object(object), 0),
            Node::Table(table) => rows(lines, table, table.rows(), 0),
            Node::Row(row) => rows(lines, table_of(row), [row], 0),
            Node::Relations(doc) => relations(lines, doc.relations()),
            Node::Triple(triple) => relations(lines, [triple]),
            Node::Rules(object) => rules(lines, object, 0),
            Node::Narrative(narrative) => statement(lines, Statement::Narrative(narrative), 0),
            Node::Spread(_) => spread_members(lines, node, ""),
            // These are printed as their text.
            Node::Value(_) | Node::Name(_) | Node::Rule(_) | Node::Column(_) => Ok(()),
        }
    })
}

fn contents(lines: &mut Lines, object: Object<'_>, depth: usize) -> io::Result<()> {
    for inner in object.statements() {
        statement(lines, inner, depth)?;
    }
    rules(lines, object, depth)
}

fn statement(lines: &mut Lines, statement: Statement<'_>, depth: usize) -> io::Result<()> {
    let key = statement.key();
    match StatementKind::of(statement) {
        StatementKind::Field(field) => {
            let value = field.value();
            // With a tab, the line would be a row of any table that it comes to stand under.
            if value.spelling().contains('\t')
                && let Some(respelled) = spell::field(key, Node::Value(value))
            {
                return lines.field(depth, key, respelled);
            }
            lines.field(depth, key, value.spelling())
        }
        StatementKind::Narrative(narrative) => lines.narrative(depth, key, narrative.lines()),
        StatementKind::Table(table) => rows(lines, table, table.rows(), depth),
        StatementKind::Object(object) => {
            lines.object_header(depth, key)?;
            contents(lines, object, depth + 1)
        }
    }
}

fn rows<'d>(
    lines: &mut Lines,
    table: Table<'d>,
    rows: impl IntoIterator<Item = Row<'d>>,
    depth: usize,
) -> io::Result<()> {
    let mut columns = Vec::new();
    for column in table.columns() {
        let mark = if column.holds_strings() { "$" } else { "" };
        columns.push(format!("{}{mark}", column.name()));
    }
    lines.table_header(depth, table.name(), columns)?;
    for row in rows {
        lines.joined_row(depth + 1, row.written())?;
    }
    Ok(())
}

fn relations<'d>(
    lines: &mut Lines,
    triples: impl IntoIterator<Item = TripleRef<'d>>,
) -> io::Result<()> {
    for (index, triple) in triples.into_iter().enumerate() {
        if index == 0 {
            lines.relation_header(0)?;
        }
        let [subject, predicate, object] =
            [triple.subject(), triple.predicate(), triple.object()].map(|term| term.spelling());
        lines.triple(1, subject, predicate, object)?;
    }
    Ok(())
}

fn rules(lines: &mut Lines, object: Object<'_>, depth: usize) -> io::Result<()> {
    for (index, rule) in object.rules().enumerate() {
        if index == 0 {
            lines.rules_header(depth)?;
        }
        lines.rule(depth + 1, rule.text())?;
    }
    Ok(())
}

/// The cells of an object that is spread over its row, as fields with the rest of their names.
fn spread_members(lines: &mut Lines, object: Node<'_>, prefix: &str) -> io::Result<()> {
    for member in object.members() {
        let key = format!("{prefix}{}", sdif_lexer::keys::escape(&member.key, false));
        match member.value {
            Node::Spread(_) => spread_members(lines, member.value, &format!("{key}."))?,
            cell => lines.field(0, &key, spell::field(&key, cell).unwrap_or_default())?,
        }
    }
    Ok(())
}
