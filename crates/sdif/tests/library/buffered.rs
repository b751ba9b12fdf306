//! Types for which serde copies the data into a buffer: `flatten`, and tagged or untagged enums.

use std::collections::BTreeMap;

use sdif::{Code, RelationSet, Term, Triple};
use serde::{Deserialize, Serialize};

use crate::{generate, seeded, source};

const TRIPLES: &str = "rel:\n  7 q 1.50\n  a p b\n  a p \"b\"\n  true q +18446744073709551616\n";

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Graph {
    rel: RelationSet,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind")]
enum Tagged<T> {
    Plan(T),
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Flattened<T> {
    kind: String,
    #[serde(flatten)]
    inner: T,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
enum Untagged {
    Other { size: u8 },
    Graph(Graph),
}

#[track_caller]
fn assert_keeps_triples(text: &str) {
    let doc = sdif::parse(text).unwrap();
    let graph = || Graph {
        rel: doc.relations().collect(),
    };
    let tagged: Tagged<Graph> = sdif::from_str(text).unwrap();
    assert_eq!(tagged, Tagged::Plan(graph()));
    let flattened: Flattened<Graph> = sdif::from_str(text).unwrap();
    assert_eq!(flattened.inner, graph());
    assert_eq!(sdif::from_str(text), Ok(Untagged::Graph(graph())));

    for written in [sdif::to_string(&tagged), sdif::to_string(&flattened)] {
        let written = written.unwrap();
        assert_eq!(
            sdif::hash(&sdif::parse(&written).unwrap()),
            sdif::hash(&doc)
        );
    }
}

#[test]
fn triples_keep_their_spelling() {
    assert_keeps_triples(&source(&format!("kind Plan\n{TRIPLES}")));
    assert_keeps_triples(&source("kind Plan\n"));
    seeded(300, |random| {
        let term = |random: &mut fastrand::Rng| {
            let text = generate::awkward_text(random);
            match Term::parse(&text) {
                Some(bare) if random.bool() => bare,
                _ => Term::quoted(&text),
            }
        };
        let mut set = RelationSet::new();
        for _ in 0..5 {
            set.insert(Triple::new(term(random), term(random), term(random)));
        }
        assert_keeps_triples(&format!("{set}kind Plan\n"));
    });
}

#[test]
fn so_do_triples_in_a_table_or_flattened_into_a_row() {
    #[derive(Deserialize)]
    struct Weighted {
        #[serde(flatten)]
        triple: Triple,
        weight: f64,
    }
    #[derive(Deserialize)]
    struct Links {
        links: Vec<Weighted>,
    }
    let text = source("kind Plan\nlinks[subject,predicate,object,weight]:\n  \"a\"\tp\t1.50\t2\n");
    let Tagged::Plan(Links { links }) = sdif::from_str(&text).unwrap();
    assert_eq!(links[0].triple.to_string(), "\"a\" p 1.50");
    assert_eq!(links[0].weight, 2.0);
}

#[test]
fn other_types_still_get_the_values_of_terms() {
    let text = source("kind Plan\nrel:\n  7 p \"b\"\n");
    type Edges = BTreeMap<String, Vec<BTreeMap<String, String>>>;
    let edges: Flattened<Edges> = sdif::from_str(&text).unwrap();
    assert_eq!(edges.inner["rel"][0]["subject"], "7");
    assert_eq!(edges.inner["rel"][0]["object"], "b");
}

#[test]
fn a_term_that_would_be_written_with_another_spelling_is_an_error() {
    #[derive(Serialize)]
    enum Links {
        Pair(Triple, Triple),
    }
    let write = |object: Term| {
        let pair = Links::Pair(Triple::new("a b", "p", 1), Triple::new("c", "p", object));
        sdif::to_string(&Flattened {
            kind: "Plan".into(),
            inner: pair,
        })
    };
    let body = "kind Plan\nPair[subject,predicate,object]:\n  \"a b\"\tp\t1\n  c\tp\t\"1\"\n";
    assert_eq!(write("1".into()).unwrap(), source(body));
    let error = write(Term::quoted("b")).unwrap_err();
    assert_eq!(error[0].code(), Code::Serialize);
}

#[test]
fn an_unfit_value_is_located_and_the_hint_mends_it() {
    #[derive(Debug, PartialEq, Deserialize)]
    struct Release {
        version: String,
        tasks: Vec<Task>,
    }
    #[derive(Debug, PartialEq, Deserialize)]
    struct Task {
        id: String,
        hours: Option<u8>,
    }
    let read = |version: &str, hours: &str| {
        let body = format!("kind Plan\nversion {version}\ntasks[id,hours]:\n  T1\t{hours}\n");
        sdif::from_str::<Tagged<Release>>(&source(&body))
    };
    let cases = [
        ("1.10", "null", "version", (3, 9), "put it in quotes"),
        ("v1", "", "tasks[0].hours", (5, 6), "write `null`"),
        ("v1", "300", "tasks[0].hours", (5, 6), ""),
    ];
    for (version, hours, path, (line, column), hint) in cases {
        let error = &read(version, hours).unwrap_err()[0];
        assert_eq!(error.path(), Some(path));
        assert_eq!((error.line(), error.column()), (Some(line), Some(column)));
        assert!(error.hint().unwrap_or("").starts_with(hint), "{error:#}");
    }
    let Tagged::Plan(release) = read("\"1.10\"", "null").unwrap();
    assert_eq!((&*release.version, release.tasks[0].hours), ("1.10", None));
}
