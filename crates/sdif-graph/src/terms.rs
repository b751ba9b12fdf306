//! The one mapping between SDIF terms and RDF terms.
//!
//! Only the way to RDF is defined by rules. The way back tries spellings, and keeps the shortest
//! that the rules take to the same term, so the two cannot disagree.

use std::borrow::Cow;
use std::collections::BTreeMap;

use oxrdf::vocab::{rdf, xsd};
use oxrdf::{BlankNode, Literal, LiteralRef, NamedNode, NamedNodeRef, Term, TermRef};
use sdif_lexer::quote::{self, Escapes};
use sdif_lexer::spelling::{self, NumberForm, canonical_value};

use crate::iri;

/// Where names go when nothing else is said.
pub(crate) const DEFAULT_BASE: &str = "urn:sdif:";
pub(crate) const JSON: NamedNodeRef<'_> =
    NamedNodeRef::new_unchecked("http://www.w3.org/1999/02/22-rdf-syntax-ns#JSON");
/// The prefixes that a datatype may use without declaring them.
const DATATYPE_PREFIXES: [(&str, &str); 2] = [
    ("xsd", "http://www.w3.org/2001/XMLSchema#"),
    ("rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Position {
    /// A graph, subject or predicate.
    Name,
    Object,
}

/// What a document's names are relative to.
#[derive(Clone, Debug, Default)]
pub(crate) struct Vocabulary {
    pub(crate) base: Option<String>,
    prefixes: BTreeMap<String, String>,
    /// From each namespace to its shortest prefix.
    by_namespace: BTreeMap<String, String>,
}

/// The datatype that a bare object has by its spelling.
pub(crate) fn bare_datatype(text: &str) -> Option<NamedNodeRef<'static>> {
    let is_real_date = || {
        text.get(..10)
            .is_some_and(|date| date.parse::<jiff::civil::Date>().is_ok())
    };
    let is_real_time = || {
        text.get(11..19).is_some_and(|time| {
            time.len() == 8
                && time.as_bytes()[5] == b':'
                && !time.ends_with("60")
                && time.parse::<jiff::civil::Time>().is_ok()
        })
    };
    match (text, spelling::number_form(text)) {
        ("null", _) => Some(JSON),
        ("true" | "false", _) => Some(xsd::BOOLEAN),
        (_, Some(NumberForm::Integer)) => Some(xsd::INTEGER),
        (_, Some(NumberForm::Decimal)) => Some(xsd::DECIMAL),
        (_, Some(NumberForm::Scientific)) => Some(xsd::DOUBLE),
        _ if spelling::is_date(text) && is_real_date() => Some(xsd::DATE),
        _ if spelling::is_date_time(text) && is_real_date() && is_real_time() => {
            Some(xsd::DATE_TIME)
        }
        _ => None,
    }
}

/// A datatype's IRI, shortened if it is one of XSD or RDF.
pub(crate) fn short_datatype(datatype: NamedNodeRef<'_>) -> Option<String> {
    DATATYPE_PREFIXES.iter().find_map(|(prefix, namespace)| {
        Some(format!(
            "{prefix}:{}",
            datatype.as_str().strip_prefix(namespace)?
        ))
    })
}

/// The blank node written as `_:label`.
pub(crate) fn blank_node(text: &str) -> Option<BlankNode> {
    BlankNode::new(
        text.strip_prefix("_:")
            .filter(|label| !label.contains(':'))?,
    )
    .ok()
}

/// A literal of `datatype`, unless only a language tag can give that.
pub(crate) fn typed_literal(value: &str, datatype: NamedNode) -> Option<Literal> {
    (datatype != rdf::LANG_STRING).then(|| Literal::new_typed_literal(value, datatype))
}

impl Vocabulary {
    pub(crate) fn with_base(base: Option<String>) -> Self {
        Self {
            base,
            ..Self::default()
        }
    }

