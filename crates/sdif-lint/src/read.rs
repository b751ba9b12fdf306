//! Reading text as users do: with its warnings, and with a hint and a fix for each fault.

use std::borrow::Cow;

use sdif_diagnostic::{Diagnostics, SourceFile};
use sdif_parser::{Document, Limits, Parse, ParseOptions, syntax};

use crate::review::{Reviewed, review};
use crate::{encoding, repair};

/// Parses one text, leaving any `@include` as it is.
///
/// # Errors
/// Every problem found, warnings included, if any of them is an error.
pub fn parse<'a>(
    text: Cow<'a, str>,
    name: Option<&str>,
    options: impl Into<ParseOptions>,
) -> Result<Document<'a>, Diagnostics> {
    let (doc, problems) = parse_tolerant(text, name, options);
    only_if_valid(Reviewed { doc, problems })
}

/// Parses one text under the default limits, for a caller that would show no warning about a valid
/// one. That saves the search for doubts.
///
/// # Errors
/// As for [`parse`].
pub fn parse_without_warnings(text: &str) -> Result<Document<'_>, Diagnostics> {
    let files = vec![SourceFile::new(None, 0..text.len())];
    let parsed = Parse::of(text, &files, Limits::default().into());
    if !parsed.faults.is_empty() {
        return parse(text.into(), None, Limits::default());
    }
    let (doc, _no_faults) = parsed.into_document(text.into(), files);
    Ok(doc)
}

/// Parses the bytes of one file, leaving any `@include` as it is.
///
/// # Errors
/// `SDIF_ENCODING`, or as for [`parse`].
pub fn parse_bytes(
    bytes: Vec<u8>,
    name: Option<&str>,
    options: ParseOptions,
) -> Result<Document<'static>, Diagnostics> {
    let is_repairable_utf16 =
        encoding::from_utf16(&bytes).is_some_and(|text| repair::succeeds(text, options));
    match encoding::decode(bytes, name) {
        Ok(text) => parse(text.into(), name, options),
        Err(mut problems) => {
            if !is_repairable_utf16 {
                problems.mark_unrepairable();
            }
            Err(problems)
        }
    }
}

/// Parses as much of one text as is well formed, and returns that with every problem.
pub fn parse_tolerant<'a>(
    text: Cow<'a, str>,
    name: Option<&str>,
    options: impl Into<ParseOptions>,
) -> (Document<'a>, Diagnostics) {
    let options = options.into();
    let files = vec![SourceFile::new(name, 0..text.len())];
    let Reviewed { doc, mut problems } = review(text, files, options);
    if repair::would_disappoint(doc.source(), &problems, options) {
        problems.mark_unrepairable();
    }
    (doc, problems)
}

/// Parses a main file, last in `text`, together with the files that it includes.
///
/// # Errors
/// As for [`parse`].
pub fn parse_files(
    text: String,
    files: Vec<SourceFile>,
    options: impl Into<ParseOptions>,
) -> Result<Document<'static>, Diagnostics> {
    only_if_valid(review(text.into(), files, options.into()))
}

fn only_if_valid(
    Reviewed { mut doc, problems }: Reviewed<'_>,
) -> Result<Document<'_>, Diagnostics> {
    if problems.has_errors() {
        return Err(problems);
    }
    syntax::set_warnings(&mut doc, problems);
    Ok(doc)
}
