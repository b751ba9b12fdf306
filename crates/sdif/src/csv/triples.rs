//! A sheet that comes back to a document's triples, or to those of one predicate.

use foldhash::{HashMap, HashSet};
use sdif_parser::data::Node;
use sdif_parser::syntax::Syntax;
use sdif_schema::SchemaPart;
use sdif_serde::csv::parts::{Cell, Contents, Returned, contents, guarded, term_text};

use super::Options;
use super::habit::{Habit, Rewritten};
use super::into::refusal;
use super::matching::{essence, is_rewritten, is_same};
use super::with_schema::declared_kind;
use crate::{Diagnostics, Document, DocumentMut, Result, Schema, Term, Value};

/// Unlinks the triples that the sheet lacks, and links those that are new in it.
pub(super) fn replace_triples(
    doc: &Document<'_>,
    bytes: Vec<u8>,
    options: &Options,
    schema: Option<&Schema>,
) -> Result<(String, Diagnostics)> {
    if Syntax::of(doc).has_includes() {
        let problem = "some of the triples may stand in an included file, which is not changed";
        return Err(refusal(
            doc,
            problem,
            "import into a file that has no `@include`",
        ));
    }
    let only = match contents(options) {
        Contents::Relations(predicate) => predicate.clone(),
        _ => None,
    };
    let terms = doc
        .relations()
        .map(|it| [it.subject(), it.predicate(), it.object()]);
    let is_exported = |[_, predicate, _]: &[Value<'_>; 3]| {
        only.as_ref().is_none_or(|only| predicate.text() == *only)
    };
    let old: Vec<_> = terms.clone().filter(is_exported).collect();
    let texts: Vec<_> = old
        .iter()
        .map(|&[s, p, o]| [s.text(), p.text(), term_text(o, options)])
        .collect();
    let mut habits: HashMap<&str, Habit<'_>> = HashMap::default();
    for (terms, [_, predicate, object]) in old.iter().zip(&texts) {
        habits
            .entry(predicate)
            .or_default()
            .add(object, Some(Node::Value(terms[2])));
    }
    let in_schema = |name: &str| declared_kind(schema?, SchemaPart::Relations, name);
    habits
        .iter_mut()
        .for_each(|(name, habit)| habit.declare(in_schema(name)));
    let declared = |name: &str| {
        habits
            .get(name)
            .map_or_else(|| in_schema(name), |habit| habit.kind)
    };
    let sheet = Returned::read(
        bytes,
        options,
        Contents::Relations(only.clone()),
        &declared,
        false,
        false,
    )?;

    // A name is the same node only if it is spelled the same, and `"b"` is not `b`.
    let mut names = HashMap::default();
    for name in terms.flat_map(|[subject, predicate, _]| [subject, predicate]) {
        names.entry(name.text()).or_insert(name);
    }
    let name = |text: &str| match names.get(text) {
        Some(&known) => Term::from(known),
        None => Term::parse(text)
            .filter(|term| !term.value().is_quoted())
            .unwrap_or_else(|| Term::quoted(text)),
    };
    let exact = |row: [&str; 3]| row.map(|text| guarded(text).into_owned());
    let loose = |row: [&str; 3]| row.map(|text| essence(text).into_owned());
    let old_rows: Vec<_> = texts
        .iter()
        .map(|row| row.each_ref().map(|text| &**text))
        .collect();
    let returned = sheet.rows.iter().filter_map(|row| match &row.cells[..] {
        [subject, predicate, object] => {
            Some((row, [subject, predicate, object].map(String::as_str)))
        }
        _ => None,
    });
    let known: HashSet<_> = old_rows.iter().map(|&row| exact(row)).collect();
    let kept: HashSet<_> = returned.clone().map(|(_, row)| exact(row)).collect();
    let mut gone: HashMap<_, Vec<usize>> = HashMap::default();
    for (index, &row) in old_rows
        .iter()
        .enumerate()
        .filter(|&(_, &row)| !kept.contains(&exact(row)))
    {
        gone.entry(loose(row)).or_default().push(index);
    }

    let mut added = Vec::new();
    let mut warnings = sheet.warnings.clone();
    warnings.append(sheet.diagnose(|sink| {
        let mut rewritten = Rewritten::default();
        for (row, new) in returned.filter(|&(_, row)| !known.contains(&exact(row))) {
            let differing = |index: usize| {
                (0..3)
                    .filter(|&at| !is_same(old_rows[index][at], new[at]))
                    .collect::<Vec<_>>()
            };
            let only_rewritten = |&index: &usize| {
                differing(index)
                    .iter()
                    .all(|&at| is_rewritten(old_rows[index][at], new[at]))
            };
            if let Some(alike) = gone.get_mut(&loose(new))
                && let Some(position) = alike.iter().position(only_rewritten)
            {
                let index = alike.remove(position);
                for at in differing(index) {
                    rewritten.add(Some(old[index][at]), [old_rows[index][at], new[at]], || {
                        sheet.span(row, at)
                    });
                }
                continue;
            }
            let [subject, predicate, text] = new;
            let habit = habits.get(predicate);
            let cell = sheet.kind_of_objects(predicate).read_term(text, options);
            let usual = habit.and_then(|habit| Term::parse((*habit.spellings.get(text)?)?));
            if usual.is_none()
                && let Some(doubt) =
                    habit.and_then(|habit| habit.misfit(predicate, text, &cell, options))
            {
                sink.push(doubt.at(sheet.span(row, 2)));
            }
            let read = match cell {
                Cell::Null => Term::parse("null"),
                Cell::Typed(spelling) => Term::parse(&spelling),
                Cell::Text(_) => None,
            };
            added.push([
                name(subject),
                name(predicate),
                usual.or(read).unwrap_or_else(|| text.into()),
            ]);
        }
        rewritten.report(sink);
    }));

    let mut removed: Vec<_> = gone.into_values().flatten().collect();
    removed.sort_unstable();
    let mut edited = DocumentMut::from_document(doc)?;
    // New triples come first, since a block goes with its last one.
    for [subject, predicate, object] in added {
        edited.link(subject, predicate, object)?;
    }
    for [subject, predicate, object] in removed.into_iter().map(|index| old[index]) {
        if edited.is_linked(subject, predicate, object) {
            edited.unlink(subject, predicate, object)?;
        }
    }
    Ok((edited.to_string(), warnings))
}
