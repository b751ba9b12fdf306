//! What the server tells the editor that it can do.

use sdif_diagnostic::position::Unit;
use serde_json::{Value, json};

use crate::client::Client;
use crate::features::{APPLY_FIX, TOKEN_TYPES};

pub(crate) fn capabilities(client: &Client) -> Value {
    let mut capabilities = json!({
        "positionEncoding": if client.unit == Unit::Utf8 { "utf-8" } else { "utf-16" },
        "textDocumentSync": {"openClose": true, "change": 2, "save": true},
        "completionProvider": {"triggerCharacters": [" ", "\t"]},
        "definitionProvider": true,
        "documentFormattingProvider": true,
        "documentSymbolProvider": true,
        "hoverProvider": true,
        "referencesProvider": true,
        "semanticTokensProvider": {
            "legend": {"tokenTypes": TOKEN_TYPES, "tokenModifiers": []},
            "full": true,
        },
        "workspace": {"workspaceFolders": {"supported": true, "changeNotifications": true}},
    });
    if client.takes_action_literals {
        capabilities["codeActionProvider"] =
            json!({"codeActionKinds": ["quickfix", "source.fixAll"]});
    } else if client.can_apply_edits {
        capabilities["codeActionProvider"] = json!(true);
        capabilities["executeCommandProvider"] = json!({"commands": [APPLY_FIX]});
    }
    capabilities
}

/// Asks the editor to say when a file that may be a schema changes.
pub(crate) fn watch_of_schemas() -> Value {
    json!({"registrations": [{
        "id": "schemas",
        "method": "workspace/didChangeWatchedFiles",
        "registerOptions": {"watchers": [{"globPattern": "**/*.sdif"}]},
    }]})
}
