//! Where the reference implementation (Python, `sdif-format` 1.1.0) would refuse a document or
//! give it another hash.

mod endings;
mod layout;
mod spelling;

use std::ops::Range;

use foldhash::{HashMap, HashSet};
use sdif_diagnostic::{Code, Diagnostics, Draft, Severity, Sink};
use sdif_lexer::spelling::{canonical_name, canonical_value};
use sdif_parser::Document;
use sdif_parser::syntax::{Syntax, written_terms};

/// An `SDIF_PORTABILITY` warning for each place where the reference implementation would refuse
/// `doc`, or hash it differently.
///
/// ```
/// let doc = sdif::parse("@sdif 1.0\ntitle \"café\"\n")?;
/// assert_eq!(sdif::check_portability(&doc)[0].line(), Some(2));
/// # Ok::<(), sdif::Error>(())
/// ```
pub fn check_portability(doc: &Document<'_>) -> Diagnostics {
    let mut warnings = Syntax::of(doc).diagnose(|sink| {
        let report = &mut Report {
            doc,
            text: doc.source(),
            sink,
        };
        report.files();
        layout::check(report);
        report.spellings(doc.root(), 0);
        report.triple_spellings();
        report.triple_order();
        report.endings();
    });
    warnings.sort();
    warnings
}

struct Report<'d, 's> {
    doc: &'d Document<'d>,
    text: &'d str,
    sink: &'s mut Sink,
}

impl Report<'_, '_> {
    /// `what` completes "the reference implementation …".
    fn warn(&mut self, at: Range<usize>, what: &str, hint: &str) {
        let build = || {
            Draft::warning(
                Code::Portability,
                format!("the reference implementation {what}"),
            )
            .at(at)
            .hint(hint)
        };
        self.sink.push_with(Severity::Warning, build);
    }

    fn files(&mut self) {
        let syntax = Syntax::of(self.doc);
        let mut total = 0;
        for file in syntax.file_ranges() {
            let start = file.start..file.start;
            if self.text[file.clone()].starts_with(sdif_lexer::line::BOM) {
                self.warn(
                    start.clone(),
                    "refuses a byte order mark",
                    "`sdif fmt` removes it",
                );
            }
            total += file.len();
            if file.len() > 1_000_000 || total > 2_000_000 {
                self.warn(
                    start,
                    "refuses a file over 1,000,000 bytes, or 2,000,000 with includes",
                    "split the document",
                );
            }
        }
    }

    /// Duplicates, which the reference keeps, and twins such as `"b"` and `b`, which it leaves unsorted.
    fn triple_order(&mut self) {
        let mut seen = HashSet::default();
        let mut quoted_rows = HashMap::default();
        for [subject, predicate, object] in self.doc.relations().map(written_terms) {
            let row = predicate.span().start..object.span().end;
            let is_quoted = canonical_value(object.spelling()).starts_with('"');
            let texts = (
                canonical_name(subject.spelling()),
                canonical_name(predicate.spelling()),
                object.text(),
            );
            if !seen.insert((texts.clone(), is_quoted)) {
                self.warn(
                    row,
                    "keeps this duplicate triple",
                    "remove it, as `sdif fmt` does, or hash with `--keep-duplicates`",
                );
                continue;
            }
            if is_quoted {
                quoted_rows.insert(texts, row);
            } else if let Some(quoted_row) = quoted_rows.remove(&texts) {
                self.warn(
                    quoted_row,
                    "leaves this quoted object before its bare twin",
                    "put the bare one first, as `sdif fmt` does",
                );
            }
        }
    }
}

/// Whether Python counts `character` as white space.
fn is_python_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\x1c'..='\x1f')
}
