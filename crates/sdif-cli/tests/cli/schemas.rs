//! The commands that find a document's schema, or read under one.

use crate::Folder;

const SCHEMA: &str = "@sdif 1.0\nkind Schema\nid s1\ntables[name,ordered,primary_key]:\n  t\tfalse\tsku\n\
    columns[table,name,type]:\n  t\tver\tString\n";

fn stock(rows: &str) -> String {
    format!("@sdif 1.0\nschema s1\nt[ver,sku]:\n{rows}")
}

fn folder() -> Folder {
    let (old, new) = (stock("  3.10\tA\n  1\tB\n"), stock("  3.11\tA\n  1\tB\n"));
    let swapped = stock("  1\tB\n  3.10\tA\n");
    Folder::with(&[
        ("s.sdif", SCHEMA),
        ("old.sdif", &old),
        ("new.sdif", &new),
        ("swapped.sdif", &swapped),
    ])
}

#[test]
fn diff_query_get_and_edit_take_keys_from_the_named_schema() {
    let folder = folder();
    folder
        .run("sdif diff old.sdif new.sdif")
        .exits(1)
        .prints("~ cell t[sku=A].ver: 3.10 -> 3.11\n");
    folder
        .run("sdif query --rows old.sdif 'A ver ?v'")
        .exits(0)
        .prints("v\n3.10\n");
    folder
        .run("sdif edit old.sdif --set 't[B].ver' 2 && sdif get old.sdif 't[B].ver'")
        .prints("2\n");
}

#[test]
fn a_schema_that_was_only_found_makes_no_documents_equal() {
    let folder = folder();
    folder
        .run("sdif diff old.sdif swapped.sdif")
        .exits(1)
        .prints("~ order t\n");
    folder
        .run("sdif diff old.sdif swapped.sdif --schema s.sdif")
        .exits(0);
}

#[test]
fn a_missing_or_broken_schema_is_a_warning() {
    let folder = folder();
    for (schema, code) in [
        ("@sdif 1.0\n", "SDIF_SCHEMA_NOT_FOUND"),
        (&SCHEMA.replace("String", "Strin"), "is broken"),
    ] {
        folder.write("s.sdif", schema);
        for command in [
            "diff old.sdif old.sdif",
            "edit old.sdif --set a 1",
            "merge old.sdif old.sdif old.sdif",
        ] {
            folder.run(&format!("sdif {command}")).exits(0).says(code);
        }
        folder
            .run("sdif query --rows old.sdif 'A ver ?v'")
            .exits(1)
            .says(code);
    }
}

#[test]
fn to_json_takes_types_only_from_a_schema_that_is_given() {
    let folder = folder();
    folder
        .run("sdif to-json --lines old.sdif")
        .says("`schema` is left out")
        .prints("{\"ver\":3.10,\"sku\":\"A\"}\n{\"ver\":1,\"sku\":\"B\"}\n");
    folder
        .run("printf 't[ver,sku]:\\n  3.10,A\\n' | sdif to-json --compact --repair --schema s.sdif")
        .exits(0)
        .prints("{\"t\":[{\"ver\":\"3.10\",\"sku\":\"A\"}]}\n");
    folder
        .run("echo 'age: 36,' | sdif to-json --repair")
        .exits(1)
        .says("SDIF_PUNCTUATION")
        .prints("");
}
