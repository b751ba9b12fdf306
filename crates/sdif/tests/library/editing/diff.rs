use crate::{generate, seeded, source};

fn changes(old: &str, new: &str, schema: Option<&sdif::Schema>) -> Vec<String> {
    sdif::diff(
        &sdif::parse(&source(old)).unwrap(),
        &sdif::parse(&source(new)).unwrap(),
        schema,
    )
    .unwrap()
    .iter()
    .map(ToString::to_string)
    .collect()
}

#[test]
fn diff_names_what_changed() {
    let old = "a 1\no:\n  x 1\nt[id,n]:\n  k\t1\n  m\t2\nrel:\n  a p b\nrules:\n  (deny x)\n";
    let new = "@profile p\na \"1\"\nt[id,n]:\n  m\t3\n  k\t1\nrel:\n  a p c\n";
    let (before, after) = (
        [
            "+ directive @profile p",
            "~ field a: 1 -> \"1\"",
            "- object o",
            "- field o.x: 1",
        ],
        ["- triple a p b", "+ triple a p c", "- rule (deny x)"],
    );
    assert_eq!(
        changes(old, new, None),
        [&before[..], &["~ order t", "~ cell t[m].n: 2 -> 3"], &after].concat()
    );
    let schema = sdif::Schema::parse(&source(
        "kind Schema\ntables[name,ordered,primary_key]:\n  t\tfalse\tid\n",
    ))
    .unwrap();
    assert_eq!(
        changes(old, new, Some(&schema)),
        [&before[..], &["~ cell t[m].n: 2 -> 3"], &after].concat()
    );
    assert_eq!(
        changes("t[a]:\n  1\n  2\n", "t[a]:\n  2\n  1\n", None),
        ["~ order t"]
    );
}

#[test]
fn diff_is_empty_exactly_when_the_hashes_are_equal() {
    let (mut equal, mut different) = (0, 0);
    seeded(2000, |random| {
        let old_text = generate::document(random);
        let new_text = generate::damage(random, &old_text);
        let (Ok(old), Ok(new)) = (sdif::parse(&old_text), sdif::parse(&new_text)) else {
            return;
        };
        let changes = sdif::diff(&old, &new, None).unwrap();
        let hashes_are_equal = sdif::hash(&old) == sdif::hash(&new);
        assert_eq!(
            changes.is_empty(),
            hashes_are_equal,
            "{old_text:?} {new_text:?}"
        );
        let loader = sdif::Loader::new().fast_paths(false);
        let without_fast_paths = sdif::diff(&old, &loader.parse(&new_text).unwrap(), None).unwrap();
        assert_eq!(changes, without_fast_paths, "{old_text:?} {new_text:?}");
        if hashes_are_equal {
            equal += 1;
        } else {
            different += 1;
        }
    });
    assert!(
        equal >= 50 && different >= 200,
        "{equal} equal, {different} different"
    );
}

#[test]
fn a_row_with_no_key_is_known_by_its_cells() {
    assert_eq!(
        changes(
            "t[a,b]:\n  1\tx\n  2\ty\n",
            "t[a,b]:\n  0\tw\n  1\tx\n  2\tz\n",
            None
        ),
        ["- row t[1]: 2\ty", "+ row t[0]: 0\tw", "+ row t[2]: 2\tz"]
    );
    assert_eq!(
        changes("t[id,b]:\n  null\tx\n", "t[id,b]:\n  null\ty\n", None),
        ["- row t[0]: null\tx", "+ row t[0]: null\ty"]
    );
}

#[test]
fn a_narrative_changes_by_line() {
    let notes = |text: &str| format!("n \"\"\"\n{text}\n\"\"\"\n");
    assert_eq!(
        changes(&notes("a\nb\nc\nd"), &notes("a\nB\nc\nd\ne"), None),
        [
            "~ narrative n, line 2: \"b\" -> \"B\"",
            "+ narrative n, line 5: \"e\""
        ]
    );
    assert_eq!(
        changes(&notes("a"), &notes("b"), None),
        ["~ narrative n: \"a\" -> \"b\""]
    );
}

#[cfg(feature = "graph")]
#[test]
fn the_graph_module_has_the_same_diff() {
    let [old, new] = ["a 1\n", "a 2\n"].map(source);
    let [old, new] = [&old, &new].map(|text| sdif::parse(text).unwrap());
    let changes: Vec<sdif::graph::Change> = sdif::graph::diff(&old, &new, None).unwrap();
    assert_eq!(changes[0].kind(), sdif::graph::ChangeKind::Changed);
    assert_eq!(changes[0].part(), sdif::graph::Part::Field);
}

/// Long tables, so that whole blocks of bytes are passed over.
#[test]
fn each_changed_row_of_a_long_table_is_found_in_any_layout() {
    seeded(200, |random| {
        let (mut old, mut new, mut expected) = (Vec::new(), Vec::new(), Vec::new());
        for id in 0..150 {
            let row = format!("r{id}\t{}", random.u8(..));
            match random.u8(..60) {
                0 => {
                    expected.push(format!("- row t[{}]: {row}", old.len()));
                    old.push(row);
                }
                1 => {
                    expected.push(format!("+ row t[{}]: {row}", new.len()));
                    new.push(row);
                }
                _ => {
                    old.push(row.clone());
                    new.push(row);
                }
            }
        }
        let [old, new] = [old, new].map(|rows| {
            let line_break = ["\n", "\n", "\r\n", "\r"][random.usize(..4)];
            let indent = ["  ", "  ", "    "][random.usize(..3)];
            let mut text = format!("t[name,n]:{line_break}");
            for row in rows {
                if random.u8(..50) == 0 {
                    text.extend(["# note", line_break]);
                }
                text.extend([indent, &row, line_break]);
            }
            text
        });
        let mut found = changes(&old, &new, None);
        found.sort();
        expected.sort();
        assert_eq!(found, expected, "{old:?} {new:?}");
    });
}
