use fastrand::Rng;
use sdif::{Code, DocumentMut};

use super::model::{Edit, Model, spelled};
use crate::{generate, invariants, seeded};

/// Makes random edits to `text`, and shows `check` the text before and after each that succeeds.
pub(super) fn edit_randomly(
    text: &str,
    random: &mut Rng,
    mut check: impl FnMut(&Edit, &str, &str),
) -> usize {
    let Some(mut model) = Model::of(text) else {
        return 0;
    };
    let mut doc: DocumentMut = text.parse().unwrap();
    assert_eq!(doc.to_string(), text);
    let mut made = 0;
    for _ in 0..8 {
        let edit = model.random_edit(random);
        // With an alias, a triple has two names. Data called `rel` or `rules` excludes the sets.
        let is_ambiguous = match &edit {
            Edit::Link(_) => text.contains("alias[") || model.data.get("rel").is_some(),
            Edit::AddRule(_) => model.data.get("rules").is_some(),
            _ => false,
        };
        // With one of these keys, the other members decide whether the document is a map at all.
        let has_key = |key| model.data.get(key).is_some() || text.contains("\n__value:");
        if is_ambiguous || ["-", "__item", "__value"].into_iter().any(has_key) {
            continue;
        }
        let before = doc.to_string();
        // A lone header without a line break no longer shows which kind its document had.
        if is_partial_row(&edit, &before) || !before.contains(['\n', '\r']) {
            continue;
        }
        // What was done before must make no difference, but through the text.
        let mut reopened: DocumentMut = before.parse().unwrap();
        let outcome = edit.make(&mut doc);
        assert_eq!(
            edit.make(&mut reopened).is_ok(),
            outcome.is_ok(),
            "{before:?}\n{edit:?}"
        );
        assert_eq!(
            less_requests(&doc.to_string()),
            less_requests(&reopened.to_string()),
            "{text:?}\n{before:?}\n{edit:?}"
        );
        if let Err(error) = outcome {
            assert_eq!(doc.to_string(), before, "{edit:?}");
            let code = error[0].code();
            let is_no_row = code == Code::PathNotFound && error[0].message().contains("no column");
            assert!(
                matches!(code, Code::Edit | Code::DuplicateKey) || is_no_row,
                "{before:?} {edit:?} {error}"
            );
            continue;
        }
        let after = doc.to_string();
        if let Edit::Set(path, value) = &edit {
            assert_eq!(
                &doc.get::<serde_json::Value>(spelled(path)).unwrap(),
                value,
                "{after:?}"
            );
        }
        model.apply(&edit);
        assert_eq!(
            Model::of(&after).as_ref(),
            Some(&model),
            "{before:?}\n{edit:?}\n{after:?}"
        );
        check(&edit, &before, &after);
        made += 1;
    }
    made
}

/// Whether `edit` gives a row without naming each column. A table fills those in, and JSON cannot.
fn is_partial_row(edit: &Edit, text: &str) -> bool {
    let doc = sdif::parse(text).unwrap();
    let part = |path| sdif::get(&doc, spelled(path)).ok();
    let (columns, row) = match edit {
        Edit::Push(path, row) => {
            let table = part(path).and_then(|item| item.table());
            (table.map(|table| table.columns().len()), row)
        }
        Edit::Set(path, row) => {
            let old = part(path).and_then(|item| item.row());
            (old.map(|old| old.cells().count()), row)
        }
        _ => return false,
    };
    columns.is_some() && columns != row.as_object().map(|cells| cells.len())
}

/// `text` less the comments that answer a doubt. One stays where it is needed no more.
fn less_requests(text: &str) -> String {
    let lines = sdif_lexer::line::lines_from(text, 0);
    let kept = lines.filter(|line| !line.body(text).starts_with("# sdif: ignore-next"));
    kept.map(|line| &text[line.start..line.next]).collect()
}

#[test]
fn edits_mean_what_they_mean_in_json() {
    let mut made = 0;
    seeded(600, |random| {
        made += edit_randomly(&generate::document(random), random, |_, _, _| {});
    });
    assert!(made > 1200, "only {made} edits were made");
}

/// The lines that `old` has between what it shares with `new` at both ends.
fn replaced_lines<'a>(old: &'a str, new: &str) -> Vec<&'a str> {
    let old: Vec<_> = old.split_inclusive('\n').collect();
    let new: Vec<_> = new.split_inclusive('\n').collect();
    let start = old.iter().zip(&new).take_while(|(a, b)| a == b).count();
    let ends = old[start..].iter().rev().zip(new[start..].iter().rev());
    let end = ends.take_while(|(a, b)| a == b).count();
    old[start..old.len() - end].to_vec()
}

