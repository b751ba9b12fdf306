//! Changes that look independent and are not, and results that break the schema.

use sdif::{Code, Merged, Merger, Schema};

use super::merge::{clean, conflicted, markers};
use super::schema;
use crate::{codes, source};

fn merged(merger: Merger<'_>, bodies: [&str; 3]) -> Merged {
    let [base, ours, theirs] = bodies.map(source);
    let merged = merger.merge(&base, &ours, &theirs);
    let swapped = merger.merge(&base, &theirs, &ours);
    assert_eq!(merged.is_clean(), swapped.is_clean(), "{}", merged.text());
    merged
}

fn under(schema: &Schema, bodies: [&str; 3]) -> Merged {
    merged(Merger::new().schema(schema), bodies)
}

#[test]
fn a_triple_that_is_replaced_in_two_ways_is_a_conflict() {
    let rel = |lines: &str| format!("rel:\n  a p b\n{lines}  z p b\n");
    let owner = |name: &str| format!("  api owned_by {name}\n");
    let [red, blue, green] = ["red", "blue", "green"].map(owner);
    assert_eq!(
        conflicted(&rel(&red), &rel(&blue), &rel(&green)),
        rel(&markers(&blue, &green))
    );
    assert_eq!(
        conflicted(&rel(&red), &rel(&blue), &rel("")),
        rel(&markers(&blue, ""))
    );
    for other in ["  web owned_by red\n", "  api run_by red\n"] {
        conflicted(&rel(&red), &rel(&blue), &rel(other));
    }
    conflicted(
        &rel(&red),
        &rel(&blue),
        &format!("{}x rel:\n{green}", rel("")),
    );
    conflicted(&format!("rel:\n{red}"), &format!("rel:\n{blue}"), "");

    let both = rel(&(blue.clone() + &green));
    assert_eq!(clean(&rel(&red), &rel(&blue), &both), both);
    assert_eq!(clean(&rel(""), &rel(&blue), &rel(&green)), both);
}

#[test]
fn a_name_or_a_key_that_is_replaced_in_two_ways_is_a_conflict() {
    assert_eq!(
        conflicted("color red\n", "colour red\n", "hue red\n"),
        markers("colour red\n", "hue red\n")
    );
    let shapes = [
        "N 1\nz 2\n",
        "o:\n  N:\n    a 1\n",
        "N[a]:\n  1\n",
        "N \"\"\"\nText\n\"\"\"\n",
        "t[id,N]:\n  x\t1\n",
        "t[id,a]:\n  x\t1\n  N\t2\n",
        "t[id]:\n  x\n  N\n",
        "t:\n  __item:\n    id N\n    a 1\n",
        "@include N.sdif\n",
        "rules:\n  (deny missing(N))\n",
    ];
    for shape in shapes {
        let [old, one, other] = ["old", "one", "other"].map(|name| shape.replace('N', name));
        let text = conflicted(&old, &one, &other);
        assert!(text.contains("one") && text.contains("other"), "{text}");
        assert_eq!(clean(&old, &one, &format!("{one}# why\n")), one + "# why\n");
    }
    // With another value too, it is known by its place.
    conflicted("a 1\nz 0\n", "b 2\nz 0\n", "c 3\nz 0\n");
    conflicted("a 1\nz 0\n", "z 0\nb 1\n", "z 0\n");
    conflicted("t[id,a]:\n  x\t1\n", "t[id,a]:\n  y\t1\n", "t[id,a]:\n");
    conflicted("z 0\na 1\n", "z 0\nb 2\n", "z 0\n");
}

#[test]
fn two_new_rows_with_one_first_cell_are_a_conflict_however_the_table_is_spelled() {
    let rows = |rows: &[(&str, u8)]| -> String {
        let lines = rows.iter().map(|(sku, n)| format!("  {sku}\t{n}\n"));
        "t[sku,n]:\n".to_owned() + &lines.collect::<String>()
    };
    let blocks = |rows: &[(&str, u8)]| -> String {
        let block = |(sku, n): &(&str, u8)| format!("  __item:\n    sku {sku}\n    n {n}\n");
        "t:\n".to_owned() + &rows.iter().map(block).collect::<String>()
    };
    for t in [rows, blocks] {
        let (a, b) = (("A", 1), ("B", 1));
        conflicted(&t(&[a]), &t(&[a, ("C", 2)]), &t(&[a, ("C", 3)]));
        conflicted(&t(&[a]), &t(&[("C", 2), a]), &t(&[a, ("C", 3)]));
        conflicted(&t(&[a, b]), &t(&[("C", 1), b]), &t(&[a, b, ("C", 3)]));
        let once = clean(&t(&[a]), &t(&[("C", 2), a]), &t(&[a, ("C", 2)]));
        assert_eq!(once, t(&[("C", 2), a]));
        // A column that repeats is no key.
        clean(&t(&[a, a]), &t(&[a, a, ("C", 2)]), &t(&[a, a, ("C", 3)]));
    }
}

