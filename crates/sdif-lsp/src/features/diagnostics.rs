use gen_lsp_types as lsp;
use sdif::{Diagnostic, Location, Severity};
use sdif_diagnostic::suggest::counted;
use sdif_parser::syntax::Syntax;

use crate::buffer::{Buffer, Positions};
use crate::workspace::Workspace;

pub(crate) fn diagnostics(workspace: &Workspace, buffer: &Buffer) -> lsp::PublishDiagnosticsParams {
    let positions = Positions::new(buffer.text(), workspace.unit);
    let problems = buffer
        .problems()
        .map(|problem| convert(workspace, buffer, &positions, problem));
    let rest = (buffer.omitted() > 0).then(|| lsp::Diagnostic {
        range: positions.range(Syntax::of(&buffer.doc).header().range()),
        severity: Some(lsp::DiagnosticSeverity::Information),
        source: Some("sdif".to_owned()),
        message: lsp::Message::String(format!(
            "{} not shown (`--max-diagnostics`)",
            counted(buffer.omitted(), "more problem")
        )),
        ..Default::default()
    });
    let diagnostics = problems.chain(rest).collect();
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
    // A buffer is parsed without a name, so whatever has one is in its schema.
    let related = |message: &str, at: &Location| {
        let location = match at.file() {
            None => lsp::Location {
                uri: buffer.uri.clone(),
                range: positions.range(at.range()),
            },
            Some(_) => workspace.location(buffer.schema_path()?, at.range())?,
        };
        Some(lsp::DiagnosticRelatedInformation {
            location,
            message: message.to_owned(),
        })
    };
    let in_schema = problem.file().is_some();
    let range = match problem.location() {
        _ if in_schema => buffer
            .doc
            .field("schema")
            .map_or(Syntax::of(&buffer.doc).header().range(), |name| name.span()),
        location => location.map_or(0..0, Location::range),
    };
    let own_place = problem
        .location()
        .filter(|_| in_schema)
        .map(|at| (problem.message(), at));
    let notes: Vec<_> = own_place
        .into_iter()
        .chain(problem.notes())
        .filter_map(|(message, at)| related(message, at))
        .collect();
    let hint = problem
        .hint()
        .map(|hint| format!("\n{hint}"))
        .unwrap_or_default();
    lsp::Diagnostic {
        range: positions.range(range),
        severity: Some(if problem.severity() == Severity::Error {
            lsp::DiagnosticSeverity::Error
        } else {
            lsp::DiagnosticSeverity::Warning
        }),
        code: Some(lsp::Code::String(problem.code().to_string())),
        source: Some("sdif".to_owned()),
        message: lsp::Message::String(format!(
            "{}{}{hint}",
            if in_schema {
                "the schema is broken: "
            } else {
                ""
            },
            problem.message()
        )),
        related_information: (!notes.is_empty()).then_some(notes),
        ..Default::default()
    }
}
