//! One pass over a text: parse it, advise on its faults, and look for doubts in what is valid.

use std::borrow::Cow;

use sdif_diagnostic::{CodeSet, Diagnostics, Sink, SourceFile};
use sdif_lexer::line::bom_len;
use sdif_parser::fault::Faults;
use sdif_parser::syntax::{self, Syntax};
use sdif_parser::{Document, Parse, ParseOptions};

use crate::advice::advise;
use crate::doubts::find_doubts;
use crate::other_formats::other_format;
use crate::wrapping::{Unwrapped, in_a_fence, unwrap_document};
use crate::{ignore, merge_conflict};

/// The well-formed parts of a text, and all of its problems.
pub(crate) struct Reviewed<'a> {
    pub(crate) doc: Document<'a>,
    pub(crate) problems: Diagnostics,
}

pub(crate) fn review(
    text: Cow<'_, str>,
    files: Vec<SourceFile>,
    options: ParseOptions,
) -> Reviewed<'_> {
    let mut parse = Parse::of(&text, &files, options);
    let mut causes = Vec::new();
    let mut end = text.len();
    // Joined files have each been reviewed alone already.
    if files.len() == 1
        && !parse.faults.is_empty()
        && text.len() <= options.limits.max_size
        && let Some(cause) = true_cause(&text, &parse.faults)
    {
        causes = cause.problems;
        let part = cause.document;
        end = part.as_ref().map_or(0, |part| part.end);
        drop(parse);
        parse = match part {
            Some(part) => Parse::of_part(&text, part, options),
            None => Parse::empty(options),
        };
    }
    let (mut doc, faults) = parse.into_document(text, files);

    let requests = ignore::read_requests(&doc, options.ignored);
    syntax::set_ignored(&mut doc, requests.ignored);
    let problems = Syntax::of(&doc).diagnose(|sink| {
        for problem in causes.into_iter().chain(requests.problems) {
            sink.push(problem);
        }
        report_in_order(&doc, faults, end, sink);
    });
    Reviewed { doc, problems }
}

/// The warnings of `doc`, less the doubts that declared types settle.
///
/// `is_declared` tells the fields and columns that have a type, by where their names start.
pub fn warnings_under(doc: &Document<'_>, is_declared: &dyn Fn(usize) -> bool) -> Diagnostics {
    Syntax::of(doc).diagnose(|sink| {
        for problem in ignore::read_requests(doc, CodeSet::default()).problems {
            sink.push(problem);
        }
        find_doubts(doc, is_declared, &mut |_, doubt| sink.push(doubt));
    })
}

/// Reports errors in the order in which the parser found them, with the doubts in between.
fn report_in_order(doc: &Document<'_>, mut faults: Faults, end: usize, sink: &mut Sink) {
    faults.lines.sort_unstable();
    let mut errors = advise(doc, &mut faults, end).into_iter().peekable();
    find_doubts(doc, &|_| false, &mut |line, doubt| {
        // What a line seems to say is beside the point while it has an error.
        if faults.lines.binary_search(&line.start).is_ok() {
            return;
        }
        while let Some(error) = errors.next_if(|error| error.found_at <= line.start) {
            sink.push(error.problem);
        }
        sink.push(doubt);
    });
    for error in errors {
        sink.push(error.problem);
    }
    sink.count_omitted_errors(faults.omitted);
    if let Some(refusal) = faults.refusal {
        sink.push_fatal(refusal);
    }
}

/// A few problems that explain many faults, and what is still worth reading.
fn true_cause(text: &str, faults: &Faults) -> Option<Unwrapped> {
    let start = bom_len(text);
    let alone = |problems| {
        Some(Unwrapped {
            problems,
            document: None,
        })
    };

    let conflicts = merge_conflict::conflicts(text, start);
    if !conflicts.is_empty() {
        return alone(
            conflicts
                .into_iter()
                .map(merge_conflict::unresolved)
                .collect(),
        );
    }
    if let Some(problem) = other_format(text, start) {
        return alone(vec![problem]);
    }
    let unwrapped = unwrap_document(text, start, faults)?;
    if let Some(document) = &unwrapped.document
        && let Some(problem) = other_format(&text[..document.end], document.start)
    {
        return alone(vec![in_a_fence(problem, &text[document.clone()])]);
    }
    Some(unwrapped)
}
