//! CDMI's `rel` field, its user metadata, and GraphSON.

use sdif::Code;
use sdif::graph::{self, Format, Options};

use super::{export, import, json};
use crate::{codes, source};

#[test]
fn contexts_pointers_and_nested_graphs_are_read() {
    let object = r##"{"objectName": "map", "rel": {
        "#/value": {"v:by": [{"value": "https://e.org/ada", "type": "uri"}]},
        "@context": {"v": "http://e.org/v/"},
        "#/value": {"v:name": [{"value": "Karte", "lang": "de"},
                               {"value": "7", "datatype": "xsd:byte"}]},
        "a/b": [{"@context": {"v": "urn:inner:"},
                 "_:x": {"v:p": [{"value": "_:y", "type": "bnode"}]}},
                {"sub": [{"s": {"v:p": [{"value": "o"}]}}]}]}}"##;
    let expected = r##"@namespace v http://e.org/v/
graphs[graph,subject,predicate,object]:
  "#/rel/a~1b"	_:x	urn:inner:p	_:y
  "#/rel/a~1b/sub"	s	v:p	"o"
rel:
  "#/value" v:by https://e.org/ada
  "#/value" v:name "\"7\"^^xsd:byte"
  "#/value" v:name "\"Karte\"@de"
"##;
    assert_eq!(import(object, Format::Cdmi).unwrap(), expected);
    assert_eq!(
        import(&export(expected, Format::Cdmi).unwrap(), Format::Cdmi).unwrap(),
        expected
    );
    assert_eq!(
        import(r#"{"s": {"p": [{"value": "o"}]}}"#, Format::Cdmi).unwrap(),
        "rel:\n  s p \"o\"\n"
    );
}

#[test]
fn each_error_has_its_json_pointer() {
    let object = r#"{"rel": {"@context": {"v": 1}, "a": {}, "b": 1,
        "c/d": {"p": {}, "q": [
            {"value": 1}, {"value": "x", "size": "1"}, {"value": "x", "type": "iri"}, {}]},
        "g": [1]}}"#;
    let error = import(object, Format::Cdmi).unwrap_err();
    let pointers = [
        "@context/v",
        "a",
        "b",
        "c~1d/p",
        "c~1d/q/0/value",
        "c~1d/q/1/size",
        "c~1d/q/2/type",
        "c~1d/q/3",
        "g/0",
    ]
    .map(|pointer| format!("/rel/{pointer}"));
    assert_eq!(
        error
            .iter()
            .map(|error| error.path().unwrap())
            .collect::<Vec<_>>(),
        pointers
    );
    assert_eq!(codes(&error), [Code::Cdmi; 9]);
}

#[test]
fn graphs_nest_to_a_stated_limit() {
    let nested = |depth| {
        format!(
            r#"{{"rel": {}{{"s": {{"p": [{{"value": "o"}}]}}}}{}}}"#,
            r#"{"g": ["#.repeat(depth),
            "]}".repeat(depth)
        )
    };
    assert!(crate::invariants::import(&nested(100), Format::Cdmi));
    assert_eq!(
        [101, 300_000].map(|depth| codes(&import(&nested(depth), Format::Cdmi).unwrap_err())),
        [[Code::PolicyNestingDepth]; 2]
    );
}

