//! What other programs write, and what they can read.

use sdif::Code;
use sdif::graph::{self, Format, Options};

use super::{export, import, json};
use crate::{codes, source};

/// The IRI that Turtle's `<reference>` is imported as.
fn imported_iri(head: &str, reference: &str, options: &Options) -> String {
    let turtle = format!("{head} {reference} <urn:p> 1 .");
    let text = graph::import(&turtle, Format::Turtle, options).unwrap();
    assert!(!text.text().contains("stand-in"), "{text:?}");
    let triple = crate::invariants::quads(&sdif::parse(text.text()).unwrap()).unwrap();
    triple[1..triple.find('>').unwrap()].to_owned()
}

#[test]
fn with_no_base_relative_iris_stay_apart() {
    let iri = |head, reference: &str| imported_iri(head, reference, &Options::new());
    for reference in [
        "a", "../a", "../../a", "/a", "//host/a", "", "./", "#a", "?a", "b/a",
    ] {
        assert_eq!(
            iri("", &format!("<{reference}>")),
            format!("urn:sdif:{reference}")
        );
    }
    for (head, reference, expected) in [
        ("", "<./b/../a>", "urn:sdif:a"),
        ("", "<./a:b>", "urn:sdif:a:b"),
        ("", r"<\u002E\u002E/a>", "urn:sdif:../a"),
        (
            "",
            "<http://relative.invalid/a>",
            "http://relative.invalid/a",
        ),
        ("@prefix : <#> .", ":a", "urn:sdif:#a"),
        ("@prefix : <> .", ":a", "urn:sdif:a"),
        ("@base <../b/> .", "<../../a>", "urn:sdif:../../a"),
        ("@base <//host/b/> .", "<a>", "urn:sdif://host/b/a"),
    ] {
        assert_eq!(iri(head, reference), expected);
    }
    let error = import("@prefix : <#> . :a\\#b <urn:p> 1 .", Format::Turtle).unwrap_err();
    assert!(!error[0].message().contains("stand-in"), "{error}");
}

#[test]
fn a_base_with_a_path_is_resolved_against() {
    let options = Options::new().base("file:/d/x.ttl");
    for (reference, expected) in [
        ("<a>", "file:/d/a"),
        ("<../a>", "file:/a"),
        ("<#a>", "file:/d/x.ttl#a"),
    ] {
        assert_eq!(imported_iri("", reference, &options), expected);
    }
    let cdmi = graph::import(
        r#"{"a": {"urn:p": [{"value": "o"}]}}"#,
        Format::Cdmi,
        &options,
    );
    assert!(cdmi.unwrap().text().contains("  file:/d/a urn:p"));
}

#[test]
fn a_turtle_name_that_ends_in_a_dot_is_written_in_full() {
    let body = "@namespace e urn:e:\ngraphs[graph,subject,predicate,object]:\n  \
        e:g.\te:s.\te:p.\te:o.\nrel:\n  e:a.b e:p \"\\\"\\\\u0000\\\"^^<urn:e:t.>\"\n";
    let trig = export(body, Format::TriG).unwrap();
    for part in [
        "<urn:e:g.> {",
        "<urn:e:s.> <urn:e:p.> <urn:e:o.>",
        "e:a.b e:p \"\\u0000\"^^<urn:e:t.>",
    ] {
        assert!(trig.contains(part), "{trig}");
    }
    assert_eq!(import(&trig, Format::TriG).unwrap(), body);
}

#[test]
fn mermaid_finds_no_direction_in_a_label() {
    for (space, code) in [(' ', 32), ('\u{3000}', 12288)] {
        let picture = export(
            &format!("rel:\n  a p \"go direction{space}LR\"\n"),
            Format::Mermaid,
        );
        assert!(
            picture
                .unwrap()
                .contains(&format!("\"go direction#{code};LR\""))
        );
    }
}

#[test]
fn a_picture_too_large_for_mermaid_gets_a_warning() {
    let warnings = |edges: usize, label_len: usize, format| {
        let label = "x".repeat(label_len);
        let triples: String = (0..edges).map(|n| format!("  a {label} n{n}\n")).collect();
        let text = source(&format!("rel:\n{triples}"));
        let picture = graph::export(&sdif::parse(&text).unwrap(), format, &Options::new());
        codes(picture.unwrap().warnings())
    };
    assert_eq!(warnings(500, 1, Format::Mermaid), []);
    assert_eq!(warnings(501, 1, Format::Mermaid), [Code::PictureSize]);
    assert_eq!(warnings(1, 50_000, Format::Mermaid), [Code::PictureSize]);
    assert_eq!(warnings(501, 1, Format::Dot), []);
}

