//! Problems as a short message for whoever wrote the text, usually a language model.

use std::collections::HashMap;

use crate::{Diagnostic, Diagnostics, Severity};

/// More kinds of slip than these make a retry no likelier to succeed.
const MOST_TOLD: usize = 10;
const MOST_RANGES: usize = 6;

impl Diagnostics {
    /// A few plain lines to send back to a language model, with a repeated slip told once.
    ///
    /// ```
    /// let error = sdif::parse("@sdif 1.0\nname: Ada\nage: 36\ntown: Oslo\n").unwrap_err();
    /// let feedback = error.feedback();
    /// assert_eq!(feedback.lines().count(), 2);
    /// assert!(feedback.ends_with("Write `name Ada`. Likewise on lines 3-4."));
    /// ```
    pub fn feedback(&self) -> String {
        let mut slips: Vec<Vec<&Diagnostic>> = Vec::new();
        let mut positions = HashMap::new();
        for problem in self {
            let column = without(problem.path().unwrap_or_default(), '[', ']');
            let kind = (problem.code, column, without(problem.message(), '`', '`'));
            let position = *positions.entry(kind).or_insert(slips.len());
            if position == slips.len() {
                slips.push(Vec::new());
            }
            slips[position].push(problem);
        }
        slips.sort_by_key(|slip| slip[0].severity != Severity::Error);

        let mut lines = vec!["Send the whole document again, with these mended:".to_owned()];
        lines.extend(slips.iter().take(MOST_TOLD).map(|slip| told(slip)));
        let untold = slips.iter().skip(MOST_TOLD).map(Vec::len).sum::<usize>() + self.omitted();
        if untold > 0 {
            lines.push(format!("- And {untold} more."));
        }
        lines.join("\n")
    }
}

/// `text` without its digits and what stands from `open` to `close`, which differ from row to row.
fn without(text: &str, open: char, close: char) -> String {
    let mut is_inside = false;
    let outside = text.chars().filter(|&character| {
        is_inside = if is_inside {
            character != close
        } else {
            character == open
        };
        !(is_inside || (open == close && character.is_ascii_digit()))
    });
    outside.collect()
}

/// The first of some like problems, and the lines of the others.
fn told(slip: &[&Diagnostic]) -> String {
    let first = slip[0];
    let mut line = match (first.line(), first.path()) {
        (Some(line), Some(path)) => format!("- Line {line}, {path}: "),
        (Some(line), None) => format!("- Line {line}: "),
        (None, Some(path)) => format!("- {path}: "),
        (None, None) => "- ".to_owned(),
    };
    line += first.message().trim_end_matches('.');
    line.push('.');
    if let Some(hint) = first.hint() {
        // A hint draws a tab as an arrow, which a model would copy.
        let mut hint = hint.replace('→', "\t");
        if let Some(initial) = hint.get_mut(..1) {
            initial.make_ascii_uppercase();
        }
        line += &format!(" {hint}{}", if hint.ends_with('?') { "" } else { "." });
    }

    let mut others: Vec<_> = slip.iter().filter_map(|problem| problem.line()).collect();
    others.retain(|&other| Some(other) != first.line());
    others.sort_unstable();
    others.dedup();
    let runs = others.chunk_by(|before, after| before + 1 == *after);
    let mut ranges: Vec<_> = runs
        .take(MOST_RANGES + 1)
        .map(|run| match run {
            [first, .., last] => format!("{first}-{last}"),
            _ => run[0].to_string(),
        })
        .collect();
    if let Some(last) = ranges.get_mut(MOST_RANGES) {
        *last = format!("and so on, {} in all", others.len());
    }
    match others.len() {
        0 if slip.len() > 1 => line + &format!(" Likewise {} more on that line.", slip.len() - 1),
        0 => line,
        1 => line + &format!(" Likewise on line {}.", ranges[0]),
        _ => line + &format!(" Likewise on lines {}.", ranges.join(", ")),
    }
}
