//! Warnings that say why a query may have found less than was meant.

use std::collections::BTreeSet;

use sdif_diagnostic::suggest::{counted, did_you_mean};
use sdif_diagnostic::{Code, Diagnostics, Draft, Setting, shown};
use sdif_parser::Document;
use sdif_parser::data::{Name, Node, Record, Records};
use sdif_parser::syntax::Syntax;
use sdif_schema::{Schema, key_column};

use super::graph::Graph;
use super::pattern::{PREDICATE, Pattern};

/// How many predicates are searched for a near miss, and how many a hint lists.
const MOST_SEARCHED: usize = 1000;
const MOST_LISTED: usize = 8;

/// Warns of the rows that `patterns` could have matched, if only they had a key.
pub(super) fn keyless_rows(
    doc: &Document<'_>,
    patterns: &[Pattern],
    schema: Option<&Schema>,
) -> Diagnostics {
    let is_asked_about = |table: Records<'_>| {
        let mut predicates = patterns.iter().map(Pattern::predicate);
        predicates.any(|text| text.is_none_or(|name| table.column(Name::new(name)).is_some()))
    };
    Syntax::of(doc).diagnose(|sink| {
        for table in Records::all(doc) {
            if !is_asked_about(table) {
                continue;
            }
            let (count, hint) = match key_column(table, schema) {
                Some(column) => {
                    let keyless = table.iter().filter(|row| row.key(column).is_none());
                    (keyless.count(), "give each row a key")
                }
                None => (
                    table.len(),
                    "call its key column `id`, or give a schema that declares a primary key of one column",
                ),
            };
            let is_block = |cell: Node<'_>| matches!(cell, Node::Object(_) | Node::Table(_));
            let is_asked = |name: Name<'_>| {
                patterns
                    .iter()
                    .any(|each| each.predicate().is_none_or(|text| Name::new(text) == name))
            };
            if let Records::Blocks(_) = table
                && let Some((name, cell)) = table
                    .iter()
                    .flat_map(Record::cells)
                    .find(|&(name, cell)| is_block(cell) && is_asked(name))
            {
                let message = format!(
                    "`{}` is left out, since a triple cannot hold a block",
                    shown(name.written())
                );
                sink.push(
                    Draft::warning(Code::Skipped, message)
                        .at(cell.span())
                        .hint("read it with `get`"),
                );
            }
            if count > 0 {
                let (rows, name) = (counted(count, "row"), shown(table.name().written()));
                let message = format!("{rows} of `{name}` left out, for want of a key");
                let problem = Draft::warning(Code::Skipped, message).hint(hint);
                sink.push(problem.at(table.span()));
            }
        }
    })
}

/// The warning for a `pattern` whose predicate is in no triple.
pub(super) fn unknown_predicate(
    pattern: &Pattern,
    graph: &Graph<'_>,
    docs: &[&Document<'_>],
) -> Option<Draft> {
    let predicate = pattern.predicate()?;
    let filter = [None, Some(graph.nodes_called(predicate)), None];
    for batch in graph.batches() {
        let found = graph.scan(batch, &filter, |_| Some(()));
        if found.iter().any(|part| !part.is_empty()) {
            return None;
        }
    }
    let option = Setting::new("rows", "Query::rows");
    let hint = match table_with_column(docs, predicate) {
        Some(table) if !graph.has_cells() => {
            let name = shown(table.name().written());
            format!("it is a column of `{name}`; {option} makes each cell a triple")
        }
        _ => suggestion(pattern, predicate, &some_predicates(graph)),
    };
    let message = format!("no triple has the predicate `{}`", shown(predicate));
    let problem = Draft::warning(Code::QueryPredicate, message);
    Some(
        problem
            .at(pattern.predicate_span)
            .hint(hint)
            .naming([option]),
    )
}

fn table_with_column<'d>(docs: &[&'d Document<'d>], column: &str) -> Option<Records<'d>> {
    let mut tables = docs.iter().flat_map(|&doc| Records::all(doc));
    tables.find(|table| table.column(Name::new(column)).is_some())
}

fn some_predicates(graph: &Graph<'_>) -> BTreeSet<String> {
    let mut predicates = BTreeSet::new();
    for batch in graph.batches() {
        let texts = graph.scan(batch, &[None, None, None], |terms| {
            Some(terms[PREDICATE].text.clone())
        });
        for text in texts.into_iter().flatten() {
            if predicates.len() == MOST_SEARCHED {
                return predicates;
            }
            if !predicates.contains(&*text) {
                predicates.insert(text.into_owned());
            }
        }
    }
    predicates
}

/// What follows the prefix or the namespace of `name`.
fn local_name(name: &str) -> &str {
    let name = name.trim_end_matches('>');
    name.rsplit([':', '/', '#']).next().unwrap_or(name)
}

fn suggestion(pattern: &Pattern, predicate: &str, known: &BTreeSet<String>) -> String {
    let with_plus = format!("{predicate}+");
    if pattern.is_path && known.contains(&with_plus) {
        return format!(
            "a last `+` follows a path; write `\"{}\"`",
            shown(&with_plus)
        );
    }
    if predicate.ends_with(['*', '?']) {
        return "only `p+` and `^p` are paths; `+` follows one or more steps".to_owned();
    }
    let mut names = known.iter().map(String::as_str);
    if let Some(hint) = did_you_mean(predicate, names.clone()) {
        return hint;
    }
    if let Some(longer) = names.find(|name| local_name(name) == local_name(predicate)) {
        return format!("did you mean `{longer}`?");
    }
    let mut listed = Vec::new();
    for name in known.iter().take(MOST_LISTED) {
        listed.push(format!("`{}`", shown(name)));
    }
    match known.len() {
        0 => "there are no triples at all".to_owned(),
        1..=MOST_LISTED => format!("the triples have {}", listed.join(", ")),
        _ => format!("the triples have {} and more", listed.join(", ")),
    }
}
