use sdif::{Code, DocumentMut};
use serde_json::json;

use super::{edited, edited_whole, refused};

#[test]
fn a_field_keeps_its_spacing_and_its_comment() {
    let set = |value: serde_json::Value| {
        edited("# above\na   1  # why\nb 2\n", |doc| doc.set("a", value))
    };
    assert_eq!(set(json!("42")), "# above\na   \"42\"  # why\nb 2\n");
    assert_eq!(
        set(json!("x\ty #")),
        "# above\na   \"x\\ty #\"  # why\nb 2\n"
    );
    assert_eq!(
        set(json!("x\ny")),
        "# above\na \"\"\"  # why\nx\ny\n\"\"\"\nb 2\n"
    );
    assert_eq!(
        set(json!({"größe": 1})),
        "# above\na:  # why\n  größe 1\nb 2\n"
    );
}

#[test]
fn an_equal_value_changes_no_byte() {
    let body = "a \"x\"\nl [1, 2]\nt[c]:\n  \"y\"\n";
    let same = |doc: &mut DocumentMut| {
        doc.set("a", "x")?;
        doc.set("l", [1, 2])?;
        doc.set("t[0].c", "y")
    };
    assert_eq!(edited(body, same), body);
}

#[test]
fn new_parts_go_beside_their_kind_in_the_authors_style() {
    let text = "\u{feff}@sdif 1.0\r\na 1\r\n\r\no:\r\n    x 1\r\n\r\nrules:\r\n    (deny x)";
    let new = edited_whole(text, |doc| {
        doc.set("b", 2)?;
        doc.set("o.p.y", 3)?;
        doc.push_row("t", json!({"id": "T1"}))?;
        doc.link("a", "p", "b")?;
        doc.add_rule("(warn y)")
    });
    assert_eq!(
        new.replace("\r\n", "|"),
        "\u{feff}@sdif 1.0|a 1|b 2||o:|    x 1|    p:|        y 3||t[id]:|    T1||rel:|    a p b||\
         rules:|    (deny x)|    (warn y)"
    );
}

#[test]
fn what_a_person_types_is_a_value_only_if_it_is_one() {
    for (typed, written) in [
        ("3", "3"),
        ("1.50", "1.50"),
        ("\"3\"", "\"3\""),
        ("[a, b c,[1]]", "[a,\"b c\",[1]]"),
        ("007", "007"),
        ("", "\"\""),
        ("[a] b", "\"[a] b\""),
        ("[a #b]", "\"[a #b]\""),
        ("\"a\" b", "\"\\\"a\\\" b\""),
        ("'a'", "\"'a'\""),
    ] {
        assert_eq!(
            edited("", |doc| doc.set_parsed("k", typed)),
            format!("k {written}\n")
        );
    }
}

#[test]
fn a_narrative_stays_one_while_it_can() {
    let body = "o:\n  n \"\"\" # c\n  old\n  \"\"\"\n";
    let set = |text: &str| edited(body, |doc| doc.set("o.n", text));
    assert_eq!(
        set("a\n\n b"),
        "o:\n  n \"\"\" # c\n  a\n\n   b\n  \"\"\"\n"
    );
    assert_eq!(set("one"), "o:\n  n \"\"\" # c\n  one\n  \"\"\"\n");
    assert_eq!(set("a\n\"\"\""), "o:\n  n \"a\\n\\\"\\\"\\\"\" # c\n");
}

#[test]
fn lists_change_item_by_item() {
    let new = edited(
        "a [x, \"y\", z]\nd:\n  - 1 # one\n  - 2\ne:\n  - 1\n",
        |doc| {
            doc.remove("a[0]")?;
            doc.push_row("a", "w w")?;
            doc.set("d[0]", 0)?;
            doc.push_row("d", 3)?;
            doc.remove("e[0]")
        },
    );
    assert_eq!(
        new,
        "a [\"y\", z, \"w w\"]\nd:\n  - 0 # one\n  - 2\n  - 3\ne []\n"
    );
}

#[test]
fn rows_are_found_again_after_their_keys_change() {
    let new = edited(
        "t[id,n]:\n  a\t1\n  # b is special\n  b\t2\n  c\t3\n",
        |doc| {
            doc.set("t[id=a].id", "z")?;
            assert!(!doc.contains("t[id=a]"));
            doc.set("t[id=z].n", "#1")?;
            doc.remove("t[id=b]")?;
            doc.push_row("t", json!({"id": "b"}))?;
            doc.set("t[id=b].n", [1, 2])?;
            doc.set("t[1]", ("id", "n"))
        },
    );
    assert_eq!(
        new,
        "t[id,n]:\n  z\t\"#1\"\n  # b is special\n  \"id\"\tn\n  b\t[1,2]\n"
    );
}

#[test]
fn an_ai_document_keeps_its_aliases_and_its_unindented_rows() {
    let text = "@sdif.ai 1.0\nalias[st=status]\nt[id,st$]:\na\t1\nb\tx\n";
    let new = edited_whole(text, |doc| {
        doc.set("status", "open")?;
        doc.set("o", json!({"st": 1}))?;
        doc.push_row("t", json!({"id": "c", "status": "2"}))
    });
    let expected =
        "@sdif.ai 1.0\nalias[st=status]\nst open\nt[id,st$]:\na\t1\nb\tx\nc\t2\no:\n  _x0073_t 1\n";
    assert_eq!(new, expected);
    let new = edited_whole(text, |doc| doc.set("t[id=b].status", 2));
    assert_eq!(
        new,
        "@sdif.ai 1.0\nalias[st=status]\nt[id,st]:\na\t\"1\"\nb\t2\n"
    );
}

