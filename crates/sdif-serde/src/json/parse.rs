//! JSON text onto a tape.

use std::borrow::Cow;

use json_event_parser::{JsonEvent, LowLevelJsonParser};
use sdif_diagnostic::{Code, Draft};
use sdif_lexer::line::bom_len;
use sdif_parser::{Limits, Span};

use super::faults::{check_nothing_follows, malformed, too_deep};
use crate::tape::{Kind, Tape};

/// JSON that is deeper cannot fit in SDIF. The document, a table and its row take no SDIF level.
const MAX_JSON_DEPTH: usize = Limits::MAX_DEPTH + 3;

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
        let start = next_token_start(json, pos);
        let step = parser.parse_next(&json.as_bytes()[pos..], true);
        pos += step.consumed_bytes;
        let span = Span::new(start.min(pos), pos);
        let event = match step.event {
            Some(Ok(event)) => event,
            Some(Err(error)) => {
                let offset = error.location().start.offset as usize;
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
            JsonEvent::StartArray => tape.push(Kind::Array, span),
            JsonEvent::StartObject => tape.push(Kind::Object, span),
            JsonEvent::EndArray | JsonEvent::EndObject => tape.close(pos),
        }
        if tape.depth() == 0 {
            check_nothing_follows(json, pos, code)?;
            return Ok(tape);
        }
        if tape.depth() > MAX_JSON_DEPTH {
            return Err(too_deep().at(span));
        }
    }
}

/// Where the next key, value or bracket starts. The parser tells only where one ends.
#[inline]
fn next_token_start(json: &str, pos: usize) -> usize {
    let from = pos.max(bom_len(json));
    let is_between_tokens = |byte: &&u8| matches!(byte, b' ' | b'\t' | b'\r' | b'\n' | b',' | b':');
    let rest = json.as_bytes()[from..].iter();
    from + rest.take_while(is_between_tokens).count()
}
