//! Field values and relation objects that the reference reads differently.

use std::ops::Range;

use sdif_lexer::quote;
use sdif_lexer::spelling::is_number;
use sdif_parser::Value;

use super::python_space::{is_cut_at_unicode_space, warn_of_unicode_space};
use super::report::Report;

/// The most characters that the reference takes in one value, cell or narrative.
pub(super) const MAX_TEXT_CHARS: usize = 65_536;

pub(super) fn check_value(report: &mut Report<'_, '_>, value: Value<'_>) {
    let written = value.spelling();
    let text = value.text();
    check_length(report, &text, value.span());
    if !value.is_quoted() {
        if is_number(written) && written.contains('+') {
            report.warn(
                value.span(),
                "quotes a number with `+`, which makes it a string",
                "leave the `+` out",
            );
        } else if is_cut_at_unicode_space(written) {
            warn_of_unicode_space(report, value.span());
        }
    } else if !written.is_ascii() {
        report.warn(
            value.span(),
            "garbles non-ASCII text in quotes",
            "write each such character as `\\uXXXX` or `\\UXXXXXXXX`",
        );
    } else if text.contains('\r') {
        report.warn(
            value.span(),
            "writes `\\r` as a raw line break",
            "leave the carriage return out",
        );
    } else if has_surrogate_pair(written) {
        report.warn(
            value.span(),
            "fails on a surrogate pair",
            "write the character as `\\UXXXXXXXX`",
        );
    }
}

pub(super) fn check_length(report: &mut Report<'_, '_>, text: &str, at: Range<usize>) {
    if text.len() > MAX_TEXT_CHARS && text.chars().count() > MAX_TEXT_CHARS {
        report.warn(
            at,
            "refuses a text of more than 65,536 characters",
            "split it",
        );
    }
}

fn has_surrogate_pair(quoted: &str) -> bool {
    let mut searched = 0;
    while let Some(distance) = quoted[searched..].find('\\') {
        let start = searched + distance;
        let Ok((_, end)) = quote::escape(quoted, start) else {
            break;
        };
        // A pair is read as one escape, and is longer than any single one.
        if end - start > r"\UXXXXXXXX".len() {
            return true;
        }
        searched = end;
    }
    false
}
