use std::collections::BTreeSet;

use fastrand::Rng;
use sdif::DocumentMut;

use super::model::Model;
use super::properties::edit_randomly;
use crate::{generate, merge_invariants, seeded};

fn edited(text: &str, random: &mut Rng) -> String {
    let mut versions = vec![text.to_owned()];
    edit_randomly(text, random, |_, _, after| versions.push(after.to_owned()));
    versions.swap_remove(random.usize(..versions.len().min(4)))
}

/// `text` with a few lines removed, repeated, swapped or commented.
fn shuffled(text: &str, random: &mut Rng) -> String {
    let mut lines: Vec<String> = text.split_inclusive('\n').map(str::to_owned).collect();
    for _ in 0..random.usize(1..3) {
        if lines.len() < 3 {
            break;
        }
        let at = random.usize(1..lines.len() - 1);
        match random.u8(..6) {
            0 => drop(lines.remove(at)),
            1 => lines.insert(at, lines[at].clone()),
            2 => lines.swap(at, at + 1),
            3 => lines.insert(at, format!("# note {}\n", random.u16(..))),
            4 => lines[at] = format!("{} # {}\n", lines[at].trim_end(), random.u16(..)),
            _ => lines[at] = lines[at].replacen(['a', '1'], "b", 1),
        }
    }
    lines.concat()
}

fn variant(text: &str, random: &mut Rng) -> String {
    match (random.u8(..10), sdif::parse(text)) {
        (0, _) => generate::damage(random, text),
        (1, _) => generate::document(random),
        (2, Ok(doc)) => shuffled(&sdif::format(&doc), random),
        (3, Ok(doc)) => sdif::AiView::new(&doc).to_string(),
        (4..=6, _) => edited(text, random),
        _ => shuffled(text, random),
    }
}

#[test]
fn a_clean_merge_is_valid_and_keeps_triples_and_comments() {
    let (mut clean, mut conflicted) = (0, 0);
    seeded(800, |random| {
        let base = generate::document(random);
        let [ours, theirs] = [(); 2].map(|()| variant(&base, random));
        let base = if random.u8(..10) == 0 { "" } else { &base };
        let merged = merge_invariants::merge(base, &ours, &theirs);
        if merged.is_clean() {
            clean += 1;
        } else {
            conflicted += 1;
        }
    });
    assert!(
        clean > 200 && conflicted > 60,
        "{clean} clean, {conflicted} not"
    );
}

/// A new comment keeps the merge from seeing that one side is the base.
#[test]
fn a_side_that_changes_no_meaning_leaves_the_meaning_of_the_other() {
    let mut checked = 0;
    seeded(1000, |random| {
        let base = generate::document(random);
        let changed = variant(&base, random);
        let (Ok(_), Ok(expected)) = (sdif::parse(&base), sdif::parse(&changed)) else {
            return;
        };
        let commented = format!("{base}\n# one more\n");
        for (ours, theirs) in [(&changed, &commented), (&commented, &changed)] {
            let merged = sdif::merge(&base, ours, theirs);
            let case = format!("{base:?}\n{ours:?}\n{theirs:?}\n{:?}", merged.text());
            assert!(merged.is_clean(), "{case}");
            let doc = sdif::parse(merged.text()).unwrap();
            assert_eq!(
                sdif::canonicalize(&doc),
                sdif::canonicalize(&expected),
                "{case}"
            );
            checked += 1;
        }
    });
    assert!(checked > 600, "only {checked} merges were checked");
}

const PLAN: &str = "@sdif 1.0\n# The plan\nf0 0\nf1 0 # why\nf2 0\n\no:\n  f0 0\n  f1 0\n  f2 0\n\n\
    t[id,a,b]:\n  r0\t0\t0\n  # Later\n  r1\t0\t0\n  r2\t0\t0\n  r3\t0\t0\n\n\
    rel:\n  s0 p o\n  s1 p o\n  s2 p o\n";

/// One of many edits, of which no two touch the same path.
fn make_edit(doc: &mut DocumentMut, number: usize, value: &str) {
    let at = number % 3;
    match number / 3 {
        0 if at == 2 => doc.remove("f2"),
        0 => doc.set(format!("f{at}"), value),
        1 if at == 0 => doc.remove("o.f0"),
        1 => doc.set(format!("o.f{at}"), value),
        2 => doc.set(format!("t[id=r{at}].a"), value),
        3 => doc.set(format!("t[id=r{at}].b"), value),
        4 if at == 0 => doc.remove("t[id=r3]"),
        4 => doc.push_row("t", (format!("n{at}"), value, 1)),
        5 => doc.unlink(format!("s{at}"), "p", "o"),
        6 => doc.link(format!("s{at}"), "q", value),
        7 => doc.set(format!("new.n{at}"), value),
        8 => doc.set(format!("n{at}"), value),
        _ => doc.add_rule(&format!("(warn missing(f{at}))")),
    }
    .unwrap();
}

/// The meaning of a plan, whatever the order of its rows.
fn model(text: &str) -> Model {
    let mut model = Model::of(text).unwrap();
    model.data["t"]
        .as_array_mut()
        .unwrap()
        .sort_by_key(|row| row["id"].to_string());
    model
}

#[test]
fn edits_to_different_paths_never_conflict_and_all_arrive() {
    seeded(150, |random| {
        let [mut ours, mut theirs, mut both] = [(); 3].map(|()| PLAN.parse().unwrap());
        for number in 0..30 {
            let value = generate::awkward_text(random);
            let editors: &mut [&mut DocumentMut] = match random.u8(..8) {
                0 | 1 => &mut [&mut ours, &mut both],
                2 | 3 => &mut [&mut theirs, &mut both],
                4 => &mut [&mut ours, &mut theirs, &mut both],
                _ => &mut [],
            };
            for doc in editors {
                make_edit(doc, number, &value);
            }
        }
        let [ours, theirs, both] = [ours, theirs, both].map(|doc| doc.to_string());
        let [changes, swapped] = [(&ours, &theirs), (&theirs, &ours)].map(|(ours, theirs)| {
            let merged = merge_invariants::merge(PLAN, ours, theirs);
            assert!(merged.is_clean(), "{}", merged.text());
            assert_eq!(model(merged.text()), model(&both), "{ours}\n{theirs}");
            let [base, doc] = [PLAN, merged.text()].map(|text| sdif::parse(text).unwrap());
            let changes = sdif::diff(&base, &doc, None).unwrap();
            changes
                .iter()
                .map(ToString::to_string)
                .collect::<BTreeSet<_>>()
        });
        assert_eq!(changes, swapped);
    });
}
