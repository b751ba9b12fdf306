//! Rules that the reference refuses, and `rules:` headers that it loses.

use foldhash::HashSet;
use sdif_lexer::spelling::is_pinned_alphanumeric;
use sdif_parser::rule::{self, Call};
use sdif_parser::syntax::Written;
use sdif_parser::{Limits, Object, Rule, Statement};

use super::layout::INDENT_WIDTH;
use super::python_space::{has_hash_after_unicode_space, warn_of_unicode_space};
use super::report::Report;

pub(super) fn check_rule(report: &mut Report<'_, '_>, rule: Rule<'_>) {
    let Ok(expression) = rule::parse(rule.text(), Limits::MAX_DEPTH) else {
        return;
    };
    if has_refused_name(&expression.condition) {
        report.warn(
            rule.span(),
            "refuses this function name",
            "write `name(a,b)`; in `(name a b)` it takes only letters and digits",
        );
    } else if has_hash_after_unicode_space(rule.text()) {
        warn_of_unicode_space(report, rule.span());
    }
}

fn has_refused_name(condition: &Call<'_>) -> bool {
    let is_word_char = |c: char| is_pinned_alphanumeric(c) || "_-./:[]".contains(c);
    let is_number_char = |c: char| c.is_ascii_digit() || c == '-' || c == '.';
    let name = condition.name;
    if !name.chars().all(is_word_char) || name.chars().all(is_number_char) {
        return true;
    }
    let mut is_refused = false;
    condition.walk(&mut |call: &Call<'_>| {
        if call.is_parenthesized && !call.name.chars().all(is_pinned_alphanumeric) {
            is_refused = true;
        }
    });
    is_refused
}

/// The reference leaves out a `rules:` header if it has written the same line, indentation and all,
/// earlier in the same top-level object.
pub(super) fn check_headers(report: &mut Report<'_, '_>) {
    for statement in report.doc.statements() {
        if let Statement::Object(object) = statement {
            check_headers_in(report, object, INDENT_WIDTH, &mut HashSet::default());
        }
    }
}

/// The children of `object` are written at `indent`. `seen` has the indent of each `rules:` line.
fn check_headers_in(
    report: &mut Report<'_, '_>,
    object: Object<'_>,
    indent: usize,
    seen: &mut HashSet<usize>,
) {
    for statement in object.statements() {
        match statement {
            Statement::Object(inner) => {
                check_headers_in(report, inner, indent + INDENT_WIDTH, seen);
            }
            Statement::Narrative(narrative) => {
                for line in narrative.lines() {
                    let content = line.trim_start_matches(' ');
                    if content == "rules:" {
                        seen.insert(indent + line.len() - content.len());
                    }
                }
            }
            Statement::Table(table) if table.rows().any(|row| row.written() == "rules:") => {
                seen.insert(indent + INDENT_WIDTH);
            }
            _ => {}
        }
    }
    let Some(first_rule) = object.rules().next() else {
        return;
    };
    let is_new = seen.insert(indent);
    if !is_new {
        report.warn(
            first_rule.span(),
            "loses the header of a second `rules:` block at this depth",
            "move the rules to the top level",
        );
    }
}
