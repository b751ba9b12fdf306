use sdif::Code;
use sdif::graph::Format;

use super::{export, import};

const XSD: &str = "http://www.w3.org/2001/XMLSchema#";

#[test]
fn each_object_maps_to_its_rdf_term_and_back() {
    let typed = |text: &str, datatype: &str| format!("\"{text}\"^^<{XSD}{datatype}>");
    let cases = [
        ("R3", "<urn:sdif:R3>".to_owned()),
        ("user:alice", "<user:alice>".into()),
        ("_:b1", "_:b1".into()),
        ("+42", typed("+42", "integer")),
        ("1.50", typed("1.50", "decimal")),
        ("1e3", typed("1e3", "double")),
        ("true", typed("true", "boolean")),
        ("2026-05-20", typed("2026-05-20", "date")),
        ("2026-13-40", "<urn:sdif:2026-13-40>".into()),
        (
            "2026-05-20T18:00:00Z",
            typed("2026-05-20T18:00:00Z", "dateTime"),
        ),
        (
            "null",
            "\"null\"^^<http://www.w3.org/1999/02/22-rdf-syntax-ns#JSON>".into(),
        ),
        ("\"pending\"", "\"pending\"".into()),
        ("\"<b>\"", "\"<b>\"".into()),
        ("\"<http://e.org/?a=b>\"", "<http://e.org/?a=b>".into()),
        ("urn:sdif:42", "<urn:sdif:42>".into()),
        (r#""\"10\"^^xsd:byte""#, typed("10", "byte")),
        (r#""\"chat\"@fr""#, "\"chat\"@fr".into()),
        (r#""\"<urn:x>\"""#, "\"<urn:x>\"".into()),
    ];
    for (sdif, rdf) in cases {
        let (body, triple) = (
            format!("rel:\n  s p {sdif}\n"),
            format!("<urn:sdif:s> <urn:sdif:p> {rdf} .\n"),
        );
        assert_eq!(
            (
                export(&body, Format::NTriples).unwrap(),
                import(&triple, Format::NTriples).unwrap()
            ),
            (triple, body)
        );
    }
}

#[test]
fn names_are_encoded_and_come_back_by_way_of_turtle() {
    let body = "@base http://e.org/b/\n@namespace ex http://e.org/ns#\nrel:\n  \
        \"50% (\\\"é\\\")\" ex:p b\n";
    assert_eq!(
        export(body, Format::NTriples).unwrap(),
        "<http://e.org/b/50%25%20(%22é%22)> <http://e.org/ns#p> <http://e.org/b/b> .\n"
    );
    assert_eq!(
        import(&export(body, Format::Turtle).unwrap(), Format::Turtle).unwrap(),
        body
    );
}

#[test]
fn a_row_reference_is_a_node_and_other_such_text_a_literal() {
    let expected =
        "<urn:sdif:t#a> <urn:sdif:p> \"t#z\" .\n<urn:sdif:t#a> <urn:sdif:p> <urn:sdif:t#a> .\n";
    assert_eq!(
        export(
            "t[id]:\n  a\nrel:\n  t#a p t#a\n  t#a p t#z\n",
            Format::NTriples
        )
        .unwrap(),
        expected
    );
}

#[test]
fn a_row_has_the_same_key_for_export_as_for_rules() {
    let cases = [
        ("t[n,id]:\n  x\ta\n", "t#a", true),
        ("t[n,id]:\n  x\ta\n", "t#x", false),
        ("t[n]:\n  a\n", "t#a", false),
        ("t[id]:\n  null\n", "t#null", false),
    ];
    for (table, name, is_row) in cases {
        let body = format!("id s\n{table}rel:\n  s p {name}\nrules:\n  (deny dangling(p))\n");
        let is_node = export(&body, Format::NTriples).unwrap().ends_with("> .\n");
        let dangling = sdif::check_rules(&sdif::parse(&crate::source(&body)).unwrap(), None);
        assert_eq!([is_node, dangling.is_empty()], [is_row; 2], "{body}");
    }
}

#[test]
fn only_a_real_date_time_with_its_seconds_is_typed() {
    let cases = [
        ("2024-02-29T23:59:59Z", true),
        ("2026-05-20T18:00:00.1234567890-01:00", true),
        ("2026-02-29T18:00:00Z", false),
        ("2026-05-20T24:00:00Z", false),
        ("2026-05-20T23:59:60Z", false),
        ("2026-05-20T18:00-01:00", false),
        ("2026-05-20T18:00", false),
        ("2026-05-20T18:00:00-14:00", true),
        ("2026-05-20T18:00:00-14:01", false),
        ("2026-05-20T18:00:00-01:60", false),
        ("2026-05-20T18:00:00.5-99:99", false),
    ];
    for (object, is_typed) in cases {
        let triple = export(&format!("rel:\n  s p {object}\n"), Format::NTriples).unwrap();
        assert_eq!(triple.contains("#dateTime>"), is_typed, "{triple}");
    }
}

#[test]
fn anonymous_nodes_and_relative_iris_import_the_same_every_time() {
    assert_eq!(
        import("<a> <p> [ <q> _:b1 ] .", Format::Turtle).unwrap(),
        "rel:\n  _:b2 q _:b1\n  a p _:b2\n"
    );
}

#[test]
fn what_a_format_cannot_hold_is_refused_by_name() {
    let named = "graphs[graph,subject,predicate,object]:\n  g\ta\tp\tb\n";
    let formats = [
        Format::NTriples,
        Format::Turtle,
        Format::Cdmi,
        Format::CdmiMetadata,
        Format::Graphson,
        Format::Xdi,
        Format::XdiStatements,
    ];
    for (body, format, triple) in formats
        .map(|format| (named, format, "`a p b`"))
        .into_iter()
        .chain([("rel:\n  a _:p b\n", Format::NQuads, "`a _:p b`")])
    {
        let error = &export(body, format).unwrap_err()[0];
        assert!(
            error.code() == Code::Export
                && error.line() == Some(3)
                && error.message().contains(triple),
            "{format}: {error:?}"
        );
    }
}

#[test]
fn each_bad_line_of_rdf_is_located() {
    let error = import(
        "<urn:a> <urn:p> oops .\n<urn:a> <urn:p> <urn:b> .\n<urn:a> <urn:p> .\n",
        Format::NTriples,
    )
    .unwrap_err();
    assert_eq!(
        error
            .iter()
            .map(|problem| (problem.code(), problem.line()))
            .collect::<Vec<_>>(),
        [(Code::Rdf, Some(1)), (Code::Rdf, Some(3))]
    );
}

#[test]
fn labels_in_pictures_stay_text() {
    let body = "rel:\n  \"a\\\"]; x\" p \"<b>&\\\\N\\n#1\"\n";
    let dot = "digraph sdif {\n  rankdir=LR;\n  node [shape=box, style=rounded];\n  \
        n1 [label=\"a\\\"]; x\"];\n  \
        n2 [label=\"<b>&amp;\\\\N\\n#1\", shape=note, style=solid];\n  n1 -> n2 [label=\"p\"];\n\
        }\n";
    assert_eq!(export(body, Format::Dot).unwrap(), dot);
    assert_eq!(
        export(body, Format::Mermaid).unwrap(),
        "flowchart LR\n  n1(\"a#34;#93;#59; x\")\n  n2[\"#60;b#62;#38;#92;N<br>#35;1\"]\n  \
            n1 -->|\"p\"| n2\n"
    );
}
