//! What a merge or an edit has broken: the faults of its result that were not there before.

use std::borrow::Cow;

use foldhash::{HashMap, HashSet};
use sdif_diagnostic::{Code, Diagnostic, Diagnostics, Draft, Severity, shown};
use sdif_parser::Document;
use sdif_schema::{Schema, for_each_entity};

/// The errors that `validate` finds in `result`, less those of the versions that it was made from.
pub fn new_errors(
    validate: impl Fn(&Document<'_>) -> Diagnostics,
    result: &Document<'_>,
    before: &[&Document<'_>],
) -> Vec<Diagnostic> {
    let errors = |doc| {
        let problems = validate(doc).into_iter();
        problems.filter(|problem| problem.severity() == Severity::Error)
    };
    let mut found: Vec<_> = errors(result).collect();
    if found.is_empty() {
        return found;
    }
    // An error is known by its words, since its place may have moved.
    let words = |problem: &Diagnostic| (problem.code(), problem.message().to_owned());
    let mut known: HashMap<_, usize> = HashMap::default();
    for problem in before.iter().flat_map(|doc| errors(doc)) {
        *known.entry(words(&problem)).or_default() += 1;
    }
    found.retain(|problem| match known.get_mut(&words(problem)) {
        Some(left @ 1..) => {
            *left -= 1;
            false
        }
        _ => true,
    });
    found
}

/// A warning for each row that one of the two `sides` removed and the other linked to.
pub(crate) fn links_to_removed_rows(
    schema: Option<&Schema>,
    result: &Document<'_>,
    sides: [&Document<'_>; 2],
) -> Vec<Draft> {
    let linked = |doc: &Document<'_>, names: &HashSet<String>| {
        let terms = doc.relations().flat_map(|it| [it.subject(), it.object()]);
        let texts = terms.map(|term| term.text());
        HashSet::from_iter(texts.filter(|it| names.contains(&**it)).map(String::from))
    };
    if result.relations().len() == 0 {
        return Vec::new();
    }
    let mut removed = HashSet::default();
    let rows = sides.map(|side| rows_of(side, schema));
    for (side, (own, other)) in sides.iter().zip([(0, 1), (1, 0)]) {
        let lacking = names_of(rows[other].difference(&rows[own]));
        if !lacking.is_empty() {
            // A link that the side left behind itself is its own affair.
            removed.extend(&lacking - &linked(side, &lacking));
        }
    }
    if removed.is_empty() {
        return Vec::new();
    }
    let mut names = linked(result, &removed);
    if !names.is_empty() {
        names = &names - &names_of(rows_of(result, schema).iter());
    }
    let mut names = Vec::from_iter(names);
    names.sort_unstable();
    let warning = |name: String| {
        let name = shown(&name);
        let message = format!("one side removed the row `{name}`, and the other links to it");
        Draft::warning(Code::Merge, message).hint("remove the link, or bring the row back")
    };
    names.into_iter().map(warning).collect()
}

/// The name of a table, and the key of one of its rows.
type RowName<'d> = (&'d str, Cow<'d, str>);

fn rows_of<'d>(doc: &'d Document<'d>, schema: Option<&Schema>) -> HashSet<RowName<'d>> {
    let mut rows = HashSet::default();
    for_each_entity(doc, schema, |entity| {
        rows.extend(
            entity
                .row
                .map(|(table, _)| (table.name().written(), entity.key)),
        );
    });
    rows
}

/// What a triple may call these `rows`.
fn names_of<'a>(rows: impl Iterator<Item = &'a RowName<'a>>) -> HashSet<String> {
    rows.flat_map(|(table, key)| [key.to_string(), format!("{table}#{key}")])
        .collect()
}
