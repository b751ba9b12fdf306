//! Formatting, and fixes as code actions.

use gen_lsp_types as lsp;
use sdif::{Input, Loader};

use super::diagnostics::convert;
use crate::server::Failure;
use crate::workspace::Workspace;

/// A document with errors is left alone.
pub(crate) fn formatting(
    workspace: &Workspace,
    params: lsp::DocumentFormattingParams,
) -> Result<Vec<lsp::TextEdit>, Failure> {
    let (buffer, positions) = workspace.buffer(&params.text_document.uri)?;
    if buffer.syntax.has_errors() {
        return Ok(Vec::new());
    }
    let new_text = if buffer.uri.0.ends_with(".sdif.canon") {
        sdif::canonicalize(&buffer.doc)
    } else {
        sdif::format(&buffer.doc)
    };
    Ok((new_text != buffer.text())
        .then(|| lsp::TextEdit {
            range: positions.range(0..buffer.text().len()),
            new_text,
        })
        .into_iter()
        .collect())
}

pub(crate) fn code_actions(
    workspace: &Workspace,
    params: lsp::CodeActionParams,
) -> Result<Vec<lsp::CodeAction>, Failure> {
    use lsp::CodeActionKind::{QuickFix, Source, SourceFixAll};
    let (buffer, positions) = workspace.buffer(&params.text_document.uri)?;
    let action = |title: String, kind, edits| lsp::CodeAction {
        title,
        kind: Some(kind),
        edit: Some(lsp::WorkspaceEdit {
            changes: Some([(buffer.uri.clone(), edits)].into()),
            ..Default::default()
        }),
        ..Default::default()
    };
    let only = params.context.only.as_deref();
    let mut actions = Vec::new();
    for problem in buffer
        .syntax
        .iter()
        .filter(|_| only.is_none_or(|kinds| kinds.contains(&QuickFix)))
    {
        let is_asked = problem.line().is_some_and(|line| {
            (params.range.start.line..=params.range.end.line).contains(&(line as u32 - 1))
        });
        if let Some(fix) = problem.fix().filter(|_| is_asked) {
            let edits = fix.edits().iter().map(|edit| lsp::TextEdit {
                range: positions.range(edit.range()),
                new_text: edit.text().to_owned(),
            });
            let title = fix.title()[..1].to_uppercase() + &fix.title()[1..];
            let diagnostics = Some(vec![convert(workspace, buffer, &positions, problem)]);
            actions.push(lsp::CodeAction {
                diagnostics,
                is_preferred: Some(true),
                ..action(title, QuickFix, edits.collect())
            });
        }
    }
    let wants_all = only.map_or(!actions.is_empty(), |kinds| {
        kinds.contains(&SourceFixAll) || kinds.contains(&Source)
    });
    if wants_all
        && let Ok(repaired) = Loader::new()
            .limits(workspace.limits)
            .repair(Input::new("", buffer.text()))
        && repaired.mended().len() > actions.len()
    {
        let edit = lsp::TextEdit {
            range: positions.range(0..buffer.text().len()),
            new_text: repaired.into_text(),
        };
        actions.push(action(
            "Repair the whole document".to_owned(),
            SourceFixAll,
            vec![edit],
        ));
    }
    Ok(actions)
}