#[test]
fn a_result_that_breaks_the_schema_where_neither_side_did_is_a_conflict() {
    let owners = schema("relations[predicate,max]:\n  owned_by\t1\n  uses\tnull\n");
    let base = "rel:\n  a uses b\n";
    let linking = |name: &str| format!("rel:\n  a owned_by {name}\n  a uses b\n  a uses {name}\n");
    let found = under(&owners, [base, &linking("x"), &linking("y")]);
    let conflict = markers("  a owned_by x\n", "  a owned_by y\n");
    let expected = format!("rel:\n{conflict}  a uses b\n  a uses x\n  a uses y\n");
    assert_eq!(found.text(), source(&expected));

    let owned = schema(
        "tables[name,primary_key,max]:\n  t\tid\t2\nrelations[predicate,subject_type,min]:\n  p\tRef(t)\t1\n",
    );
    let links = ["  a p x\n  a p y\n", "  a p x\n", "  a p y\n"]
        .map(|it| format!("t[id]:\n  a\nrel:\n{it}"));
    let found = under(&owned, links.each_ref().map(String::as_str));
    assert!(found.text().ends_with(&markers("  a p x\n", "  a p y\n")));
    let adding = |id: &str| format!("t[id]:\n  a\n  {id}\nrel:\n  a p x\n  {id} p x\n");
    let found = under(&owned, [&links[1], &adding("b"), &adding("c")]);
    assert!(
        found
            .diagnostics()
            .iter()
            .any(|it| it.message().contains("has 3 rows"))
    );
    assert!(found.text().contains("<<<<<<< ours\nt[id]:"));

    // One side's new row has no cell for the other's new column.
    let required = schema("columns[table,name,type,required]:\n  t\tn\tInteger\ttrue\n");
    let sides = ["t[id,n]:\n  x\t1\nz 1\n", "t[id]:\n  x\n  y\nz 0\n"];
    let found = under(&required, ["t[id]:\n  x\nz 0\n", sides[0], sides[1]]);
    let conflict = markers("t[id,n]:\n  x\t1\n", "t[id]:\n  x\n  y\n");
    assert_eq!(found.text(), source(&(conflict + "z 1\n")));

    let broken = [
        "t[id,n]:\n  x\tno\n",
        "t[id,n]:\n  w\t1\n  x\tno\n",
        "t[id,n]:\n  x\tno\n  y\t1\n",
    ];
    assert!(under(&required, broken).is_clean());
}

#[test]
fn a_link_to_a_row_that_the_other_side_removed_is_warned_of() {
    let bodies = [
        "t[id]:\n  a\n  b\n",
        "t[id]:\n  a\n",
        "t[id]:\n  a\n  b\nrel:\n  a after b\n",
    ];
    let refs = schema(
        "tables[name,primary_key]:\n  t\tid\nrelations[predicate,object_type]:\n  after\tRef(t)\n",
    );
    for found in [merged(Merger::new(), bodies), under(&refs, bodies)] {
        assert!(found.is_clean());
        assert_eq!(codes(found.diagnostics()), [Code::Merge]);
        assert!(found.diagnostics()[0].message().contains("`b`"));
    }
}

#[test]
fn every_kind_of_conflict_can_show_its_base() {
    let shapes = [
        ("", "n N\n", ""),
        ("", "kN 0\n", ""),
        ("t[id,n]:\n", "  x\tN\n", ""),
        ("rel:\n", "  a p N\n", ""),
        ("n \"\"\"\n", "N\n", "\"\"\"\n"),
        ("bad \"\n", "n N\n", ""),
    ];
    for (before, line, after) in shapes {
        let [base, ours, theirs] = ["1", "2", "3"].map(|n| line.replace('N', n));
        let bodies = [&base, &ours, &theirs].map(|line| format!("{before}{line}{after}"));
        let merger = Merger::new().diff3(true).marker_size(9);
        let conflict = format!(
            "<<<<<<<<< ours\n{ours}||||||||| base\n{base}=========\n{theirs}>>>>>>>>> theirs\n"
        );
        assert_eq!(
            merged(merger, bodies.each_ref().map(String::as_str)).text(),
            source(&format!("{before}{conflict}{after}"))
        );
    }
}

#[test]
fn a_base_with_conflicts_is_merged_by_meaning_where_they_do_not_matter() {
    let base = markers("a 1\n", "a 2\n") + "t[id]:\n  x\n";
    let side = |a: u8, row: &str| format!("a {a}\nt[id]:\n  x\n  {row}\n");
    let agreed = merged(Merger::new(), [&base, &side(1, "y"), &side(1, "z")]);
    assert_eq!(agreed.text(), source(&side(1, "y\n  z")));
    assert!(!merged(Merger::new(), [&base, &side(1, "y"), &side(2, "y")]).is_clean());
}

#[test]
fn the_last_thing_of_a_block_is_replaced_like_any_other() {
    for [base, ours, theirs] in [
        [
            "a x\ntimeout 30\n",
            "a x\ntimeout_ms 30000\n",
            "a x\ntimeout_min 0.5\n",
        ],
        ["a x\ntimeout 30\n", "a x\ntimeout_ms 30000\n", "a x\n"],
        [
            "t[id,v]:\n  a\t1\n",
            "t[id,v]:\n  b\t5\n",
            "t[id,v]:\n  c\t2\n",
        ],
        [
            "t[id,v]:\n  a\t1\n",
            "t[id,v]:\n  b\t1\n",
            "t[id,v]:\n  c\t2\n",
        ],
        [
            "t[id,a]:\n  1\tx\n",
            "t[id,b]:\n  1\ty\n",
            "t[id,c]:\n  1\tz\n",
        ],
    ] {
        let [base, ours, theirs] = [base, ours, theirs].map(source);
        let merged = crate::merge_invariants::merge(&base, &ours, &theirs);
        assert!(
            merged.text().ends_with(">>>>>>> theirs\n"),
            "{}",
            merged.text()
        );
    }
}
