//! JSON text onto a tape.

use std::borrow::Cow;

use json_event_parser::{JsonEvent, LowLevelJsonParser};
use sdif_diagnostic::{Code, Draft};
use sdif_lexer::line::{Line, bom_len, lines_from, trim};
use sdif_parser::{Limits, Span};

use super::faults::{
    check_line_ends, check_nothing_follows, malformed, too_deep, value_leaves_its_line,
};
use crate::tape::{Kind, Tape};

/// JSON that is deeper cannot fit in SDIF. The document, a table and its row take no SDIF level.
const MAX_JSON_DEPTH: usize = Limits::MAX_DEPTH + 3;

/// Reads one JSON value. Repeated keys are all kept.
///
/// # Errors
/// The first fault, under `code`, or a refusal if the value is too large or too deep.
pub fn parse(json: &str, code: Code) -> Result<Tape<'_>, Draft> {
    let mut tape = empty_tape(json)?;
    let end = parse_value(&mut tape, json, 0, code)?;
    check_nothing_follows(json, end, code)?;
    Ok(tape)
}

/// Reads JSON Lines as one array. Blank lines are passed over.
pub(super) fn parse_lines(json: &str) -> Result<Tape<'_>, Draft> {
    let mut tape = empty_tape(json)?;
    tape.open_at(Kind::Array, 0);
    for line in lines_from(json, 0) {
        // Files that were joined may each have brought a byte order mark.
        let body = line.body(json);
        if trim(&body[bom_len(body)..]).is_empty() {
            continue;
        }
        let up_to_line_end = &json[..line.end];
        let end = parse_value(&mut tape, up_to_line_end, line.content, Code::Json)
            .map_err(|problem| in_line(problem, json, line))?;
        check_line_ends(up_to_line_end, end)?;
    }
    tape.close_at(json.len());
    Ok(tape)
}

fn empty_tape(json: &str) -> Result<Tape<'_>, Draft> {
    if json.len() > Limits::MAX_SIZE {
        return Err(sdif_parser::too_large(&Limits::default()));
    }
    Ok(Tape::over_json(json))
}

/// Adds the value that follows the offset `from` to `tape`, and returns where it ends.
fn parse_value(tape: &mut Tape<'_>, json: &str, from: usize, code: Code) -> Result<usize, Draft> {
    let outer_depth = tape.depth();
    let after_mark = from + bom_len(&json[from..]);
    let mut parser = LowLevelJsonParser::new();
    let mut pos = from;
    loop {
        let start = next_token_start(json, pos.max(after_mark));
        let step = parser.parse_next(&json.as_bytes()[pos..], true);
        pos += step.consumed_bytes;
        let span = Span::new(start.min(pos), pos);
        let event = match step.event {
            Some(Ok(event)) => event,
            Some(Err(error)) => {
                let offset = from + error.location().start.offset as usize;
                return Err(malformed(json, offset, error.message(), code));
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
            JsonEvent::StartArray => tape.open_at(Kind::Array, span.start()),
            JsonEvent::StartObject => tape.open_at(Kind::Object, span.start()),
            JsonEvent::EndArray | JsonEvent::EndObject => tape.close_at(pos),
        }
        if tape.depth() == outer_depth {
            return Ok(pos);
        }
        if tape.depth() > MAX_JSON_DEPTH {
            return Err(too_deep().at(span));
        }
    }
}

/// The `problem` of a `line`, or a better one if its value only goes on below.
fn in_line(problem: Draft, json: &str, line: Line) -> Draft {
    let mut scratch = Tape::over_json(json);
    match parse_value(&mut scratch, json, line.content, Code::Json) {
        Ok(end) if end > line.end => value_leaves_its_line(line),
        _ => problem,
    }
}

/// Where the next key, value or bracket starts. The parser tells only where one ends.
#[inline]
fn next_token_start(json: &str, pos: usize) -> usize {
    let is_between_tokens = |byte: &&u8| matches!(byte, b' ' | b'\t' | b'\r' | b'\n' | b',' | b':');
    let rest = json.as_bytes()[pos..].iter();
    pos + rest.take_while(is_between_tokens).count()
}
