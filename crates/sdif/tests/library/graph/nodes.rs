//! One node, however it is spelled; and queries over several documents and over cells.

use sdif::graph::{Answers, Format, Options, Query};
use sdif::{Code, Severity};

use super::export;
use crate::{codes, seeded, source};

const V: &str = "@namespace v http://e.org/v#\n";

fn ask(query: &Query<'_>, bodies: &[&str]) -> Answers {
    let texts: Vec<_> = bodies.iter().map(|body| source(body)).collect();
    let docs: Vec<_> = texts
        .iter()
        .map(|text| sdif::parse(text).unwrap())
        .collect();
    query.ask(&docs).unwrap()
}

fn lines(answers: &Answers) -> Vec<String> {
    let rows = answers.rows();
    rows.map(|row| row.collect::<Vec<_>>().join(" ")).collect()
}

fn answers(bodies: &[&str], patterns: &[&str]) -> Vec<String> {
    lines(&ask(&Query::parse(patterns).unwrap(), bodies))
}

/// Directives, and the spellings that one node has under them.
const SPELLINGS: [(&str, &[&str]); 4] = [
    (V, &["v:a", "http://e.org/v#a", "\"<http://e.org/v#a>\""]),
    ("", &["a", "\"a\"", "urn:sdif:a", "\"<urn:sdif:a>\""]),
    ("", &["\"big cat\"", "\"<urn:sdif:big%20cat>\""]),
    (
        "@base http://e.org/\n@namespace e http://e.org/\n",
        &["a", "e:a", "http://e.org/a", "\"<http://e.org/a>\""],
    ),
];

#[test]
fn queries_and_rules_take_any_two_spellings_for_one_node() {
    for (directives, spellings) in SPELLINGS {
        for first in spellings {
            for second in spellings {
                let rules = "rules:\n  (deny cycle(p))\n  (deny dangling(p))\n";
                let triples = format!("rel:\n  x p {first}\n  {second} p x\n");
                let body = format!(
                    "{directives}t[id]:\n  x\n  {}\n{triples}{rules}",
                    spellings[0]
                );
                assert_eq!(answers(&[&body], &["x p ?a", "?a p ?b"]).len(), 1, "{body}");
                assert_eq!(answers(&[&body], &["?a p+ ?a"]).len(), 2, "{body}");
                assert_eq!(answers(&[&body], &[&format!("?a p {second}")]), ["x"]);
                let found = sdif::check_rules(&sdif::parse(&source(&body)).unwrap(), None);
                assert_eq!(codes(&found), [Code::RuleDeny], "{body}");
                assert!(found[0].message().contains("cycle(p)"), "{body}");
            }
        }
    }
}

#[test]
fn different_iris_stay_different_nodes() {
    let objects = [
        "a%20b",
        "a b",
        "<urn:sdif:%61>",
        "a",
        "_:x",
        "<urn:sdif:_:x>",
        "u:a",
        "urn:sdif:u:a",
    ];
    let body: String = objects.map(|object| format!("  s p {object:?}\n")).concat();
    assert_eq!(
        answers(&[&format!("rel:\n{body}")], &["s p ?o"]).len(),
        objects.len()
    );
}

#[test]
fn a_predicate_is_a_node_too() {
    let body =
        format!("{V}rel:\n  a v:p b\n  b \"<http://e.org/v#p>\" a\nrules:\n  (deny cycle(v:p))\n");
    for predicate in ["v:p+", "<http://e.org/v#p>+", "^\"<http://e.org/v#p>\"+"] {
        assert_eq!(
            answers(&[&body], &[&format!("a {predicate} ?x")]),
            ["a", "b"]
        );
    }
    let found = sdif::check_rules(&sdif::parse(&source(&body)).unwrap(), None);
    assert_eq!(codes(&found), [Code::RuleDeny]);
}

