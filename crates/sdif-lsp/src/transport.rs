//! Reading framed messages. Unlike `lsp_server::Message::read`, this survives any frame.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

const LENGTH: &str = "content-length:";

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
        match (line.rsplit_once(LENGTH), length) {
            (Some((_, value)), _) => length = Some(value.trim().parse::<u32>().unwrap_or(0)),
            (None, Some(length)) if line.trim().is_empty() => {
                let mut body = Vec::new();
                return input
                    .take(length.into())
                    .read_to_end(&mut body)
                    .map(|_| Some(body));
            }
            _ => {}
        }
    }
}

/// The next message, or `None` at the end of `input`. What is no message gets its error on `output`.
pub(crate) fn read(
    input: &mut impl BufRead,
    output: &mut impl Write,
) -> io::Result<Option<Message>> {
    while let Some(body) = read_body(input)? {
        let (id, code, reason) = match serde_json::from_slice::<Value>(&body) {
            Err(error) => (Value::Null, ErrorCode::ParseError, error.to_string()),
            Ok(value) => match (value["id"].clone(), serde_json::from_value(value)) {
                (Value::Null, Ok(message))
                | (_, Ok(message @ (Message::Request(_) | Message::Response(_)))) => {
                    return Ok(Some(message));
                }
                (id, _) => (
                    id,
                    ErrorCode::InvalidRequest,
                    "this is not a valid request".to_owned(),
                ),
            },
        };
        // `Response` cannot hold a null or malformed id.
        let body =
            json!({"jsonrpc": "2.0", "id": id, "error": {"code": code as i32, "message": reason}})
                .to_string();
        write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
        output.flush()?;
    }
    Ok(None)
}
