//! The library's diagnostics in the protocol's shape.

use gen_lsp_types as lsp;
use sdif::{Diagnostic, Location, Severity};
use sdif_diagnostic::Setting;
use sdif_diagnostic::suggest::counted;
use sdif_parser::syntax::Syntax;

use crate::buffer::Buffer;
use crate::positions::Positions;
use crate::workspace::Workspace;

pub(crate) fn diagnostics(workspace: &Workspace, buffer: &Buffer) -> lsp::PublishDiagnosticsParams {
    let positions = workspace.positions(buffer.text());
    let mut diagnostics = Vec::new();
    for problem in buffer.problems() {
        diagnostics.push(convert(workspace, buffer, &positions, problem));
    }
    if buffer.omitted() > 0 {
        let omitted = counted(buffer.omitted(), "more problem");
        diagnostics.push(lsp::Diagnostic {
            range: positions.range(Syntax::of(&buffer.doc).header().range()),
            severity: Some(lsp::DiagnosticSeverity::Information),
            source: Some("sdif".to_owned()),
            message: lsp::Message::String(format!("{omitted} not shown (`--max-diagnostics`)")),
            ..Default::default()
        });
    }
    lsp::PublishDiagnosticsParams {
        uri: buffer.uri.clone(),
        version: Some(buffer.version),
        diagnostics,
    }
}

pub(super) fn convert(
    workspace: &Workspace,
    buffer: &Buffer,
    positions: &Positions<'_>,
    problem: &Diagnostic,
) -> lsp::Diagnostic {
    // The server's settings are the flags of `sdif lsp`.
    let problem = problem.spelled_by(Setting::as_flag);
    let mut related = Vec::new();
    let mut relate = |message: &str, at: &Location| {
        if let Some(location) = locate(workspace, buffer, positions, at) {
            related.push(lsp::DiagnosticRelatedInformation {
                location,
                message: message.to_owned(),
            });
        }
    };

    let mut message = problem.message().to_owned();
    let mut range = 0..0;
    // A buffer is parsed without a name, so a problem that names a file is in the schema.
    if problem.file().is_some() {
        let is_fault = problem.severity() == Severity::Error;
        message.insert_str(
            0,
            if is_fault {
                "the schema is broken: "
            } else {
                "in the schema: "
            },
        );
        range = match buffer.doc.field("schema") {
            Some(name) => name.span(),
            None => Syntax::of(&buffer.doc).header().range(),
        };
        if let Some(at) = problem.location() {
            relate(problem.message(), at);
        }
    } else if let Some(at) = problem.location() {
        range = at.range();
    }
    for (note, at) in problem.notes() {
        relate(note, at);
    }
    if let Some(hint) = problem.hint() {
        message.push('\n');
        message.push_str(hint);
    }

    let severity = if problem.severity() == Severity::Error {
        lsp::DiagnosticSeverity::Error
    } else {
        lsp::DiagnosticSeverity::Warning
    };
    lsp::Diagnostic {
        range: positions.range(range),
        severity: Some(severity),
        code: Some(lsp::Code::String(problem.code().to_string())),
        source: Some("sdif".to_owned()),
        message: lsp::Message::String(message),
        related_information: (!related.is_empty()).then_some(related),
        ..Default::default()
    }
}

/// Where `at` is: in the file that it names, and with none, in the buffer.
fn locate(
    workspace: &Workspace,
    buffer: &Buffer,
    positions: &Positions<'_>,
    at: &Location,
) -> Option<lsp::Location> {
    if at.file().is_some() {
        return workspace.location_of(at);
    }
    Some(lsp::Location {
        uri: buffer.uri.clone(),
        range: positions.range(at.range()),
    })
}
