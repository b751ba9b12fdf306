//! What the editor said of itself in `initialize`.
//!
//! This is read from plain JSON, so that one odd member does not make the rest unreadable.

use std::path::PathBuf;

use gen_lsp_types as lsp;
use sdif_diagnostic::position::Unit;
use serde::Serialize;
use serde_json::{Value, json};

use crate::uri;

pub(crate) struct Client {
    /// What it counts columns in.
    pub(crate) unit: Unit,
    /// The folders that it has open.
    pub(crate) folders: Vec<PathBuf>,
    pub(crate) wants_rules: bool,
    /// Whether it can be asked to report changes to files.
    pub(crate) can_watch: bool,
    /// Whether it can be asked to make an edit.
    pub(crate) can_apply_edits: bool,
    /// Whether a code action may hold its edit, and not only name a command.
    pub(crate) takes_action_literals: bool,
    pub(crate) takes_nested_symbols: bool,
    pub(crate) takes_markdown: bool,
    pub(crate) completion_kinds: Kinds,
    pub(crate) symbol_kinds: Kinds,
}

impl Client {
    pub(crate) fn new(params: &Value) -> Self {
        let general = &params["capabilities"]["general"];
        let workspace = &params["capabilities"]["workspace"];
        let document = &params["capabilities"]["textDocument"];
        let symbols = &document["documentSymbol"];

        let mut folders = folders_in(&params["workspaceFolders"]);
        if folders.is_empty() {
            let root_path = params["rootPath"].as_str().map(PathBuf::from);
            folders.extend(path_of(&params["rootUri"]).or(root_path));
        }
        let offers_utf8 = items(&general["positionEncodings"]).contains(&json!("utf-8"));
        Self {
            unit: if offers_utf8 { Unit::Utf8 } else { Unit::Utf16 },
            folders,
            wants_rules: params["initializationOptions"]["rules"] == true,
            can_watch: workspace["didChangeWatchedFiles"]["dynamicRegistration"] == true,
            can_apply_edits: workspace["applyEdit"] == true,
            takes_action_literals: document["codeAction"]["codeActionLiteralSupport"].is_object(),
            takes_nested_symbols: symbols["hierarchicalDocumentSymbolSupport"] == true,
            takes_markdown: items(&document["hover"]["contentFormat"]).contains(&json!("markdown")),
            completion_kinds: Kinds::listed_in(&document["completion"]["completionItemKind"]),
            symbol_kinds: Kinds::listed_in(&symbols["symbolKind"]),
        }
    }

    /// Follows the `event` of `workspace/didChangeWorkspaceFolders`.
    pub(crate) fn change_folders(&mut self, event: &Value) {
        let removed = folders_in(&event["removed"]);
        self.folders.retain(|folder| !removed.contains(folder));
        self.folders.extend(folders_in(&event["added"]));
    }
}

/// The kinds of symbol or completion that the editor knows, beyond the protocol's first ones.
pub(crate) struct Kinds(Vec<Value>);

impl Kinds {
    fn listed_in(capability: &Value) -> Self {
        Self(items(&capability["valueSet"]).to_vec())
    }

    /// `newer` if the editor knows it, and otherwise `original`, which every editor does.
    pub(crate) fn either<K: Serialize>(&self, newer: K, original: K) -> K {
        if self.0.contains(&json!(newer)) {
            newer
        } else {
            original
        }
    }
}

fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

fn path_of(uri: &Value) -> Option<PathBuf> {
    uri::to_path(&lsp::Uri(uri.as_str()?.to_owned()))
}

fn folders_in(list: &Value) -> Vec<PathBuf> {
    let mut folders = Vec::new();
    for folder in items(list) {
        folders.extend(path_of(&folder["uri"]));
    }
    folders
}