    pub(crate) fn base(&self) -> &str {
        self.base.as_deref().unwrap_or(DEFAULT_BASE)
    }

    pub(crate) fn prefixes(&self) -> impl Iterator<Item = (&str, &str)> {
        self.prefixes
            .iter()
            .map(|(prefix, namespace)| (prefix.as_str(), namespace.as_str()))
    }

    /// Declares `prefix`, and tells whether it now means `namespace`: an earlier meaning stays.
    pub(crate) fn declare(&mut self, prefix: &str, namespace: &str) -> bool {
        let is_declared = *self
            .prefixes
            .entry(prefix.to_owned())
            .or_insert_with(|| namespace.to_owned())
            == namespace;
        if is_declared {
            let known = self
                .by_namespace
                .entry(namespace.to_owned())
                .or_insert_with(|| prefix.to_owned());
            *known = std::cmp::min_by_key(known.as_str(), prefix, |prefix| (prefix.len(), *prefix))
                .to_owned();
        }
        is_declared
    }

    /// The prefix of the longest namespace that `iri` starts with, and the rest of `iri`.
    pub(crate) fn split<'a>(&'a self, iri: &'a str) -> Option<(&'a str, &'a str)> {
        use std::ops::Bound::{Included, Unbounded};
        let mut bound = iri;
        loop {
            let (namespace, prefix) = self
                .by_namespace
                .range::<str, _>((Unbounded, Included(bound)))
                .next_back()?;
            if let Some(rest) = iri.strip_prefix(namespace.as_str()) {
                return Some((prefix, rest));
            }
            let common = namespace
                .bytes()
                .zip(iri.bytes())
                .take_while(|(a, b)| a == b)
                .count();
            bound = &iri[..iri.floor_char_boundary(common)];
        }
    }

    /// The node that a name stands for.
    pub(crate) fn node(&self, name: &str) -> Result<Term, &'static str> {
        if name.starts_with("_:") {
            return blank_node(name)
                .map(Term::from)
                .ok_or("a blank node's label is letters, digits, `_`, `-` and inner dots");
        }
        let iri = match name
            .split_once(':')
            .and_then(|(prefix, rest)| Some((self.prefixes.get(prefix)?, rest)))
        {
            Some((namespace, rest)) => iri::append_name(namespace, rest),
            None if iri::is_absolute(name) => return Ok(NamedNode::new_unchecked(name).into()),
            None if self.base.is_none() => {
                return Ok(NamedNode::new_unchecked(iri::append_name(DEFAULT_BASE, name)).into());
            }
            None => iri::append_name(self.base(), name),
        };
        NamedNode::new(iri)
            .map(Term::from)
            .map_err(|_| "after its base or namespace, a name does not make an IRI")
    }

    /// The datatype written as `prefix:name`, or as an IRI.
    pub(crate) fn datatype(&self, text: &str) -> Option<NamedNode> {
        let (prefix, rest) = text.split_once(':')?;
        let built_in = || {
            DATATYPE_PREFIXES
                .iter()
                .find(|(known, _)| *known == prefix)
                .map(|(_, namespace)| *namespace)
        };
        NamedNode::new(
            self.prefixes
                .get(prefix)
                .map(String::as_str)
                .or_else(built_in)
                .map_or(text.to_owned(), |namespace| format!("{namespace}{rest}")),
        )
        .ok()
    }

    /// The term that `text` is in RDF term syntax, if it is one.
    pub(crate) fn term_syntax(&self, text: &str) -> Option<Term> {
        let in_brackets =
            |text: &str| NamedNode::new(text.strip_prefix('<')?.strip_suffix('>')?).ok();
        if !text.starts_with('"') {
            return in_brackets(text).map(Term::from);
        }
        let (quoted, suffix) = text.split_at(quote::closing_quote(text)? + 1);
        let literal: Literal = quoted.parse().ok()?;
        Some(Term::from(
            match (suffix.strip_prefix('@'), suffix.strip_prefix("^^")) {
                (Some(language), _) => {
                    Literal::new_language_tagged_literal(literal.value(), language).ok()?
                }
                (_, Some(datatype)) => typed_literal(
                    literal.value(),
                    in_brackets(datatype).or_else(|| self.datatype(datatype))?,
                )?,
                _ => suffix.is_empty().then_some(literal)?,
            },
        ))
    }

    /// `term` in RDF term syntax, with `xsd:` and `rdf:` where they read back.
    pub(crate) fn to_term_syntax(&self, term: TermRef<'_>) -> String {
        let short = |literal: LiteralRef<'_>| {
            let datatype = short_datatype(literal.datatype())
                .filter(|_| literal.language().is_none() && literal.datatype() != xsd::STRING)?;
            (self.datatype(&datatype)? == literal.datatype()).then(|| {
                format!(
                    "{}^^{datatype}",
                    LiteralRef::new_simple_literal(literal.value())
                )
            })
        };
        if let TermRef::Literal(literal) = term {
            short(literal)
        } else {
            None
        }
        .unwrap_or_else(|| term.to_string())
    }

    /// The RDF term for the SDIF term `written`. `is_row` tells whether a text is `table#key` for a row.
    pub(crate) fn to_rdf(
        &self,
        written: &str,
        position: Position,
        is_row: impl FnOnce(&str) -> bool,
    ) -> Result<Term, &'static str> {
        let is_quoted = quote::is_quoted(written);
        let text = if is_quoted {
            quote::unquote(written)
        } else {
            Cow::Borrowed(written)
        };
        if position == Position::Object
            && !is_quoted
            && !text.is_empty()
            && !text.starts_with('"')
            && !canonical_value(written).starts_with('"')
        {
            return bare_datatype(written).map_or_else(
                || self.node(written),
                |datatype| Ok(Literal::new_typed_literal(written, datatype).into()),
            );
        }
        match (self.term_syntax(&text), position) {
            (Some(Term::Literal(_)), Position::Name) => Err("only an object can be a literal"),
            (Some(term), _) => Ok(term),
            (None, Position::Object) if !text.contains('#') || !is_row(&text) => {
                Ok(Literal::new_simple_literal(text).into())
            }
            (None, _) => self.node(&text),
        }
    }

    /// The shortest SDIF spelling of `term` that survives canonicalization. A blank node may have none.
    pub(crate) fn spell(&self, term: TermRef<'_>, position: Position) -> Option<String> {
        let quoted = |text: &str| quote::quoted(text, Escapes::Tabs);
        let name = |text: &str| {
            if spelling::is_bare_term(text) {
                text.to_owned()
            } else {
                quoted(text)
            }
        };
        let mut spellings = match term {
            TermRef::BlankNode(blank) => vec![blank.to_string()],
            TermRef::Literal(literal) => vec![name(literal.value()), quoted(literal.value())],
            TermRef::NamedNode(node) => {
                let relative = node
                    .as_str()
                    .strip_prefix(self.base())
                    .and_then(iri::decode)
                    .map(|rest| name(&rest));
                let prefixed = self.split(node.as_str()).and_then(|(prefix, rest)| {
                    Some(name(&format!("{prefix}:{}", iri::decode(rest)?)))
                });
                relative
                    .into_iter()
                    .chain(prefixed)
                    .chain([name(node.as_str())])
                    .collect()
            }
        };
        spellings.sort_by_key(String::len);
        let reads_back = |spelling: &String| {
            self.to_rdf(spelling, position, |_| false)
                .is_ok_and(|read| read.as_ref() == term)
        };
        match (spellings.into_iter().find(reads_back), term) {
            (found, TermRef::BlankNode(_)) => found.filter(|label| spelling::is_bare_term(label)),
            (found, _) => found.or_else(|| Some(quoted(&self.to_term_syntax(term)))),
        }
    }
}
