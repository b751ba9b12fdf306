use std::collections::BTreeMap;

use sdif_lint::encoding;

use crate::{Code, Diagnostic, Diagnostics, Input, Limits, Loader, Result, Severity};

/// One mend can uncover the next, but only so many stack up on one line.
const MOST_PASSES: usize = 12;

/// A text that [`repair`] made valid.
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

/// Mends the mistakes that have exactly one sensible mend, such as those of a language model's output.
///
/// ```
/// let repaired = sdif::repair("```sdif\nname: Ada\nrel:\na knows Bob(jr)\n```\n")?;
/// assert_eq!(repaired.text(), "@sdif 1.0\nname Ada\nrel:\n  a knows \"Bob(jr)\"\n");
///
/// // It never guesses.
/// assert!(sdif::repair("@sdif 1.0\nt[a,b]:\n  one two three\n").is_err());
/// # Ok::<(), sdif::Error>(())
/// ```
///
/// # Errors
/// The errors that it cannot mend.
pub fn repair(text: impl AsRef<[u8]>) -> Result<Repaired> {
    repair_bytes(text.as_ref().to_vec(), None, Limits::default())
}

impl Loader {
    /// [`repair`] under this loader's limits, with diagnostics that name `input`.
    ///
    /// # Errors
    /// The errors that it cannot mend.
    pub fn repair(&self, input: Input) -> Result<Repaired> {
        repair_bytes(input.bytes, Some(&input.name), self.limits)
    }
}

fn repair_bytes(bytes: Vec<u8>, name: Option<&str>, limits: Limits) -> Result<Repaired> {
    let from_utf16 = encoding::from_utf16(&bytes);
    let (mut text, mut mended) = match (encoding::decode(bytes, name), from_utf16) {
        (Err(problems), Some(text)) => (text, problems.into_iter().collect()),
        (decoded, _) => (decoded?, Vec::new()),
    };
    // Every fix is needed, but a flood of errors must not fill memory.
    let mut generous = limits;
    generous.max_diagnostics = limits.max_diagnostics.max(500_000);
    let mut first_errors = None;
    for pass in 1.. {
        let problems = sdif_lint::parse_tolerant(text.as_str().into(), name, generous).1;
        // What a warning says of a line may be wrong while errors stand around it.
        let wanted = if problems.has_errors() {
            Severity::Error
        } else {
            Severity::Warning
        };
        let (fixable, stuck): (Vec<_>, Vec<_>) = problems
            .into_iter()
            .filter(|problem| problem.severity() == wanted)
            .partition(|problem| problem.fix().is_some());
        if !fixable.is_empty() && pass < MOST_PASSES {
            first_errors.get_or_insert(stuck);
            text = apply(&text, fixable, &mut mended);
        } else if wanted == Severity::Warning {
            break;
        } else {
            // Errors of the first pass are located in the text that the caller has.
            let remaining = first_errors
                .filter(|errors| !errors.is_empty())
                .unwrap_or([stuck, fixable].concat());
            let mut errors: Diagnostics = remaining.into_iter().collect();
            errors.truncate(limits.max_diagnostics);
            return Err(errors);
        }
    }
    Ok(Repaired { text, mended })
}

/// `text` with the fixes of `problems`. One that overlaps another waits for the next pass.
fn apply(text: &str, mut problems: Vec<Diagnostic>, mended: &mut Vec<Diagnostic>) -> String {
    let mut edits: BTreeMap<(usize, usize), String> = BTreeMap::new();
    // A missing header is reported last but goes first, ahead of any other insertion there.
    problems.sort_by_key(|problem| problem.code() != Code::VersionMissing);
    let mut applied = Vec::new();
    for problem in problems {
        let own = problem.fix().map_or(&[][..], |fix| fix.edits());
        let overlaps = own.iter().map(|edit| edit.range()).any(|range| {
            let before = edits.range(..=(range.start, range.end)).next_back();
            let after = edits.range((range.start, range.end)..).next();
            before.is_some_and(|(&(start, end), _)| {
                end > range.start || (start, end) == (range.start, range.end)
            }) || after.is_some_and(|(&(start, _), _)| start < range.end)
        });
        if !overlaps {
            edits.extend(own.iter().map(|edit| {
                (
                    (edit.range().start, edit.range().end),
                    edit.text().to_owned(),
                )
            }));
            applied.push(problem);
        }
    }
    applied.sort_by_key(Diagnostic::line);
    mended.append(&mut applied);
    let mut result = String::with_capacity(text.len());
    let mut copied = 0;
    for ((start, end), replacement) in edits {
        result.extend([&text[copied..start], &replacement]);
        copied = end;
    }
    result + &text[copied..]
}
