//! SDIF as a serde format.

use std::borrow::Cow;
use std::collections::BTreeMap;

use sdif::internal::data::NUMBER_TOKEN;
use sdif::{Code, RelationSet, Term, Triple};
use serde::de::DeserializeOwned;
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
            Triple::new(7, "costs", Term::parse("1.50").unwrap()),
            Triple::new("t#1", "is", Term::quoted("open")),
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
    fn read<T: DeserializeOwned>(digits: &str) -> Option<T> {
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

#[test]
fn an_include_that_was_not_followed_is_refused() {
    let text = source("kind Plan\n@include common.sdif\n");
    let doc = sdif::parse(&text).unwrap();
    let errors = [
        sdif::from_str::<serde_json::Value>(&text).unwrap_err(),
        sdif::from_document::<serde_json::Value>(&doc).unwrap_err(),
        sdif::to_json(&doc).unwrap_err(),
        text.parse::<RelationSet>().unwrap_err(),
    ];
    for error in errors {
        assert_eq!(error[0].code(), Code::PolicyInclude);
        assert_eq!(error[0].line(), Some(3));
    }
    assert!(serde_json::to_string(&doc).is_err());
}

#[test]
fn a_cell_of_a_string_column_is_always_a_string() {
    type Rows = BTreeMap<String, Vec<BTreeMap<String, Option<Term>>>>;
    let rows: Rows = sdif::from_str(&source("t[a$,b$,c]:\n  42\t\t\n")).unwrap();
    let cells: Vec<_> = rows["t"][0].values().cloned().collect();
    assert_eq!(cells, [Some("42".into()), Some("".into()), None]);
}

#[test]
fn an_empty_relation_set_is_not_written_but_any_other_empty_list_is() {
    #[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
    struct Holder<T> {
        rel: T,
    }
    fn written<T: Serialize + DeserializeOwned + PartialEq>(rel: T) -> String {
        let holder = Holder { rel };
        let text = sdif::to_string(&holder).unwrap();
        assert!(
            sdif::from_str::<Holder<T>>(&text).unwrap() == holder,
            "{text}"
        );
        text
    }
    assert_eq!(written(RelationSet::new()), source(""));
    assert_eq!(written(Vec::<Triple>::new()), source(""));
    assert_eq!(written(Vec::<u8>::new()), source("rel []\n"));
    assert_eq!(written(Some(RelationSet::new())), source("rel []\n"));
    let nested = Holder::<RelationSet>::default();
    assert_eq!(written(nested), source("_x0072_el:\n  rel []\n"));
}

#[test]
fn a_relation_set_reads_what_it_displays_and_what_it_serializes() {
    for body in ["", "rel:\n  7 q 1.50\n  a p b\n  a p \"b\"\n"] {
        let set: RelationSet = source(body).parse().unwrap();
        assert_eq!(set.to_string(), source(body));
        assert_eq!(sdif::from_str(&set.to_string()).as_ref(), Ok(&set));
        assert_eq!(sdif::from_str(&sdif::to_string(&set).unwrap()), Ok(set));
    }
}

#[test]
fn keys_that_read_as_one_number_are_an_error() {
    let read = |body| sdif::from_str::<BTreeMap<i32, String>>(&source(body));
    assert_eq!(
        Vec::from_iter(read("01 a\n02 b\n").unwrap().into_keys()),
        [1, 2]
    );
    for body in ["1 a\n01 b\n", "01 a\n1 b\n", "01 a\n001 b\n", "0 a\n-0 b\n"] {
        assert_eq!(read(body).unwrap_err()[0].code(), Code::DuplicateField);
    }
    let table = source("__value[1,01]:\n  a\tb\n");
    let error = sdif::from_str::<Vec<BTreeMap<u8, String>>>(&table).unwrap_err();
    assert_eq!(error[0].path(), Some("[0].01"));
}

#[test]
fn a_str_borrows_exactly_what_stands_in_the_source() {
    let borrows = |body: &str| {
        let text = source(body);
        sdif::from_str::<BTreeMap<&str, BTreeMap<&str, &str>>>(&text).is_ok()
    };
    assert!(borrows("o:\n  a \"x y\"\n"));
    assert!(borrows("o:\n  a \"\"\"\n  x\n  \"\"\"\n"));
    assert!(!borrows("o:\n  a \"\"\"\n  x\n  y\n  \"\"\"\n"));
    assert!(!borrows("o:\n  a \"x\\ty\"\n"));
    assert!(!borrows("o:\n  a_x0020_b x\n"));
}

#[test]
fn a_number_can_pass_as_its_exact_digits() {
    struct Digits(String);
    impl Serialize for Digits {
        fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.serialize_newtype_struct(NUMBER_TOKEN, &self.0)
        }
    }
    struct DigitsVisitor;
    impl serde::de::Visitor<'_> for DigitsVisitor {
        type Value = Digits;

        fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            f.write_str("a number")
        }

        fn visit_bytes<E>(self, digits: &[u8]) -> Result<Digits, E> {
            Ok(Digits(String::from_utf8(digits.to_vec()).unwrap()))
        }
    }
    impl<'de> Deserialize<'de> for Digits {
        fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            deserializer.deserialize_newtype_struct(NUMBER_TOKEN, DigitsVisitor)
        }
    }

    let text = source(&format!("__value [1.50,1e999,{}]\n", "9".repeat(60)));
    let numbers: Vec<Digits> = sdif::from_str(&text).unwrap();
    assert_eq!(sdif::to_string(&numbers).unwrap(), text);
    assert!(sdif::from_str::<Digits>(&source("__value \"1\"\n")).is_err());
    assert!(sdif::to_string(&Digits("1\nx 2".into())).is_err());
}