#[test]
fn a_formatted_document_stays_so_and_its_other_lines_stay_as_they_are() {
    let mut checked = 0;
    seeded(600, |random| {
        let text = generate::document(random);
        let Ok(doc) = sdif::parse(&text) else {
            return;
        };
        let formatted = sdif::format(&doc);
        // A `$` can change all of its column, and a tab the line that comes under a table.
        let has_odd_tab = |line: &str| {
            line.contains('\t') && (line.contains(['#', '"', '[']) || line.contains(" a\tb"))
        };
        if formatted.contains('$') || formatted.lines().any(has_odd_tab) {
            return;
        }
        checked += edit_randomly(&formatted, random, |edit, before, after| {
            let [old, new] = [before, after].map(|text| sdif::parse(text).unwrap());
            assert!(
                sdif::is_formatted(&new) || !sdif::is_formatted(&old),
                "{before:?}\n{edit:?}\n{after:?}"
            );
            let [old_lines, new_lines] = [before, after].map(less_requests);
            let lines = replaced_lines(&old_lines, &new_lines);
            let most = match edit {
                Edit::Link(_) | Edit::AddRule(_) => 0,
                Edit::Push(..) => 1,
                Edit::Set(path, _) => match sdif::get(&old, spelled(path)) {
                    Ok(item) if item.value().is_some() && path.len() != 2 => 1,
                    Ok(_) => usize::MAX,
                    Err(_) => 0,
                },
                _ => usize::MAX,
            };
            assert!(
                lines.len() <= most || before.contains("__item"),
                "{before:?}\n{edit:?}\n{after:?}"
            );
        });
    });
    assert!(checked > 600, "only {checked} edits were checked");
}

#[test]
fn a_built_document_raises_no_doubt() {
    seeded(500, |random| {
        edit_randomly("@sdif 1.0\n", random, |edit, _, after| {
            let doc = sdif::parse(after).unwrap();
            // The terms of a triple are the caller's, since quotes would make them other terms.
            let is_callers = |code| code == Code::Punctuation && doc.relations().len() > 0;
            let doubts: Vec<_> = doc
                .warnings()
                .iter()
                .filter(|doubt| !is_callers(doubt.code()))
                .collect();
            assert!(doubts.is_empty(), "{edit:?} {after:?} {doubts:?}");
            assert!(sdif::is_formatted(&doc), "{after:?}");
        });
    });
}

#[test]
fn any_path_into_any_document_is_read_alike_and_edited_safely() {
    let pieces = [
        "a", "b", "id", "kind", "p", "k", "rel", "rules", ".", ".", "[0]", "[1]", "[a=1]",
        "[id=x]", "\"o.p\"", "[",
    ];
    let mut found = 0;
    seeded(1500, |random| {
        let text = generate::document(random);
        let path: String = (0..random.usize(1..4))
            .map(|_| pieces[random.usize(..pieces.len())])
            .collect();
        found += usize::from(invariants::path(
            &text,
            &path,
            &generate::awkward_text(random),
        ));
    });
    assert!(found > 25, "only {found} paths led somewhere");
}

#[test]
fn writing_back_what_get_printed_changes_nothing() {
    let mut checked = 0;
    seeded(500, |random| {
        let text = generate::document(random);
        let Some(mut model) = Model::of(&text) else {
            return;
        };
        let (old, mut doc) = (
            sdif::parse(&text).unwrap(),
            text.parse::<DocumentMut>().unwrap(),
        );
        for _ in 0..6 {
            if let Edit::Set(path, _) | Edit::Remove(path) = model.random_edit(random)
                && let Ok(item) = sdif::get(&old, spelled(&path))
            {
                doc.set_parsed(spelled(&path), &item.to_string()).unwrap();
                assert_eq!(doc.to_string(), text, "{path:?}");
                checked += 1;
            }
        }
    });
    assert!(checked > 200, "only {checked} parts were written back");
}

#[test]
fn renaming_a_node_renames_it_in_each_triple_and_keeps_the_comments() {
    let mut checked = 0;
    seeded(800, |random| {
        let mut text = generate::document(random);
        if let (Ok(doc), true) = (sdif::parse(&text), random.bool()) {
            text = sdif::format(&doc);
        }
        let Ok(old) = sdif::parse(&text) else {
            return;
        };
        let mut doc: DocumentMut = text.parse().unwrap();
        let subjects = Vec::from_iter(old.relations().map(|it| it.subject().text()));
        for new in ["aa", "zz"] {
            let (Some(name), before) = (random.choice(&subjects), doc.to_string()) else {
                return;
            };
            let mut reopened: DocumentMut = before.parse().unwrap();
            let outcome = doc.rename_node(name, new);
            assert_eq!(reopened.rename_node(name, new).is_ok(), outcome.is_ok());
            assert_eq!(doc.to_string(), reopened.to_string(), "{text:?}");
            if outcome.is_err() {
                assert_eq!(doc.to_string(), before);
                continue;
            }
            let [old, new] = [sdif::parse(&before).unwrap(), doc.to_document().unwrap()];
            let case = format!("{name:?}\n{before:?}\n{doc:?}");
            assert!(
                new.relations().all(|it| it.subject().text() != *name),
                "{case}"
            );
            let comments = |doc| sdif_parser::syntax::Syntax::of(doc).comments().len();
            assert_eq!(comments(&old), comments(&new), "{case}");
            assert!(
                sdif::is_formatted(&new) || !sdif::is_formatted(&old),
                "{case}"
            );
            checked += 1;
        }
    });
    assert!(checked > 200, "only {checked} nodes were renamed");
}
