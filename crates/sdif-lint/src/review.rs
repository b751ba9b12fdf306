//! One pass over a text: parse it, advise on its faults, and look for doubts in what is valid.

use std::borrow::Cow;

use sdif_diagnostic::{Diagnostics, Draft, Sink, SourceFile};
use sdif_lexer::line::bom_len;
use sdif_parser::syntax::Syntax;
use sdif_parser::{Document, Parse, ParseOptions};

use crate::advice::advise;
use crate::doubts::find_doubts;
use crate::other_formats::other_format;
use crate::wrapping::unwrap_document;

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
    let mut sink = Sink::new(options.limits.clamped().max_diagnostics);
    let mut parse = Parse::of(&text, &files, options);
    // Joined files have each been reviewed alone already.
    if files.len() == 1
        && !parse.faults.is_empty()
        && text.len() <= options.limits.max_size
        && let Some((cause, again)) = one_cause(&text, &parse, options)
    {
        sink.push(cause);
        parse = again;
    }
    let (doc, mut faults) = parse.into_document(text, files);

    let mut errors = advise(&doc, faults.reported).into_iter().peekable();
    faults.lines.sort_unstable();
    find_doubts(&doc, &mut |line, doubt| {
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
    let problems = sink.finish(Syntax::of(&doc).sources());
    Reviewed { doc, problems }
}

/// The one error that explains many faults of `text`, with a parse of what is still worth reading.
fn one_cause(text: &str, parse: &Parse, options: ParseOptions) -> Option<(Draft, Parse)> {
    let start = bom_len(text);
    if let Some(problem) = other_format(text, start) {
        return Some((problem, Parse::empty(options)));
    }
    let unwrapped = unwrap_document(text, start, &parse.faults)?;
    if let Some(problem) = other_format(&text[..unwrapped.document.end], unwrapped.document.start) {
        return Some((problem, Parse::empty(options)));
    }
    Some((
        unwrapped.problem,
        Parse::of_part(text, unwrapped.document, options),
    ))
}
