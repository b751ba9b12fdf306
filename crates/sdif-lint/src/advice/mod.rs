//! What the author of a faulty line probably meant: a hint, and a fix where only one is sensible.

mod directives;
mod indentation;
mod keys;
mod rows;
mod strings;
mod triples;

use sdif_diagnostic::Draft;
use sdif_parser::Document;
use sdif_parser::fault::{Fault, FaultKind};

/// A fault with its hint and its fix.
pub(crate) struct Advised {
    pub(crate) problem: Draft,
    /// How far the parser had read when it found the fault.
    pub(crate) found_at: usize,
}

/// The errors for the `faults` of `doc`, in their order.
pub(crate) fn advise(doc: &Document<'_>, faults: Vec<Fault>) -> Vec<Advised> {
    let text = doc.source();
    let mut tabs = indentation::Tabs::new(doc);
    let mut has_misspelt_header = false;
    let mut advised = Vec::with_capacity(faults.len());
    for Fault {
        problem,
        kind,
        line,
        found_at,
    } in faults
    {
        let problem = match kind {
            FaultKind::Other | FaultKind::Misaligned | FaultKind::Rule { .. } => problem,
            // The misspelt line is the mistake, and has its own error.
            FaultKind::NoHeader { .. } if has_misspelt_header => continue,
            FaultKind::NoHeader { uses_ai_syntax } => {
                directives::no_header(problem, &text[..found_at], line.start, uses_ai_syntax)
            }
            FaultKind::UnknownDirective { name, args } => {
                let name = name.slice(text);
                has_misspelt_header |= directives::is_meant_as_header(name, args.slice(text));
                directives::unknown(problem, name)
            }
            FaultKind::IndentedDocument => indentation::indented_document(problem, text, line),
            FaultKind::TabIndent { indent, is_row } => tabs.advise(problem, line, indent, is_row),
            FaultKind::UnindentedRows {
                rows,
                others_deeper_by,
            } => indentation::unindented_rows(problem, &rows, others_deeper_by),
            FaultKind::UnindentedRules { lines } => indentation::indent_lines(problem, text, lines),
            FaultKind::BadKey { character } => keys::bad_key(problem, text, line, character),
            FaultKind::NoValue { key, has_children } => {
                keys::no_value(problem, key.slice(text), has_children)
            }
            FaultKind::Separator {
                key,
                rest,
                has_children,
            } => keys::separator(problem, text, key, rest, has_children),
            FaultKind::HeaderWithoutColon {
                key,
                brackets,
                has_children,
            } => keys::header_without_colon(problem, text, key, brackets, has_children),
            FaultKind::String { text: string } => strings::malformed(problem, text, string),
            FaultKind::RowArity(row) => rows::arity(problem, text, row),
            FaultKind::RowComment { row, cell, hash } => {
                rows::comment(problem, text, row, cell, hash)
            }
            FaultKind::TripleArity { row, is_group } => {
                triples::arity(problem, row.slice(text), is_group)
            }
            FaultKind::BareTerm { term, character } => {
                triples::bare_term(problem, text, term, character)
            }
            FaultKind::EmptyRelations {
                is_group,
                level_rows,
            } => triples::empty_block(problem, text, line, level_rows, is_group),
        };
        advised.push(Advised { problem, found_at });
    }
    advised
}
