//! YAML's block scalars and lists of objects.

use sdif_lexer::line::{Line, content_lines_from, line_above, trim};
use sdif_lexer::spelling::is_key;
use sdif_lexer::token::key_len;

/// How far up or down a list is read, so that a hint on each of its lines stays cheap.
const MOST_LINES: usize = 40;

/// Whether `value` is the mark that opens a block scalar, such as `|` or `>-`.
pub(crate) fn opens_block_scalar(value: &str) -> bool {
    let Some(options) = value.strip_prefix(['|', '>']) else {
        return false;
    };
    options.len() <= 2
        && options
            .bytes()
            .all(|byte| matches!(byte, b'-' | b'+' | b'1'..=b'9'))
}

/// The key that the line `body` starts with, after any `- `.
fn key_of(body: &str) -> Option<&str> {
    let body = trim(body.strip_prefix("- ").unwrap_or(body));
    let key = &body[..key_len(body)];
    (is_key(key) && key.len() < body.len()).then_some(key)
}

/// The hint for a list of objects, if `item` is the `- key: value` line that starts one of them.
pub(crate) fn table_hint(text: &str, item: Line) -> Option<String> {
    if !item.body(text).starts_with("- ") {
        return None;
    }
    let mut columns = vec![key_of(item.body(text))?];
    for line in content_lines_from(text, item.next).take(MOST_LINES) {
        if line.spaces <= item.spaces {
            break;
        }
        if line.spaces == item.spaces + "- ".len() {
            columns.extend(key_of(line.body(text)));
        }
    }
    Some(format!(
        "a list of objects is a table: write `{}[{}]:`, then a row for each, with tabs between \
         its cells",
        list_name(text, item).unwrap_or("items"),
        columns.join(",")
    ))
}

/// The key of the list that `item` is in.
fn list_name(text: &str, item: Line) -> Option<&str> {
    let mut line = item;
    for _ in 0..MOST_LINES {
        line = line_above(text, line)?;
        if line.spaces <= item.spaces
            && let Some(name) = trim(line.body(text)).strip_suffix(':')
            && is_key(name)
        {
            return Some(name);
        }
    }
    None
}
