use sdif::Code;
use sdif::graph::Format;

use super::{export, import, json};
use crate::codes;

const GRAPH: &str = r#"{
    "()/${is$is": ["(=!1.2)"],
    "=ada/()": ["+age"],
    "=ada/$is+friend": ["(@x/+staff/(=y/+z/($1)))", "(http://e.org/a/b_(c))", "@a@b*2"],
    "=ada+age/!": [36],
    "=ada+alive/!": [false],
    "=ada+colors/!": ["red", "blue", 1.50],
    "=ada+grid/!": [[1]],
    "=ada+none/!": [],
    "=ada+home/+street!2/!": ["Flat 4"],
    "=ada$msg!1$do/$add": [{"(=ada)/(+tel)": [{"(=x)/!": [{"a": null}]}]}, {}]
}"#;

#[test]
fn every_kind_of_arc_comes_back_also_by_way_of_statements() {
    let body = import(GRAPH, Format::Xdi).unwrap();
    assert_eq!(json(&export(&body, Format::Xdi).unwrap()), json(GRAPH));
    assert_eq!(
        import(
            &export(&body, Format::XdiStatements).unwrap(),
            Format::XdiStatements
        )
        .unwrap(),
        body
    );
}

#[test]
fn an_xri_is_an_iri_and_a_reference_to_an_iri_is_that_iri() {
    let statements = "(http://e.org/a/b)/+tel/=ada\n=ada+tel!3/!/(data:,+1-206%20555)\n";
    let triples = "<http://e.org/a/b> <xri://+tel> <xri://=ada> .\n\
        <xri://=ada+tel!3> <xri://!> \"+1-206 555\" .\n";
    let body = import(statements, Format::XdiStatements).unwrap();
    assert_eq!(
        [Format::NTriples, Format::XdiStatements].map(|format| export(&body, format).unwrap()),
        [triples, statements]
    );
}

#[test]
fn only_structure_is_insisted_on() {
    let error = import(
        "=a/+b/(=c\n=a/+b\nodd words/{x}/y\n=a/+b/=c/=d\n=a)/+b/=c\n",
        Format::XdiStatements,
    )
    .unwrap_err();
    let places: Vec<_> = error
        .iter()
        .map(|problem| {
            (
                problem.code(),
                problem.line().unwrap(),
                problem.column().unwrap(),
            )
        })
        .collect();
    assert_eq!(
        places,
        [
            (Code::Xdi, 1, 7),
            (Code::Xdi, 2, 1),
            (Code::Xdi, 4, 1),
            (Code::Xdi, 5, 3)
        ]
    );
    let error = import(
        r#"{"=a": [], "=a/+b": "=c", "=a/+c": [1, "=x/y"], "=a/()": [{}]}"#,
        Format::Xdi,
    )
    .unwrap_err();
    assert_eq!(codes(&error), [Code::Xdi; 5]);
}

#[test]
fn addresses_nest_to_a_stated_limit() {
    let nested = |depth| format!("=a/+b/{}{}", "(".repeat(depth), ")".repeat(depth));
    assert!(import(&nested(64), Format::XdiStatements).is_ok());
    assert_eq!(
        codes(&import(&nested(300_000), Format::XdiStatements).unwrap_err()),
        [Code::PolicyNestingDepth]
    );
}
