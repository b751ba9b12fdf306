//! Following the editor as it opens, changes and closes documents.
//!
//! Each function returns the diagnostics that the editor must now be sent.

use gen_lsp_types::{self as lsp, TextDocumentContentChangeEvent as Change};
use sdif_diagnostic::position::Unit;

use crate::buffer::Buffer;
use crate::features::diagnostics;
use crate::positions::Positions;
use crate::surrogates::STAND_IN;
use crate::workspace::Workspace;

pub(crate) type Published = Vec<lsp::PublishDiagnosticsParams>;

pub(crate) fn open(workspace: &mut Workspace, params: lsp::DidOpenTextDocumentParams) -> Published {
    let lsp::TextDocumentItem {
        uri, version, text, ..
    } = params.text_document;
    workspace.insert(Buffer::new(
        uri.clone(),
        version,
        text,
        workspace.settings.limits,
    ));
    reload_schemas(workspace, Some(&uri))
}

pub(crate) fn change(
    workspace: &mut Workspace,
    params: lsp::DidChangeTextDocumentParams,
) -> Published {
    let version = params.text_document.version;
    let uri = params.text_document.text_document_identifier.uri;
    let Ok(old) = workspace.buffer(&uri) else {
        return Vec::new();
    };
    let mut text = old.text().to_owned();
    let mut splits_a_pair = false;
    for change in params.content_changes {
        match change {
            Change::TextDocumentContentChangePartial(edit) => {
                splits_a_pair |= apply(&mut text, edit.range, edit.text, workspace.client.unit);
            }
            Change::TextDocumentContentChangeWholeDocument(whole) => text = whole.text,
        }
    }

    let mut new = Buffer::new(uri.clone(), version, text, workspace.settings.limits);
    let affects_others =
        workspace.serves_as_schema(old) || new.is_schema() || old.has_stale_schema();
    workspace.has_stand_ins |= splits_a_pair;
    if affects_others {
        workspace.insert(new);
        return reload_schemas(workspace, Some(&uri));
    }
    workspace.check(&mut new);
    workspace.insert(new);
    republish(
        workspace,
        Some(&uri),
        Buffer::has_project,
        Workspace::check_those_in_projects,
    )
}

/// Makes one edit. Tells whether it cut a surrogate pair, whose other half is then a stand-in.
fn apply(text: &mut String, at: lsp::Range, mut new_text: String, unit: Unit) -> bool {
    let positions = Positions::new(text, unit);
    let mut range = positions.offsets(at);
    let cuts_start = unit == Unit::Utf16 && positions.splits_a_pair(at.start);
    let cuts_end = unit == Unit::Utf16 && positions.splits_a_pair(at.end);
    if cuts_start {
        new_text.insert(0, STAND_IN);
    }
    if cuts_end {
        new_text.push(STAND_IN);
        range.end = text.ceil_char_boundary(range.end + 1);
    }
    text.replace_range(range, &new_text);
    cuts_start || cuts_end
}

pub(crate) fn close(
    workspace: &mut Workspace,
    params: lsp::DidCloseTextDocumentParams,
) -> Published {
    let uri = params.text_document.uri;
    let closed = workspace.remove(&uri);
    let mut published = vec![lsp::PublishDiagnosticsParams {
        uri,
        version: None,
        diagnostics: Vec::new(),
    }];
    if let Some(buffer) = closed
        && (workspace.serves_as_schema(&buffer) || workspace.buffers().any(Buffer::has_project))
    {
        published.extend(reload_schemas(workspace, None));
    }
    published
}

/// Checks every document again, with what is now on the disk.
pub(crate) fn reload_schemas(workspace: &mut Workspace, changed: Option<&lsp::Uri>) -> Published {
    republish(workspace, changed, |_| true, Workspace::check_all)
}

/// Runs `check`, which can alter the documents that `may_differ`. `changed` is published first, then
/// those whose diagnostics do.
fn republish(
    workspace: &mut Workspace,
    changed: Option<&lsp::Uri>,
    may_differ: fn(&Buffer) -> bool,
    check: fn(&mut Workspace),
) -> Published {
    let is_changed = |buffer: &Buffer| Some(&buffer.uri) == changed;
    let mut earlier = Vec::new();
    for buffer in workspace.buffers() {
        earlier.push(
            (may_differ(buffer) && !is_changed(buffer)).then(|| diagnostics(workspace, buffer)),
        );
    }
    check(workspace);

    let mut published = Vec::new();
    for (buffer, before) in workspace.buffers().zip(earlier) {
        if is_changed(buffer) {
            published.insert(0, diagnostics(workspace, buffer));
        } else if let Some(before) = before {
            published.extend(Some(diagnostics(workspace, buffer)).filter(|after| *after != before));
        }
    }
    published
}
