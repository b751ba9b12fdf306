//! Keys of several columns, those of nested tables, and edits that would repeat a key.

use sdif::{Code, DocumentMut, Merger};

use super::{edited, refused, schema};
use crate::source;

const TWO_COLUMNS: &str = "tables[name,primary_key]:\n  t\t[app,env]\n";

fn runs(rows: [&str; 2]) -> String {
    let [first, second] = rows.map(|cells| cells.replace(' ', "\t"));
    format!("t[app,env,a,b]:\n  api\tdev\t{first}\n  api\t\"eu, 1\"\t{second}\n")
}

#[test]
fn rows_are_compared_merged_and_edited_by_all_the_columns_of_their_key() {
    let keys = schema(TWO_COLUMNS);
    let [base, ours, theirs, both] =
        ["1 1", "2 1", "1 2", "2 2"].map(|cells| source(&runs(["0 0", cells])));
    let merger = Merger::new().schema(&keys);
    assert_eq!(merger.merge(&base, &ours, &theirs).text(), both);

    let [old, new] = [&base, &ours].map(|text| sdif::parse(text).unwrap());
    let changes = sdif::diff_with_keys(&old, &new, &keys).unwrap();
    let path = "t[app=api,env=\"eu, 1\"]";
    assert_eq!(changes[0].path(), format!("{path}.a"));
    assert_eq!(sdif::get(&new, changes[0].path()).unwrap().to_string(), "2");
    let other = source(&runs(["0 0", "3 1"]));
    let conflicted = merger.merge(&base, &ours, &other);
    assert_eq!(conflicted.diagnostics()[0].path(), Some(path));

    let mut doc: DocumentMut = base.parse().unwrap();
    doc.use_schema(keys);
    doc.set(format!("{path}.a"), 2).unwrap();
    assert_eq!(doc.to_string(), ours);
    doc.push_row("t", ("web", "dev", 0, 0)).unwrap();
    let error = doc.push_row("t", ("api", "dev", 5, 5)).unwrap_err();
    let message = "`t` would have two rows whose `app` is `api` and `env` is `dev`";
    assert_eq!(error[0].message(), message);
    assert!(doc.set("t[2].app", "api").is_err());
    doc.push_row_json("t", r#"{"app": "api"}"#).unwrap();
    assert!(doc.push_row("t", ("api", "", 5, 5)).is_err());
}

#[test]
fn a_cell_that_looks_like_two_conditions_is_still_found() {
    let doc = sdif::parse("@sdif 1.0\nt[dn,n]:\n  a,ou=b\t1\n").unwrap();
    assert_eq!(sdif::get(&doc, "t[dn=a,ou=b].n").unwrap().to_string(), "1");
}

#[test]
fn a_nested_table_goes_by_its_dotted_name_first() {
    let keys = schema("tables[name,primary_key]:\n  orders.lines\tsku\n  lines\ta\n");
    let orders = |cells: &str| {
        let lines = format!("lines[a,b,sku]:\n      {}\tA\n", cells.replace(' ', "\t"));
        source(&format!("orders:\n  __item:\n    id 1\n    {lines}"))
    };
    let merged = Merger::new()
        .schema(&keys)
        .merge(&orders("1 1"), &orders("2 1"), &orders("1 2"));
    assert_eq!(merged.text(), orders("2 2"));

    let [old, new] = ["1 1", "2 1"].map(orders);
    let [old, new] = [&old, &new].map(|text| sdif::parse(text).unwrap());
    let changes = sdif::diff_with_keys(&old, &new, &keys).unwrap();
    assert_eq!(changes[0].path(), "orders[id=1].lines[sku=A].a");
    assert!(sdif::get_with_keys(&new, "orders[0].lines[A].a", &keys).is_ok());

    let mut doc = DocumentMut::from_document(&old).unwrap();
    doc.use_schema(keys);
    let error = doc.push_row("orders[0].lines", (5, 5, "A")).unwrap_err();
    assert_eq!(error[0].code(), Code::DuplicateKey);
}

#[test]
fn an_edit_that_would_repeat_a_key_is_refused() {
    type Edit = fn(&mut DocumentMut) -> sdif::Result<()>;
    let edits: [Edit; 7] = [
        |doc| doc.push_row_json("t", r#"{"id": "a", "n": 3}"#),
        |doc| doc.set("t[1].id", "a"),
        |doc| doc.set_json("t[1]", r#"{"id": "a", "n": 3}"#),
        |doc| doc.set("t[*].id", "c"),
        |doc| doc.set_json("t", r#"[{"id": "c"}, {"id": "c"}]"#),
        |doc| doc.set_json("o", r#"{"u": [{"id": 1}, {"id": 1}]}"#),
        |doc| doc.rename_node("b", "a"),
    ];
    let rows = "t[id,n$]:\n  a\t1\n  b\t2\n";
    let blocks = "t:\n  __item:\n    id a\n  __item:\n    id b\n";
    for edit in edits {
        assert_eq!(refused(rows, edit), Code::DuplicateKey);
        assert_eq!(refused(blocks, edit), Code::DuplicateKey);
    }
    // No key is repeated by `null`, and an `id` that repeats already is no key.
    for (body, row) in [("t[id]:\n  null\n", "null"), ("t[id]:\n  1\n  1\n", "1")] {
        let added = edited(body, |doc| doc.push_row_json("t", &format!("[{row}]")));
        assert_eq!(added, format!("{body}  {row}\n"));
    }
}
