//! Many parts at once, renaming, whole values, and what a person types.

use sdif::{Code, DocumentMut};

use super::{edited, edited_whole, refused, schema};
use crate::{codes, source};

const ROWS: &str = "t[id, state, n]: # all\n  a\topen\t1\n  # mind\n  b\tdone\t2\n  c\topen\t3\n";
const BLOCKS: &str = "t:\n  __item:\n    id a\n    n 1 # one\n  # mind\n  __item:\n    id b\n";

fn selected(body: &str, path: &str) -> String {
    let text = source(body);
    let doc = sdif::parse(&text).unwrap();
    let found = sdif::select(&doc, path, None).unwrap();
    let editable = DocumentMut::from_document(&doc).unwrap();
    assert_eq!(editable.get_json(path).unwrap(), found.to_json().unwrap());
    found.to_string().replacen("@sdif 1.0\n", "", 1)
}

#[test]
fn a_path_names_each_row_or_each_that_fits() {
    assert_eq!(selected(ROWS, "t[*].n"), "1\n2\n3");
    assert_eq!(selected(ROWS, "t[?state=open,n=3].id"), "c");
    assert_eq!(
        selected(ROWS, "t[?state=open]"),
        "t[id,state,n]:\n  a\topen\t1\n  c\topen\t3"
    );
    assert_eq!(selected(BLOCKS, "t[*].n"), "1");
    assert_eq!(selected(BLOCKS, "t[?id=b]"), "__item:\n  id b");
    assert_eq!(selected("m [[1,2],[3]]\n", "m[*][*]"), "1\n2\n3");
    assert_eq!(
        selected("rel:\n  a p b\n  a q c\n", "rel[?predicate=q].object"),
        "c"
    );
    assert_eq!(selected("t[id]:\n", "t[*].id"), "");

    let text = source(ROWS);
    let doc = sdif::parse(&text).unwrap();
    for path in ["t[?state=late]", "t[?stat=open]", "t[*].m", "t[0][*]"] {
        let error = sdif::select(&doc, path, None).unwrap_err();
        assert_eq!(codes(&error), [Code::PathNotFound], "{path}");
    }
    assert_eq!(codes(&sdif::get(&doc, "t[*]").unwrap_err()), [Code::Path]);
}

#[test]
fn a_column_is_added_renamed_and_removed() {
    assert_eq!(
        edited(ROWS, |doc| doc.set("t[*].\"unit cost\"", 0)),
        "t[id, state, n, unit_x0020_cost]: # all\n  a\topen\t1\t0\n  # mind\n  b\tdone\t2\t0\n  c\topen\t3\t0\n"
    );
    assert_eq!(
        edited(ROWS, |doc| doc.remove("t[*].state")),
        "t[id, n]: # all\n  a\t1\n  # mind\n  b\t2\n  c\t3\n"
    );
    for path in ["t.n", "t[*].n"] {
        assert_eq!(
            edited(ROWS, |doc| doc.rename(path, "m")),
            ROWS.replace(" n]", " m]")
        );
        assert_eq!(
            edited(BLOCKS, |doc| doc.rename(path, "m")),
            BLOCKS.replace(" n 1", " m 1")
        );
    }
    assert_eq!(
        edited("t[a$]:\n  1\n", |doc| doc.rename("t.a", "b")),
        "t[b$]:\n  1\n"
    );
    assert_eq!(
        edited(BLOCKS, |doc| doc.remove("t[*].n")),
        BLOCKS.replace("    n 1 # one\n", "")
    );
    assert_eq!(
        edited(BLOCKS, |doc| doc.set("t[*].n", 1)),
        format!("{BLOCKS}    n 1\n")
    );
    assert_eq!(
        edited_whole("@sdif.ai 1.0\nt[a,b]:\n1\t\n2\tx\n", |doc| doc
            .remove("t[*].a")),
        "@sdif.ai 1.0\nt[b]:\n  \"\"\n  x\n"
    );
    assert_eq!(
        refused("t[a]:\n  1\n", |doc| doc.remove("t[*].a")),
        Code::Edit
    );
    assert_eq!(refused(ROWS, |doc| doc.rename("t.n", "state")), Code::Edit);
    assert_eq!(
        refused(ROWS, |doc| doc.set("t[?id=a].m", 1)),
        Code::PathNotFound
    );
    assert_eq!(
        refused(ROWS, |doc| doc.set_json("t[*].m", "{\"a\":1}")),
        Code::Edit
    );
}

#[test]
fn the_rows_that_fit_are_changed_or_removed() {
    let set = edited(ROWS, |doc| doc.set("t[?state=open].state", "late"));
    assert_eq!(set, ROWS.replace("open", "late"));
    assert_eq!(
        edited(ROWS, |doc| doc.remove("t[?state=open]")),
        "t[id, state, n]: # all\n  # mind\n  b\tdone\t2\n"
    );
    assert_eq!(edited(BLOCKS, |doc| doc.remove("t[*]")), "t []\n");
    assert_eq!(
        edited("rel:\n  a p b\n  a q b\n  a p c\n  a p b\n", |doc| doc
            .remove("rel[?predicate=p]")),
        "rel:\n  a q b\n"
    );
}

#[test]
fn a_key_or_a_table_is_renamed_where_it_stands() {
    let body = "o:\n  a   1 # why\n  b 2\nt[id]:\n  x\nrel:\n  t#x p y\n";
    assert_eq!(
        edited(body, |doc| doc.rename("o.a", "c")),
        body.replace("a  ", "c  ")
    );
    let renamed = body.replace("t[", "u[").replace("t#", "u#");
    assert_eq!(edited(body, |doc| doc.rename("t", "u")), renamed);
    for (path, name) in [
        ("o.a", "b"),
        ("o", "rel"),
        ("rel", "r"),
        ("t[0]", "y"),
        ("t[0].id", "y"),
    ] {
        assert_eq!(
            refused(body, |doc| doc.rename(path, name)),
            Code::Edit,
            "{path}"
        );
    }
}

