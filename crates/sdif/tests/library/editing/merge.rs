use sdif::Code;

use crate::{codes, merge_invariants, source};

/// The merge of three bodies, without its header.
#[track_caller]
fn merge(base: &str, ours: &str, theirs: &str, is_clean: bool) -> String {
    let merged = merge_invariants::merge(&source(base), &source(ours), &source(theirs));
    assert_eq!(merged.is_clean(), is_clean, "{}", merged.text());
    let swapped = sdif::merge(&source(base), &source(theirs), &source(ours));
    assert_eq!(swapped.is_clean(), is_clean, "swapped: {}", swapped.text());
    merged.text().replacen("@sdif 1.0\n", "", 1)
}

#[track_caller]
pub(super) fn clean(base: &str, ours: &str, theirs: &str) -> String {
    merge(base, ours, theirs, true)
}

#[track_caller]
pub(super) fn conflicted(base: &str, ours: &str, theirs: &str) -> String {
    merge(base, ours, theirs, false)
}

pub(super) fn markers(ours: &str, theirs: &str) -> String {
    format!("<<<<<<< ours\n{ours}=======\n{theirs}>>>>>>> theirs\n")
}

#[test]
fn fields_and_objects_merge_by_key() {
    assert_eq!(
        clean("b 1\na 1\n", "b 2\na 1\nx 1\n", "b 1\na 2\ny 1\nx 1\n"),
        "b 2\na 2\ny 1\nx 1\n"
    );
    assert_eq!(
        clean("", "o:\n    a 1\n", "o:\n  b 2\n  a 1\n"),
        "o:\n    b 2\n    a 1\n"
    );
    assert_eq!(
        clean("b 1\na 1\n", "a 1\nb 1\n", "b 2\na 1\n"),
        "a 1\nb 2\n"
    );
    assert_eq!(clean("a x\n", "a \"x\"\n", "a y\n"), "a y\n");
    assert_eq!(clean("a [1,2]\n", "a [0,2]\n", "a [1,3]\n"), "a [0,3]\n");
    assert_eq!(
        clean("a 1\n", "a:\n  b 1\n", "a 1 # why\n"),
        "# why\na:\n  b 1\n"
    );
}

#[test]
fn only_the_lines_that_collide_get_markers() {
    assert_eq!(
        conflicted(
            "o:\n  a 1\n  b 1\n",
            "o:\n  a 2\n  b 1\n",
            "o:\n  a 3\n  b 3\n"
        ),
        format!("o:\n{}  b 3\n", markers("  a 2\n", "  a 3\n"))
    );
    assert_eq!(
        conflicted("", "a 1\n", "a \"1\"\n"),
        markers("a 1\n", "a \"1\"\n")
    );
    assert_eq!(
        conflicted("", "a 1\n", "a:\n  b 1\n"),
        markers("a 1\n", "a:\n  b 1\n")
    );
    conflicted("a [1]\n", "a [1,2]\n", "a [1,3]\n");
    conflicted("@base urn:a\n", "@base urn:b\n", "@base urn:c\n");
}

#[test]
fn a_conflict_is_named_by_its_path_and_located_at_its_marker() {
    let [base, ours, theirs] = [1, 2, 3].map(|n| {
        source(&format!(
            "l:\n  __item:\n    id a\n    t[id,n]:\n      x\t{n}\nz {n}\n"
        ))
    });
    let merged = sdif::merge(&base, &ours, &theirs);
    let found: Vec<_> = merged
        .diagnostics()
        .iter()
        .map(|it| (it.path(), it.line()))
        .collect();
    assert_eq!(
        found,
        [(Some("l[id=a].t[id=x]"), Some(6)), (Some("z"), Some(11))]
    );
}

#[test]
fn a_change_against_a_deletion_is_a_conflict() {
    assert_eq!(conflicted("a 1\n", "", "a 2\n"), markers("", "a 2\n"));
    let changed = "o:\n  a 1\n  b 2\n";
    assert_eq!(conflicted("o:\n  a 1\n", changed, ""), markers(changed, ""));
    assert_eq!(
        clean("o:\n  a 1\n  b x\n", "o:\n    b \"x\"\n    a 1\n", ""),
        ""
    );
}

