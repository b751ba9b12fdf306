//! The errors and warnings about a triple that is exported.

use std::ops::Range;

use oxrdf::{LiteralRef, Term};
use sdif_diagnostic::{Code, Draft, Severity, Sink, shown};
use sdif_lexer::spelling::is_date_time;
use sdif_parser::Value;

use super::written::{Source, Written, spelling};
use crate::terms::{Position, Vocabulary, bare_datatype, gains_quotes};

/// A term that RDF cannot hold.
struct BadTerm {
    at: Range<usize>,
    reason: &'static str,
}

/// Reports whatever is wrong with `written`. A picture draws a name as a node, even where RDF
/// would have a string.
pub(super) fn report(
    source: &Source<'_>,
    written: &Written<'_>,
    is_for_picture: bool,
    sink: &mut Sink,
) {
    match checked_object(source, written) {
        Ok(object) if object.is_literal() && !is_for_picture => {
            warn_if_quotes_change_it(written.object, &source.vocabulary, sink);
        }
        Ok(_) => {}
        Err(BadTerm { at, reason }) => sink.push_with(Severity::Error, || {
            let terms = [written.subject, written.predicate, written.object];
            let triple = terms.map(|term| shown(term.spelling())).join(" ");
            let message = format!("RDF cannot hold the triple `{triple}`: {reason}");
            let problem = Draft::error(Code::Export, message);
            problem.at(at).hint("rename this term")
        }),
    }
}

/// The object of `written`, if RDF can hold all its terms.
fn checked_object(source: &Source<'_>, written: &Written<'_>) -> Result<Term, BadTerm> {
    let term = |value: Value<'_>, position| {
        let at = value.span();
        let read = source.term(&spelling(value), position);
        read.map_err(|reason| BadTerm { at, reason })
    };
    if let Some(graph) = written.graph {
        term(graph, Position::Name)?;
    }
    term(written.subject, Position::Name)?;
    let predicate = term(written.predicate, Position::Name)?;
    let object = term(written.object, Position::Object)?;
    if !predicate.is_named_node() {
        return Err(BadTerm {
            at: written.predicate.span(),
            reason: "a predicate cannot be a blank node",
        });
    }
    Ok(object)
}

/// Warns of a bare `object` that is a string only because canonical form quotes it.
fn warn_if_quotes_change_it(object: Value<'_>, vocabulary: &Vocabulary, sink: &mut Sink) {
    let written = object.spelling();
    if !gains_quotes(written) {
        return;
    }
    let (kind, meant) = match bare_datatype(written) {
        Some(datatype) => {
            let literal = LiteralRef::new_typed_literal(written, datatype);
            ("a date-time", literal.into_owned().into())
        }
        None if is_date_time(written) => return,
        None => match vocabulary.node(written) {
            Ok(node) if node.is_named_node() => ("a node", node),
            _ => return,
        },
    };
    sink.push_with(Severity::Warning, || {
        let spelling = vocabulary.spell(meant.as_ref(), Position::Object);
        let message = format!(
            "`{}` is exported as a string, since canonical form puts it in quotes",
            shown(written)
        );
        let hint = format!(
            "write `{}` for {kind}, or put it in quotes for a string",
            spelling.unwrap_or_default()
        );
        let problem = Draft::warning(Code::ExportString, message);
        problem.at(object.span()).hint(hint)
    });
}
