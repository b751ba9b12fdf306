//! The time from an edit to its diagnostics, through the language server.

use std::io;
use std::path::Path;
use std::time::Instant;

use serde_json::json;

use crate::measure::median;

#[path = "../../tests/cli/lsp/client.rs"]
#[expect(dead_code, reason = "the tests use more of it")]
mod client;

/// The median, in milliseconds, over edits that by turns break a row of `document` and mend it.
pub(crate) fn edit_latency(sdif: &str, document: &Path) -> io::Result<f64> {
    let mut editor = client::Client::start(sdif, json!({}));
    let uri = client::uri(document);
    editor.open(&uri, &std::fs::read_to_string(document)?);
    let mut millis = Vec::new();
    for round in 0..101_usize {
        let start = Instant::now();
        let found = if round.is_multiple_of(2) {
            editor.edit(&uri, [100, 2, 100, 2], "\t")
        } else {
            editor.edit(&uri, [100, 2, 100, 3], "")
        };
        assert_eq!(found.len(), 1 - round % 2, "{found:?}");
        millis.push(start.elapsed().as_secs_f64() * 1e3);
    }
    Ok(median(millis).unwrap_or(f64::NAN))
}
