//! Headers as other formats write them.

use sdif_diagnostic::{Draft, hint_with};
use sdif_lexer::Span;
use sdif_lexer::line::{Line, content_lines_from, trim};
use sdif_lexer::spelling::is_key;
use sdif_lexer::token::{key_len, split_comment};

use crate::cutting::Separator;

/// Whether the faulty `line` is such a header.
pub(super) fn is_foreign(text: &str, line: Line) -> bool {
    let (code, _) = split_comment(line.body(text));
    counted(code).is_some() || triple_columns(code).is_some()
}

pub(super) fn foreign(problem: Draft, text: &str, line: Line) -> Draft {
    let (code, _) = split_comment(line.body(text));
    let span = Span::of(code, text);
    if let Some(columns) = triple_columns(code) {
        let problem = problem.hint("triples have no columns: write `rel:`, and under it a subject, a predicate and an object on each line");
        // Under other names, the terms may stand in another order.
        return if matches!(
            columns[..],
            ["subject", "predicate", "object"] | ["s", "p", "o"]
        ) {
            problem.fix("remove the names of the terms", span, "rel:")
        } else {
            problem
        };
    }
    let Some((key, count, rest)) = counted(code) else {
        return problem;
    };
    let (meant, found) = if let Some(columns) = rest.strip_prefix('{') {
        let columns = columns.trim_end_matches("}:").replace(['|', '\t'], ",");
        let rows = content_lines_from(text, line.next).take_while(|row| row.spaces > line.spaces);
        (format!("{key}[{columns}]:"), rows.count())
    } else {
        let items = Separator::Comma.split(&rest[1..]);
        (format!("{key} [{}]", items.join(",")), items.len())
    };
    let write = hint_with("write", &meant, "remove the count");
    if found != count {
        return problem.hint(format!(
            "this promises {count}, but {found} follow: add any that are missing, and {write}"
        ));
    }
    problem.hint(write).fix("remove the count", span, meant)
}

/// The key, the count and the rest of TOON's `tasks[2]{id,title}:` or `tags[2]: a,b`.
fn counted(code: &str) -> Option<(&str, usize, &str)> {
    let (key, rest) = code.split_at(key_len(code));
    let (count, rest) = rest.strip_prefix('[')?.split_once(']')?;
    let is_table = rest.starts_with('{') && rest.ends_with("}:");
    let is_list = rest.starts_with(": ") && count.ends_with(char::is_numeric);
    let count = count.trim_end_matches(['|', '\t', ',']).parse().ok()?;
    (is_key(key) && (is_table || is_list)).then_some((key, count, rest))
}

/// The names in `rel[subject,predicate,object]:`.
fn triple_columns(code: &str) -> Option<Vec<&str>> {
    let names = code.strip_prefix("rel[")?.strip_suffix("]:")?;
    let names: Vec<&str> = names.split(',').map(trim).collect();
    (names.len() > 1 && names.iter().all(|name| is_key(name))).then_some(names)
}
