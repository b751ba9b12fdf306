//! Reading N-Triples and N-Quads. Each line stands alone, so threads can share the text.

use std::ops::Range;

use memchr::memchr;
use oxrdf::GraphName;
use oxttl::{NQuadsParser, NTriplesParser};
use sdif_diagnostic::{Draft, Severity};
use sdif_lexer::line::bom_len;
use sdif_parser::{Limits, parallel};

use super::reader::{Parsed, Reader, Stop};
use super::scan::{Statement, is_valid, scan};
use crate::batch::Batch;
use crate::dataset::{Dataset, Quad, encode};
use crate::formats::job::Job;
use crate::shares::shares;
use crate::strings::Id;
use crate::terms::Vocabulary;

/// Fewer bytes than this are not worth a thread.
const LEAST_BYTES: usize = 1 << 18;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Syntax {
    Triples,
    Quads,
}

impl Syntax {
    fn parse(self, line: &str) -> Box<dyn Iterator<Item = Parsed> + '_> {
        if self == Self::Quads {
            return Box::new(NQuadsParser::new().for_slice(line));
        }
        let triples = NTriplesParser::new().for_slice(line);
        Box::new(triples.map(|triple| Ok(triple?.in_graph(GraphName::DefaultGraph))))
    }
}

pub(in crate::formats) fn read_ntriples(
    text: &str,
    dataset: &mut Dataset,
    job: &mut Job<'_>,
) -> Result<(), Draft> {
    read(text, Syntax::Triples, dataset, job)
}

pub(in crate::formats) fn read_nquads(
    text: &str,
    dataset: &mut Dataset,
    job: &mut Job<'_>,
) -> Result<(), Draft> {
    read(text, Syntax::Quads, dataset, job)
}

fn read(text: &str, syntax: Syntax, dataset: &mut Dataset, job: &mut Job<'_>) -> Result<(), Draft> {
    let limits = dataset.limits;
    let parts = parallel::map(whole_lines(text), |lines| {
        read_if_faultless(&text[lines.clone()], syntax, limits).ok_or(lines)
    });
    for part in parts {
        match part {
            Ok(part) => dataset.append(part),
            Err(lines) => read_with_faults(text, lines, syntax, dataset, job)?,
        }
    }
    Ok(())
}

/// The statements of `lines`. Their terms are no larger than the text, so they pass no limit.
fn read_if_faultless(lines: &str, syntax: Syntax, limits: Limits) -> Option<Dataset> {
    let mut dataset = Dataset::new(Vocabulary::default(), limits);
    let mut batch = Batch::default();
    let mut rest = lines;
    while !rest.is_empty() {
        let len = memchr(b'\n', rest.as_bytes()).map_or(rest.len(), |at| at + 1);
        let (line, after) = rest.split_at(len);
        rest = after;
        if let Some(statement) = scan(line)
            && (statement.graph.is_none() || syntax == Syntax::Quads)
        {
            add(statement, &mut batch);
        } else {
            for quad in syntax.parse(line) {
                add(quad.ok()?.as_ref().into(), &mut batch);
            }
        }
        if batch.is_full() || rest.is_empty() {
            dataset.take(&mut batch);
        }
    }
    let mut terms = 0..dataset.term_count() as Id;
    let is_faultless = terms.all(|term| is_valid(dataset.term(term)));
    is_faultless.then_some(dataset)
}

#[inline]
fn add(Statement { triple, graph }: Statement<'_>, batch: &mut Batch) {
    let mut push = |term| batch.terms.push_with(|text| encode(term, text));
    let quad = Quad {
        subject: push(triple[0]),
        predicate: push(triple[1]),
        object: push(triple[2]),
        graph: graph.map(push),
        origin: Default::default(),
    };
    batch.quads.push(quad);
}

/// `text` in a share for each thread.
fn whole_lines(text: &str) -> Vec<Range<usize>> {
    let mut parts = Vec::new();
    let mut start = bom_len(text);
    for share in shares(text.len(), LEAST_BYTES) {
        let least_end = share.end.max(start);
        let rest = &text.as_bytes()[least_end..];
        let end = match memchr(b'\n', rest) {
            Some(len) => least_end + len + 1,
            None => text.len(),
        };
        parts.push(start..end);
        start = end;
    }
    parts
}

/// Reports the first fault of each line. Left to go on by itself, the parser would count the
/// columns of a line again for each of its faults, and let an open quote swallow further lines.
fn read_with_faults(
    text: &str,
    lines: Range<usize>,
    syntax: Syntax,
    dataset: &mut Dataset,
    job: &mut Job<'_>,
) -> Result<(), Draft> {
    let mut reader = Reader::new(text, dataset);
    let mut start = lines.start;
    for line in text[lines].split_inclusive(['\n', '\r']) {
        match reader.until_error(syntax.parse(line)) {
            Ok(()) => {}
            Err(Stop::Malformed(error)) => {
                let problem = || reader.problem(&error, start..start + line.len());
                job.sink.push_with(Severity::Error, problem);
            }
            Err(Stop::Refused(problem)) => return Err(problem),
        }
        start += line.len();
    }
    Ok(())
}
