//! XDI addresses. Real files stray from the ABNF, so only their structure is insisted on.
//!
//! ```text
//! address    = segment ("/" segment)*
//! segment    = subsegment+
//! subsegment = [global-symbol] [local-symbol] (cross-reference | literal)
//! ```

use sdif_diagnostic::{Code, Draft};

/// How deep cross-references, and graphs, nest.
pub(super) const DEEPEST: usize = 64;

/// What is wrong with an address.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fault {
    /// At this offset, as are the next two.
    Unclosed(usize),
    Unopened(usize),
    TooDeep(usize),
    EmptySegment(usize),
}

impl Fault {
    pub(super) fn offset(self) -> usize {
        let (Self::Unclosed(at) | Self::Unopened(at) | Self::TooDeep(at) | Self::EmptySegment(at)) =
            self;
        at
    }

    /// The error, from `build`, which is given its message and its hint.
    pub(super) fn draft(self, build: impl FnOnce(&str, &str) -> Draft) -> Draft {
        match self {
            Self::Unclosed(_) => build(
                "a cross-reference is never closed",
                "add `)`; inside an IRI or data, write `%28` for `(`",
            ),
            Self::Unopened(_) => build(
                "a `)` closes no cross-reference",
                "remove it; inside an IRI or data, write `%29`",
            ),
            Self::EmptySegment(_) => build(
                "a segment is empty",
                "write an XRI on each side of `/`; the root is `()`",
            ),
            Self::TooDeep(_) => build(
                &format!("cross-references nest deeper than the limit of {DEEPEST}"),
                "flatten them",
            )
            .code(Code::PolicyNestingDepth),
        }
    }
}

/// The segments of `address`: what the slashes outside cross-references separate.
pub(super) fn segments(address: &str) -> Result<Vec<&str>, Fault> {
    let (mut segments, mut open, mut start) = (Vec::new(), Vec::new(), 0);
    for (at, byte) in address.bytes().chain([b'/']).enumerate() {
        match byte {
            b'(' if open.len() == DEEPEST => return Err(Fault::TooDeep(at)),
            b'(' => open.push(at),
            b')' => _ = open.pop().ok_or(Fault::Unopened(at))?,
            b'/' if open.is_empty() && at == start => return Err(Fault::EmptySegment(at)),
            b'/' if open.is_empty() => {
                segments.push(&address[std::mem::replace(&mut start, at + 1)..at])
            }
            _ => {}
        }
    }
    open.first()
        .map_or(Ok(segments), |&at| Err(Fault::Unclosed(at)))
}

/// The first subsegment of a well-formed `segment`, and the rest.
pub(super) fn split_subsegment(segment: &str) -> (&str, &str) {
    const GLOBAL: [char; 4] = ['$', '=', '@', '+'];
    const LOCAL: [char; 2] = ['!', '*'];
    let after_global = segment.strip_prefix(GLOBAL).unwrap_or(segment);
    let body = after_global.strip_prefix(LOCAL).unwrap_or(after_global);
    let mut depth = 0;
    let closes = |character| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        depth == 0
    };
    let len = if body.starts_with('(') {
        body.find(closes).map(|at| at + 1)
    } else {
        body.find(|c| GLOBAL.contains(&c) || LOCAL.contains(&c) || c == '(')
    };
    segment.split_at(segment.len() - body.len() + len.unwrap_or(body.len()))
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
        assert_eq!(segments("a/(b(c)"), Err(Fault::Unclosed(2)));
        assert_eq!(segments("a)/b"), Err(Fault::Unopened(1)));
        assert_eq!(segments("a//b"), Err(Fault::EmptySegment(2)));
    }

    #[test]
    fn symbols_and_cross_references_start_subsegments() {
        let mut rest = "bob=!12.34+tel*2$(a/b)(x)(y)";
        let found: Vec<_> = std::iter::from_fn(|| {
            let first;
            (first, rest) = split_subsegment(rest);
            (!first.is_empty()).then_some(first)
        })
        .collect();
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
