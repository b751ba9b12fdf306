//! The fast path for N-Triples and N-Quads: lines with no escape or comment, in any spacing.
//!
//! A scan only finds where the terms are. Most terms repeat, so what is in them is checked later,
//! by [`is_valid`], once for each distinct term.

use memchr::{memchr, memchr2};
use oxrdf::vocab::rdf;
use oxrdf::{BlankNodeRef, GraphNameRef, Literal, LiteralRef, NamedNodeRef, QuadRef, TermRef};
use sdif_schema::iri;

use crate::terms::explicit_datatype;

/// The terms of one line.
pub(super) struct Statement<'t> {
    pub(super) triple: [TermRef<'t>; 3],
    pub(super) graph: Option<TermRef<'t>>,
}

impl<'t> From<QuadRef<'t>> for Statement<'t> {
    fn from(quad: QuadRef<'t>) -> Self {
        let graph = match quad.graph_name {
            GraphNameRef::NamedNode(node) => Some(node.into()),
            GraphNameRef::BlankNode(node) => Some(node.into()),
            GraphNameRef::DefaultGraph => None,
        };
        let triple = [quad.subject.into(), quad.predicate.into(), quad.object];
        Self { triple, graph }
    }
}

/// The statement on `line`, or `None` to leave the line to the parser.
pub(super) fn scan(line: &str) -> Option<Statement<'_>> {
    let line = line.trim_end_matches([' ', '\t', '\r', '\n']);
    if memchr2(b'\\', b'\r', line.as_bytes()).is_some() {
        return None;
    }
    let mut scanner = Scanner {
        rest: line.strip_suffix('.')?,
    };
    let subject = scanner.node()?;
    let predicate = scanner.iri()?.into();
    let object = scanner.literal_or_node()?;
    let mut graph = None;
    if scanner.peek().is_some() {
        graph = Some(scanner.node()?);
    }
    let triple = [subject, predicate, object];
    scanner
        .peek()
        .is_none()
        .then_some(Statement { triple, graph })
}

/// Whether the parser would have accepted a term that [`scan`] found.
pub(super) fn is_valid(term: TermRef<'_>) -> bool {
    match term {
        TermRef::NamedNode(node) => iri::is_absolute(node.as_str()),
        TermRef::BlankNode(_) => true,
        TermRef::Literal(literal) if let Some(language) = literal.language() => {
            Literal::new_language_tagged_literal("", language).is_ok()
        }
        TermRef::Literal(literal) => {
            explicit_datatype(literal).is_none_or(|datatype| iri::is_absolute(datatype.as_str()))
        }
    }
}

struct Scanner<'t> {
    rest: &'t str,
}

impl<'t> Scanner<'t> {
    /// Passes over any spacing, and gives the next byte.
    #[inline]
    fn peek(&mut self) -> Option<u8> {
        self.take_while(|byte| byte == b' ' || byte == b'\t');
        self.rest.bytes().next()
    }

    #[inline]
    fn take_while(&mut self, is_wanted: impl Fn(u8) -> bool) -> &'t str {
        let len = self.rest.bytes().position(|byte| !is_wanted(byte));
        let (taken, rest) = self.rest.split_at(len.unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }

    /// What stands between the ASCII characters `open` and `close`.
    #[inline]
    fn between(&mut self, open: u8, close: u8) -> Option<&'t str> {
        if self.peek()? != open {
            return None;
        }
        let after_open = &self.rest[1..];
        let len = memchr(close, after_open.as_bytes())?;
        self.rest = &after_open[len + 1..];
        Some(&after_open[..len])
    }

    #[inline]
    fn iri(&mut self) -> Option<NamedNodeRef<'t>> {
        self.between(b'<', b'>').map(NamedNodeRef::new_unchecked)
    }

    #[inline]
    fn node(&mut self) -> Option<TermRef<'t>> {
        if self.peek()? == b'<' {
            return Some(self.iri()?.into());
        }
        self.rest = self.rest.strip_prefix("_:")?;
        let label = self.take_while(|byte| byte.is_ascii_alphanumeric() || b"_-".contains(&byte));
        if label.is_empty() || label.starts_with('-') {
            return None;
        }
        Some(BlankNodeRef::new_unchecked(label).into())
    }

    fn literal_or_node(&mut self) -> Option<TermRef<'t>> {
        let Some(value) = self.between(b'"', b'"') else {
            return self.node();
        };
        if let Some(rest) = self.rest.strip_prefix("^^") {
            self.rest = rest;
            let datatype = self.iri()?;
            // A dataset stores a datatype up to the first space.
            if datatype == rdf::LANG_STRING || datatype.as_str().contains(' ') {
                return None;
            }
            return Some(LiteralRef::new_typed_literal(value, datatype).into());
        }
        if let Some(rest) = self.rest.strip_prefix('@') {
            self.rest = rest;
            // The parser puts a tag in lower case, so any other is left to it.
            let tag = self.take_while(|byte| byte.is_ascii_lowercase() || byte == b'-');
            return Some(LiteralRef::new_language_tagged_literal_unchecked(value, tag).into());
        }
        Some(LiteralRef::new_simple_literal(value).into())
    }
}

#[cfg(test)]
mod tests {
    use oxttl::NQuadsParser;

    use super::*;

    #[test]
    fn what_the_scan_accepts_the_parser_reads_alike() {
        let nodes = ["<u:a>", "<http://e.org/é#>", "_:b1", "_:1a-_"];
        let objects = [
            "<u:a>",
            "_:b",
            "\"\"",
            "\"é>\"",
            "\"a\"@en-gb",
            "\"1\"^^<u:t>",
        ];
        let slips: Vec<_> = " |\t|\r|\u{a0}|\0|.|-|--|_|:|_:|<|>|\"|@|^^|#|\\|%|A|x|1|é|<u:a>"
            .split('|')
            .collect();
        let mut random = fastrand::Rng::with_seed(1);
        let mut accepted = 0;
        for _ in 0..50_000 {
            let mut line = String::new();
            for choices in [&nodes[..], &nodes[..2], &objects, &["", "<u:g>", "_:g"]] {
                line += choices[random.usize(..choices.len())];
                line += ["", " ", " \t"][random.usize(..3)];
            }
            line += [".", ".\n", ". \r\n"][random.usize(..3)];
            for _ in 0..random.usize(..3) {
                let at = line.floor_char_boundary(random.usize(..line.len()));
                let end = line.ceil_char_boundary(at + random.usize(..2));
                line.replace_range(at..end, slips[random.usize(..slips.len())]);
            }
            let Some(Statement { triple, graph }) = scan(&line) else {
                continue;
            };
            let terms: Vec<_> = triple.into_iter().chain(graph).collect();
            if terms.iter().all(|&term| is_valid(term)) {
                accepted += 1;
                let scanned: Vec<_> = terms.iter().map(TermRef::to_string).collect();
                let parsed: Result<Vec<_>, _> = NQuadsParser::new().for_slice(&line).collect();
                let parsed: Vec<_> = parsed
                    .expect(&line)
                    .iter()
                    .map(ToString::to_string)
                    .collect();
                assert_eq!(parsed, [scanned.join(" ")], "{line:?}");
            }
        }
        assert!(accepted > 10_000, "{accepted}");
    }
}
