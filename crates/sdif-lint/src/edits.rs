//! Applying many fixes to a text at once.

use std::collections::BTreeMap;
use std::ops::Range;

use sdif_diagnostic::{Code, Diagnostic};

/// Replacements that do not overlap, by the start and the end of what they replace.
#[derive(Default)]
struct Edits<'p>(BTreeMap<(usize, usize), &'p str>);

impl Edits<'_> {
    fn overlaps(&self, range: Range<usize>) -> bool {
        let key = (range.start, range.end);
        if let Some((&(start, end), _)) = self.0.range(..=key).next_back()
            && (end > range.start || (start, end) == key)
        {
            return true;
        }
        let after = self.0.range(key..).next();
        after.is_some_and(|(&(start, _), _)| start < range.end)
    }

    fn apply_to(self, text: &str) -> String {
        let mut result = String::with_capacity(text.len());
        let mut copied = 0;
        for ((start, end), replacement) in self.0 {
            result.push_str(&text[copied..start]);
            result.push_str(replacement);
            copied = end;
        }
        result.push_str(&text[copied..]);
        result
    }
}

/// `text` with the fixes of `problems`, and those of them whose fixes were applied.
///
/// A fix that overlaps an earlier one is left out, to be found again in the new text.
pub(crate) fn apply_fixes(text: &str, mut problems: Vec<Diagnostic>) -> (String, Vec<Diagnostic>) {
    // A missing header is reported last but goes first, ahead of any other insertion there.
    problems.sort_by_key(|problem| problem.code() != Code::VersionMissing);
    let mut edits = Edits::default();
    let mut is_applied = Vec::with_capacity(problems.len());
    for problem in &problems {
        let own = problem.fix().map_or(&[][..], |fix| fix.edits());
        let fits = !own.is_empty() && !own.iter().any(|edit| edits.overlaps(edit.range()));
        if fits {
            for edit in own {
                edits
                    .0
                    .insert((edit.range().start, edit.range().end), edit.text());
            }
        }
        is_applied.push(fits);
    }
    let text = edits.apply_to(text);
    let mut is_applied = is_applied.into_iter();
    problems.retain(|_| is_applied.next() == Some(true));
    problems.sort_by_key(Diagnostic::line);
    (text, problems)
}
