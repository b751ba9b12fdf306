//! Generated graphs against pyoxigraph and rdflib, which share no query or Turtle code with us.

use std::process::Command;

use fastrand::Rng;
use sdif::graph::{self, Format, Options, Query};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::{invariants, seeded, source};

/// No two of these have the same text, since a query does not tell `b` from `"b"`.
const NODES: [&str; 8] = [
    "<http://e.org/v#a>",
    "<http://e.org/v#b>",
    "<http://e.org/c>",
    "<http://e.org/?d=1>",
    "<http://e.org/v#e%20f>",
    "<urn:sdif:g>",
    "<urn:sdif:big%20cat>",
    "<urn:sdif:7>",
];
const LITERALS: [&str; 3] = ["\"some text\"", "\"chat\"@fr", "\"<urn:x>\""];
const PREDICATES: [&str; 3] = ["<http://e.org/v#p>", "<http://e.org/v#p>", "<urn:sdif:q>"];
const DIRECTIVES: [&str; 5] = [
    "",
    "@prefix v: <http://e.org/v#> .",
    "@prefix w: <http://e.org/v#> . @prefix v: <http://e.org/> .",
    "@base <http://e.org/> .",
    "@base <http://e.org/v#> . @prefix s: <urn:sdif:> .",
];

fn pick(random: &mut Rng, choices: &[&'static str]) -> &'static str {
    choices[random.usize(..choices.len())]
}

/// What the script prints for `task` and `cases`.
fn python<T: DeserializeOwned>(task: &str, cases: &[Value]) -> Vec<T> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, json!(cases).to_string()).unwrap();
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/support/rdf_peers.py");
    let mut command = Command::new(std::env::var("SDIF_PYTHON").unwrap());
    let output = command
        .args([script, task])
        .arg(file.path())
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    let results: Vec<T> = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(results.len(), cases.len());
    results
}

fn turtle(random: &mut Rng) -> String {
    let mut text = format!("{}\n", pick(random, &DIRECTIVES));
    for _ in 0..random.usize(3..12) {
        let objects = if random.u8(..6) == 0 {
            &LITERALS[..]
        } else {
            &NODES
        };
        let triple = [&NODES[..], &PREDICATES, objects].map(|choices| pick(random, choices));
        text += &format!("{} .\n", triple.join(" "));
    }
    text
}

/// One to three patterns that are also SPARQL. The first has a variable.
fn patterns(random: &mut Rng) -> Vec<String> {
    let end = |random: &mut Rng| match random.u8(..5) {
        0 => pick(random, &NODES),
        _ => pick(random, &["?x", "?y", "?z"]),
    };
    let mut patterns = Vec::new();
    for index in 0..random.usize(1..=3) {
        let subject = if index == 0 { "?x" } else { end(random) };
        let predicate = if random.u8(..8) == 0 {
            "?p".to_owned()
        } else {
            [&["", "", "^"][..], &PREDICATES, &["", "+"]]
                .map(|choices| pick(random, choices))
                .concat()
        };
        patterns.push(format!("{subject} {predicate} {}", end(random)));
    }
    patterns
}

/// The RDF term that an answer spells as `text`, found by exporting it under each document's
/// directives.
fn rdf_term(text: &str, docs: &[sdif::Document<'_>]) -> &'static str {
    if let Some(literal) = LITERALS
        .iter()
        .find(|&&term| term == text || term.trim_matches('"') == text)
    {
        return literal;
    }
    let mut directives = vec![String::new()];
    for doc in docs {
        directives.push(
            doc.source()
                .lines()
                .skip(1)
                .take_while(|line| line.starts_with('@'))
                .map(|line| format!("{line}\n"))
                .collect(),
        );
    }
    for head in directives {
        let named = source(&format!("{head}rel:\n  {text:?} urn:p urn:o\n"));
        let triple = invariants::quads(&sdif::parse(&named).unwrap()).unwrap();
        if let Some(term) = NODES
            .iter()
            .chain(&PREDICATES)
            .find(|&&term| triple.starts_with(term))
        {
            return term;
        }
    }
    panic!("no term is spelled {text}");
}

#[test]
#[ignore = "needs SDIF_PYTHON, a Python with pyoxigraph and rdflib"]
fn queries_agree_with_sparql() {
    let mut cases = Vec::new();
    let mut ours = Vec::new();
    seeded(2000, |random| {
        let files: Vec<_> = (0..random.usize(1..=3)).map(|_| turtle(random)).collect();
        let import = |text: &String| graph::import(text, Format::Turtle, &Options::new()).unwrap();
        let imported: Vec<_> = files.iter().map(import).collect();
        let docs: Vec<_> = imported
            .iter()
            .map(|text| sdif::parse(text.text()).unwrap())
            .collect();
        let patterns = patterns(random);
        let answers = Query::parse(&patterns).unwrap().ask(&docs).unwrap();
        let mut rows = Vec::new();
        for row in answers.rows() {
            rows.push(row.map(|text| rdf_term(text, &docs)).collect::<Vec<_>>());
        }
        rows.sort();
        ours.push(rows);
        let (variables, patterns) = (answers.variables().join(" ?"), patterns.join(" . "));
        let query = format!("SELECT DISTINCT ?{variables} WHERE {{ {patterns} }}");
        cases.push(json!({"files": files, "query": query}));
    });
    let theirs: Vec<Vec<Vec<String>>> = python("query", &cases);
    for ((ours, theirs), case) in ours.iter().zip(&theirs).zip(&cases) {
        assert_eq!(ours, theirs, "{case:#}");
    }
    let answered = theirs.iter().filter(|rows| !rows.is_empty()).count();
    assert!(answered > 1000, "only {answered} queries had answers");
}

#[test]
#[ignore = "needs SDIF_PYTHON, a Python with pyoxigraph and rdflib"]
fn rdflib_reads_our_turtle_whatever_a_name_starts_or_ends_with() {
    let mut cases = Vec::new();
    for mark in "._-~!$&'()*+,;=:/?#@% é1".chars() {
        for name in [
            format!("{mark}a"),
            format!("a{mark}b"),
            format!("a{mark}"),
            format!("a{mark}{mark}"),
        ] {
            let text = source(&format!(
                "@namespace e http://e.org/\nrel:\n  \"e:{name}\" \"e:{name}\" e:o\n"
            ));
            let doc = sdif::parse(&text).unwrap();
            let turtle = graph::export(&doc, Format::Turtle, &Options::new()).unwrap();
            cases.push(
                json!({"turtle": turtle.text(), "ntriples": invariants::quads(&doc).unwrap()}),
            );
        }
    }
    for (is_same, case) in python::<bool>("turtle", &cases).into_iter().zip(&cases) {
        assert!(is_same, "{case:#}");
    }
}
