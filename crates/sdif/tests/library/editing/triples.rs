use super::{edited, edited_whole};

#[test]
fn a_triple_goes_to_its_sorted_place_and_leaves_comments_with_theirs() {
    let new = edited(
        "rel:\n  # about b\n  b p x\n  # about d\n  d p x\n",
        |doc| {
            doc.link("a", "p", "x")?;
            doc.link("c", "p", "t#1")?;
            doc.link("d", "a", "x\ty")?;
            doc.link("b", "p", "x")
        },
    );
    assert_eq!(
        new,
        "rel:\n  a p x\n  # about b\n  b p x\n  c p t#1\n  d a \"x\\ty\"\n  # about d\n  d p x\n"
    );
}

#[test]
fn a_triple_joins_a_section_only_where_it_plainly_belongs() {
    let body = "rel:\n  # Order\n  b after a\n  c after b\n\n  # Team\n  x has m\n  x leads n\n";
    let link = |[s, p, o]: [&str; 3]| edited(body, |doc| doc.link(s, p, o));
    assert_eq!(
        link(["a", "after", "z"]),
        body.replace("Order\n", "Order\n  a after z\n")
    );
    assert_eq!(
        link(["x", "is", "big"]),
        body.replace("has m\n", "has m\n  x is big\n")
    );
    let apart = link(["q", "is", "new"]);
    assert_eq!(apart, body.replace("rel:\n", "rel:\n  q is new\n\n"));
    assert_eq!(edited(&apart, |doc| doc.unlink("q", "is", "new")), body);
}

#[test]
fn groups_take_their_subjects_and_aliases() {
    let text = "@sdif.ai 1.0\nalias[d=depends_on]\nrel[a]:\n  d x\nrel[b]:\n  d y\n";
    let new = edited_whole(text, |doc| {
        doc.link("a", "depends_on", "w")?;
        doc.link("c", "d", "z")?;
        doc.link("c", "owner", "me")?;
        doc.unlink("b", "depends_on", "y")
    });
    let expected =
        "@sdif.ai 1.0\nalias[d=depends_on]\nrel[a]:\n  d w\n  d x\nrel[c]:\n  d z\n  owner me\n";
    assert_eq!(new, expected);
}

#[test]
fn unlinking_removes_every_copy() {
    let body = "rel:\n  a p \"b\"\n  a p b\nmore rel:\n  a p \"\\u0062\"\n";
    let new = edited(body, |doc| doc.unlink("a", "p", sdif::Term::quoted("b")));
    assert_eq!(new, "rel:\n  a p b\n");
}

#[test]
fn triples_outlive_the_object_that_they_stood_in() {
    let new = edited("o:\n  x 1\n  rel:\n    a p b\n", |doc| doc.remove("o"));
    assert_eq!(new, "rel:\n  a p b\n");
}

#[test]
fn the_set_can_be_replaced_or_removed_by_path() {
    let body = "rel:\n  a p b # stays\n  c p d\n";
    let triples = [
        sdif::Triple::new("a", "p", "b"),
        sdif::Triple::new("e f", "p", 1),
    ];
    assert_eq!(
        edited(body, |doc| doc.set("rel", triples)),
        "rel:\n  \"e f\" p 1\n  a p b # stays\n"
    );
    assert_eq!(
        edited(body, |doc| doc.remove("rel[subject=c]")),
        "rel:\n  a p b # stays\n"
    );
    assert_eq!(edited(body, |doc| doc.remove("rel")), "");
}
