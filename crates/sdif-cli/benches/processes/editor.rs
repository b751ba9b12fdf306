//! The time from an edit to its diagnostics, through the language server.

use std::io;
use std::path::Path;
use std::time::Instant;

use serde_json::json;

use crate::measure::median;

#[path = "../../tests/cli/lsp/client.rs"]
#[expect(dead_code, reason = "the tests use more of it")]
mod client;

/// The median, in milliseconds, over edits that by turns break `document`, with a `slip` of one
/// character at a line and a column, and mend it.
pub(crate) fn edit_latency(
    sdif: &str,
    document: &Path,
    [line, column]: [usize; 2],
    slip: &str,
) -> io::Result<f64> {
    let mut editor = client::Client::start(sdif, json!({}));
    let uri = client::uri(document);
    editor.open(&uri, &std::fs::read_to_string(document)?);
    let mut millis = Vec::new();
    for round in 0..101_usize {
        let start = Instant::now();
        let found = if round.is_multiple_of(2) {
            editor.edit(&uri, [line, column, line, column], slip)
        } else {
            editor.edit(&uri, [line, column, line, column + 1], "")
        };
        assert_eq!(found.is_empty(), round % 2 == 1, "{found:?}");
        millis.push(start.elapsed().as_secs_f64() * 1e3);
    }
    Ok(median(millis).unwrap_or(f64::NAN))
}
