//! Reading framed messages. Unlike `lsp_server::Message::read`, this survives any frame.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

use crate::surrogates;

const LENGTH_HEADER: &str = "content-length:";

/// The body of the next frame, or `None` at the end of `input`.
fn read_body(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        if input.read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        // After a frame with a bad length, the next header shares its line with that frame's body.
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if let Some((_, value)) = line.rsplit_once(LENGTH_HEADER) {
            length = Some(value.trim().parse::<u32>().unwrap_or(0));
        } else if let Some(length) = length
            && line.trim().is_empty()
        {
            let mut body = Vec::new();
            input.take(length.into()).read_to_end(&mut body)?;
            return Ok(Some(body));
        }
    }
}

pub(crate) struct Received {
    pub(crate) message: Message,
    /// Whether part of its text was not Unicode, and was replaced.
    pub(crate) has_stand_ins: bool,
}

/// The next message, or `None` at the end of `input`. A bad frame is answered on `output`.
pub(crate) fn read(
    input: &mut impl BufRead,
    output: &mut impl Write,
) -> io::Result<Option<Received>> {
    while let Some(body) = read_body(input)? {
        let mut parsed = serde_json::from_slice(&body);
        let has_stand_ins = parsed.is_err();
        if has_stand_ins {
            parsed = serde_json::from_str(&surrogates::replace_in_json(&body));
        }
        let value: Value = match parsed {
            Ok(value) => value,
            Err(error) => {
                write_error(
                    output,
                    &Value::Null,
                    ErrorCode::ParseError,
                    &error.to_string(),
                )?;
                continue;
            }
        };
        let id = value["id"].clone();
        let message = match serde_json::from_value(value) {
            Ok(message @ (Message::Request(_) | Message::Response(_))) => message,
            // A request with a malformed id also reads as a notification.
            Ok(notification) if id.is_null() => notification,
            _ => {
                let reason = "this is not a valid request";
                write_error(output, &id, ErrorCode::InvalidRequest, reason)?;
                continue;
            }
        };
        return Ok(Some(Received {
            message,
            has_stand_ins,
        }));
    }
    Ok(None)
}

/// Writes an error response, whose id may be null or malformed, as that of a `Response` cannot be.
fn write_error(
    output: &mut impl Write,
    id: &Value,
    code: ErrorCode,
    reason: &str,
) -> io::Result<()> {
    let error = json!({"code": code as i32, "message": reason});
    let body = json!({"jsonrpc": "2.0", "id": id, "error": error}).to_string();
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}
