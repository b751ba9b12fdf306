//! What the author of a faulty line probably meant: a hint, and a fix where only one is sensible.

mod block_scalar;
mod directives;
mod headers;
mod indentation;
mod keys;
mod rows;
mod rules;
mod strings;
mod tables;
mod triples;

use sdif_diagnostic::Draft;
use sdif_lexer::Span;
use sdif_lexer::line::{Line, lines_from};
use sdif_parser::Document;
use sdif_parser::fault::{Fault, FaultKind, Faults};

use crate::resembles::triple::KnownPredicates;
use tables::{Shared, Tables};

/// A fault with its hint and its fix.
pub(crate) struct Advised {
    pub(crate) problem: Draft,
    /// How far the parser had read when it found the fault.
    pub(crate) found_at: usize,
}

/// Takes the `faults` of `doc`, whose lines are sorted, and gives their errors in their order.
///
/// The text was parsed up to `end`.
pub(crate) fn advise(doc: &Document<'_>, faults: &mut Faults, end: usize) -> Vec<Advised> {
    let text = doc.source();
    let mut tabs = indentation::Tabs::new(doc);
    let mut tables = Tables::new(doc, end);
    let last_kept = faults.reported.last().map_or(0, |fault| fault.line.start);
    let predicates = KnownPredicates::of(doc);
    let mut has_misspelt_header = false;
    let mut advised = Vec::new();
    for Fault {
        problem,
        kind,
        line,
        found_at,
    } in std::mem::take(&mut faults.reported)
    {
        let problem = match tables.advise(problem, &kind, line) {
            Shared::Alone(problem) => problem,
            Shared::First(problem) => {
                advised.push(Advised { problem, found_at });
                continue;
            }
            Shared::Told => continue,
        };
        let problem = match kind {
            FaultKind::Other | FaultKind::BareTerm { .. } if headers::is_foreign(text, line) => {
                headers::foreign(problem, &text[..end], line)
            }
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
            FaultKind::IndentedDocument => {
                indentation::indented_document(problem, &text[..end], line)
            }
            FaultKind::TabIndent { indent, is_row } => tabs.advise(problem, line, indent, is_row),
            FaultKind::UnindentedRows {
                rows,
                others_deeper_by,
            } => indentation::unindented_rows(problem, text, &rows, others_deeper_by),
            FaultKind::UnindentedRules { lines } => indentation::indent_lines(problem, text, lines),
            FaultKind::BadKey { character } => keys::bad_key(problem, text, line, character),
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
            FaultKind::RowArity(row) => rows::arity(problem, text, row),
            FaultKind::RowComment { row, cell, hash } => {
                rows::comment(problem, text, row, cell, hash)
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
            } => triples::empty_block(
                problem,
                &text[..end],
                line,
                level_rows,
                is_group,
                &predicates,
            ),
        };
        advised.push(Advised { problem, found_at });
    }
    if faults.omitted > 0 {
        let is_told = |&&start: &&usize| start > last_kept && tables.has_told(start);
        let told = faults.lines.iter().filter(is_told).count();
        faults.omitted = faults.omitted.saturating_sub(told);
    }
    advised
}

/// What `write` makes of each of `lines`. As one edit, a mend of many lines costs only their length.
fn rewrite_lines(text: &str, lines: Span, mut write: impl FnMut(Line, &mut String)) -> String {
    let mut out = String::with_capacity(lines.range().len());
    for line in lines_from(&text[..lines.end()], lines.start()) {
        write(line, &mut out);
    }
    out
}
