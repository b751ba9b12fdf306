//! Repair: applying fixes, pass after pass, until a text is valid.

use sdif_diagnostic::{Code, Diagnostic, Diagnostics, Severity, SourceFile};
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
    warnings: Diagnostics,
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

    /// The doubts that are left, located in the repaired text. If there are none, the text means
    /// what its author meant, as far as can be told.
    ///
    /// `SDIF_FENCE_UNCLOSED` comes first, and is located in the text that was given.
    pub fn warnings(&self) -> &Diagnostics {
        &self.warnings
    }

    /// Adds the warnings of checks that this crate does not know.
    #[doc(hidden)]
    pub fn add_warnings(&mut self, more: Diagnostics) {
        self.warnings.append(more);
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
    let mut errors = problems.iter().filter(|problem| is_error(problem));
    if !problems.has_errors() || !errors.all(Diagnostic::is_repairable) {
        return false;
    }
    problems.error_count() > MOST_ERRORS_TO_TRY || !succeeds(text.to_owned(), options)
}

pub(crate) fn succeeds(text: String, options: ParseOptions) -> bool {
    repair_text(text, Vec::new(), None, options).is_ok()
}

fn repair_text(
    mut text: String,
    mut mended: Vec<Diagnostic>,
    name: Option<&str>,
    mut options: ParseOptions,
) -> Result<Repaired, Diagnostics> {
    let most_reported = options.limits.max_diagnostics;
    options.limits.max_diagnostics = most_reported.max(MOST_FIXES_IN_A_PASS);
    let problems_of = |text: &str| {
        let files = vec![SourceFile::new(name, 0..text.len())];
        review(text.into(), files, options).problems
    };
    let mut problems = problems_of(&text);
    // These are located in the text that the caller has, so they are the best to report.
    let first_errors = select(&problems, |problem| {
        is_error(problem) && !problem.is_repairable()
    });
    // The fence is about to go, and with it the only sign that the text may be cut short.
    let mut warnings: Diagnostics =
        select(&problems, |problem| problem.code() == Code::FenceUnclosed);

    for _ in 0..MOST_PASSES {
        // What a warning says of a line may be wrong while errors stand around it.
        let was_valid = !problems.has_errors();
        let fixable: Vec<_> = select(&problems, |problem| {
            problem.is_repairable() && (was_valid || is_error(problem))
        });
        if fixable.is_empty() {
            break;
        }
        let mut applied = Vec::new();
        let next_text = apply_fixes(&text, fixable, &mut applied);
        let next_problems = problems_of(&next_text);
        if was_valid && next_problems.has_errors() {
            break;
        }
        mended.append(&mut applied);
        text = next_text;
        problems = next_problems;
    }

    if problems.has_errors() {
        let mut errors: Diagnostics = first_errors;
        if errors.is_empty() {
            errors = select(&problems, is_error);
            errors.mark_unrepairable();
        }
        errors.truncate(most_reported);
        return Err(errors);
    }
    warnings.append(problems);
    warnings.truncate(most_reported);
    Ok(Repaired {
        text,
        mended,
        warnings,
    })
}

fn is_error(problem: &Diagnostic) -> bool {
    problem.severity() == Severity::Error
}

fn select<T: FromIterator<Diagnostic>>(
    problems: &Diagnostics,
    wanted: impl Fn(&Diagnostic) -> bool,
) -> T {
    problems
        .iter()
        .filter(|problem| wanted(problem))
        .cloned()
        .collect()
}
