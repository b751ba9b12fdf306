//! Our output, judged by programs that share no code with us.

use serde_json::Value;

use crate::{Folder, Ran, reference};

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
        assert!(expected.lines().count() >= 6, "too few triples: {expected}");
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
    for label in [
        ">big cat (50%)<",
        ">raw &quot;fish&quot;<",
        ">\\ é &amp; &lt;b&gt;<",
    ] {
        assert!(picture.contains(label), "no {label} in {picture}");
    }
}

/// Removes the members whose wording, or whose presence, is ours to choose.
fn remove_free_members(value: &mut Value) {
    match value {
        Value::Object(members) => {
            for key in ["message", "hint", "line", "column"] {
                members.remove(key);
            }
            for member in members.values_mut() {
                remove_free_members(member);
            }
        }
        Value::Array(items) => {
            for item in items {
                remove_free_members(item);
            }
        }
        _ => {}
    }
}

/// What a script would read from a command.
#[derive(Debug, PartialEq)]
struct Seen {
    code: i32,
    json: Option<Value>,
    /// Any other output, up to where a message's wording starts.
    plain: String,
}

impl Seen {
    fn of(ran: Ran) -> Self {
        let mut json = serde_json::from_str(&ran.out).ok();
        let mut plain = String::new();
        match &mut json {
            Some(json) => remove_free_members(json),
            None => plain = ran.out.split(": ").take(2).collect(),
        }
        Self {
            code: ran.code,
            json,
            plain,
        }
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
    // Two programs that both printed nothing would agree, so the outputs are counted.
    let mut json_outputs = 0;
    let mut plain_outputs = 0;
    for command in commands {
        for file in [
            "good",
            "bad",
            "include",
            "include --allow-include --allow-include-path .",
            "remote --allow-include --allow-remote-include",
        ] {
            let run = |program| Seen::of(folder.run(&format!("{program} {command} {file}")));
            let ours = run("sdif");
            assert_eq!(
                ours,
                run("\"$SDIF_PYTHON\" -m sdif.cli"),
                "{command} {file}"
            );
            if ours.json.is_some() {
                json_outputs += 1;
            } else if !ours.plain.is_empty() {
                plain_outputs += 1;
            }
        }
    }
    assert!(json_outputs >= 20, "only {json_outputs} JSON outputs");
    assert!(plain_outputs >= 7, "only {plain_outputs} plain outputs");
}
