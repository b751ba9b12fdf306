//! Rules that lack their outer parentheses.

use sdif_diagnostic::{Draft, hint_with};
use sdif_lexer::Span;
use sdif_lexer::line::trim;
use sdif_parser::{Limits, rule};

/// Mends `deny(missing(x))`, `deny missing(x)` and a rule after a bullet.
pub(super) fn malformed(problem: Draft, text: &str, span: Span) -> Draft {
    let Some(mended) = as_meant(span.slice(text)) else {
        return problem;
    };
    if rule::parse(&mended, Limits::MAX_DEPTH).is_err() {
        return problem;
    }
    problem
        .hint(hint_with(
            "write",
            &mended,
            "put the action inside the parentheses",
        ))
        .fix("write the rule as `(action condition)`", span, mended)
}

fn as_meant(written: &str) -> Option<String> {
    let written = trim(written.strip_prefix("- ").unwrap_or(written));
    if written.starts_with('(') {
        return Some(written.to_owned());
    }
    let (action, rest) = written.split_at_checked("deny".len())?;
    if !matches!(action, "deny" | "warn") || !rest.starts_with(['(', ' ']) || !rest.ends_with(')') {
        return None;
    }
    // Without a call in it, the line may be prose: `deny all changes (for now)`.
    let condition = match rest.strip_prefix('(') {
        Some(inner) => trim(&inner[..inner.len() - 1]),
        None => trim(rest),
    };
    let function = condition.split('(').next()?;
    (!function.contains(' ') || rest.starts_with('(')).then(|| format!("({action} {condition})"))
}
