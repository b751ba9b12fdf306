use std::collections::{BTreeMap, BTreeSet};
use std::process::Command;

use fastrand::Rng;
use sdif::{Code, DocumentMut, Severity};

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
                // If both removed the last field or row, what either adds there would replace it.
                4 if number != 2 && number != 12 => &mut [&mut ours, &mut theirs, &mut both],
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

const SHOP: &str = "@sdif 1.0\nf0 10\nf1 11\nf2 12\n\
    t[sku,a,b]:\n  r0\t20\t30\n  r1\t21\t31\n  r2\t22\t32\n\
    u:\n  __item:\n    sku k0\n    n 40\nlog[day,n]:\n  d0\t50\n\
    rel:\n  r0 owned_by o0\n  r1 owned_by o1\n";

const SHOP_SCHEMA: &str = "tables[name,primary_key,max]:\n  t\tsku\t5\n  u\tsku\tnull\n  log\tnull\tnull\n\
    relations[predicate,subject_type,max]:\n  owned_by\tRef(t)\t1\n  uses\tRef(t)\tnull\n";

/// `SHOP` after a few edits, and what became of each thing that they touched.
fn shop_variant(things: &[&str], random: &mut Rng) -> (String, BTreeMap<String, String>) {
    let mut doc: DocumentMut = SHOP.parse().unwrap();
    let mut fates = BTreeMap::new();
    for _ in 0..random.usize(1..4) {
        let (at, way, choice) = (random.usize(..3), random.usize(..3), random.usize(..2));
        let thing = things[random.usize(..things.len())];
        let name = match thing {
            "column" => thing.to_owned(),
            "use" => format!("use{at}{choice}"),
            _ => format!("{thing}{at}"),
        };
        let (new, row) = (format!("{name}x{choice}"), format!("r{at}"));
        let mut tried = doc.clone();
        let outcome = match (thing, way) {
            ("f", 0) => tried.set(&name, choice),
            ("f", 1) => tried.rename(&name, &new),
            ("f", _) => tried.remove(&name),
            ("r", 0) => tried.remove(format!("t[sku={row}]")),
            ("r", _) => tried.set(format!("t[sku={row}].sku"), &new),
            ("cell", _) => tried.set(format!("t[sku={row}].a"), choice),
            ("owner", 0) => tried.unlink(&row, "owned_by", format!("o{at}")),
            ("owner", _) => {
                let _ = tried.unlink(&row, "owned_by", format!("o{at}"));
                tried.link(&row, "owned_by", &new)
            }
            ("n", _) => tried.push_row("t", (&name, choice, choice)),
            ("k", _) => tried.push_row_json("u", &format!(r#"{{"sku":"{name}y","n":{choice}}}"#)),
            ("d", _) => tried.push_row("log", (format!("{name}y"), choice)),
            ("column", _) => tried.rename("t.b", &new),
            _ => tried.link(&row, "uses", &name),
        };
        if outcome.is_ok() && !fates.contains_key(&name) {
            let fate = match (thing, way) {
                ("f", 2) | ("r" | "owner", 0) => "removed".to_owned(),
                ("f", 1) => new,
                _ => choice.to_string(),
            };
            fates.insert(name, fate);
            doc = tried;
        }
    }
    (doc.to_string(), fates)
}

fn git_conflicts(base: &str, ours: &str, theirs: &str) -> bool {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [("base", base), ("ours", ours), ("theirs", theirs)] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let mut git = Command::new("git");
    git.args(["merge-file", "-q", "ours", "base", "theirs"]);
    let conflicts = git
        .current_dir(folder.path())
        .status()
        .unwrap()
        .code()
        .unwrap();
    assert!(conflicts < 128, "Git failed");
    conflicts > 0
}

#[test]
fn where_git_stops_and_we_do_not_the_changes_are_independent_and_the_result_is_valid() {
    let schema = super::schema(SHOP_SCHEMA);
    let errors = |text: &str| {
        let problems = schema.validate(&sdif::parse(text).unwrap());
        let errors = problems
            .iter()
            .filter(|it| it.severity() == Severity::Error);
        BTreeSet::from_iter(errors.map(|it| it.code().as_str()))
    };
    let (mut beyond_git, mut clashes) = (0, 0);
    seeded(700, |random| {
        // With only a few kinds of edit, the two sides often meet.
        let mut things = ["f", "r", "cell", "owner", "n", "k", "d", "column", "use"];
        random.shuffle(&mut things);
        let [(ours, our_fates), (theirs, their_fates)] =
            [(); 2].map(|()| shop_variant(&things[..3], random));
        let differs = |(thing, fate)| their_fates.get(thing).is_some_and(|other| other != fate);
        let is_clash = our_fates.iter().any(differs);
        clashes += usize::from(is_clash);
        let merged = sdif::Merger::new()
            .schema(&schema)
            .merge(SHOP, &ours, &theirs);
        if !merged.is_clean() {
            return;
        }
        let case = format!("{ours}\n{theirs}\n{}", merged.text());
        if git_conflicts(SHOP, &ours, &theirs) {
            beyond_git += 1;
            assert!(!is_clash, "{case}");
        }
        if errors(&ours).is_empty() && errors(&theirs).is_empty() {
            let found = errors(merged.text());
            let is_warned_of = found == BTreeSet::from([Code::Ref.as_str()])
                && merged
                    .diagnostics()
                    .iter()
                    .any(|it| it.code() == Code::Merge);
            assert!(found.is_empty() || is_warned_of, "{case}");
        }
    });
    assert!(
        beyond_git > 50 && clashes > 30,
        "{beyond_git} beyond Git, {clashes} clashes"
    );
}
