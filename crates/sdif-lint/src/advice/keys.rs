//! Lines that go wrong at their key, mostly from the habits of other formats.

use sdif_diagnostic::{Code, Draft, hint_with};
use sdif_lexer::Span;
use sdif_lexer::line::{Line, line_end, trim, trim_start};
use sdif_lexer::quote::{Escapes, quoted};
use sdif_lexer::token::split_comment;

use super::block_scalar;
use crate::doubts::unquoted::after_separator;
use crate::resembles::yaml;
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

pub(super) fn no_value(problem: Draft, text: &str, key: Span, has_children: bool) -> Draft {
    let comment = trim(&text[key.end()..line_end(text, key.end())]);
    let key = key.slice(text);
    if has_children {
        problem.hint(hint_with(
            "to open a block, write",
            &format!("{key}:"),
            "end the line with `:`",
        ))
    } else if comment.starts_with('#') && comment[1..].starts_with(char::is_alphanumeric) {
        let field = format!("{key} {}", quoted(comment, Escapes::Controls));
        let write = hint_with("write", &field, "put it in quotes");
        problem.hint(format!(
            "`#` starts a comment; if this is the value, {write}"
        ))
    } else {
        let write = hint_with("write", &format!("{key} VALUE"), "add a value");
        problem.hint(format!(
            "{write}; the empty string is `\"\"`, and a `:` opens an object"
        ))
    }
}

/// `name: value` and `name = value`. `rest` starts at the separator.
pub(super) fn separator(
    problem: Draft,
    text: &str,
    line: Line,
    key: Span,
    rest: Span,
    has_children: bool,
) -> Draft {
    let (separator, after) = rest.slice(text).split_at(1);
    let value = trim_start(after);
    let name = key.slice(text);
    if yaml::opens_block_scalar(value) {
        return block_scalar::to_narrative(problem, text, line, key, Span::of(value, text));
    }
    if separator == "\"" {
        return problem.hint("close the narrative on a line of its own");
    }
    if separator == ":" && value.len() == after.len() {
        let hint = "a key cannot hold `:`; write `key value`, or put a triple under `rel:`";
        return problem.label("not allowed in a key").hint(hint);
    }
    if separator == ":" && matches!(name, "rel" | "rules") {
        let hint = format!("put each row on a line of its own, indented under `{name}:`");
        return problem.label("the line ends here").hint(hint);
    }
    if value.is_empty() {
        let field = format!("{name} VALUE");
        return problem.hint(hint_with(
            "write",
            &field,
            "write a space and a value in its place",
        ));
    }
    // YAML's anchors, references and tags, and values that go on below, need more than a space.
    if (value.len() > 1 && value.starts_with(['&', '*', '!', '=']))
        || (has_children && value == "rel:")
    {
        return problem.hint("write the key, a space and the whole value, with text in quotes");
    }
    const TITLE: &str = "separate the key and the value with a space";
    let (_, comment) = split_comment(line.body(text));
    let (hint, respelled) = after_separator(name, value, comment);
    let (problem, value) = (problem.hint(hint), Span::of(value, text));
    match respelled {
        Some(phrase) => problem.fix(TITLE, key.end()..value.end(), format!(" {phrase}")),
        None => problem.fix(TITLE, key.end()..value.start(), " "),
    }
}

pub(super) fn header_without_colon(
    problem: Draft,
    text: &str,
    key: Span,
    brackets: Span,
    has_children: bool,
) -> Draft {
    let (name, list) = (key.slice(text), brackets.slice(text));
    let as_table = hint_with("write", &format!("{name}{list}:"), "add the `:`");
    if has_children {
        return problem.hint(as_table).fix(
            "end the header with `:`",
            Span::at(brackets.end()),
            ":",
        );
    }
    let as_list = hint_with(
        "write",
        &format!("{name} {list}"),
        "put a space before the `[`",
    );
    problem.hint(format!("for a table, {as_table}; for a list, {as_list}"))
}