#[test]
fn a_node_is_renamed_with_all_that_points_at_it() {
    let body = "lead a\nt[id,next,note]:\n  a\t[b,a]\ta\n  b\t[t#a]\tb\nrel:\n  # first\n  a p b # why\n  b p a\n  b q t#a\n";
    let refs = schema(
        "fields[name,type]:\n  lead\tRef(t)\ntables[name,primary_key]:\n  t\tid\n\
         columns[table,name,type]:\n  t\tnext\tList<Ref(t)>\n",
    );
    let renamed = edited(body, |doc| {
        doc.use_schema(refs);
        doc.rename_node("a", "z")
    });
    assert_eq!(
        renamed,
        "lead z\nt[id,next,note]:\n  z\t[b,z]\ta\n  b\t[\"t#z\"]\tb\nrel:\n  b p z\n  b q t#z\n  # first\n  z p b # why\n"
    );
    for body in [
        "t[id]:\n  N\n",
        "rel:\n  x p N\n  N p y\n",
        "id N\nt:\n  __item:\n    n 1\n",
    ] {
        let renamed = edited(&body.replace('N', "a"), |doc| doc.rename_node("a", "b"));
        assert_eq!(renamed, body.replace('N', "b"));
    }
    assert_eq!(
        edited_whole("@sdif.ai 1.0\nrel[a]:\n  p a\n  p c\n", |doc| doc
            .rename_node("a", "x y")),
        "@sdif.ai 1.0\nrel[\"x y\"]:\n  p c\n  p \"x y\"\n"
    );
    assert_eq!(
        refused(ROWS, |doc| doc.rename_node("x", "y")),
        Code::PathNotFound
    );
}

#[test]
fn what_may_not_mean_the_node_is_left_with_a_warning() {
    let body = "t[id]:\n  1\nu[id]:\n  1\nrel:\n  1 p u#1\n  x p t#1\n";
    assert_eq!(
        refused(body, |doc| doc.rename_node("1", "2")),
        Code::DuplicateKey
    );
    for (body, old, expected) in [
        (
            body,
            "t#1",
            "t[id]:\n  2\nu[id]:\n  1\nrel:\n  1 p u#1\n  x p t#2\n",
        ),
        ("rel:\n  1 hours 1\n", "1", "rel:\n  2 hours 1\n"),
    ] {
        let mut doc: DocumentMut = source(body).parse().unwrap();
        doc.rename_node(old, "2").unwrap();
        assert_eq!(doc.to_string(), source(expected));
        assert_eq!(codes(&doc.take_warnings()), [Code::Edit]);
    }
}

#[test]
fn of_a_whole_object_or_table_only_what_differs_is_written() {
    let object = "o:\n  # why\n  b   \"x\" # one\n  a 1 # two\n  gone 1\n  in:\n    c 1 # three\n";
    let json = r#"{"a": 2, "b": "x", "in": {"c": 1, "d": 2}}"#;
    assert_eq!(
        edited(object, |doc| doc.set_json("o", json)),
        "o:\n  # why\n  b   \"x\" # one\n  a 2 # two\n  in:\n    c 1 # three\n    d 2\n"
    );
    let json = r#"[{"n": 3, "id": "c"}, {"n": 0, "id": "d"}, {"n": 5, "id": "b"}]"#;
    assert_eq!(
        edited(ROWS, |doc| doc.set_json("t", json)),
        "t[id, n]: # all\n  c\t3\n  d\t0\n  # mind\n  b\t5\n"
    );
    assert_eq!(
        edited(BLOCKS, |doc| doc
            .set_json("t", r#"[{"id": "b"}, {"id": "a", "n": 2}]"#)),
        "t:\n  # mind\n  __item:\n    id b\n  __item:\n    id a\n    n 2 # one\n"
    );
    assert_eq!(
        edited("l:\n  - a # one\n  - b\n", |doc| doc.set("l", ["z", "a"])),
        "l:\n  - z\n  - a # one\n"
    );
}

#[test]
fn typed_text_stays_text_where_that_is_declared_and_is_warned_of_elsewhere() {
    let types = "fields[name,type,required]:\n  ver\tString\tfalse\n  tags\tList<String>\tfalse\n\
                 columns[table,name,type]:\n  o.t\tcode\tString\n";
    let body = "ver \"3.9\"\nfree \"3.9\"\ntags [a]\nu[zip$]:\n  02134\no:\n  t[code]:\n    x\n";
    let cases = [
        ("ver", "3.10", "ver \"3.10\"\n", false),
        ("ver", "null", "ver null\n", false),
        ("tags", "[1.10,b]", "tags [\"1.10\",b]\n", false),
        ("tags[0]", "true", "tags [\"true\"]\n", false),
        ("u[0].zip", "20500", "u[zip$]:\n  20500\n", false),
        ("o.t[*].code", "7", "    \"7\"\n", false),
        ("free", "3.9", "free \"3.9\"\n", false),
        ("free", "3.10", "free 3.10\n", true),
        ("u", r#"[{"id":"b"}]"#, "u [", true),
    ];
    for (path, text, line, is_warned_of) in cases {
        let mut doc: DocumentMut = source(body).parse().unwrap();
        doc.use_schema(schema(types));
        doc.set_parsed(path, text).unwrap();
        assert!(doc.to_string().contains(line), "{doc:?}");
        assert_eq!(
            doc.take_warnings().len(),
            usize::from(is_warned_of),
            "{path}"
        );
    }
}
