//! Equal hashes, equal verdicts.

use std::collections::BTreeSet;

use fastrand::Rng;
use sdif::{AiView, Code, Schema, Severity};

use crate::schemas::schema;
use crate::{codes, generate, seeded, source};

fn errors(text: &str, schema: &Schema) -> BTreeSet<&'static str> {
    let doc = sdif::parse(text).unwrap();
    let mut problems = schema.validate(&doc);
    problems.append(sdif::check_rules(&doc, Some(schema)));
    problems
        .iter()
        .filter(|problem| problem.severity() == Severity::Error)
        .map(|problem| problem.code().as_str())
        .collect()
}

/// Returns the errors, which every form of `text` must have.
#[track_caller]
fn in_every_form(text: &str, schema_body: &str) -> BTreeSet<&'static str> {
    let (doc, schema) = (sdif::parse(text).unwrap(), schema(schema_body));
    let expected = errors(text, &schema);
    for form in [
        sdif::format(&doc),
        sdif::canonicalize(&doc),
        AiView::new(&doc).to_string(),
    ] {
        assert_eq!(
            errors(&form, &schema),
            expected,
            "{text}\n{form}\n{schema_body}"
        );
    }
    expected
}

#[rustfmt::skip]
const TERMS: [&str; 20] = [
    "a", "b", "\"a\"", "s#a", "\"s#b\"", "t#a", "s#gone", "u#a", "urn:x#a", "\"g++\"", "gone", "1", "\"1\"", "+1", "1e+3",
    "null", "é", "2026-05-20", "2026-05-20T18:00:00+01:00", "\"<urn:sdif:a>\"",
];
#[rustfmt::skip]
const TYPES: [&str; 12] = [
    "null", "Ref(s)", "Ref(s)", "Ref(t)", "String", "Identifier", "Integer", "Decimal", "DateTime", "Enum(a,1)", "List<String>", "List<Integer>",
];
#[rustfmt::skip]
const RULES: [&str; 8] = [
    "dangling(p)", "dangling(rel)", "cycle(p)", "cycle(rel)", "eq(x,a)", "missing(x)", "invalid(x)", "invalid(s.id)",
];

fn pick<'a>(random: &mut Rng, from: &[&'a str]) -> &'a str {
    from[random.usize(..from.len())]
}

fn random_schema(random: &mut Rng) -> String {
    let mut body = format!(
        "tables[name,primary_key,shared]:\n  s\tid\t{}\n  t\tid\tfalse\n",
        random.bool()
    );
    let bound = |random: &mut Rng| pick(random, &["null", "null", "1", "2"]);
    match random.usize(..4) {
        0 => {
            body += &format!(
                "fields[name,type,max]:\n  x\t{}\t{}\n",
                pick(random, &TYPES),
                bound(random)
            )
        }
        1 => {
            body += &format!(
                "columns[table,name,type]:\n  s\tid\t{}\n",
                pick(random, &TYPES)
            )
        }
        2 => {
            let (subject, object) = (pick(random, &TYPES[..5]), pick(random, &TYPES));
            body += &format!(
                "relations[predicate,subject_type,object_type,min,max]:\n  p\t{subject}\t{object}\t{}\t{}\n",
                bound(random),
                bound(random)
            );
        }
        _ => body += &format!("checks[rule]:\n  (deny {})\n", pick(random, &RULES)),
    }
    body
}

#[test]
fn every_form_of_a_document_has_the_same_errors() {
    let mut seen = BTreeSet::new();
    let mut sound = 0;
    seeded(3000, |random| {
        let mut body = format!(
            "x {}\ns[id]:\n  a\n  {}\n",
            pick(
                random,
                &[&TERMS[..], &["[a, b]", "[1,+2]", "[g++]", "a b"]].concat()
            ),
            pick(random, &["b", "g++", "1", "+1"])
        );
        if random.bool() {
            body += "t:\n  __item:\n    id a\n";
        }
        body += "rel:\n";
        for _ in 0..random.usize(1..4) {
            body += &format!(
                "  {} p {}\n",
                pick(random, &TERMS[..5]),
                pick(random, &TERMS)
            );
        }
        if random.bool() {
            body += &format!("rules:\n  (deny {})\n", pick(random, &RULES));
        }
        let found = in_every_form(&source(&body), &random_schema(random));
        sound += usize::from(found.is_empty());
        seen.extend(found);
    });
    assert!(sound > 300 && seen.len() >= 5, "{sound} {seen:?}");
}

#[test]
fn so_has_every_form_of_any_document_under_the_schema_of_another() {
    seeded(300, |random| {
        let [text, other] = [(); 2].map(|()| generate::document(random));
        if let (Ok(_), Ok(other)) = (sdif::parse(&text), sdif::parse(&other))
            && let Ok(schema) = sdif::infer_schema([&other])
        {
            in_every_form(&text, schema.split_once("kind Schema\n").unwrap().1);
        }
    });
}

#[test]
fn quotes_hide_no_node_and_a_key_is_its_row() {
    let holds = |triples: &str, rule: &str| {
        let text = source(&format!(
            "s[id]:\n  a\n  b\nt[id]:\n  b\nrel:\n{triples}rules:\n  (deny {rule})\n"
        ));
        in_every_form(&text, "").contains(Code::RuleDeny.as_str())
    };
    assert!(
        holds("  a dep s#gone\n", "dangling(dep)") && holds("  a dep s#gone\n", "dangling(rel)")
    );
    assert!(holds("  a dep \"libstdc++6\"\n", "dangling(dep)"));
    assert!(!holds("  a title \"see issue#3\"\n", "dangling(rel)"));
    assert!(holds("  a dep s#b\n  s#b dep s#a\n", "cycle(dep)"));
    assert!(!holds("  a dep s#b\n  t#b dep a\n", "cycle(dep)"));

    let text = source("id a\nrel:\n  a dep urn:x#a\nrules:\n  (deny dangling(rel))\n");
    assert_eq!(
        codes(&sdif::check_rules(&sdif::parse(&text).unwrap(), None)),
        [Code::RuleWarn]
    );
}
