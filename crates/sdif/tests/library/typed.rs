//! SDIF as a serde format.

use std::borrow::Cow;
use std::collections::BTreeMap;

use sdif::{Code, Triple};
use serde::{Deserialize, Serialize};

use crate::source;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Plan {
    title: String,
    budget: Option<f64>,
    tasks: Vec<Task>,
    steps: Vec<Step>,
    by_year: BTreeMap<u16, (char, i128)>,
    rel: Vec<Triple>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Task {
    id: String,
    hours: Option<u8>,
    state: Step,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Step {
    Open,
    Wait(u32),
    Move { to: String },
}

const PLAN: &str = "@sdif 1.0
title \"Web launch\"
budget 1.0
tasks[id,hours,state]:
  \"7\"\tnull\tOpen
steps:
  __item:
    __value Open
  __item:
    Wait 3
  __item:
    Move:
      to here
by_year:
  _x0032_026 [é,-18446744073709551616]
rel:
  7 costs 1.50
  t#1 is \"open\"
";

#[test]
fn ordinary_types_go_both_ways_and_triples_keep_their_spelling() {
    let plan = Plan {
        title: "Web launch".into(),
        budget: Some(1.0),
        tasks: vec![Task {
            id: "7".into(),
            hours: None,
            state: Step::Open,
        }],
        steps: vec![Step::Open, Step::Wait(3), Step::Move { to: "here".into() }],
        by_year: BTreeMap::from([(2026, ('é', -(1 << 64)))]),
        rel: vec![
            Triple::new(7, "costs", sdif::Term::parse("1.50").unwrap()),
            Triple::new("t#1", "is", sdif::Term::quoted("open")),
        ],
    };
    let mut written = Vec::new();
    sdif::to_writer(&mut written, &plan).unwrap();
    assert_eq!(String::from_utf8(written).unwrap(), PLAN);
    assert_eq!(sdif::from_str::<Plan>(PLAN).unwrap(), plan);
}

#[test]
fn serde_and_json_share_one_mapping() {
    let text = PLAN.replace("-18446744073709551616", "-5");
    let by_serde: serde_json::Value = sdif::from_str(&text).unwrap();
    let json = sdif::to_json(&sdif::parse(&text).unwrap()).unwrap();
    assert_eq!(
        by_serde,
        serde_json::from_str::<serde_json::Value>(&json).unwrap()
    );
    assert_eq!(
        sdif::to_string(&by_serde).unwrap(),
        sdif::from_json(&by_serde.to_string()).unwrap()
    );
}

#[test]
fn a_triple_is_plain_scalars_to_other_formats() {
    let json = r#"{"subject":"a b","predicate":"size","object":3}"#;
    assert_eq!(
        serde_json::to_string(&Triple::new("a b", "size", 3)).unwrap(),
        json
    );
    assert_eq!(
        serde_json::from_str::<Triple>(json).unwrap(),
        Triple::new("a b", "size", 3)
    );
}

#[test]
fn strings_borrow_where_they_can_and_accept_bare_scalars() {
    #[derive(Deserialize)]
    struct Texts<'a> {
        quoted: &'a str,
        number: &'a str,
        narrative: &'a str,
        #[serde(borrow)]
        escaped: Cow<'a, str>,
        rel: Vec<Triple>,
        empty: Vec<u8>,
    }
    let text = source(
        "quoted \"a b\"\nnumber 1.50\nnarrative \"\"\"\nx\ny\n\"\"\"\nescaped \"a\\nb\"\nempty:\n",
    );
    let read: Texts<'_> = sdif::from_str(&text).unwrap();
    assert_eq!(read.quoted, "a b");
    assert_eq!(read.number, "1.50");
    assert_eq!(read.narrative, "x\ny");
    assert_eq!(read.escaped, "a\nb");
    assert!(read.rel.is_empty());
    assert!(read.empty.is_empty());
}

#[test]
fn a_mismatch_is_located_and_has_a_path() {
    struct Case {
        replace: &'static str,
        with: &'static str,
        code: Code,
        path: &'static str,
        line: usize,
        column: usize,
    }
    let cases = [
        Case {
            replace: "null\tOpen",
            with: "300\tOpen",
            code: Code::Type,
            path: "tasks[0].hours",
            line: 5,
            column: 7,
        },
        Case {
            replace: "null\tOpen",
            with: "\"3\"\tOpen",
            code: Code::Type,
            path: "tasks[0].hours",
            line: 5,
            column: 7,
        },
        Case {
            replace: "null\tOpen",
            with: "1\tOpne",
            code: Code::Enum,
            path: "tasks[0].state",
            line: 5,
            column: 9,
        },
        Case {
            replace: "      to here",
            with: "      from here",
            code: Code::RequiredField,
            path: "steps[2].Move.to",
            line: 12,
            column: 5,
        },
        Case {
            replace: "[é,",
            with: "[é,1,",
            code: Code::Type,
            path: "by_year.2026",
            line: 15,
            column: 14,
        },
    ];
    for case in cases {
        let text = PLAN.replace(case.replace, case.with);
        let error = &sdif::from_str::<Plan>(&text).unwrap_err()[0];
        assert_eq!(error.code(), case.code, "{error}");
        assert_eq!(error.path(), Some(case.path), "{error}");
        assert_eq!(error.line(), Some(case.line), "{error}");
        assert_eq!(error.column(), Some(case.column), "{error}");
    }
}

#[test]
fn integers_of_every_width_are_read_or_refused() {
    fn read<T: serde::de::DeserializeOwned>(digits: &str) -> Option<T> {
        sdif::from_str(&source(&format!("__value {digits}\n"))).ok()
    }
    assert_eq!(read("+255"), Some(255_u8));
    assert_eq!(read::<u8>("256"), None);
    assert_eq!(read::<u8>("-1"), None);
    assert_eq!(read::<u64>("1.0"), None);
    assert_eq!(read(&i64::MIN.to_string()), Some(i64::MIN));
    assert_eq!(read(&u64::MAX.to_string()), Some(u64::MAX));
    assert_eq!(read(&i128::MIN.to_string()), Some(i128::MIN));
    assert_eq!(read(&u128::MAX.to_string()), Some(u128::MAX));
    assert_eq!(read::<i128>(&u128::MAX.to_string()), None);
}

#[test]
fn what_sdif_cannot_hold_is_an_error() {
    let errors = [
        sdif::to_string(&[f64::NAN]),
        sdif::to_string(&BTreeMap::from([((1, 2), 3)])),
        sdif::to_string(&BTreeMap::from([(None::<u8>, 3)])),
    ];
    assert_eq!(
        errors.map(|error| error.unwrap_err()[0].code()),
        [Code::Serialize; 3]
    );
    assert_eq!(
        sdif::to_string(&[None::<f64>]).unwrap(),
        source("__value [null]\n")
    );
}
