//! Relation rows that are not triples, and relation blocks without rows.

use foldhash::HashSet;
use sdif_diagnostic::suggest::describe;
use sdif_diagnostic::{Draft, LONGEST_TO_TYPE, hint_with, shown};
use sdif_lexer::Span;
use sdif_lexer::cells::cells;
use sdif_lexer::line::{Line, content_lines_from, lines_from, trim};
use sdif_lexer::quote::{self, Escapes};
use sdif_lexer::spelling::is_curly_quote;
use sdif_lexer::token::{split_comment, words};

use super::indentation::indent_lines;
use crate::doubts::triples::has_full_stop;
use crate::doubts::value::slip_in;
use crate::resembles::has_balanced_brackets;
use crate::resembles::quotes::inside_foreign_quotes;
use crate::resembles::row::is_bullet;
use crate::resembles::triple::{KnownPredicates, looks_like_predicate};

fn shape_of_row(is_group: bool) -> &'static str {
    if is_group {
        "predicate object"
    } else {
        "subject predicate object"
    }
}

pub(super) fn bare_term(problem: Draft, text: &str, span: Span, character: char) -> Draft {
    let term = span.slice(text);
    let inner = inside_foreign_quotes(term);
    let quoted = quote::quoted(inner.unwrap_or(term), Escapes::Controls);
    let write = hint_with("write", &quoted, "put it in quotes");
    let is_hard_to_see = character != ' ' && !describe(character).starts_with('`');
    if inner.is_some() || is_hard_to_see {
        return problem.hint(write);
    }
    // `a,`, `(a`, `[a,b]`, `<a>`, `*a*` and `->` are another notation rather than names.
    let is_notation = term.ends_with([',', ';', '>'])
        || term.starts_with(['(', '[', '{', '<', '`', '*', '\'', '|', '•'])
        || !has_balanced_brackets(term)
        || (term.is_ascii() && !term.contains(char::is_alphanumeric));
    if is_notation {
        return problem.hint(format!(
            "remove the punctuation; if it is part of the term, {write}"
        ));
    }
    if term.contains([',', ';']) {
        return problem.hint(format!(
            "if these are several terms, give each its own triple; if it is one, {write}"
        ));
    }
    problem.hint(write).fix("quote the term", span, quoted)
}

pub(super) fn arity(problem: Draft, text: &str, span: Span, is_group: bool) -> Draft {
    let row = span.slice(text);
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
    let found: Vec<&str> = words(row).collect();
    let mut terms = &found[..];
    let mut surplus = Vec::new();
    if let [first, rest @ ..] = terms
        && is_bullet(first)
    {
        surplus.push(format!("the leading `{first}`"));
        terms = rest;
    }
    if let [rest @ .., "."] = terms {
        surplus.push("the final `.`".to_owned());
        terms = rest;
    }
    if terms.len() == wanted {
        let mut kept = Span::of(terms[0], text).start()..Span::of(terms[wanted - 1], text).end();
        // An item of a list that ends as a sentence does is written as one.
        if kept.end == span.end() && has_full_stop(terms[wanted - 1]) {
            surplus.push("the final `.`".to_owned());
            kept.end -= 1;
        }
        let remove = format!("remove {}", surplus.join(" and "));
        return problem.hint(&remove).fix(&remove, span, &text[kept]);
    }
    if surplus.is_empty()
        && let Some(meant) = tabbed_terms(row, wanted)
    {
        let hint = hint_with("write", &meant, "put each term that holds spaces in quotes");
        return problem
            .hint(hint)
            .fix("quote the terms that hold spaces", span, meant);
    }
    let shape = shape_of_row(is_group);
    if terms.len() < wanted || row.contains('"') {
        return problem.hint(format!("write `{shape}`, one triple on each line"));
    }
    let advice = "put a term that holds spaces in quotes";
    if row.len() > LONGEST_TO_TYPE {
        return problem.hint(format!("write `{shape}`, and {advice}"));
    }
    let quoted = format!("{advice}: {}", readings(terms, is_group).join(", or "));
    match with_joined_predicate(terms, is_group) {
        Some(joined) => problem.hint(format!(
            "join the predicate's words, `{joined}`, or {quoted}"
        )),
        None => problem.hint(quoted),
    }
}

/// One term for `words`.
fn term(words: &[&str]) -> String {
    match words {
        [only] => (*only).to_owned(),
        _ => quote::quoted(&words.join(" "), Escapes::Tabs),
    }
}

