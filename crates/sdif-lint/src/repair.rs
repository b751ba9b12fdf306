//! Repair: applying fixes, pass after pass, until a text is valid.

use sdif_diagnostic::{Diagnostic, Diagnostics, Severity, SourceFile};
use sdif_parser::ParseOptions;

use crate::edits::apply_fixes;
use crate::encoding;
use crate::review::review;

/// One mend can uncover the next, but only so many stack up on one line.
const MOST_PASSES: usize = 12;
/// Every fix is needed, but a flood of errors must not fill memory.
const MOST_FIXES_IN_A_PASS: usize = 500_000;
/// With more errors than this, a repair is too slow to try only to learn whether it works.
const MOST_ERRORS_TO_TRY: usize = 50_000;

/// A text that `repair` made valid.
#[derive(Clone, Debug)]
pub struct Repaired {
    text: String,
    mended: Vec<Diagnostic>,
}

impl Repaired {
    /// The valid text. Only what was mended has changed.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The valid text, owned.
    pub fn into_text(self) -> String {
        self.text
    }

    /// The problems that were mended. Each is located in the text as it stood when it was found.
    pub fn mended(&self) -> &[Diagnostic] {
        &self.mended
    }
}

/// Mends `bytes`, the file called `name`.
///
/// # Errors
/// The errors that it cannot mend.
pub fn repair(
    bytes: Vec<u8>,
    name: Option<&str>,
    options: ParseOptions,
) -> Result<Repaired, Diagnostics> {
    let from_utf16 = encoding::from_utf16(&bytes);
    match (encoding::decode(bytes, name), from_utf16) {
        (Ok(text), _) => repair_text(text, Vec::new(), name, options),
        (Err(problems), Some(text)) => {
            repair_text(text, problems.into_iter().collect(), name, options)
        }
        (Err(problems), None) => Err(problems),
    }
}

/// Whether every error of `text` has a fix, and yet a repair is not known to succeed.
///
/// A fix may only uncover an error that has none, and the one way to know is to try.
pub(crate) fn would_disappoint(text: &str, problems: &Diagnostics, options: ParseOptions) -> bool {
    let mut errors = problems
        .iter()
        .filter(|problem| problem.severity() == Severity::Error);
    if !problems.has_errors() || !errors.all(Diagnostic::is_repairable) {
        return false;
    }
    problems.error_count() > MOST_ERRORS_TO_TRY
        || repair_text(text.to_owned(), Vec::new(), None, options).is_err()
}

fn repair_text(
    mut text: String,
    mut mended: Vec<Diagnostic>,
    name: Option<&str>,
    mut options: ParseOptions,
) -> Result<Repaired, Diagnostics> {
    let most_reported = options.limits.max_diagnostics;
    options.limits.max_diagnostics = most_reported.max(MOST_FIXES_IN_A_PASS);
    // These are located in the text that the caller has, so they are the best to report.
    let mut unfixable_at_first = Vec::new();
    for pass in 1.. {
        let files = vec![SourceFile::new(name, 0..text.len())];
        let problems = review(text.as_str().into(), files, options).problems;
        // What a warning says of a line may be wrong while errors stand around it.
        let wanted = if problems.has_errors() {
            Severity::Error
        } else {
            Severity::Warning
        };
        let (fixable, unfixable): (Vec<_>, Vec<_>) = problems
            .into_iter()
            .filter(|problem| problem.severity() == wanted)
            .partition(Diagnostic::is_repairable);
        if !fixable.is_empty() && pass < MOST_PASSES {
            if pass == 1 {
                unfixable_at_first = unfixable;
            }
            text = apply_fixes(&text, fixable, &mut mended);
        } else if wanted == Severity::Warning {
            break;
        } else {
            let mut errors: Diagnostics = if unfixable_at_first.is_empty() {
                unfixable.into_iter().chain(fixable).collect()
            } else {
                unfixable_at_first.into_iter().collect()
            };
            errors.truncate(most_reported);
            return Err(errors);
        }
    }
    Ok(Repaired { text, mended })
}