#[test]
fn triples_merge_as_one_set_across_blocks() {
    let base = "rel:\n  a p b\n  m p b\n";
    assert_eq!(
        clean(
            base,
            "rel:\n  a p b\n  z p b\n",
            "rel:\n  a p b\n  m p b\n  n p b\n"
        ),
        "rel:\n  a p b\n  n p b\n  z p b\n"
    );
    assert_eq!(clean(base, "rel:\n  a p b\n", "rel:\n  m p b\n"), "");
    assert_eq!(
        clean(base, "", "rel:\n  a p b\n  m p b\n  x p b\n"),
        "rel:\n  x p b\n"
    );
    assert_eq!(
        clean("", "x rel:\n  a p b\n", "y rel:\n  a p b\n"),
        "x rel:\n  a p b\n"
    );
    let moved = "rel:\n  a p b\nx rel:\n  m p b\n";
    assert_eq!(clean(base, moved, "rel:\n  a p b\n"), "rel:\n  a p b\n");
    let (first, second) = ("x rel:\n  a p b\n", "y rel:\n  a p b\n");
    assert_eq!(clean(&[first, second].concat(), first, second), first);
}

#[test]
fn rules_merge_as_a_set() {
    let rules = |names: &str| {
        let lines: String = names
            .chars()
            .map(|it| format!("  (deny missing({it}))\n"))
            .collect();
        format!("rules:\n{lines}")
    };
    assert_eq!(
        clean(&rules("ab"), &rules("bcd"), &rules("abde")),
        rules("bcde")
    );
}

#[test]
fn the_comments_of_both_sides_survive() {
    assert_eq!(
        clean("a 1\n", "# x\na 1 # p\n", "# y\na 2 # q\n"),
        "# x\n# y\na 2 # p # q\n"
    );
    assert_eq!(
        clean("# old\na 1 # old too\n", "a 1\n", "# old\na 2 # old too\n"),
        "a 2\n"
    );
    assert_eq!(
        clean("a 1\nb 1\n", "b 1\n", "a 1 # mind\nb 1\n"),
        "# mind\nb 1\n"
    );
    assert_eq!(
        clean("# head\na 1\n", "# head\nx 1\na 1\n", "# head\ny 1\na 1\n"),
        "# head\nx 1\ny 1\na 1\n"
    );
    assert_eq!(
        clean(
            "rel:\n  m p b\n",
            "rel:\n  # two\n  c p b\n  m p b\n",
            "rel:\n  # one\n  a p b\n  m p b\n"
        ),
        "rel:\n  # one\n  a p b\n  # two\n  c p b\n  m p b\n"
    );
}

#[test]
fn a_narrative_merges_by_line() {
    let notes = |text: &str| format!("n \"\"\"\n{text}\"\"\"\n");
    assert_eq!(
        clean(&notes("a\nb\n"), &notes("A\nb\n"), &notes("a\nB\n")),
        notes("A\nB\n")
    );
    assert_eq!(
        conflicted(
            &notes("a\nb\nc\n"),
            &notes("a\nx\nc\n"),
            &notes("a\ny\nc\n")
        ),
        notes(&format!("a\n{}c\n", markers("x\n", "y\n")))
    );
}

#[test]
fn repeated_keys_and_lists_are_matched_by_place() {
    assert_eq!(
        clean("a 1\na 2\n", "a 0\na 2\n", "a 1\na 3\n"),
        "a 0\na 3\n"
    );
    assert_eq!(clean("a 1\na 2\n", "a 2\n", "a 1\na 3\n"), "a 3\n");
    assert_eq!(
        clean("l:\n  - a\n", "l:\n  - a\n  - b\n", "l:\n  - a\n  - c\n"),
        "l:\n  - a\n  - b\n  - c\n"
    );
    let item = |id: &str, n: u8| format!("  __item:\n    id {id}\n    n {n}\n");
    let list = |items: [String; 2]| format!("l:\n{}", items.concat());
    assert_eq!(
        clean(
            &list([item("a", 1), item("b", 1)]),
            &list([item("b", 2), item("a", 2)]),
            &list([item("a", 1), item("c", 1)]).replace("id c", "id b\n    m 1"),
        ),
        list([item("b\n    m 1", 2), item("a", 2)])
    );
}