/// The row with quotes, if tabs show where its `count` terms end.
fn tabbed_terms(row: &str, count: usize) -> Option<String> {
    let mut terms = Vec::new();
    for cell in cells(row).map(trim).filter(|cell| !cell.is_empty()) {
        if quote::is_quoted(cell) || !cell.contains(' ') {
            terms.push(cell.to_owned());
        } else if cell.contains('"') || cell.contains("  ") || slip_in(cell).is_some() {
            return None;
        } else {
            terms.push(quote::quoted(cell, Escapes::Tabs));
        }
    }
    (terms.len() == count).then(|| terms.join(" "))
}

/// The row with one predicate, if small words in its middle could be one, as `flows into` could.
fn with_joined_predicate(words: &[&str], is_group: bool) -> Option<String> {
    let is_small = |word: &&str| word.chars().all(char::is_lowercase);
    let start = if is_group {
        0
    } else {
        1 + words[1..].iter().position(is_small)?
    };
    let middle = &words[start.min(words.len() - 1)..words.len() - 1];
    let end = start + middle.iter().copied().take_while(is_small).count();
    if end < start + 2 {
        return None;
    }
    let subject = (!is_group).then(|| term(&words[..start]));
    let rest = [words[start..end].join("_"), term(&words[end..])];
    Some(
        subject
            .into_iter()
            .chain(rest)
            .collect::<Vec<_>>()
            .join(" "),
    )
}

/// The sensible ways to make a row of too many `words`, the likeliest first.
fn readings(words: &[&str], is_group: bool) -> Vec<String> {
    if is_group {
        return vec![format!("`{} {}`", words[0], term(&words[1..]))];
    }
    // The predicate is one that looks the part, or else the second word or the last but one.
    let last = words.len() - 2;
    let mut places: Vec<usize> = (1..=last)
        .find(|&at| looks_like_predicate(words[at]))
        .into_iter()
        .collect();
    for at in [1, last] {
        if !places.contains(&at) {
            places.push(at);
        }
    }
    let reading = |at: usize| {
        format!(
            "`{} {} {}`",
            term(&words[..at]),
            words[at],
            term(&words[at + 1..])
        )
    };
    places.into_iter().take(2).map(reading).collect()
}

pub(super) fn empty_block(
    problem: Draft,
    text: &str,
    header: Line,
    level_rows: Span,
    is_group: bool,
    predicates: &KnownPredicates<'_>,
) -> Draft {
    if level_rows.is_empty() {
        let problem = problem.hint(format!(
            "add an indented row such as `{}`, or remove `{}`",
            shape_of_row(is_group),
            shown(header.body(text))
        ));
        return without_header(problem, text, header);
    }
    match first_possible_field(text, level_rows, is_group, predicates) {
        Some(line) => problem
            .see(line.content..line.end, "this line may be a row or a field")
            .hint("indent the lines below that are its rows, and quote the values of those that are fields"),
        None => {
            let problem = problem.hint("the next line looks like a triple: indent it by two more spaces");
            indent_lines(problem, text, level_rows)
        }
    }
}

/// Gives `problem` the fix that removes the empty block at `header`, unless it may have had rows.
fn without_header(problem: Draft, text: &str, header: Line) -> Draft {
    let may_be_row = |line: Line| {
        let (code, _) = split_comment(line.body(text));
        code.contains('\t') || (words(code).count() > 2 && !code.ends_with([':', ']']))
    };
    let is_cut_short = header.end == header.next;
    if is_cut_short
        || content_lines_from(text, header.next)
            .next()
            .is_some_and(may_be_row)
    {
        return problem;
    }
    let removed = match split_comment(header.body(text)) {
        (_, Some(comment)) => header.content..Span::of(comment, text).start(),
        (_, None) => header.start..header.next,
    };
    problem.fix("remove the empty block", removed, "")
}

/// A row can look just like a field. The first of `lines` that may well be one is for the author.
fn first_possible_field(
    text: &str,
    lines: Span,
    is_group: bool,
    predicates: &KnownPredicates<'_>,
) -> Option<Line> {
    const FIELD_KEYS: [&str; 8] = [
        "kind",
        "id",
        "schema",
        "title",
        "name",
        "status",
        "note",
        "description",
    ];
    // The terms of the rows so far. A line that shares one with them is one more row.
    let mut seen: HashSet<&str> = HashSet::default();
    let mut is_after_blank = false;
    for line in lines_from(&text[..lines.end()], lines.start()).skip_while(Line::is_blank) {
        is_after_blank |= line.is_blank();
        if line.is_blank() || line.is_comment(text) {
            continue;
        }
        let terms: Vec<&str> = words(split_comment(line.body(text)).0).collect();
        let (key, predicate) = (terms[0], terms[usize::from(!is_group)]);
        let is_row = seen.is_empty()
            || seen.contains(key)
            || seen.contains(predicate)
            || predicates.has(predicate);
        if is_after_blank || !is_row || FIELD_KEYS.contains(&key) || key == "-" {
            return Some(line);
        }
        seen.extend(terms);
    }
    None
}
