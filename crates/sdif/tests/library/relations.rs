//! Each rule of the relations specification, outside schemas, in its order.

use sdif::{Code, RelationSet, Term, Triple};

use crate::{canon, codes, source};

fn errors(body: &str) -> Vec<Code> {
    codes(&sdif::parse(&source(body)).unwrap_err())
}

fn terms(text: &str) -> Vec<[String; 3]> {
    let doc = sdif::parse(text).unwrap();
    let mut rows = Vec::new();
    for triple in doc.relations() {
        let terms = [triple.subject(), triple.predicate(), triple.object()];
        rows.push(terms.map(|term| term.to_string()));
    }
    rows
}

#[test]
fn a_triple_is_directed_and_reads_subject_predicate_object() {
    assert_eq!(terms(&source("rel:\n  a after b\n")), [["a", "after", "b"]]);
    assert_ne!(canon("rel:\n  a after b\n"), canon("rel:\n  b after a\n"));
}

#[test]
fn triples_are_a_layer_apart_from_fields_and_tables() {
    let text = source("a b\nt[a]:\n  b\nrel:\n  a p b\n");
    let doc = sdif::parse(&text).unwrap();
    let keys: Vec<_> = doc.statements().map(|statement| statement.key()).collect();
    assert_eq!(keys, ["a", "t"]);
    assert_eq!(doc.relations().len(), 1);
}

#[test]
fn the_keyword_has_its_line_to_itself() {
    assert_eq!(errors("rel: a p b\n"), [Code::Key]);
}

#[test]
fn a_key_may_precede_the_keyword() {
    assert_eq!(canon("links rel:\n  a p b\n"), "rel:\n  a p b\n");
    assert_eq!(canon("links rel:\n"), "links rel:\n");
}

#[test]
fn a_block_has_one_or_more_indented_rows() {
    assert_eq!(errors("rel:\n"), [Code::RelEmpty]);
    assert_eq!(errors("rel:\n  # only a comment\nx 1\n"), [Code::RelEmpty]);
    assert_eq!(errors("rel:\na p b\n"), [Code::RelEmpty]);
    assert_eq!(
        canon("rel:\n a p b\n       a p c\n"),
        "rel:\n  a p b\n  a p c\n"
    );
}

#[test]
fn a_row_without_exactly_three_terms_is_rejected() {
    assert_eq!(
        errors("rel:\n  a\n  a p\n  a p b c\n  \"a p b\"\n"),
        [Code::RelArity; 4]
    );
}

#[test]
fn a_term_is_an_identifier_or_a_quoted_string() {
    assert_eq!(
        terms(&source(
            "rel:\n  x:1/a_b-c.d \"p \\\"q\\\"\" \"\\u00e9\\n\"\n"
        )),
        [["x:1/a_b-c.d", "p \"q\"", "é\n"]]
    );
    assert_eq!(
        errors("rel:\n  a p [b]\n  a* p b\n  a \"p\"q b\n  a p \"\\x\"\n"),
        [
            Code::RelToken,
            Code::RelToken,
            Code::RelQuote,
            Code::StringEscape
        ]
    );
}

#[test]
fn spaces_and_tabs_separate_terms_and_canonical_form_has_one_space() {
    assert_eq!(
        canon("rel:\n  a \t p\tb\n  a    q  \"x  y\"\n"),
        "rel:\n  a p b\n  a q \"x  y\"\n"
    );
    assert_eq!(errors("rel:\n  a\u{a0}p b\n"), [Code::RelArity]);
}

#[test]
fn blocks_merge_wherever_they_stand() {
    let one = canon("x 1\nrel:\n  a p b\n  a q c\n");
    assert_eq!(canon("rel:\n  a q c\nx 1\nrel:\n  a p b\n"), one);
    assert_eq!(canon("rel:\n  a p b\nrel:\n  a q c\nx 1\n"), one);
    assert_eq!(one.matches("rel:").count(), 1);
}

