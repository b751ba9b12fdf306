//! What the author of a faulty line probably meant: a hint, and a fix where only one is sensible.

mod block_scalar;
mod directives;
mod indentation;
mod keys;
mod rows;
mod rules;
mod strings;
mod tables;
mod trimmed_tab;
mod triples;

use sdif_diagnostic::Draft;
use sdif_parser::Document;
use sdif_parser::fault::{Fault, FaultKind};

use crate::resembles::triple::KnownPredicates;
use tables::Tables;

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
    let tables = Tables::new(doc, &faults);
    let predicates = KnownPredicates::of(doc);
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
            FaultKind::Other => problem,
            FaultKind::Misaligned => indentation::misaligned(problem, text, line),
            FaultKind::Rule { text: rule } => rules::malformed(problem, text, rule),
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
            } => indentation::unindented_rows(problem, text, &rows, others_deeper_by),
            FaultKind::UnindentedRules { lines } => indentation::indent_lines(problem, text, lines),
            FaultKind::BadKey { character } => match tables.level_rows_around(line) {
                Some(rows) if rows.start() == line.start => {
                    indentation::level_rows(text, line, rows)
                }
                // The first of these rows has the error for them all.
                Some(_) => continue,
                None => keys::bad_key(problem, text, line, character),
            },
            FaultKind::NoValue { key, has_children } => {
                keys::no_value(problem, text, key, has_children)
            }
            FaultKind::Separator {
                key,
                rest,
                has_children,
            } => keys::separator(problem, text, line, key, rest, has_children),
            FaultKind::HeaderWithoutColon {
                key,
                brackets,
                has_children,
            } => keys::header_without_colon(problem, text, key, brackets, has_children),
            FaultKind::String { text: string } => strings::malformed(problem, text, string),
            FaultKind::RowArity(row) => rows::arity(problem, text, row, tables.of(row)),
            FaultKind::RowComment { row, cell, hash } => {
                rows::comment(problem, text, row, tables.of(row), cell, hash)
            }
            FaultKind::TripleArity { row, is_group } => {
                triples::arity(problem, text, row, is_group)
            }
            FaultKind::BareTerm { term, character } => {
                triples::bare_term(problem, text, term, character)
            }
            FaultKind::EmptyRelations {
                is_group,
                level_rows,
            } => triples::empty_block(problem, text, line, level_rows, is_group, &predicates),
        };
        advised.push(Advised { problem, found_at });
    }
    advised
}
