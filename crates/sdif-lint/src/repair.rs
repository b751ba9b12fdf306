//! Repair: applying fixes, pass after pass, until a text is valid.
//!
//! A problem takes far more memory than the line that has it. So a pass keeps only a number of them
//! that is in proportion to the text, and a flood of slips takes more passes instead.

use std::borrow::Cow;

use foldhash::HashMap;
use sdif_diagnostic::{Code, Diagnostic, Diagnostics, Severity, SourceFile};
use sdif_parser::ParseOptions;

use crate::edits::apply_fixes;
use crate::encoding;
use crate::review::review;

/// One mend can uncover the next, but only so many stack up on one line.
const MOST_PASSES: usize = 12;
/// A pass keeps one problem for so many bytes of text, and at least `FEWEST_PROBLEMS`.
const BYTES_PER_PROBLEM: usize = 600;
const FEWEST_PROBLEMS: usize = 2000;
/// Past so many mends with one code, they are only counted.
const MOST_MENDS_TO_TELL: usize = 100;
/// With more errors than this, a repair is too slow to try only to learn whether it works.
const MOST_ERRORS_TO_TRY: usize = 50_000;

/// A text that `repair` made valid.
#[derive(Clone, Debug)]
pub struct Repaired {
    text: String,
    mended: Vec<Diagnostic>,
    omitted: usize,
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
    ///
    /// Past 100 with one code, they are [only counted](Self::omitted).
    pub fn mended(&self) -> &[Diagnostic] {
        &self.mended
    }

    /// How many more problems were mended than are [listed](Self::mended).
    pub fn omitted(&self) -> usize {
        self.omitted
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
    given: String,
    mut mended: Vec<Diagnostic>,
    name: Option<&str>,
    options: ParseOptions,
) -> Result<Repaired, Diagnostics> {
    let problems_of = |text: &str, most: usize| {
        let mut options = options;
        options.limits.max_diagnostics = most;
        let files = vec![SourceFile::new(name, 0..text.len())];
        review(text.into(), files, options).problems
    };
    let most_reported = options.limits.max_diagnostics;
    let batch = FEWEST_PROBLEMS.max(given.len() / BYTES_PER_PROBLEM);
    let mut text = Cow::Borrowed(given.as_str());
    let mut problems = problems_of(&text, batch);
    // The fence is about to go, and with it the only sign that the text may be cut short.
    let mut warnings = select(&problems, |problem| problem.code() == Code::FenceUnclosed);

    let mut counts: HashMap<Code, usize> = HashMap::default();
    let mut passes = 0;
    while passes < MOST_PASSES {
        // What a warning says of a line may be wrong while errors stand around it.
        let was_valid = !problems.has_errors();
        let is_fixable =
            |problem: &Diagnostic| problem.is_repairable() && (was_valid || is_error(problem));
        if !problems.iter().any(is_fixable) {
            break;
        }
        let omitted_before = problems.omitted();
        let fixable = problems.into_iter().filter(is_fixable).collect();
        let (next_text, applied) = apply_fixes(&text, fixable);
        let mend_count = applied.len();
        let (counts_before, told_before) = (counts.clone(), mended.len());
        mended.extend(applied.into_iter().filter(|problem| {
            let count = counts.entry(problem.code()).or_default();
            *count += 1;
            *count <= MOST_MENDS_TO_TELL
        }));
        problems = problems_of(&next_text, batch);
        if was_valid && problems.has_errors() {
            mended.truncate(told_before);
            counts = counts_before;
            problems = problems_of(&text, batch);
            break;
        }
        // A pass that takes a good part out of a flood is not one of those for stacked mends.
        let is_draining = omitted_before > 0
            && (mend_count >= batch / 4 || problems.omitted() + batch / 4 <= omitted_before);
        passes += usize::from(!is_draining);
        text = Cow::Owned(next_text);
    }

    if problems.has_errors() {
        // These are located in the text that the caller has, so they are the best to report.
        let mut errors = select(&problems_of(&given, most_reported.max(batch)), |problem| {
            is_error(problem) && !problem.is_repairable()
        });
        if errors.is_empty() {
            errors = select(&problems, is_error);
            errors.mark_unrepairable();
        }
        errors.truncate(most_reported);
        return Err(errors);
    }
    if problems.omitted() > 0 {
        problems = problems_of(&text, most_reported);
    }
    warnings.append(problems);
    warnings.truncate(most_reported);
    Ok(Repaired {
        text: match text {
            Cow::Owned(text) => text,
            Cow::Borrowed(_) => given,
        },
        mended,
        omitted: counts
            .values()
            .map(|count| count.saturating_sub(MOST_MENDS_TO_TELL))
            .sum(),
        warnings,
    })
}

fn is_error(problem: &Diagnostic) -> bool {
    problem.severity() == Severity::Error
}

fn select(problems: &Diagnostics, wanted: impl Fn(&Diagnostic) -> bool) -> Diagnostics {
    problems
        .iter()
        .filter(|problem| wanted(problem))
        .cloned()
        .collect()
}