#[test]
fn into_replaces_rel_and_keeps_every_other_byte() {
    let text = source("");
    let into = |object: &str| {
        graph::export(
            &sdif::parse(&text).unwrap(),
            Format::Cdmi,
            &Options::new().cdmi_object(object, "o.json"),
        )
        .map(|exported| exported.into_text())
    };
    assert_eq!(
        into(r#"{"z": 1.50, "rel": {"old": []}, "a": "\u00e9"}"#).unwrap(),
        "{\"z\": 1.50, \"rel\": {}, \"a\": \"\\u00e9\"}\n"
    );
    assert_eq!(
        [into(r#"{"z": 1}"#).unwrap(), into("{ }").unwrap()],
        ["{\"z\": 1,\n  \"rel\": {}\n}\n", "{\n  \"rel\": {}\n}\n"]
    );
    assert_eq!(into("[]").unwrap_err()[0].file(), Some("o.json"));
}

#[test]
fn into_writes_rel_as_a_plain_export_does() {
    let body = "@namespace v http://e.org/v/\nrel:\n  a v:p \"two\\nlines: }\"\n";
    let options = Options::new().cdmi_object("{}", "o.json");
    let text = source(body);
    let into = graph::export(&sdif::parse(&text).unwrap(), Format::Cdmi, &options).unwrap();
    assert_eq!(into.text(), export(body, Format::Cdmi).unwrap());
}

#[test]
fn metadata_holds_terms_plain_keys_and_arrays() {
    let metadata = r#"{"<http://e.org/size>": "\"15.0\"^^xsd:decimal",
        "<http://e.org/from>": "<http://e.org/x>",
        "first name": ["Ada", "\"Eda\"@tr"]}"#;
    let options = Options::new().subject("f");
    let imported = graph::import(
        &metadata.replacen('{', r#"{"cdmi_size": "3", "#, 1),
        Format::CdmiMetadata,
        &options,
    )
    .unwrap();
    let rows = "  f \"first name\" \"\\\"Eda\\\"@tr\"\n  f \"first name\" \"Ada\"\n  \
        f http://e.org/from http://e.org/x\n  f http://e.org/size 15.0\n";
    assert_eq!(
        (imported.text(), codes(imported.warnings())),
        (&*source(&format!("rel:\n{rows}")), vec![Code::Skipped])
    );

    let text = imported.into_text() + "  other p 1\n";
    let exported =
        graph::export(&sdif::parse(&text).unwrap(), Format::CdmiMetadata, &options).unwrap();
    assert_eq!(
        (json(exported.text()), codes(exported.warnings())),
        (json(metadata), vec![Code::Skipped])
    );
    for body in ["rel:\n  f cdmi_size 1\n", "rel:\n  f p 1\n  g p 1\n"] {
        assert_eq!(
            codes(&export(body, Format::CdmiMetadata).unwrap_err()),
            [Code::Export]
        );
    }
    assert_eq!(
        codes(&import("{}", Format::CdmiMetadata).unwrap_err()),
        [Code::Usage]
    );
}

#[test]
fn graphson_loses_nothing_when_local_names_collide() {
    let body =
        "rel:\n  a urn:x:size 1.0\n  a urn:x:uri \"u\"\n  a urn:y:sees b\n  a urn:y:size \"big\"\n";
    let expected = r#"{"graph": {"mode": "NORMAL", "vertices": [
        {"_id": "1", "_type": "vertex", "_label": "resource", "uri": "urn:sdif:a",
         "size": [{"value": "1.0", "rdf_type": "xsd:decimal", "rdf_namespace": "urn:x:"},
                  {"value": "big", "rdf_namespace": "urn:y:"}],
         "urn:x:uri": {"value": "u", "rdf_namespace": ""}},
        {"_id": "2", "_type": "vertex", "_label": "implied_resource", "uri": "urn:sdif:b"}],
      "edges": [{"_id": "3", "_type": "edge", "_label": "sees", "rdf_namespace": "urn:y:",
                 "asserted_by": "1", "_outV": "1", "_inV": "2"}]}}"#;
    assert_eq!(
        (
            json(&export(body, Format::Graphson).unwrap()),
            import(expected, Format::Graphson).unwrap()
        ),
        (json(expected), body.to_owned())
    );
}

#[test]
fn foreign_graphson_is_read_with_a_note_for_what_is_no_triple() {
    let text = r#"{"vertices": [{"_id": 1, "_label": "file", "pages": 3}],
        "edges": [{"_label": "cites", "_outV": 1, "_inV": 1, "weight": 2}]}"#;
    let imported = graph::import(text, Format::Graphson, &Options::new()).unwrap();
    assert_eq!(
        (imported.text(), codes(imported.warnings())),
        (
            &*source("rel:\n  _:v1 cites _:v1\n  _:v1 pages 3\n"),
            vec![Code::Skipped; 2]
        )
    );
    assert_eq!(
        import(
            &text.replace("\"_inV\": 1", "\"_inV\": 9"),
            Format::Graphson
        )
        .unwrap_err()
        .last()
        .unwrap()
        .path(),
        Some("/edges/0/_inV")
    );
}

#[test]
fn nothing_is_dropped_without_a_word() {
    let inputs = [
        (Format::Cdmi, r#"{"rel": {}, "s": {"p": [{"value": "o"}]}}"#),
        (
            Format::Graphson,
            r#"{"vertices": [{"_id": "1",
                "n": {"value": "1", "rdf_type": "xsd:byte", "byte": 1, "source": "scan"}}]}"#,
        ),
    ];
    for (format, text) in inputs {
        assert_eq!(
            codes(
                graph::import(text, format, &Options::new())
                    .unwrap()
                    .warnings()
            ),
            [Code::Skipped],
            "{text}"
        );
    }
    let text = source("graphs[graph,subject,predicate,obj]:\n  g\ts\tp\to\nrel:\n  a p 1\n");
    let doc = sdif::parse(&text).unwrap();
    assert_eq!(
        codes(
            graph::export(&doc, Format::NQuads, &Options::new())
                .unwrap()
                .warnings()
        ),
        [Code::Skipped]
    );
    assert!(graph::export(&doc, Format::CdmiMetadata, &Options::new().subject("typo")).is_err());
}