#[test]
fn an_answer_has_one_spelling_and_no_brackets() {
    let body =
        format!("{V}rel:\n  s p http://e.org/v#a\n  s p v:a\n  s p \"<http://e.org/v#b>\"\n");
    assert_eq!(answers(&[&body], &["s p ?o"]), ["http://e.org/v#b", "v:a"]);
}

#[test]
fn a_bracketed_object_that_dangles_is_a_warning() {
    let text =
        source("id s\nrel:\n  s p \"<urn:x:a>\"\n  s p \"text\"\nrules:\n  (deny dangling(rel))\n");
    let found = sdif::check_rules(&sdif::parse(&text).unwrap(), None);
    assert_eq!((found.len(), found[0].severity()), (1, Severity::Warning));
}

#[test]
fn a_picture_draws_each_node_and_each_triple_once() {
    let triples =
        "  x v:p v:a\n  x http://e.org/v#p http://e.org/v#a\n  \"<http://e.org/v#a>\" q x\n";
    assert_eq!(
        export(&format!("{V}rel:\n{triples}"), Format::Mermaid).unwrap(),
        "flowchart LR\n  n1(\"v#58;a\")\n  n2(\"x\")\n  n1 -->|\"q\"| n2\n  n2 -->|\"v#58;p\"| n1\n"
    );
}

#[test]
fn each_document_has_its_own_prefixes_base_and_blank_nodes() {
    let ours = format!("{V}rel:\n  s p v:a\n  s q _:b\n");
    let same = "@namespace w http://e.org/v#\nrel:\n  w:a p t\n  _:b q t\n  s q _:b\n";
    let other = "@namespace v urn:other:\nrel:\n  v:a p u\n  s p v:a\n";
    assert_eq!(answers(&[&ours, same], &["s p+ ?x"]), ["t", "v:a"]);
    assert_eq!(answers(&[&ours, same], &["v:a p ?x"]), ["t"]);
    assert_eq!(answers(&[&ours, same], &["s q ?x"]), ["_:b@1", "_:b@2"]);
    assert_eq!(
        answers(&[&ours, other], &["s p ?x"]),
        ["http://e.org/v#a", "urn:other:a"]
    );

    let here = "@base urn:here:\nrel:\n  a size 3\n  a state \"open\"\n  a sees urn:there:a\n";
    let there = "@base urn:there:\nrel:\n  a size 3\n  a state \"open\"\n  a sees b\n";
    assert_eq!(
        answers(&[here, there], &["?x sees ?y", "?y sees b"]),
        ["urn:here:a urn:there:a"]
    );
    assert_eq!(
        answers(&[here, there], &["a size ?n", "a state ?s"]),
        ["3 open"]
    );
    assert_eq!(answers(&[here, there], &["?x state open"]).len(), 2);
}

#[test]
fn cells_are_triples_on_request() {
    let body = "t[id,state]:\n  a\topen\n  b\t\"on hold\"\n  null\tlost\n\
        o:\n  u[name,state]:\n    c\tdone\nrel:\n  x sees t#a\n  x sees b\n";
    let query = |patterns: &[&str]| Query::parse(patterns).unwrap().rows(true);
    let seen = ask(&query(&["x sees ?r", "?r state ?s"]), &[body]);
    assert_eq!(lines(&seen), ["b on hold", "t#a open"]);
    assert_eq!(codes(seen.warnings()), [Code::Skipped; 2]);

    let schema = source("kind Schema\ntables[name,primary_key]:\n  u\tname\n");
    let schema = sdif::Schema::parse(&schema).unwrap();
    let cells = ask(&query(&["c ?column ?value"]).schema(&schema), &[body]);
    assert_eq!(lines(&cells), ["name c", "state done"]);
    assert!(answers(&[body], &["?r state ?s"]).is_empty());
}

