//! XDI addresses. Real files stray from the ABNF, so only their structure is insisted on.
//!
//! ```text
//! address    = segment ("/" segment)*
//! segment    = subsegment+
//! subsegment = [global-symbol] [local-symbol] (cross-reference | literal)
//! ```

use sdif_diagnostic::{Code, Draft};

/// How deep cross-references, and graphs, nest.
pub(super) const MAX_DEPTH: usize = 64;

/// What is wrong with an address, and where.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Fault {
    kind: FaultKind,
    pub(super) offset: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum FaultKind {
    Unclosed,
    Unopened,
    TooDeep,
    EmptySegment,
}

impl FaultKind {
    fn at(self, offset: usize) -> Fault {
        Fault { kind: self, offset }
    }
}

impl Fault {
    /// The error, from `build`, which is given its message and its hint.
    pub(super) fn draft(self, build: impl FnOnce(&str, &str) -> Draft) -> Draft {
        match self.kind {
            FaultKind::Unclosed => build(
                "a cross-reference is never closed",
                "add `)`; inside an IRI or data, write `%28` for `(`",
            ),
            FaultKind::Unopened => build(
                "a `)` closes no cross-reference",
                "remove it; inside an IRI or data, write `%29`",
            ),
            FaultKind::EmptySegment => build(
                "a segment is empty",
                "write an XRI on each side of `/`; the root is `()`",
            ),
            FaultKind::TooDeep => {
                let message = format!("cross-references nest deeper than the limit of {MAX_DEPTH}");
                build(&message, "flatten them").code(Code::PolicyNestingDepth)
            }
        }
    }
}

/// The segments of `address`: what the slashes outside cross-references separate.
pub(super) fn segments(address: &str) -> Result<Vec<&str>, Fault> {
    let mut segments = Vec::new();
    let mut open_parentheses = Vec::new();
    let mut start = 0;
    // One more slash ends the last segment.
    for (at, byte) in address.bytes().chain([b'/']).enumerate() {
        match byte {
            b'(' if open_parentheses.len() == MAX_DEPTH => return Err(FaultKind::TooDeep.at(at)),
            b'(' => open_parentheses.push(at),
            b')' if open_parentheses.is_empty() => return Err(FaultKind::Unopened.at(at)),
            b')' => {
                open_parentheses.pop();
            }
            b'/' if open_parentheses.is_empty() => {
                if at == start {
                    return Err(FaultKind::EmptySegment.at(at));
                }
                segments.push(&address[start..at]);
                start = at + 1;
            }
            _ => {}
        }
    }
    match open_parentheses.first() {
        Some(&at) => Err(FaultKind::Unclosed.at(at)),
        None => Ok(segments),
    }
}

/// The length of the cross-reference that `text` starts with.
fn cross_reference_len(text: &str) -> usize {
    let mut depth = 0;
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            b'(' => depth += 1,
            b')' if depth == 1 => return at + 1,
            b')' => depth -= 1,
            _ => {}
        }
    }
    text.len()
}

/// The first subsegment of a well-formed `segment`, and the rest.
pub(super) fn split_subsegment(segment: &str) -> (&str, &str) {
    const GLOBAL: [char; 4] = ['$', '=', '@', '+'];
    const LOCAL: [char; 2] = ['!', '*'];
    let after_global = segment.strip_prefix(GLOBAL).unwrap_or(segment);
    let body = after_global.strip_prefix(LOCAL).unwrap_or(after_global);
    let starts_next = |c: char| GLOBAL.contains(&c) || LOCAL.contains(&c) || c == '(';
    let body_len = if body.starts_with('(') {
        cross_reference_len(body)
    } else {
        body.find(starts_next).unwrap_or(body.len())
    };
    let symbols_len = segment.len() - body.len();
    segment.split_at(symbols_len + body_len)
}

/// What stands inside the parentheses, if `segment` is one cross-reference and nothing else.
pub(super) fn cross_reference(segment: &str) -> Option<&str> {
    let (first, "") = split_subsegment(segment) else {
        return None;
    };
    first.strip_prefix('(')?.strip_suffix(')')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slashes_inside_cross_references_do_not_separate() {
        assert_eq!(
            segments("(a/b/(c/d))+e/()/=f"),
            Ok(vec!["(a/b/(c/d))+e", "()", "=f"])
        );
        assert_eq!(segments("a/(b(c)"), Err(FaultKind::Unclosed.at(2)));
        assert_eq!(segments("a)/b"), Err(FaultKind::Unopened.at(1)));
        assert_eq!(segments("a//b"), Err(FaultKind::EmptySegment.at(2)));
    }

    #[test]
    fn symbols_and_cross_references_start_subsegments() {
        let mut rest = "bob=!12.34+tel*2$(a/b)(x)(y)";
        let mut found = Vec::new();
        while !rest.is_empty() {
            let (first, after) = split_subsegment(rest);
            found.push(first);
            rest = after;
        }
        assert_eq!(
            found,
            ["bob", "=!12.34", "+tel", "*2", "$(a/b)", "(x)", "(y)"]
        );
        assert_eq!(
            [cross_reference("(a(b))"), cross_reference("(a)(b)")],
            [Some("a(b)"), None]
        );
    }
}
