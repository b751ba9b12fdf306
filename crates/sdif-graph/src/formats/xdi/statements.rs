//! One statement on each line. In a nested graph, the subject starts with a reference to the graph's name.

use oxrdf::Term;
use sdif_diagnostic::suggest::counted;
use sdif_diagnostic::{Code, Draft};
use sdif_lexer::line::{bom_len, lines_from};
use sdif_parser::Span;

use super::{address, refuse_graph, segment, segments_of};
use crate::dataset::Dataset;
use crate::formats::Job;

/// The graph that `subject` starts with, if any, and the rest of it.
fn split_graph(subject: &str) -> (Option<Term>, &str) {
    let (first, rest) = address::split_subsegment(subject);
    match (first.starts_with('(') && !rest.is_empty()).then(|| segment::to_term(first, false)) {
        Some(graph) if segment::is_graph_name(graph.as_ref()) => (Some(graph), rest),
        _ => (None, subject),
    }
}

pub(in crate::formats) fn read(
    text: &str,
    dataset: &mut Dataset,
    job: &mut Job<'_>,
) -> Result<(), Draft> {
    let statements = lines_from(text, bom_len(text))
        .map(|line| line.body(text).trim())
        .filter(|line| !line.is_empty());
    if let Some(first) = statements
        .clone()
        .next()
        .filter(|first| *first == "{" || first.starts_with("{\""))
    {
        return Err(Draft::error(Code::Xdi, "this is JSON, not XDI statements")
            .at(Span::of(first, text))
            .hint("read it with `--from xdi`"));
    }
    for line in statements {
        let at = Span::of(line, text);
        match address::segments(line).as_deref() {
            Ok(&[subject, predicate, object]) => {
                let (graph, subject) = split_graph(subject);
                let graph = graph.map(|graph| dataset.intern(&graph)).transpose()?;
                let names = [
                    dataset.intern(&segment::to_term(subject, false))?,
                    dataset.intern(&segment::to_term(predicate, false))?,
                ];
                dataset.add(graph, names, &segment::to_term(object, true))?;
            }
            Ok(segments) => {
                let problem = Draft::error(
                    Code::Xdi,
                    format!(
                        "a statement has 3 segments, but this one has {}",
                        counted(segments.len(), "segment")
                    ),
                );
                job.sink.push(problem.at(at).hint(
                    "write `subject/predicate/object`, with any other `/` inside parentheses",
                ));
            }
            Err(fault) => {
                let start = at.start() + fault.offset();
                job.sink.push(fault.draft(|message, hint| {
                    Draft::error(Code::Xdi, message)
                        .at(start..at.end().min(start + 1))
                        .hint(hint)
                }));
            }
        }
    }
    Ok(())
}

pub(in crate::formats) fn write(dataset: &Dataset, _: &mut Job<'_>) -> Result<String, Draft> {
    let mut text = String::new();
    for quad in &dataset.quads {
        let [mut subject, predicate, object] = segments_of(dataset, quad)?;
        let graph = quad.graph.map(|graph| dataset.term(graph));
        if let Some(graph) = graph {
            subject.insert_str(0, &segment::from_term(graph, false).unwrap_or_default());
        }
        if split_graph(&subject).0.as_ref().map(Term::as_ref) != graph {
            return Err(refuse_graph(dataset, quad));
        }
        text.extend([&subject, "/", &predicate, "/", &object, "\n"]);
    }
    Ok(text)
}
