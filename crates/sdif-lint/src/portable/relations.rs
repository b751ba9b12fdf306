//! Relation blocks, terms and orders of triples that the reference treats differently.

use std::borrow::Cow;

use foldhash::{HashMap, HashSet};
use sdif_lexer::spelling::{canonical_name, canonical_value};
use sdif_parser::syntax::{RelationBlock, Syntax, written_terms};
use sdif_parser::{Span, Value};

use super::report::{Report, keep_duplicates};
use super::values::check_value;

/// Checks the header of `block`, whose first word is at `head`.
pub(super) fn check_header(
    report: &mut Report<'_, '_>,
    head: Span,
    block: RelationBlock<'_>,
    depth: usize,
) {
    if depth > 0 {
        report.warn(
            head.range(),
            "leaves a nested relation block where it stands",
            "move it to the top level",
        );
    } else if block.labelled {
        report.warn(
            head.range(),
            "refuses a label before `rel:`",
            "make the label a comment",
        );
    } else if let Some(subject) = block.subject {
        check_group_header(report, head, subject);
    }
}

fn check_group_header(report: &mut Report<'_, '_>, head: Span, subject: &str) {
    let syntax = Syntax::of(report.doc);
    let span = Span::of(subject, report.source);
    let fills_brackets =
        span.start() == head.end() + "[".len() && report.source[span.end()..].starts_with(']');
    if subject.contains(']') || !fills_brackets {
        report.warn(
            head.range(),
            "misreads a group's subject that holds `]`, or has spaces around it",
            "write these triples under `rel:`",
        );
    } else if head.start() < syntax.header().start() && syntax.file_ranges().count() == 1 {
        report.warn(
            head.range(),
            "refuses a group before the header",
            "move `@sdif.ai 1.0` to the top",
        );
    }
}

pub(super) fn check_terms(report: &mut Report<'_, '_>) {
    let mut previous_subject = None;
    for triple in report.doc.relations() {
        let [subject, predicate, object] = written_terms(triple);
        // The triples of a group share the subject in its header.
        if previous_subject != Some(subject.span()) {
            check_name(report, subject);
            previous_subject = Some(subject.span());
        }
        check_name(report, predicate);
        check_value(report, object);
    }
}

fn check_name(report: &mut Report<'_, '_>, name: Value<'_>) {
    if canonical_name(name.spelling()) != name.spelling() {
        report.warn(
            name.span(),
            "keeps the escapes of a quoted subject or predicate",
            "write the characters themselves",
        );
    }
}

/// What the reference sorts a triple by. It does not see whether the object is quoted.
#[derive(Clone, PartialEq, Eq, Hash)]
struct SortKey<'d> {
    subject: Cow<'d, str>,
    predicate: Cow<'d, str>,
    object_text: Cow<'d, str>,
}

/// Finds duplicates, which the reference keeps, and `"b"` before `b`, which it does not swap.
pub(super) fn check_order(report: &mut Report<'_, '_>) {
    let mut with_bare_object = HashSet::default();
    // Each with where its first row stands.
    let mut with_quoted_object = HashMap::default();
    for triple in report.doc.relations() {
        let [subject, predicate, object] = written_terms(triple);
        let row = predicate.span().start..object.span().end;
        let key = SortKey {
            subject: canonical_name(subject.spelling()),
            predicate: canonical_name(predicate.spelling()),
            object_text: object.text(),
        };
        let is_quoted = canonical_value(object.spelling()).starts_with('"');
        let is_duplicate = if is_quoted {
            with_quoted_object.contains_key(&key)
        } else {
            with_bare_object.contains(&key)
        };
        if is_duplicate {
            report.warn(
                row,
                "keeps this duplicate triple",
                &format!(
                    "remove it, as formatting does, or hash with {}",
                    keep_duplicates()
                ),
            );
        } else if is_quoted {
            with_quoted_object.insert(key, row);
        } else {
            if let Some(quoted_row) = with_quoted_object.get(&key) {
                report.warn(
                    quoted_row.clone(),
                    "leaves this quoted object before its bare twin",
                    "put the bare one first, as `sdif fmt` does",
                );
            }
            with_bare_object.insert(key);
        }
    }
}
