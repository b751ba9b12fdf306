//! Files that the reference refuses whole.

use sdif_lexer::line::BOM;
use sdif_parser::syntax::Syntax;

use super::report::Report;

const MAX_FILE_BYTES: usize = 1_000_000;
const MAX_BYTES_WITH_INCLUDES: usize = 2_000_000;

pub(super) fn check(report: &mut Report<'_, '_>) {
    let mut total = 0;
    for file in Syntax::of(report.doc).file_ranges() {
        if report.source[file.clone()].starts_with(BOM) {
            report.warn(
                file.start..file.start,
                "refuses a byte order mark",
                "`sdif fmt` removes it",
            );
        }
        total += file.len();
        if file.len() > MAX_FILE_BYTES || total > MAX_BYTES_WITH_INCLUDES {
            report.warn(
                file.start..file.start,
                "refuses a file over 1,000,000 bytes, or 2,000,000 with includes",
                "split the document",
            );
        }
    }
}