#[test]
fn line_ends_and_indentation_follow_the_side_that_changed_them() {
    let crlf = |body: &str| source(body).replace('\n', "\r\n");
    let merged = sdif::merge(&source("a 1\n"), &source("a 2\n"), &crlf("a 1\nb 1\n"));
    assert_eq!(merged.text(), crlf("a 2\nb 1\n"));
    let merged = sdif::merge(&crlf("a 1\n"), &crlf("a 2\n"), &crlf("a 3\n"));
    assert_eq!(merged.text(), crlf(&markers("a 2\n", "a 3\n")));
    assert_eq!(clean("a 1", "a 1\nb 1", "a 1\nc 1"), "a 1\nb 1\nc 1");
    assert_eq!(
        clean(
            "o:\n    a 1\n",
            "o:\n    a 1\n    n \"\"\"\n     x\n    \"\"\"\n",
            "o:\n  a 1\n"
        ),
        "o:\n  a 1\n  n \"\"\"\n   x\n  \"\"\"\n"
    );
}

#[test]
fn ai_documents_merge_through_aliases_and_groups() {
    let base = "@sdif.ai 1.0\nalias[st=state]\nt[id,st]:\nT1\ta\nrel[T1]:\n  p a\n";
    let ours = "@sdif.ai 1.0\nalias[st=state]\nt[id,st]:\nT1\ta\nT2\tb\nrel[T1]:\n  p a\n  p b\n";
    let theirs = "@sdif.ai 1.0\nalias[s=state,q=p]\nt[id,s]:\nT1\tc\nrel[T1]:\n  q a\n";
    assert_eq!(
        merge_invariants::merge(base, ours, theirs).text(),
        "@sdif.ai 1.0\nalias[s=state,q=p]\nt[id,s]:\nT1\tc\nT2\tb\nrel[T1]:\n  p b\n  q a\n"
    );
    let two_lines = "@sdif.ai 1.0\nalias[a=x]\nalias[b=y]\na 1\n";
    let merged = merge_invariants::merge("@sdif 1.0\n", two_lines, "@sdif 1.0\ny 1\n");
    assert_eq!(merged.text(), format!("{two_lines}y 1\n"));
    let expanded = "@sdif 1.0\nt[id,state]:\n  T1\ta\nrel:\n  T1 p a\n";
    assert_eq!(
        merge_invariants::merge(base, ours, expanded).text(),
        "@sdif 1.0\nt[id,state]:\n  T1\ta\n  T2\tb\nrel:\n  T1 p a\n  T1 p b\n"
    );
}

#[test]
fn an_empty_base_means_that_both_sides_added_the_file() {
    let ours = source("kind Plan\nt[id]:\n  T1\n\nrel:\n  a p b\n");
    let theirs = source("kind Plan\ntitle x\nt[id]:\n  T2\n\nrel:\n  c p d\n");
    let merged = merge_invariants::merge("", &ours, &theirs);
    assert!(merged.is_clean() && merged.diagnostics().is_empty());
    assert_eq!(
        merged.text(),
        source("kind Plan\ntitle x\nt[id]:\n  T1\n  T2\n\nrel:\n  a p b\n  c p d\n")
    );
}

#[test]
fn a_side_that_does_not_parse_is_merged_by_line() {
    let base = source("a \"1\nb 1\nc 1\n");
    let mended = sdif::merge(
        &base,
        &source("a 1\nb 1\nc 1\n"),
        &source("a \"1\nb 1\nc 2\n"),
    );
    assert!(mended.is_clean());
    assert_eq!(mended.text(), source("a 1\nb 1\nc 2\n"));
    assert_eq!(codes(mended.diagnostics()), [Code::Merge]);

    let broken = sdif::merge(
        &source("a 1\nb 1\nc 1\n"),
        &base,
        &source("a 1\nb 1\nc 2\n"),
    );
    assert!(!broken.is_clean());
    assert_eq!(broken.text(), source("a \"1\nb 1\nc 2\n"));
    assert_eq!(
        codes(broken.diagnostics()),
        [Code::Merge, Code::StringUnclosed]
    );
}

