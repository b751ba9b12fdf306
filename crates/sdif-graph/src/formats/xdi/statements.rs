//! One statement on each line. In a nested graph, the subject starts with a reference to the
//! graph's name.

use oxrdf::Term;
use sdif_diagnostic::suggest::counted;
use sdif_diagnostic::{Code, Draft, Setting};
use sdif_lexer::line::{bom_len, lines_from};
use sdif_parser::Span;

use super::quad::{refuse_graph, segment_of};
use super::{address, segment};
use crate::dataset::Dataset;
use crate::formats::job::Job;
use crate::terms::Position;

/// The first segment of a statement, taken apart.
struct Subject<'a> {
    graph: Option<Term>,
    segment: &'a str,
}

impl<'a> Subject<'a> {
    fn of(written: &'a str) -> Self {
        let (first, rest) = address::split_subsegment(written);
        if first.starts_with('(') && !rest.is_empty() {
            let graph = segment::to_term(first, Position::Name);
            if segment::is_graph_name(graph.as_ref()) {
                return Self {
                    graph: Some(graph),
                    segment: rest,
                };
            }
        }
        Self {
            graph: None,
            segment: written,
        }
    }
}

pub(in crate::formats) fn read(
    text: &str,
    dataset: &mut Dataset,
    job: &mut Job<'_>,
) -> Result<(), Draft> {
    let mut is_first = true;
    for line in lines_from(text, bom_len(text)) {
        let statement = line.body(text).trim();
        if statement.is_empty() {
            continue;
        }
        let at = Span::of(statement, text);
        if is_first && (statement == "{" || statement.starts_with("{\"")) {
            let problem = Draft::error(Code::Xdi, "this is JSON, not XDI statements");
            let format = Setting::new("from", "Format::Xdi").with_value("xdi");
            return Err(problem
                .at(at)
                .hint(format!("read it with {format}"))
                .naming([format]));
        }
        is_first = false;
        match three_segments(statement, at) {
            Ok(segments) => add(segments, dataset)?,
            Err(problem) => job.sink.push(problem),
        }
    }
    Ok(())
}

fn three_segments(statement: &str, at: Span) -> Result<[&str; 3], Draft> {
    let segments = match address::segments(statement) {
        Ok(segments) => segments,
        Err(fault) => {
            let start = at.start() + fault.offset;
            let character = start..at.end().min(start + 1);
            return Err(fault
                .draft(|message, hint| Draft::error(Code::Xdi, message).at(character).hint(hint)));
        }
    };
    if let [subject, predicate, object] = segments[..] {
        return Ok([subject, predicate, object]);
    }
    let count = counted(segments.len(), "segment");
    let message = format!("a statement has 3 segments, but this one has {count}");
    let hint = "write `subject/predicate/object`, with any other `/` inside parentheses";
    Err(Draft::error(Code::Xdi, message).at(at).hint(hint))
}

fn add([subject, predicate, object]: [&str; 3], dataset: &mut Dataset) -> Result<(), Draft> {
    let subject = Subject::of(subject);
    let graph = match &subject.graph {
        Some(graph) => Some(dataset.intern(graph)?),
        None => None,
    };
    let subject = dataset.intern(&segment::to_term(subject.segment, Position::Name))?;
    let predicate = dataset.intern(&segment::to_term(predicate, Position::Name))?;
    let object = segment::to_term(object, Position::Object);
    dataset.add(graph, subject, predicate, &object)
}

pub(in crate::formats) fn write(dataset: &Dataset, _: &mut Job<'_>) -> Result<String, Draft> {
    let mut text = String::new();
    for quad in &dataset.quads {
        let mut subject = segment_of(dataset, quad, quad.subject, Position::Name)?;
        let predicate = segment_of(dataset, quad, quad.predicate, Position::Name)?;
        let object = segment_of(dataset, quad, quad.object, Position::Object)?;
        let graph = quad.graph.map(|graph| dataset.term(graph));
        if let Some(graph) = graph
            && let Some(reference) = segment::from_term(graph, Position::Name)
        {
            subject.insert_str(0, &reference);
        }
        let read_back = Subject::of(&subject).graph;
        if read_back.as_ref().map(Term::as_ref) != graph {
            return Err(refuse_graph(dataset, quad));
        }
        text.extend([&subject, "/", &predicate, "/", &object, "\n"]);
    }
    Ok(text)
}
