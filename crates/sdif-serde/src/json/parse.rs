use std::borrow::Cow;

use json_event_parser::{JsonEvent, LowLevelJsonParser};
use sdif_diagnostic::suggest::describe;
use sdif_diagnostic::{Code, Draft, shown};
use sdif_lexer::line::{bom_len, line_end};
use sdif_lexer::spelling::is_curly_quote;
use sdif_parser::{Limits, Span};

use crate::tape::{Kind, Tape};

pub(super) fn too_deep() -> Draft {
    let message = format!(
        "the JSON nests too deeply: the limit is {} levels of SDIF (`--max-depth`)",
        Limits::MAX_DEPTH
    );
    Draft::error(Code::PolicyNestingDepth, message)
        .hint("flatten the data; an array that holds arrays or objects can take two levels")
}

/// Reads one JSON value. Repeated keys are all kept.
///
/// # Errors
/// The first fault, under `code`, or a refusal if the value is too large or too deep.
pub fn parse(json: &str, code: Code) -> Result<Tape<'_>, Draft> {
    if json.len() > Limits::MAX_SIZE {
        return Err(sdif_parser::too_large(&Limits::default()));
    }
    let mut tape = Tape::new(json.into());
    let mut parser = LowLevelJsonParser::new();
    let mut pos = 0;
    loop {
        let rest = &json.as_bytes()[pos..];
        let from = pos.max(bom_len(json));
        let start = from
            + json.as_bytes()[from..]
                .iter()
                .take_while(|byte| matches!(byte, b' ' | b'\t' | b'\r' | b'\n' | b',' | b':'))
                .count();
        let step = parser.parse_next(rest, true);
        pos += step.consumed_bytes;
        let span = Span::new(start.min(pos), pos);
        let event = match step.event {
            Some(Ok(event)) => event,
            Some(Err(error)) => {
                return Err(malformed(
                    json,
                    error.location().start.offset as usize,
                    error.message(),
                    code,
                ));
            }
            None => return Err(malformed(json, json.len(), "Unexpected end of file", code)),
        };
        match event {
            JsonEvent::ObjectKey(key) => tape.key(&key),
            JsonEvent::String(Cow::Borrowed(_)) => tape.push(Kind::String, span),
            JsonEvent::String(decoded) => tape.push_decoded(span, decoded.into()),
            JsonEvent::Number(_) => tape.push(Kind::Number, span),
            JsonEvent::Boolean(_) => tape.push(Kind::Boolean, span),
            JsonEvent::Null => tape.push(Kind::Null, span),
            JsonEvent::StartArray => tape.push(Kind::Array, span),
            JsonEvent::StartObject => tape.push(Kind::Object, span),
            JsonEvent::EndArray | JsonEvent::EndObject => tape.close(pos),
        }
        match tape.depth() {
            0 => return after_value(json, pos, code).map_or(Ok(tape), Err),
            depth if depth > Limits::MAX_DEPTH + 3 => return Err(too_deep().at(span)),
            _ => {}
        }
    }
}

/// The error for anything but white space after the value, which ends at `end`.
fn after_value(json: &str, end: usize, code: Code) -> Option<Draft> {
    let rest = json[end..].trim_start_matches([' ', '\t', '\r', '\n']);
    let start = json.len() - rest.len();
    let at = start..line_end(json, start);
    if rest.is_empty() {
        None
    } else if json[end..start].contains(['\n', '\r'])
        && rest.starts_with(|next: char| "{[\"-tfn".contains(next) || next.is_ascii_digit())
    {
        let problem = Draft::error(
            code,
            "this is JSON Lines, one value on each line, not one JSON value",
        )
        .at(at)
        .label("a second value");
        Some(problem.hint("make the lines one array first, for example with `jq -s .`"))
    } else {
        Some(
            Draft::error(code, "malformed JSON: text follows the value")
                .at(at)
                .hint("remove it; a JSON text is one value"),
        )
    }
}

fn malformed(json: &str, offset: usize, reason: &str, code: Code) -> Draft {
    let body = json[bom_len(json)..].trim_ascii();
    if body.is_empty() {
        return Draft::error(code, "the file is empty, and JSON needs a value")
            .at(Span::at(0))
            .hint("write at least `{}`");
    }
    let at = json.floor_char_boundary(offset.min(json.trim_ascii_end().len()));
    let next = json[at..].chars().next();
    let reason = match next {
        Some(odd)
            if !odd.is_ascii()
                && (odd.is_whitespace() || is_curly_quote(odd) || odd == '\u{feff}') =>
        {
            format!("unexpected {}", &describe(odd)[2..])
        }
        _ => shown(reason),
    };
    let hint = match next {
        _ if body.starts_with("@sdif") => "this is already SDIF",
        _ if body.starts_with("```") => "remove the Markdown fence",
        _ if reason.contains("surrogate") => {
            "half of a surrogate pair is not text; write both halves, or remove it"
        }
        Some('/') => "JSON has no comments; remove it",
        Some('}' | ']') if json[..at].trim_ascii_end().ends_with(',') => {
            "remove the comma before it"
        }
        Some(quote) if quote == '\'' || is_curly_quote(quote) => {
            "JSON strings take straight double quotes"
        }
        _ => "correct the JSON at this place",
    };
    Draft::error(code, format!("malformed JSON: {reason}"))
        .at(at..at + next.map_or(0, char::len_utf8))
        .hint(hint)
}
