//! Query.

use std::collections::BTreeSet;

use sdif::Code;
use sdif::graph::query;

use crate::{codes, seeded, source};

fn answers(body: &str, patterns: &[&str]) -> Vec<String> {
    query(&sdif::parse(&source(body)).unwrap(), patterns)
        .unwrap()
        .rows()
        .map(|row| row.collect::<Vec<_>>().join(" "))
        .collect()
}

#[test]
fn patterns_match_by_text_and_answers_are_sorted_and_distinct() {
    let body = "rel:\n  b is \"x y\"\n  a is x\n  \"a\" \"is\" \"x\"\n  a sees a\n";
    assert_eq!(answers(body, &["?s is ?o"]), ["a x", "b x y"]);
    assert_eq!(answers(body, &["\"x y\" ^is ?s"]), ["b"]);
    assert_eq!(answers(body, &["?s ?p ?s"]), ["a sees"]);
    assert_eq!(
        [
            answers(body, &["a is x"]).len(),
            answers(body, &["a is y"]).len()
        ],
        [1, 0]
    );
}

#[test]
fn a_malformed_pattern_is_located() {
    let text = source("");
    for pattern in ["a p", "? p o", "a ?p+ o", "a p \"open", "a ^ o"] {
        let error = query(&sdif::parse(&text).unwrap(), &["a p b", pattern]).unwrap_err();
        assert_eq!(
            (codes(&error), error[0].file()),
            (vec![Code::Query], Some("<pattern 2>")),
            "{pattern}"
        );
    }
}

const NODES: [&str; 5] = ["a", "b", "c", "d", "e"];

/// A subject, a predicate and an object.
type Terms = [&'static str; 3];

/// `triples`, and one more for each path whose steps have the same predicate.
fn closure_of(triples: &BTreeSet<Terms>) -> BTreeSet<Terms> {
    let mut closure = triples.clone();
    for _ in NODES {
        for [middle, path_predicate, end] in closure.clone() {
            for &[start, predicate, object] in triples {
                if object == middle && predicate == path_predicate {
                    closure.insert([start, predicate, end]);
                }
            }
        }
    }
    closure
}

/// The values of `?x` and `?y` for which all `patterns` hold, found by trying every pair.
fn expected_answers(triples: &BTreeSet<Terms>, patterns: &[Terms]) -> Vec<String> {
    let closure = closure_of(triples);
    let mut expected = Vec::new();
    for x in NODES {
        for y in NODES {
            let holds = |pattern: &Terms| {
                let [subject, predicate, object] = pattern.map(|term| match term {
                    "?x" => x,
                    "?y" => y,
                    fixed => fixed,
                });
                let mut wanted = [subject, predicate.trim_matches(['^', '+']), object];
                if predicate.starts_with('^') {
                    wanted.reverse();
                }
                let known = if predicate.ends_with('+') {
                    &closure
                } else {
                    triples
                };
                known.contains(&wanted)
            };
            if patterns.iter().all(holds) {
                expected.push(format!("{x} {y}"));
            }
        }
    }
    expected
}

#[test]
fn joins_and_paths_agree_with_trying_every_assignment() {
    let (mut answered, mut unanswered) = (0, 0);
    seeded(1500, |random| {
        let mut pick = |choices: &[&'static str]| choices[random.usize(..choices.len())];
        let mut triples = BTreeSet::new();
        let mut body = "rel:\n".to_owned();
        for _ in 0..6 {
            let triple = [pick(&NODES), pick(&["p", "p", "q"]), pick(&NODES)];
            body += &format!("  {}\n", triple.join(" "));
            triples.insert(triple);
        }
        let ends = ["?x", "?y", "?x", "?y", "a"];
        let patterns = [
            ["?x", pick(&["p", "p+", "^q+"]), "?y"],
            [pick(&ends), pick(&["q", "^p", "p+", "^p+"]), pick(&ends)],
        ];
        let expected = expected_answers(&triples, &patterns);
        let found = answers(&body, &[&patterns[0].join(" "), &patterns[1].join(" ")]);
        assert_eq!(found, expected, "{patterns:?} on {body}");
        if expected.is_empty() {
            unanswered += 1;
        } else {
            answered += 1;
        }
    });
    assert!(
        answered >= 500 && unanswered >= 500,
        "{answered} with answers, {unanswered} without"
    );
}
