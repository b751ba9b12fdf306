//! `from-json`, `to-json` and `tokens`.

use crate::Folder;

const EVENTS: &str = "{\"id\":\"1\",\"at\":[1,2]}\n{\"id\":\"2\",\"at\":[]}\n";

#[test]
fn json_lines_go_both_ways_and_need_their_flag() {
    let folder = Folder::with(&[("events.jsonl", EVENTS), ("cut.jsonl", "1\n2\n{\"a\"\n")]);
    folder
        .run("sdif from-json events.jsonl")
        .exits(1)
        .says("--lines")
        .prints("");
    folder
        .run("sdif from-json --lines --compact events.jsonl")
        .exits(0)
        .prints("@sdif 1.0\n__value[id$,at]:\n  1\t[1,2]\n  2\t[]\n");
    folder
        .run("sdif from-json --lines events.jsonl | sdif to-json --lines")
        .exits(0)
        .prints(EVENTS);
    folder
        .run("sdif from-json --lines cut.jsonl")
        .exits(1)
        .says("cut.jsonl:3:")
        .prints("");
    folder
        .run("echo '{\"a\":1}' | sdif from-json | sdif to-json --lines")
        .exits(2)
        .prints("");
}

#[test]
fn tokens_compares_a_json_file_with_its_sdif() {
    let json = "[\n  {\"id\": \"1\", \"at\": [1, 2]},\n  {\"id\": \"2\", \"at\": []}\n]\n";
    let folder = Folder::with(&[("events.json", json), ("events.jsonl", EVENTS)]);
    let counted = |command: &str| {
        let ran = folder.run(&format!("{command} | sdif tokens")).exits(0);
        ran.out.trim_end().rsplit('=').next().unwrap().to_owned()
    };
    let sdif = counted("sdif from-json events.json");
    let compact = counted("sdif from-json --compact events.json");
    assert_ne!(sdif, compact);
    for file in ["events.json", "events.jsonl", "< events.jsonl"] {
        let ran = folder
            .run(&format!("sdif tokens --compare {file}"))
            .exits(0);
        let tokens_of = |form: &str| {
            let line = ran.out.lines().find(|line| line.starts_with(form));
            line.unwrap().split_whitespace().nth(2).unwrap()
        };
        assert_eq!([tokens_of("sdif"), tokens_of("compact")], [&sdif, &compact]);
    }
    folder
        .run("echo '{\"a\":}' | sdif tokens --compare")
        .exits(1)
        .says("malformed JSON");
}

#[test]
fn flattened_records_come_back_and_sorted_keys_hash_alike() {
    let json = "{\"t\":[{\"p\":{\"y\":2,\"x\":1}}],\"o\":{}}\n";
    let other = "@sdif 1.0\no:\nt:\n  __item:\n    p:\n      x 1\n      y 2\n";
    let folder = Folder::with(&[("a.json", json), ("b.sdif", other)]);
    folder
        .run("sdif from-json --flatten a.json | sdif to-json --unflatten --compact")
        .exits(0)
        .prints(json);
    let hash = folder.run("sdif from-json --sort-keys a.json | sdif hash");
    folder
        .run("sdif to-json b.sdif | sdif from-json --sort-keys | sdif hash")
        .exits(0)
        .prints(&hash.out);
}

#[test]
fn a_json_schema_is_taken_wherever_a_schema_is() {
    let schema = r#"{"type":"object","properties":{"v":{"type":"string","pattern":"^1"},"n":{"type":"integer"}}}"#;
    let folder = Folder::with(&[
        ("s.json", schema),
        ("remote.json", r#"{"$ref":"https://example.com/s.json"}"#),
        ("good.sdif", "@sdif 1.0\nv 1.10\n"),
        ("bad.sdif", "@sdif 1.0\nn many\n"),
    ]);
    folder
        .run("sdif to-json --compact --repair --schema s.json good.sdif")
        .exits(0)
        .says("SDIF_SCHEMA_WIDENED")
        .prints("{\"v\":\"1.10\"}\n");
    folder
        .run("sdif check --deny-warnings --schema s.json good.sdif")
        .exits(0);
    folder
        .run("sdif check --schema s.json bad.sdif")
        .exits(1)
        .says("SDIF_TYPE");
    folder
        .run("sdif schema s.json | sdif check --deny-warnings -")
        .exits(0);
    let again = folder
        .run("sdif schema s.json | sdif schema --to json-schema")
        .exits(0);
    assert_eq!(again.json()["properties"]["n"]["type"][0], "integer");
    folder
        .run("sdif schema remote.json")
        .exits(2)
        .says("SDIF_POLICY_REMOTE_SCHEMA")
        .prints("");
}
