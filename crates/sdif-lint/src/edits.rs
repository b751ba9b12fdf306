//! Applying many fixes to a text at once.

use std::collections::BTreeMap;
use std::ops::Range;

use sdif_diagnostic::{Code, Diagnostic};

/// Replacements that do not overlap, by the start and the end of what they replace.
#[derive(Default)]
struct Edits(BTreeMap<(usize, usize), String>);

impl Edits {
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
            result.push_str(&replacement);
            copied = end;
        }
        result.push_str(&text[copied..]);
        result
    }
}

/// `text` with the fixes of `problems`, which are then added to `mended`.
///
/// A fix that overlaps an earlier one is left out, to be found again in the new text.
pub(crate) fn apply_fixes(
    text: &str,
    mut problems: Vec<Diagnostic>,
    mended: &mut Vec<Diagnostic>,
) -> String {
    // A missing header is reported last but goes first, ahead of any other insertion there.
    problems.sort_by_key(|problem| problem.code() != Code::VersionMissing);
    let mut edits = Edits::default();
    let mut applied = Vec::new();
    for problem in problems {
        let Some(fix) = problem.fix() else {
            continue;
        };
        if fix.edits().iter().any(|edit| edits.overlaps(edit.range())) {
            continue;
        }
        for edit in fix.edits() {
            let range = edit.range();
            edits
                .0
                .insert((range.start, range.end), edit.text().to_owned());
        }
        applied.push(problem);
    }
    applied.sort_by_key(Diagnostic::line);
    mended.append(&mut applied);
    edits.apply_to(text)
}