#[test]
fn a_predicate_that_no_triple_has_gets_a_hint() {
    let body =
        format!("{V}t[id,state]:\n  a\topen\nrel:\n  a owned_by b\n  a v:kind c\n  a \"C++\" d\n");
    for (pattern, hint) in [
        ("?a ownd_by ?b", "`owned_by`?"),
        ("?a kind ?b", "`v:kind`?"),
        ("?a state ?b", "a column of `t`"),
        ("?a C++ ?b", "`\"C++\"`"),
        ("?a owned_by* ?b", "`p+`"),
        ("?a likes ?b", "`C++`, `owned_by`, `v:kind`"),
    ] {
        let found = ask(
            &Query::parse(&["?a owned_by ?c", pattern]).unwrap(),
            &[&body],
        );
        let warnings = found.warnings();
        assert_eq!(codes(warnings), [Code::QueryPredicate], "{pattern}");
        assert_eq!(warnings[0].file(), Some("<pattern 2>"));
        assert!(warnings[0].hint().unwrap().contains(hint), "{warnings:?}");
    }
    let plain_no = ask(&Query::parse(&["b owned_by ?x"]).unwrap(), &[&body]);
    assert!(plain_no.is_empty() && plain_no.warnings().is_empty());
}

#[test]
fn repeated_triples_do_not_multiply() {
    let text = source(&format!("rel:\n{}", "  a p b\n".repeat(2000)));
    let mut limits = sdif::Limits::default();
    limits.max_rows = 2;
    let doc = sdif::Loader::new().limits(limits).parse(&text).unwrap();
    for pattern in ["a p b", "a p+ b", "?x p ?y"] {
        assert_eq!(sdif::graph::query(&doc, &[pattern; 5]).unwrap().len(), 1);
    }
    let error = sdif::graph::query(&doc, &["?x ?y ?z"]).unwrap_err();
    assert_eq!(codes(&error), [Code::PolicyTableRowCount]);
}

#[test]
fn asking_about_a_pair_agrees_with_walking() {
    seeded(300, |random| {
        let nodes = random.usize(2..25);
        let has_cycles = random.bool();
        let mut body = "rel:\n".to_owned();
        for _ in 0..random.usize(1..40) {
            let (from, to) = (random.usize(..nodes), random.usize(..nodes));
            if has_cycles || from < to {
                body += &format!("  n{from} p n{to}\n");
            }
        }
        for node in 0..nodes {
            body += &format!("  n{node} is node\n");
        }
        let by_pairs = answers(&[&body], &["?a is node", "?b is node", "?a p+ ?b"]);
        assert_eq!(by_pairs, answers(&[&body], &["?a p+ ?b"]), "{body}");
    });
}

#[test]
fn export_warns_where_canonical_quotes_make_a_string_and_its_hint_mends_that() {
    let exported = |object: &str| {
        let text = source(&format!("{V}t[id]:\n  a\nrel:\n  s p {object}\n"));
        let doc = sdif::parse(&text).unwrap();
        sdif::graph::export(&doc, Format::NTriples, &Options::new()).unwrap()
    };
    for (object, meant) in [
        ("http://e.org/owl#Class", "<http://e.org/owl#Class>"),
        ("http://e.org/v#a", "<http://e.org/v#a>"),
        ("t#z", "<urn:sdif:t#z>"),
        ("नमस्ते", "<urn:sdif:नमस्ते>"),
        ("2026-05-20T18:00:00+02:00", "#dateTime>"),
    ] {
        let warnings = exported(object).warnings().clone();
        assert_eq!(codes(&warnings), [Code::ExportString], "{object}");
        let mended = exported(warnings[0].hint().unwrap().split('`').nth(1).unwrap());
        assert!(
            mended.text().ends_with(&format!("{meant} .\n")),
            "{mended:?}"
        );
        assert!(mended.warnings().is_empty());
    }
    for object in ["t#a", "\"http://e.org/v#a\"", "+5", "v:a"] {
        assert!(exported(object).warnings().is_empty(), "{object}");
    }
}
