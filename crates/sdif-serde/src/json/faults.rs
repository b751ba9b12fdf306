//! What we say about JSON that cannot be read, or converted.

use sdif_diagnostic::suggest::describe;
use sdif_diagnostic::{Code, Draft, Setting, shown};
use sdif_lexer::line::{Line, bom_len, line_end, trim_start};
use sdif_lexer::spelling::is_curly_quote;
use sdif_parser::{Limits, Span};

use crate::tape::RepeatedKey;

pub(super) fn too_deep() -> Draft {
    let (limit, most) = (Setting::limit("max-depth"), Limits::MAX_DEPTH);
    let message =
        format!("the JSON nests too deeply: the limit is {most} levels of SDIF ({limit})");
    Draft::error(Code::PolicyNestingDepth, message)
        .hint("flatten the data; an array that holds arrays or objects can take two levels")
        .naming([limit])
}

/// The warning for SDIF that can be written, but is read only under a higher limit.
pub(super) fn deeper_than_limit(depth: usize, limit: usize) -> Draft {
    let name = Setting::limit("max-depth");
    let raised = Setting::new("max-depth", format!("limits.max_depth = {depth}")).with_value(depth);
    let message = format!("the SDIF nests {depth} deep, over the limit of {limit} ({name})");
    Draft::warning(Code::PolicyNestingDepth, message)
        .hint(format!("read it with {raised}"))
        .naming([name, raised])
}

pub(super) fn repeated_key(repeated: RepeatedKey<'_>) -> Draft {
    let key = shown(repeated.second.key());
    Draft::error(Code::Json, format!("the key `{key}` is repeated"))
        .at(repeated.second.span())
        .label("its second value")
        .see(repeated.first.span(), "its first value")
        .hint("keep one of them")
}

/// Fails on anything but white space after the value, which ends at `end`.
pub(super) fn check_nothing_follows(json: &str, end: usize, code: Code) -> Result<(), Draft> {
    let rest = json[end..].trim_start_matches([' ', '\t', '\r', '\n']);
    if rest.is_empty() {
        return Ok(());
    }
    let start = json.len() - rest.len();
    let is_on_new_line = json[end..start].contains(['\n', '\r']);
    let can_start_value = |first: char| "{[\"-tfn".contains(first) || first.is_ascii_digit();
    let problem = if is_on_new_line && rest.starts_with(can_start_value) {
        let message = "this is JSON Lines, one value on each line, not one JSON value";
        Draft::error(code, message)
            .label("a second value")
            .hint(match code {
                Code::Json => format!("read it with {}", lines_option()),
                _ => "make the lines one array first, for example with `jq -s .`".to_owned(),
            })
            .naming([lines_option()])
    } else {
        Draft::error(code, "malformed JSON: text follows the value")
            .hint("remove it; a JSON text is one value")
    };
    Err(problem.at(start..line_end(json, start)))
}

/// Fails on anything but white space between `end`, where a line's value ends, and the end of `json`.
pub(super) fn check_line_ends(json: &str, end: usize) -> Result<(), Draft> {
    let rest = trim_start(&json[end..]);
    if rest.is_empty() {
        return Ok(());
    }
    let hint = if rest.starts_with(',') {
        "remove the comma; only the line break separates values"
    } else {
        "remove it, or put it on a line of its own"
    };
    let problem = Draft::error(
        Code::Json,
        "malformed JSON Lines: text follows this line's value",
    );
    Err(problem.at(json.len() - rest.len()..json.len()).hint(hint))
}

pub(super) fn value_leaves_its_line(line: Line) -> Draft {
    let message = "malformed JSON Lines: this value goes on past the end of its line";
    let lines = lines_option();
    let hint = format!("put each value on one line; if it is one JSON value, do without {lines}");
    Draft::error(Code::Json, message)
        .at(line.content..line.end)
        .hint(hint)
        .naming([lines])
}

fn lines_option() -> Setting {
    Setting::new("lines", "FromJson::lines")
}

/// The error for JSON that the parser gave up on at `offset`, for its own `reason`.
pub(super) fn malformed(json: &str, offset: usize, reason: &str, code: Code) -> Draft {
    let body = json[bom_len(json)..].trim_ascii();
    if body.is_empty() {
        return Draft::error(code, "the file is empty, and JSON needs a value")
            .at(Span::at(0))
            .hint("write at least `{}`");
    }
    let at = json.floor_char_boundary(offset.min(json.trim_ascii_end().len()));
    let found = json[at..].chars().next();
    let reason = match found {
        Some(character) if is_easy_to_miss(character) => {
            let description = describe(character);
            format!("unexpected {}", &description["a ".len()..])
        }
        _ => shown(reason),
    };
    let hint = if body.starts_with("@sdif") {
        "this is already SDIF"
    } else if body.starts_with("```") {
        "remove the Markdown fence"
    } else if json[at..].starts_with("NaN") || json[at..].starts_with("Infinity") {
        "JSON has no `NaN` or `Infinity`; write `null`, or a string"
    } else if reason.contains("surrogate") {
        "half of a surrogate pair is not text; write both halves, or remove it"
    } else {
        hint_for(found, &json[..at])
    };
    Draft::error(code, format!("malformed JSON: {reason}"))
        .at(at..at + found.map_or(0, char::len_utf8))
        .hint(hint)
}

/// Whether `character` is invisible, or looks like one that JSON allows.
fn is_easy_to_miss(character: char) -> bool {
    !character.is_ascii()
        && (character.is_whitespace() || is_curly_quote(character) || character == '\u{feff}')
}

/// The hint for an unexpected character, which follows the text `before`.
fn hint_for(found: Option<char>, before: &str) -> &'static str {
    match found {
        Some('/') => "JSON has no comments; remove it",
        Some('}' | ']') if before.trim_ascii_end().ends_with(',') => "remove the comma before it",
        Some(quote) if quote == '\'' || is_curly_quote(quote) => {
            "JSON strings take straight double quotes"
        }
        _ => "correct the JSON at this place",
    }
}
