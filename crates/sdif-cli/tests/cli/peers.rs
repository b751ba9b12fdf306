//! Our output, judged by programs that share no code with us.

use crate::{Folder, reference};

const AWKWARD: &str = r#"@sdif 1.0
@base http://e.org/b/
@namespace ex http://e.org/ns#
rel:
  "big cat (50%)" ex:eats "raw \"fish\"\n\\ é & <b>"
  "a#b#c [d]" ex:a.b. _:x
  日本 ex:1/x +1.50
  _:x size 1e3
  t#1 "says \"" "\"chat\"@fr"
  a when 2026-05-20T18:00:00Z
"#;

#[test]
#[ignore = "needs serdi"]
fn serdi_reads_our_rdf_as_the_same_graph() {
    let named =
        format!("{AWKWARD}graphs[graph,subject,predicate,object]:\n  \"g 1\"\ta\tp\tnull\n");
    let folder = Folder::with(&[("triples", AWKWARD), ("quads", &named)]);
    for (file, format) in [
        ("triples", "ntriples"),
        ("triples", "turtle"),
        ("quads", "nquads"),
        ("quads", "trig"),
    ] {
        let expected = folder
            .run(&format!("sdif export --to nquads {file}"))
            .exits(0)
            .out;
        folder
            .run(&format!(
                "sdif export --to {format} {file} > rdf && serdi -i {format} -o nquads rdf > read"
            ))
            .exits(0);
        folder
            .run("sdif import --from nquads read | sdif export --to nquads")
            .prints(&expected);
    }
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_draws_our_labels_as_text() {
    let folder = Folder::with(&[(
        "a",
        &format!("{AWKWARD}  a long \"{}\"\n", "x".repeat(20_000)),
    )]);
    let picture = folder
        .run("sdif export --to dot a | dot -Tsvg")
        .exits(0)
        .out;
    assert!(
        [
            ">big cat (50%)<",
            ">raw &quot;fish&quot;<",
            ">\\ é &amp; &lt;b&gt;<"
        ]
        .iter()
        .all(|label| picture.contains(label)),
        "{picture}"
    );
}

/// `value` without the members whose wording, or whose presence, is ours to choose.
fn comparable(value: serde_json::Value) -> serde_json::Value {
    use serde_json::Value;
    let is_kept = |(key, _): &(String, Value)| {
        !matches!(key.as_str(), "message" | "hint" | "line" | "column")
    };
    match value {
        Value::Object(members) => members
            .into_iter()
            .filter(is_kept)
            .map(|(key, member)| (key, comparable(member)))
            .collect(),
        Value::Array(items) => items.into_iter().map(comparable).collect(),
        scalar => scalar,
    }
}

#[test]
#[ignore = "needs SDIF_PYTHON, a Python with sdif-format 1.1.0"]
fn scripts_for_the_reference_see_the_same_results() {
    let folder = reference::folder();
    let commands = [
        "validate",
        "validate --json",
        "validate --quiet",
        "validate --json --schema schema",
        "parse",
        "inspect",
        "inspect --json",
        "inspect --json --schema schema",
    ];
    for command in commands {
        for file in [
            "good",
            "bad",
            "include",
            "include --allow-include --allow-include-path .",
            "remote --allow-include --allow-remote-include",
        ] {
            let [ours, theirs] = ["sdif", "\"$SDIF_PYTHON\" -m sdif.cli"].map(|program| {
                let ran = folder.run(&format!("{program} {command} {file}"));
                let shape = serde_json::from_str(&ran.out)
                    .map(comparable)
                    .map_err(|_| ran.out.split(": ").take(2).collect::<String>());
                (ran.code, shape)
            });
            assert_eq!(ours, theirs, "{command} {file}");
        }
    }
}
