//! Query and diff.

use std::collections::BTreeSet;

use sdif::Code;
use sdif::graph::{diff, query};

use crate::{codes, generate, seeded, source};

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

#[test]
fn joins_and_paths_agree_with_trying_every_assignment() {
    const NODES: [&str; 5] = ["a", "b", "c", "d", "e"];
    seeded(1500, |random| {
        let mut pick = |choices: &[&'static str]| choices[random.usize(..choices.len())];
        let triples: BTreeSet<_> = (0..6)
            .map(|_| (pick(&NODES), pick(&["p", "p", "q"]), pick(&NODES)))
            .collect();
        let mut closure = triples.clone();
        for _ in 0..NODES.len() {
            closure.extend(
                triples
                    .iter()
                    .flat_map(|&(s, p, o)| {
                        closure
                            .iter()
                            .filter(move |next| next.0 == o && next.1 == p)
                            .map(move |next| (s, p, next.2))
                    })
                    .collect::<Vec<_>>(),
            );
        }
        let ends = ["?x", "?y", "?x", "?y", "a"];
        let patterns = [
            ["?x", pick(&["p", "p+", "^q+"]), "?y"],
            [pick(&ends), pick(&["q", "^p", "p+", "^p+"]), pick(&ends)],
        ];
        let holds = |x, y, [s, p, o]: [&'static str; 3]| {
            let [s, o] = [s, o].map(|end| {
                if end == "?x" {
                    x
                } else if end == "?y" {
                    y
                } else {
                    end
                }
            });
            let (s, o) = if p.starts_with('^') { (o, s) } else { (s, o) };
            if p.ends_with('+') { &closure } else { &triples }.contains(&(
                s,
                p.trim_matches(['^', '+']),
                o,
            ))
        };
        let pairs = NODES.iter().flat_map(|x| NODES.map(|y| (*x, y)));
        let expected: Vec<_> = pairs
            .filter(|&(x, y)| patterns.iter().all(|&pattern| holds(x, y, pattern)))
            .map(|(x, y)| format!("{x} {y}"))
            .collect();
        let body = triples.iter().fold("rel:\n".to_owned(), |body, (s, p, o)| {
            format!("{body}  {s} {p} {o}\n")
        });
        assert_eq!(
            answers(&body, &[&patterns[0].join(" "), &patterns[1].join(" ")]),
            expected,
            "{patterns:?} on {body}"
        );
    });
}

fn changes(old: &str, new: &str, schema: Option<&sdif::Schema>) -> Vec<String> {
    diff(
        &sdif::parse(&source(old)).unwrap(),
        &sdif::parse(&source(new)).unwrap(),
        schema,
    )
    .unwrap()
    .iter()
    .map(ToString::to_string)
    .collect()
}

#[test]
fn diff_names_what_changed() {
    let old = "a 1\no:\n  x 1\nt[id,n]:\n  k\t1\n  m\t2\nrel:\n  a p b\nrules:\n  (deny x)\n";
    let new = "@profile p\na \"1\"\nt[id,n]:\n  m\t3\n  k\t1\nrel:\n  a p c\n";
    let (before, after) = (
        [
            "+ directive @profile p",
            "~ field a: 1 -> \"1\"",
            "- object o",
            "- field o.x: 1",
        ],
        ["- triple a p b", "+ triple a p c", "- rule (deny x)"],
    );
    assert_eq!(
        changes(old, new, None),
        [
            &before[..],
            &["- row t[1]: m\t2", "+ row t[0]: m\t3"],
            &after
        ]
        .concat()
    );
    let schema = sdif::Schema::parse(&source(
        "kind Schema\ntables[name,ordered,primary_key]:\n  t\tfalse\tid\n",
    ))
    .unwrap();
    assert_eq!(
        changes(old, new, Some(&schema)),
        [&before[..], &["~ cell t[m].n: 2 -> 3"], &after].concat()
    );
    assert_eq!(
        changes("t[a]:\n  1\n  2\n", "t[a]:\n  2\n  1\n", None),
        ["~ order t"]
    );
}

#[test]
fn diff_is_empty_exactly_when_the_hashes_are_equal() {
    seeded(2000, |random| {
        let old = generate::document(random);
        let new = generate::damage(random, &old);
        if let (Ok(old), Ok(new)) = (sdif::parse(&old), sdif::parse(&new)) {
            assert_eq!(
                diff(&old, &new, None).unwrap().is_empty(),
                sdif::hash(&old) == sdif::hash(&new),
                "{:?} {:?}",
                old.source(),
                new.source()
            );
        }
    });
}