#[test]
fn a_merge_that_would_pass_a_limit_is_a_conflict() {
    let mut limits = sdif::Limits::default();
    limits.max_rows = 1;
    let [base, ours, theirs] =
        ["", "  a\n", "  b\n"].map(|rows| source(&format!("t[id]:\n{rows}")));
    let merged = sdif::Merger::new()
        .limits(limits)
        .merge(&base, &ours, &theirs);
    assert_eq!(
        merged.text(),
        format!("{base}{}", markers("  a\n", "  b\n"))
    );
}

#[test]
fn a_comment_follows_its_triple_into_another_block() {
    assert_eq!(
        clean(
            "rel:\n  z p b\nx rel:\n  a p b\n",
            "rel:\n  a p b\n  z p b\n",
            "rel:\n  z p b\nx rel:\n  # up\n  a p b # why\n"
        ),
        "rel:\n  # up\n  a p b # why\n  z p b\n"
    );
}

#[test]
fn a_conflict_shows_the_comment_that_went_with_a_deletion() {
    assert_eq!(
        conflicted("# on a\na 1\n", "", "# on a\na 2\n"),
        markers("", "# on a\na 2\n")
    );
}

#[test]
fn a_list_that_loses_every_item_is_still_a_list() {
    assert_eq!(
        clean("l:\n  - a\n  - b\n", "l:\n  - a\n", "l:\n  - b\n"),
        "l []\n"
    );
    let [a, b] = ["__item:\n  id a\n", "__item:\n  id b\n"];
    assert_eq!(clean(&[a, b].concat(), a, b), "__value []\n");
}

#[test]
fn a_change_is_not_given_to_what_took_its_place() {
    conflicted(
        "t[name,age]:\n  ann\t30\n  bob\t40\n",
        "t[name,age,mail]:\n  ann\t30\ta@x\n  bob\t40\tb@x\n",
        "t[name,age]:\n  ann\t30\n  cy\t25\n",
    );
    conflicted("l [a,b,b]\n", "l [b,b,c]\n", "l [a,z,b]\n");
    let list = "l:\n  __item:\n    a 1\n";
    conflicted(list, &format!("{list}  __item:\n    a 2\n"), "l:\n  k v\n");
}

#[test]
fn what_may_have_gone_astray_is_warned_of() {
    let warnings = |versions: [&str; 3]| {
        let [base, ours, theirs] = versions.map(source);
        let merged = sdif::merge(&base, &ours, &theirs);
        assert!(merged.is_clean());
        codes(merged.diagnostics())
    };
    let item = "l:\n  __item:\n    name bob\n";
    let replaced = item.replace("bob", "eve");
    let extended = format!("{item}    admin true\n");
    assert_eq!(warnings([item, &replaced, &extended]), [Code::Merge]);

    let base = "rel:\n  # Approved\n  a p o\n\n  # Deprecated\n  m p o\n  x p o\n";
    let added = base.replace("m p o\n", "m p o\n  n p o\n");
    let without = |triple| base.replace(triple, "");
    assert_eq!(
        warnings([base, &without("  m p o\n"), &added]),
        [Code::Merge]
    );
    assert_eq!(warnings([base, &without("  x p o\n"), &added]), []);
}

#[test]
fn long_lists_with_many_changes_merge_by_line() {
    let table = |is_ours: bool, is_theirs: bool| {
        let mut text = "t[n]:\n".to_owned();
        for n in 0..900 {
            match n % 9 {
                1 if is_ours => {}
                5 if is_theirs => text += &format!("  {n}\n  new\n"),
                7 => text += "  same\n",
                _ => text += &format!("  {n}\n"),
            }
        }
        text
    };
    let merged = clean(
        &table(false, false),
        &table(true, false),
        &table(false, true),
    );
    assert_eq!(merged, table(true, true));
}
