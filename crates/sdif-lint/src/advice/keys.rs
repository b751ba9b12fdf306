//! Lines that go wrong at their key, mostly from the habits of other formats.

use sdif_diagnostic::{Code, Draft, shown};
use sdif_lexer::Span;
use sdif_lexer::line::{Line, trim_start};

use crate::wrapping::is_fence;

pub(super) fn bad_key(problem: Draft, text: &str, line: Line, character: Span) -> Draft {
    let body = line.body(text);
    if is_fence(body) {
        return Draft::error(Code::Key, "a Markdown code fence is not SDIF")
            .at(line.content..line.end)
            .hint("remove this line");
    }
    let is_odd_space = |character: char| character.is_whitespace() && !character.is_ascii();
    if character.slice(text).starts_with(is_odd_space) {
        problem.hint("replace it with an ordinary space")
    } else if body.starts_with("//") {
        problem.hint("a comment starts with `#`")
    } else if body.starts_with('(') {
        problem.hint("a rule goes, indented, under `rules:`")
    } else if body.starts_with('"') {
        problem.hint("keys are never quoted; write `_` or `-` between words")
    } else {
        problem
    }
}

pub(super) fn no_value(problem: Draft, key: &str, has_children: bool) -> Draft {
    let key = shown(key);
    if has_children {
        problem.hint(format!("write `{key}:` to open a block"))
    } else {
        problem.hint(format!(
            "write `{key} VALUE`, `{key} \"\"` for an empty string, or `{key}:` for an object"
        ))
    }
}

/// `name: value` and `name = value`. `rest` starts at the separator.
pub(super) fn separator(
    problem: Draft,
    text: &str,
    key: Span,
    rest: Span,
    has_children: bool,
) -> Draft {
    let (separator, after) = rest.slice(text).split_at(1);
    let value = trim_start(after);
    let name = shown(key.slice(text));
    if matches!(value, "|" | "|-" | ">" | ">-") && has_children {
        return problem.hint(format!(
            "write `{name} \"\"\"`, the lines, and a closing `\"\"\"`"
        ));
    }
    if separator == "\"" {
        return problem.hint("close the narrative on a line of its own");
    }
    if separator == ":" && value.len() == after.len() {
        let hint = "a key cannot hold `:`; write `key value`, or put a triple under `rel:`";
        return problem.label("not allowed in a key").hint(hint);
    }
    if separator == ":" && matches!(key.slice(text), "rel" | "rules") {
        let hint = format!("put each row on a line of its own, indented under `{name}:`");
        return problem.label("the line ends here").hint(hint);
    }
    if value.is_empty() {
        return problem.hint(format!("write `{name} VALUE`"));
    }
    let between = key.end()..Span::of(value, text).start();
    problem
        .hint(format!("write `{name} {}`", shown(value)))
        .fix("separate the key and the value with a space", between, " ")
}

pub(super) fn header_without_colon(
    problem: Draft,
    text: &str,
    key: Span,
    brackets: Span,
    has_children: bool,
) -> Draft {
    let name = shown(key.slice(text));
    let list = shown(brackets.slice(text));
    if has_children {
        problem.hint(format!("write `{name}{list}:`")).fix(
            "end the header with `:`",
            Span::at(brackets.end()),
            ":",
        )
    } else {
        problem.hint(format!(
            "write `{name}{list}:` for a table, or `{name} {list}` for a list"
        ))
    }
}