#[test]
fn triples_sort_by_subject_then_predicate_then_object() {
    assert_eq!(
        canon("rel:\n  b a a\n  a b a\n  a a b\n  a a a\n  ab a a\n"),
        "rel:\n  a a a\n  a a b\n  a b a\n  ab a a\n  b a a\n"
    );
}

#[test]
fn the_order_is_that_of_utf8_bytes() {
    assert_eq!(
        canon("rel:\n  𐐀 p o\n  Ａ p o\n  é p o\n  z p o\n  Z p o\n"),
        "rel:\n  Z p o\n  z p o\n  é p o\n  Ａ p o\n  𐐀 p o\n"
    );
}

#[test]
fn the_order_is_total() {
    let sorted = "rel:\n  a p b\n  a p \"b\"\n  a p \"b\0\"\n";
    assert_eq!(
        canon("rel:\n  a p \"b\\u0000\"\n  a p \"b\"\n  a p b\n"),
        sorted
    );
    assert_eq!(canon(sorted), sorted);
}

#[test]
fn only_identical_bytes_are_duplicates_and_they_are_no_error() {
    let text = source("rel:\n  a p \"é\"\n  a p \"\\u00e9\"\n  a p \"e\u{301}\"\n  A p \"é\"\n");
    let doc = sdif::parse(&text).unwrap();
    assert!(doc.warnings().is_empty());
    assert_eq!(
        sdif::canonicalize(&doc),
        source("rel:\n  A p \"é\"\n  a p \"e\u{301}\"\n  a p \"é\"\n")
    );
    assert_eq!(
        sdif::Canonical::new(&doc).keep_duplicates(true).to_string(),
        source("rel:\n  A p \"é\"\n  a p \"e\u{301}\"\n  a p \"é\"\n  a p \"é\"\n")
    );
}

#[test]
fn triples_need_no_schema() {
    let text = source("rel:\n  a anything b\n");
    let doc = sdif::parse(&text).unwrap();
    let report = sdif::Checker::new().check_document(&doc, None);
    assert!(report.diagnostics().is_empty());
}

#[test]
fn a_group_is_its_rows_with_the_subject_before_them() {
    assert_eq!(
        terms("@sdif.ai 1.0\nrel[a]:\n  p b\n  q \"c d\"\n"),
        terms("@sdif.ai 1.0\nrel:\n  a p b\n  a q \"c d\"\n")
    );
}

#[test]
fn a_row_of_a_group_has_exactly_two_terms() {
    assert_eq!(
        codes(&sdif::parse("@sdif.ai 1.0\nrel[a]:\n  p\n  a p b\n").unwrap_err()),
        [Code::RelArity; 2]
    );
}

#[test]
fn groups_are_only_for_the_ai_profile() {
    assert_eq!(errors("rel[a]:\n  p b\n"), [Code::AiRelSubject]);
    assert_eq!(
        codes(&sdif::parse("rel[a]:\n  p b\n@sdif 1.0\n").unwrap_err()),
        [Code::AiRelSubject]
    );
}

#[test]
fn a_set_built_in_code_is_a_canonical_document() {
    let mut set = RelationSet::new();
    assert!(set.insert(Triple::new("t#1", "sees", "t#2")));
    assert!(!set.insert(Triple::new("t#1", "sees", Term::quoted("t#2"))));
    set.extend([
        Triple::new("a b", "size", Term::parse("1.50").unwrap()),
        Triple::new("a b", "size", "1.50"),
    ]);
    let mut bytes = Vec::new();
    set.write_to(&mut bytes).unwrap();
    let text = String::from_utf8(bytes).unwrap();
    assert_eq!(
        text,
        source("rel:\n  \"a b\" size 1.50\n  \"a b\" size \"1.50\"\n  t#1 sees \"t#2\"\n")
    );
    assert_eq!(sdif::canonicalize(&sdif::parse(&text).unwrap()), text);
    assert_eq!(Term::parse("a b"), None);
    assert_eq!(Term::parse("\"a\nb\""), None);
}