#[test]
fn a_graphson_list_or_map_is_one_json_literal() {
    for value in [
        r#"["b","a","b"]"#,
        "[1]",
        "[]",
        r#"{"x":1.50,"y":[null]}"#,
        r#"[{"value":1},2]"#,
    ] {
        let text = format!(r#"{{"vertices": [{{"_id": 1, "uri": "a", "p": {value}}}]}}"#);
        let body = import(&text, Format::Graphson).unwrap();
        let triple = export(&body, Format::NTriples).unwrap();
        assert!(
            triple.starts_with(&format!("<urn:sdif:a> <urn:sdif:p> {value:?}^^")),
            "{triple}"
        );
        let again = export(&body, Format::Graphson).unwrap();
        assert_eq!(import(&again, Format::Graphson).unwrap(), body);
    }
    let repeats = r#"{"vertices": [{"_id": 1, "p": [{"value": 1}, {"value": 2}, {"value": 1}]}]}"#;
    let imported = graph::import(repeats, Format::Graphson, &Options::new()).unwrap();
    assert_eq!(imported.warnings()[0].path(), Some("/vertices/0/p/2"));
}

#[test]
fn tinkerpop_3_is_named_as_such() {
    let vertex = r#"{"id": {"@type": "g:Int32", "@value": 1}, "label": "person"}"#;
    for text in [
        vertex.to_owned(),
        format!("{vertex}\r\n{vertex}\r\n"),
        format!("[{vertex}]"),
        format!(r#"{{"vertices": [{vertex}, {vertex}]}}"#),
        r#"{"@type": "tinker:graph", "@value": {"vertices": []}}"#.to_owned(),
    ] {
        let error = import(&text, Format::Graphson).unwrap_err();
        assert_eq!(codes(&error), [Code::Graphson]);
        assert!(error[0].message().contains("TinkerPop 3"), "{error}");
    }
}

#[test]
fn the_members_of_a_cdmi_object_are_not_its_user_metadata() {
    let options = Options::new().subject("f");
    let read = |text: &str| graph::import(text, Format::CdmiMetadata, &options);
    for object in [
        r#"{"objectID": "00", "custom": "x", "value": "secret"}"#,
        r#"{"mimetype": "text/plain", "value": "secret"}"#,
    ] {
        let imported = read(object).unwrap();
        assert_eq!(imported.text(), source(""));
        assert_eq!(codes(imported.warnings()), [Code::Skipped]);
    }
    assert_eq!(
        codes(&read(r#"{"objectID": "00", "metadata": 1}"#).unwrap_err()),
        [Code::Cdmi]
    );
    let flat = read(r#"{"mimetype": "a", "color": "red"}"#).unwrap();
    assert_eq!(
        flat.text(),
        source("rel:\n  f color \"red\"\n  f mimetype \"a\"\n")
    );
    for body in ["rel:\n  f objectID \"00\"\n", "rel:\n  f mimetype \"a\"\n"] {
        let exported = export(body, Format::CdmiMetadata).unwrap();
        assert_eq!(read(&exported).unwrap().text(), source(body));
    }
}

#[test]
fn relative_uris_of_cdmi_come_back_relative() {
    let object = r##"{"rel": {"": {"": [{"value": "", "type": "uri"}],
        "#/a:b": [{"value": "1", "type": "literal", "datatype": "#t"}]}}}"##;
    let body = import(object, Format::Cdmi).unwrap();
    assert_eq!(json(&export(&body, Format::Cdmi).unwrap()), json(object));
}

#[test]
fn data_uris_of_text_and_of_bytes_are_literals() {
    for (uri, object) in [
        ("text/plain,hi", "\"hi\""),
        (";base64,aGk=", "\"hi\""),
        ("TEXT/plain;charset=UTF-8;base64,w6k%3D", "\"é\""),
        ("text/plain;charset=iso-8859-1,%E9", "\"é\""),
        ("text/plain;lang=fr,chat", r#""\"chat\"@fr""#),
        (";base64,/w==", r#""\"/w==\"^^xsd:base64Binary""#),
        (
            "application/octet-stream;base64,aGk=",
            r#""\"aGk=\"^^xsd:base64Binary""#,
        ),
        ("image/png;base64,aGk=", "\"<data:image/png;base64,aGk=>\""),
    ] {
        let body = import(
            &format!("(urn:s)/(urn:p)/(data:{uri})"),
            Format::XdiStatements,
        )
        .unwrap();
        assert_eq!(body, format!("rel:\n  urn:s urn:p {object}\n"));
        let again = export(&body, Format::XdiStatements).unwrap();
        assert_eq!(import(&again, Format::XdiStatements).unwrap(), body);
    }
}
