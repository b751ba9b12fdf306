//! Reading N-Triples and N-Quads. Each line stands alone, so threads can share the text.

use std::ops::Range;

use oxrdf::GraphName;
use oxttl::{NQuadsParser, NTriplesParser};
use sdif_diagnostic::{Draft, Severity};
use sdif_lexer::line::bom_len;
use sdif_parser::parallel;

use super::reader::{Parsed, Reader, Stop};
use crate::dataset::Dataset;
use crate::formats::job::Job;
use crate::shares::shares;
use crate::terms::Vocabulary;

/// Fewer bytes than this are not worth a thread.
const LEAST_BYTES: usize = 1 << 18;

type Parse = fn(&[u8]) -> Box<dyn Iterator<Item = Parsed> + '_>;

pub(in crate::formats) fn read_ntriples(
    text: &str,
    dataset: &mut Dataset,
    job: &mut Job<'_>,
) -> Result<(), Draft> {
    read(text, dataset, job, |lines| {
        let triples = NTriplesParser::new().for_slice(lines);
        Box::new(triples.map(|triple| Ok(triple?.in_graph(GraphName::DefaultGraph))))
    })
}

pub(in crate::formats) fn read_nquads(
    text: &str,
    dataset: &mut Dataset,
    job: &mut Job<'_>,
) -> Result<(), Draft> {
    read(text, dataset, job, |lines| {
        Box::new(NQuadsParser::new().for_slice(lines))
    })
}

fn read(text: &str, dataset: &mut Dataset, job: &mut Job<'_>, parse: Parse) -> Result<(), Draft> {
    let limits = dataset.limits;
    let parts = parallel::map(whole_lines(text), |lines| {
        let mut part = Dataset::new(Vocabulary::default(), limits);
        let quads = parse(text[lines.clone()].as_bytes());
        match Reader::new(text, &mut part).until_error(quads) {
            Ok(()) => Ok(part),
            Err(_) => Err(lines),
        }
    });
    for part in parts {
        match part {
            Ok(part) => dataset.append(part),
            Err(lines) => read_line_by_line(text, lines, dataset, job, parse)?,
        }
    }
    Ok(())
}

/// `text` in a share for each thread.
fn whole_lines(text: &str) -> Vec<Range<usize>> {
    let mut parts = Vec::new();
    let mut start = bom_len(text);
    for share in shares(text.len(), LEAST_BYTES) {
        let least_end = share.end.max(start);
        let rest = &text.as_bytes()[least_end..];
        let end = match rest.iter().position(|&byte| byte == b'\n') {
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
fn read_line_by_line(
    text: &str,
    lines: Range<usize>,
    dataset: &mut Dataset,
    job: &mut Job<'_>,
    parse: Parse,
) -> Result<(), Draft> {
    let mut reader = Reader::new(text, dataset);
    let mut start = lines.start;
    for line in text[lines].split_inclusive(['\n', '\r']) {
        match reader.until_error(parse(line.as_bytes())) {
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
