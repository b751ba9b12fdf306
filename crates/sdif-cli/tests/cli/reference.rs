//! `validate`, `parse`, `inspect` and `tokens` keep the reference implementation's shapes.

use serde_json::json;

use crate::Folder;

pub(crate) fn folder() -> Folder {
    Folder::with(&[
        (
            "good",
            "@sdif 1.0\n@profile a b\nn two words\no:\n  q \"x\"\n  text \"\"\"\n  a\n  \"\"\"\n\
             t[a,b]:\n  1\t\"2\"\nrel:\n  \"a b\" p \"c\"\n  a p c\nrules:\n  (deny x)\n",
        ),
        ("bad", "@sdif 1.0\nnothing\n"),
        ("include", "@sdif 1.0\n@include good\n"),
        ("remote", "@sdif 1.0\n@include https://example.org/a\n"),
        (
            "schema",
            "@sdif 1.0\nkind Schema\nfields[name,type,required]:\n  n\tInteger\ttrue\n",
        ),
    ])
}

#[test]
fn validate_has_the_plain_and_json_shapes() {
    let folder = folder();
    folder
        .run("sdif validate good")
        .exits(0)
        .prints("valid\n")
        .says("SDIF_UNQUOTED");
    assert_eq!(
        folder.run("sdif validate good --json").json(),
        json!({"valid": true, "diagnostics": []})
    );
    folder
        .run("sdif validate good --schema schema")
        .exits(1)
        .prints("error: SDIF_TYPE n: `two words` is not a valid `Integer`\n");
    assert_eq!(
        folder.run("sdif validate bad --json").exits(1).json()["diagnostics"][0]["path"],
        "$parse"
    );
    folder
        .run("sdif validate bad --quiet --json")
        .exits(1)
        .prints("");
    assert_eq!(
        folder
            .run("sdif validate good --schema bad --json")
            .exits(2)
            .says("bad:2:1")
            .json()["diagnostics"][0]["code"],
        "SDIF_SCHEMA"
    );
}

#[test]
fn policy_denials_have_their_own_shape() {
    let folder = folder();
    folder
        .run("sdif parse include")
        .exits(2)
        .says("Policy denial: SDIF_POLICY_INCLUDE: ");
    folder
        .run("sdif parse include --allow-include --allow-include-path .")
        .exits(0)
        .prints("directives=2 statements=6\n");
    let denial = folder
        .run("sdif validate remote --json --allow-include --allow-remote-include")
        .exits(2)
        .json();
    assert_eq!(
        denial["policy_denial"]["code"],
        "SDIF_POLICY_REMOTE_INCLUDE"
    );
}

#[test]
fn inspect_shows_the_tree_or_the_errors() {
    let folder = folder();
    let triple = json!({
        "type": "relation",
        "subject": "\"a b\"",
        "predicate": "p",
        "object": "c",
        "object_quoted": true,
    });
    let tree = folder.run("sdif inspect good --json").exits(0).json();
    let statements = tree["ast"]["statements"].as_array().unwrap();
    assert_eq!(statements.len(), 6);
    assert_eq!(statements[3], triple);
    assert_eq!(
        folder
            .run("sdif inspect bad --json")
            .exits(1)
            .json()
            .get("ast"),
        Some(&json!(null))
    );
    folder
        .run("sdif inspect bad")
        .exits(1)
        .prints("")
        .says("Parse error: SDIF_FIELD at 2:1: ");
}

#[test]
fn tokens_are_counted_by_a_real_tokenizer() {
    // In cl100k: `@`, `s`, `dif`, ` `, `1`, `.`, `0`, a line break, `hello`, ` world`,
    // a line break.
    let ran = Folder::with(&[("a", "@sdif 1.0\nhello world\n")]).run("sdif tokens a");
    ran.exits(0)
        .prints("bytes=22 tokenizer=tiktoken/cl100k_base tokens=11\n");
}

#[test]
fn validate_says_when_it_ignores_the_schema_field() {
    let folder = folder();
    folder.write("named", "@sdif 1.0\nschema plan.v1\nn 1\n");
    folder
        .run("sdif validate named")
        .exits(0)
        .prints("valid\n")
        .says("ignores `schema plan.v1`; run `sdif check`");
    for arguments in ["named --schema schema", "named --quiet", "schema"] {
        assert_eq!(
            folder
                .run(&format!("sdif validate {arguments}"))
                .exits(0)
                .err,
            ""
        );
    }
}
