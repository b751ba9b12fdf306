//! Relation rows that are not triples, and relation blocks without rows.

use sdif_diagnostic::suggest::describe;
use sdif_diagnostic::{Draft, shown};
use sdif_lexer::Span;
use sdif_lexer::line::{Line, lines_from};
use sdif_lexer::quote::{self, Escapes};
use sdif_lexer::spelling::is_curly_quote;
use sdif_lexer::token::words;

use super::indentation::indent_lines;
use crate::foreign_quotes::{inside_curly_quotes, inside_single_quotes};

fn shape_of_row(is_group: bool) -> &'static str {
    if is_group {
        "predicate object"
    } else {
        "subject predicate object"
    }
}

pub(super) fn bare_term(problem: Draft, text: &str, span: Span, character: char) -> Draft {
    let term = span.slice(text);
    let inner = inside_curly_quotes(term).or(inside_single_quotes(term));
    let quoted = quote::quoted(inner.unwrap_or(term), Escapes::Controls);
    let problem = problem.hint(format!("write `{}`", shown(&quoted)));
    // Other quotes, punctuation between terms and hard-to-see characters may not be meant as data.
    let is_hard_to_see = character != ' ' && !describe(character).starts_with('`');
    if inner.is_some() || term.ends_with([',', ';']) || is_hard_to_see {
        return problem;
    }
    problem.fix("quote the term", span, quoted)
}

pub(super) fn arity(problem: Draft, row: &str, is_group: bool) -> Draft {
    let is_odd = |c: &char| (c.is_whitespace() && !c.is_ascii()) || is_curly_quote(*c);
    if let Some(odd) = row.chars().find(is_odd) {
        if is_curly_quote(odd) {
            return problem.hint("curly quotes do not join words; write `\"` instead");
        }
        return problem.hint(format!(
            "{} does not separate terms; write an ordinary space",
            describe(odd)
        ));
    }
    let wanted = if is_group { 2 } else { 3 };
    if words(row).count() == wanted + 1 {
        if row.ends_with(" .") {
            return problem.hint("remove the final `.`");
        }
        if row.starts_with("- ") {
            return problem.hint("remove the leading `-`");
        }
    }
    let shape = shape_of_row(is_group);
    if let Some(object) = words(row).nth(wanted - 1) {
        let rest = &row[Span::of(object, row).start()..];
        if !rest.contains('"') {
            let quoted = shown(&quote::quoted(rest, Escapes::Tabs));
            return problem.hint(format!(
                "write `{shape}`, and quote a term that holds spaces: `{quoted}`"
            ));
        }
    }
    problem.hint(format!("write `{shape}`, one triple on each line"))
}

pub(super) fn empty_block(
    problem: Draft,
    text: &str,
    header: Line,
    level_rows: Span,
    is_group: bool,
) -> Draft {
    if level_rows.is_empty() {
        return problem.hint(format!(
            "add an indented row such as `{}`, or remove `{}`",
            shape_of_row(is_group),
            shown(header.body(text))
        ));
    }
    if may_hold_a_field(text, level_rows, is_group) {
        return problem.hint("indent the lines below that are its rows");
    }
    let problem = problem.hint("the next line looks like a triple: indent it by two more spaces");
    indent_lines(problem, text, level_rows)
}

/// A row can look just like a field, so one that may well be a field is left to the author.
fn may_hold_a_field(text: &str, lines: Span, is_group: bool) -> bool {
    let mut is_after_blank = false;
    for line in lines_from(&text[..lines.end()], lines.start()).skip_while(Line::is_blank) {
        if line.is_blank() {
            is_after_blank = true;
        } else if !line.is_comment(text) {
            let key = words(line.body(text)).next();
            if is_after_blank || (is_group && matches!(key, Some("kind" | "id" | "schema"))) {
                return true;
            }
        }
    }
    false
}
