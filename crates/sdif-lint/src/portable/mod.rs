//! Where the reference implementation (Python, `sdif-format` 1.1.0) would refuse a document or
//! give it another hash.
//!
//! The rules here are the reference's own, so they do not use ours where the two look alike.

mod files;
mod last_row;
mod layout;
mod python_space;
mod relations;
mod report;
mod rules;
mod statements;
mod values;

use sdif_diagnostic::Diagnostics;
use sdif_parser::Document;
use sdif_parser::syntax::Syntax;

use report::Report;

/// An `SDIF_PORTABILITY` warning for each place where the reference implementation would refuse
/// `doc`, or hash it differently.
///
/// ```
/// let doc = sdif::parse("@sdif 1.0\ntitle \"café\"\n")?;
/// assert_eq!(sdif::check_portability(&doc)[0].line(), Some(2));
/// # Ok::<(), sdif::Error>(())
/// ```
#[must_use = "the problems are returned, not raised"]
pub fn check_portability(doc: &Document<'_>) -> Diagnostics {
    let mut warnings = Syntax::of(doc).diagnose(|sink| {
        let report = &mut Report::new(doc, sink);
        files::check(report);
        layout::check(report);
        statements::check(report, doc.root(), 0);
        relations::check_terms(report);
        relations::check_order(report);
        last_row::check(report);
        rules::check_headers(report);
    });
    warnings.sort();
    warnings
}
