//! Code actions for an editor that only takes commands.
//!
//! It sends the chosen command back, and the server then asks it to make the edit.

use gen_lsp_types as lsp;
use lsp_server::ErrorCode;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::buffer::Buffer;
use crate::failure::Failure;
use crate::workspace::Workspace;

pub(crate) const APPLY_FIX: &str = "sdif.applyFix";

/// The one argument of [`APPLY_FIX`].
#[derive(Serialize, Deserialize)]
struct Offer {
    uri: lsp::Uri,
    /// Of the text that the edit is for.
    version: i32,
    edit: Option<lsp::WorkspaceEdit>,
}

#[derive(Deserialize)]
pub(crate) struct Chosen {
    command: String,
    arguments: [Offer; 1],
}

pub(super) fn as_command(buffer: &Buffer, action: lsp::CodeAction) -> Value {
    let offer = Offer {
        uri: buffer.uri.clone(),
        version: buffer.version,
        edit: action.edit,
    };
    json!({"title": action.title, "command": APPLY_FIX, "arguments": [offer]})
}

/// The parameters of the `workspace/applyEdit` that carries out a command.
pub(crate) fn edit_of_command(workspace: &Workspace, chosen: Chosen) -> Result<Value, Failure> {
    if chosen.command != APPLY_FIX {
        let message = format!("unknown command `{}`", chosen.command);
        return Err(Failure::new(ErrorCode::InvalidParams, message));
    }
    let [offer] = chosen.arguments;
    if workspace.buffer(&offer.uri)?.version != offer.version {
        let message = "the document has changed since this fix was offered";
        return Err(Failure::new(ErrorCode::ContentModified, message));
    }
    Ok(json!({"edit": offer.edit}))
}