#[test]
fn a_line_that_comes_under_a_table_does_not_become_its_row() {
    let remove = |body| edited(body, |doc| doc.remove("x"));
    assert_eq!(
        remove("t[a,b]:\n  1\t2\nx 1\nk\tv\n"),
        "t[a,b]:\n  1\t2\nk v\n"
    );
    assert_eq!(
        remove("t[a]:\n  1\nx 1\n  # note\n"),
        "t[a]:\n  1\n# note\n"
    );
    let emptied = edited("t[a,b]:\n  1\t2\nk v\n", |doc| doc.set("t", json!([])));
    assert_eq!(emptied, "t[a,b]:\n\nk v\n");
}

#[test]
fn removing_leaves_no_double_blank_line() {
    let body = "a 1\n\n# about o\no:\n  x 1\n\n  y 2 # gone\n\nb 1\n\nc 1\n";
    let new = edited(body, |doc| {
        doc.remove("o.y")?;
        doc.remove("b")?;
        doc.remove("c")
    });
    assert_eq!(new, "a 1\n\n# about o\no:\n  x 1\n");
}

#[test]
fn rules_and_directives() {
    let new = edited("@vocab a # why\nrules:\n  (deny x)\n", |doc| {
        doc.set_directive("vocab", &["b"])?;
        doc.set_directive("include", &["my file.sdif"])?;
        doc.set_directive("include", &["other.sdif"])?;
        doc.remove_directive("include", &["other.sdif"])?;
        doc.set("o.k", 1)?;
        doc.set("o.rules", ["(warn y)", "(warn z)"])?;
        doc.remove("o.rules[0]")?;
        doc.remove_rule("(deny x)")
    });
    assert_eq!(
        new,
        "@vocab b # why\n@include \"my file.sdif\"\no:\n  k 1\n  rules:\n    (warn z)\n"
    );
}

#[test]
fn an_edit_that_fails_changes_nothing() {
    let body = "a 1\nl [1]\nt[id,n$]:\n  x\t1\nrel:\n  a p b\n";
    let too_deep = ["k"; 18].join(".");
    assert_eq!(refused(body, |doc| doc.set("a.b", 1)), Code::PathNotFound);
    assert_eq!(
        refused(body, |doc| doc.set("new.l[0]", 1)),
        Code::PathNotFound
    );
    assert_eq!(
        refused(body, |doc| doc.set("t[0].m", 1)),
        Code::PathNotFound
    );
    assert_eq!(refused(body, |doc| doc.set("l[0]", json!({}))), Code::Edit);
    assert_eq!(
        refused(body, |doc| doc.set("t[0]", json!({"n": 1, "id": {}}))),
        Code::Edit
    );
    assert_eq!(refused(body, |doc| doc.set("rel", 1)), Code::Edit);
    assert_eq!(refused(body, |doc| doc.set("a", f64::NAN)), Code::Serialize);
    assert_eq!(
        refused(body, |doc| doc.set(&too_deep, 1)),
        Code::PolicyNestingDepth
    );
    assert_eq!(
        refused(body, |doc| doc.set_json("a", "1, \"b\": 2")),
        Code::Json
    );
    assert_eq!(refused(body, |doc| doc.remove("t[0].n")), Code::Edit);
    assert_eq!(refused(body, |doc| doc.push_row("t", [1])), Code::Edit);
    assert_eq!(
        refused(body, |doc| doc.push_row("T", json!({"id": 1}))),
        Code::PathNotFound
    );
    assert_eq!(refused(body, |doc| doc.add_table("t", ["a"])), Code::Edit);
    assert_eq!(
        refused(body, |doc| doc.add_table("u", ["a", "a"])),
        Code::Edit
    );
    assert_eq!(
        refused(body, |doc| doc.add_rule("(deny x)\nb 1")),
        Code::RuleExpr
    );
    assert_eq!(
        refused(body, |doc| doc.unlink("a", "p", "c")),
        Code::PathNotFound
    );
    assert_eq!(
        refused(body, |doc| doc.set_directive("namespace", &["a"])),
        Code::Directive
    );
    assert_eq!(
        refused(body, |doc| doc.remove_directive("sdif", &[])),
        Code::Edit
    );
}

#[test]
fn a_document_can_be_shared_between_threads() {
    let doc: DocumentMut = "@sdif 1.0\na 1\n".parse().unwrap();
    std::thread::scope(|scope| {
        scope.spawn(|| assert_eq!(doc.get::<u8>("a").unwrap(), 1));
    });
}

#[test]
fn a_dotted_key_that_lost_its_quotes_starts_no_object() {
    let body = "db.host x\n";
    assert_eq!(edited(body, |doc| doc.set("db.host", "y")), "db.host y\n");
    assert_eq!(
        edited(body, |doc| doc.set("db.port", 1)),
        "db.host x\ndb:\n  port 1\n"
    );
}

#[test]
fn malformed_json_is_located_in_its_own_text() {
    let error = DocumentMut::new().set_json("a", "{id:1}").unwrap_err();
    assert_eq!(error[0].hint(), Some("see line 1, column 2 of the JSON"));
}

#[test]
fn a_new_narrative_under_a_table_does_not_become_its_row() {
    let after = edited("t[id]:\n  a\nn 1\t# why\n", |doc| doc.set("n", "x\ny"));
    assert_eq!(after, "t[id]:\n  a\nn \"\"\" # why\nx\ny\n\"\"\"\n");
}

#[test]
fn a_field_goes_after_an_object_that_has_become_a_field() {
    let both = |doc: &mut DocumentMut| doc.set("box", 5).and_then(|()| doc.set("z", 2));
    assert_eq!(edited("a 1\nbox:\n  w 1\n", both), "a 1\nbox 5\nz 2\n");
}
