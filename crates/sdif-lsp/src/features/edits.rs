//! Formatting, and fixes as code actions.

use gen_lsp_types::{self as lsp, CodeActionKind as Kind};
use lsp_server::ErrorCode;
use sdif::{Fix, Formatter, Input};
use serde_json::{Value, json};

use super::commands::as_command;
use super::diagnostics::convert;
use crate::buffer::Buffer;
use crate::failure::Failure;
use crate::positions::Positions;
use crate::workspace::Workspace;

/// A document with errors is left alone.
pub(crate) fn formatting(
    workspace: &Workspace,
    params: lsp::DocumentFormattingParams,
) -> Result<Vec<lsp::TextEdit>, Failure> {
    let buffer = workspace.buffer(&params.text_document.uri)?;
    if buffer.syntax.has_errors() {
        return Ok(Vec::new());
    }
    let refusal =
        |problems: sdif::Error| Failure::new(ErrorCode::RequestFailed, problems[0].message());
    let formatter = Formatter::new().loader(workspace.loader());
    let formatted = formatter.format(as_input(buffer)).map_err(refusal)?;
    if !formatted.is_changed() {
        return Ok(Vec::new());
    }

    /// The text of `buffer`, under a name that ends as its file's does.
    fn as_input(buffer: &Buffer) -> Input {
        Input::new(&buffer.uri.0, buffer.text())
    }
    if workspace.may_differ_from_editor(buffer) {
        let message = "the editor sent half of a character, which formatting would destroy; \
                       close the document and open it again";
        return Err(Failure::new(ErrorCode::RequestFailed, message));
    }
    let new_text = formatted.checked_text().map_err(refusal)?;
    let range = workspace
        .positions(buffer.text())
        .range(0..buffer.text().len());
    Ok(vec![lsp::TextEdit { range, new_text }])
}

/// The text of `buffer`, under a name that ends as its file's does.
fn as_input(buffer: &Buffer) -> Input {
    Input::new(&buffer.uri.0, buffer.text())
}

pub(crate) fn code_actions(
    workspace: &Workspace,
    params: lsp::CodeActionParams,
) -> Result<Vec<Value>, Failure> {
    let buffer = workspace.buffer(&params.text_document.uri)?;
    let mut offered = Vec::new();
    if workspace.may_differ_from_editor(buffer) {
        return Ok(offered);
    }
    for action in actions_for(workspace, buffer, &params) {
        if workspace.client.takes_action_literals {
            offered.push(json!(action));
        } else if workspace.client.can_apply_edits {
            offered.push(as_command(buffer, action));
        }
    }
    Ok(offered)
}

fn actions_for(
    workspace: &Workspace,
    buffer: &Buffer,
    params: &lsp::CodeActionParams,
) -> Vec<lsp::CodeAction> {
    let positions = workspace.positions(buffer.text());
    let asked_kinds = params.context.only.as_deref();
    let asked_lines = params.range.start.line..=params.range.end.line;

    let mut actions = Vec::new();
    if asked_kinds.is_none_or(|kinds| kinds.contains(&Kind::QuickFix)) {
        for problem in &buffer.syntax {
            if let Some(fix) = problem.fix()
                && let Some(line) = problem.line()
                && asked_lines.contains(&(line as u32 - 1))
            {
                let diagnostic = convert(workspace, buffer, &positions, problem);
                actions.push(quick_fix(buffer, &positions, fix, diagnostic));
            }
        }
    }

    let wants_repair = match asked_kinds {
        Some(kinds) => kinds.contains(&Kind::SourceFixAll) || kinds.contains(&Kind::Source),
        None => !actions.is_empty(),
    };
    // Repair is offered only if it does more than the quick fixes.
    let formatter = Formatter::new().loader(workspace.loader()).repair(true);
    if wants_repair
        && let Ok(repaired) = formatter.format(as_input(buffer))
        && !repaired.is_denied()
        && repaired.mended().len() > actions.len()
    {
        let edit = lsp::TextEdit {
            range: positions.range(0..buffer.text().len()),
            new_text: repaired.text(),
        };
        let title = "Repair the whole document".to_owned();
        actions.push(action(buffer, title, Kind::SourceFixAll, vec![edit]));
    }
    actions
}

fn quick_fix(
    buffer: &Buffer,
    positions: &Positions<'_>,
    fix: &Fix,
    diagnostic: lsp::Diagnostic,
) -> lsp::CodeAction {
    let mut edits = Vec::new();
    for edit in fix.edits() {
        edits.push(lsp::TextEdit {
            range: positions.range(edit.range()),
            new_text: edit.text().to_owned(),
        });
    }
    let mut title = fix.title().to_owned();
    if let Some(first_letter) = title.get_mut(..1) {
        first_letter.make_ascii_uppercase();
    }
    lsp::CodeAction {
        diagnostics: Some(vec![diagnostic]),
        is_preferred: Some(true),
        ..action(buffer, title, Kind::QuickFix, edits)
    }
}

fn action(
    buffer: &Buffer,
    title: String,
    kind: Kind,
    edits: Vec<lsp::TextEdit>,
) -> lsp::CodeAction {
    lsp::CodeAction {
        title,
        kind: Some(kind),
        edit: Some(lsp::WorkspaceEdit {
            changes: Some([(buffer.uri.clone(), edits)].into()),
            ..Default::default()
        }),
        ..Default::default()
    }
}
