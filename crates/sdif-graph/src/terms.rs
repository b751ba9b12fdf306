//! The one mapping between SDIF terms and RDF terms.
//!
//! Only the way to RDF is defined by rules. The way back tries spellings, and keeps the shortest
//! that the rules take to the same term, so the two cannot disagree.

use std::borrow::Cow;
use std::sync::OnceLock;

use oxrdf::vocab::{rdf, xsd};
use oxrdf::{BlankNode, Literal, LiteralRef, NamedNode, NamedNodeRef, Term, TermRef};
use sdif_lexer::quote::{self, Escapes};
use sdif_lexer::spelling::{self, NumberForm};
use sdif_schema::calendar::{is_real_date, is_real_date_time};
use sdif_schema::iri;
use sdif_schema::namespaces::{Declared, Namespaces, is_blank_node};

use crate::prefix_index::PrefixIndex;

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

/// A document's namespaces, with the way back from an IRI to its prefix.
#[derive(Clone, Debug, Default)]
pub(crate) struct Vocabulary {
    namespaces: Namespaces,
    /// Built when it is first needed, which is after all the prefixes are declared.
    index: OnceLock<PrefixIndex>,
}

/// The datatype that a bare object has by its spelling.
pub(crate) fn bare_datatype(text: &str) -> Option<NamedNodeRef<'static>> {
    match (text, spelling::number_form(text)) {
        ("null", _) => Some(JSON),
        ("true" | "false", _) => Some(xsd::BOOLEAN),
        (_, Some(NumberForm::Integer)) => Some(xsd::INTEGER),
        (_, Some(NumberForm::Decimal)) => Some(xsd::DECIMAL),
        (_, Some(NumberForm::Scientific)) => Some(xsd::DOUBLE),
        _ if spelling::is_date(text) && is_real_date(text) => Some(xsd::DATE),
        _ if is_xsd_date_time(text) => Some(xsd::DATE_TIME),
        _ => None,
    }
}

/// XSD asks more than SDIF does: the seconds must be there, and cannot be a leap second, and an
/// offset is at most 14 hours.
fn is_xsd_date_time(text: &str) -> bool {
    const MINUTES_END: usize = "2026-05-20T18:00".len();
    const SECONDS_END: usize = "2026-05-20T18:00:00".len();
    if !spelling::is_date_time(text) {
        return false;
    }
    let Some(seconds) = text.get(MINUTES_END..SECONDS_END) else {
        return false;
    };
    if let Some((_, offset)) = text[SECONDS_END..].split_once(['+', '-'])
        && (offset > "14:00" || &offset["14:".len()..] > "59")
    {
        return false;
    }
    seconds.starts_with(':') && seconds != ":60" && is_real_date_time(&text[..SECONDS_END])
}

/// The datatype of `literal`, unless it is a string, with or without a language.
pub(crate) fn explicit_datatype(literal: LiteralRef<'_>) -> Option<NamedNodeRef<'_>> {
    if literal.language().is_some() || literal.datatype() == xsd::STRING {
        None
    } else {
        Some(literal.datatype())
    }
}

/// `xsd:name` or `rdf:name`, if `datatype` is one of those.
fn short_datatype(datatype: NamedNodeRef<'_>) -> Option<String> {
    for (prefix, namespace) in DATATYPE_PREFIXES {
        if let Some(name) = datatype.as_str().strip_prefix(namespace) {
            return Some(format!("{prefix}:{name}"));
        }
    }
    None
}

/// A datatype's IRI, shortened if it is one of XSD or RDF.
pub(crate) fn datatype_name(datatype: NamedNodeRef<'_>) -> String {
    short_datatype(datatype).unwrap_or_else(|| datatype.as_str().to_owned())
}

/// The blank node written as `_:label`.
pub(crate) fn blank_node(text: &str) -> Option<BlankNode> {
    let label = text.strip_prefix("_:")?;
    if label.contains(':') {
        return None;
    }
    BlankNode::new(label).ok()
}

/// A literal of `datatype`, unless only a language tag can give that.
pub(crate) fn typed_literal(value: &str, datatype: NamedNode) -> Option<Literal> {
    if datatype == rdf::LANG_STRING {
        return None;
    }
    Some(Literal::new_typed_literal(value, datatype))
}

/// The IRI written as `<iri>`.
fn bracketed_iri(text: &str) -> Option<NamedNode> {
    iri::in_brackets(text).map(NamedNode::new_unchecked)
}

/// Whether an object is bare, and canonical form leaves it so.
fn is_bare_object(written: &str) -> bool {
    !written.is_empty() && !written.starts_with('"') && spelling::stays_bare(written)
}

/// Whether the object `written` is a bare name, which means the same in any position.
#[inline]
pub(crate) fn is_name_as_object(written: &str) -> bool {
    is_bare_object(written) && bare_datatype(written).is_none()
}

/// Whether a relation row may hold `text` as a bare object, but canonical form then quotes it.
pub(crate) fn gains_quotes(text: &str) -> bool {
    !spelling::stays_bare(text) && spelling::is_bare_term(text)
}

/// `text` as a term, bare if the grammar allows. Its type may change, so it has to be read back.
fn bare_if_allowed(text: &str) -> String {
    if spelling::is_bare_term(text) {
        text.to_owned()
    } else {
        quote::quoted(text, Escapes::Tabs)
    }
}

impl Vocabulary {
    /// Adds the base and the prefixes of `other` that this has no meaning for.
    pub(crate) fn adopt(&mut self, other: &Self) {
        self.namespaces.adopt(&other.namespaces);
    }

    pub(crate) fn with_base(base: Option<String>) -> Self {
        let mut vocabulary = Self::default();
        vocabulary.namespaces.base = base;
        vocabulary
    }

    pub(crate) fn base(&self) -> &str {
        self.namespaces.base()
    }

    /// The base, unless it is the default one.
    pub(crate) fn declared_base(&self) -> Option<&str> {
        self.namespaces.base.as_deref()
    }

    pub(crate) fn prefixes(&self) -> impl Iterator<Item = (&str, &str)> {
        self.namespaces.prefixes()
    }

    /// Adds a base or a prefix, and tells whether it now has that meaning: an earlier one stays.
    pub(crate) fn declare(&mut self, declared: Declared<'_>) -> bool {
        self.index.take();
        self.namespaces.declare(declared)
    }

    /// Makes `iri` the base, unless there is one already.
    pub(crate) fn fall_back_on(&mut self, iri: &str) {
        self.declare(Declared { prefix: None, iri });
    }

    /// Declares a prefix of an imported file, if an `@namespace` can hold it.
    pub(crate) fn import_prefix(&mut self, prefix: &str, namespace: &str) {
        let is_name = prefix.is_empty() || spelling::is_key(prefix);
        if is_name && prefix != "_" && iri::is_absolute(namespace) {
            self.declare(Declared {
                prefix: Some(prefix),
                iri: namespace,
            });
        }
    }

    /// The prefix of the longest namespace that `iri` starts with, and the rest of `iri`.
    pub(crate) fn split<'a>(&'a self, iri: &'a str) -> Option<(&'a str, &'a str)> {
        let index = self.index.get_or_init(|| PrefixIndex::of(&self.namespaces));
        index.split(iri)
    }

    /// The node that a name stands for.
    pub(crate) fn node(&self, name: &str) -> Result<Term, &'static str> {
        if is_blank_node(name) {
            return blank_node(name)
                .map(Term::from)
                .ok_or("a blank node's label is letters, digits, `_`, `-` and inner dots");
        }
        let iri = self.namespaces.iri(name);
        // Any encoded name makes an IRI after the default base.
        let is_plain = self.namespaces.base.is_none() && !name.contains(':');
        if is_plain || matches!(iri, Cow::Borrowed(_)) {
            return Ok(NamedNode::new_unchecked(iri).into());
        }
        NamedNode::new(iri)
            .map(Term::from)
            .map_err(|_| "after its base or namespace, a name does not make an IRI")
    }

    /// The datatype written as `prefix:name`, or as an IRI.
    pub(crate) fn datatype(&self, text: &str) -> Option<NamedNode> {
        if let Some((namespace, rest)) = self.namespaces.split_prefixed(text) {
            return NamedNode::new(format!("{namespace}{rest}")).ok();
        }
        let (prefix, rest) = text.split_once(':')?;
        for (built_in, namespace) in DATATYPE_PREFIXES {
            if built_in == prefix {
                return NamedNode::new(format!("{namespace}{rest}")).ok();
            }
        }
        NamedNode::new(text).ok()
    }

    /// The term that `text` is in RDF term syntax, if it is one.
    pub(crate) fn term_syntax(&self, text: &str) -> Option<Term> {
        if !text.starts_with('"') {
            return bracketed_iri(text).map(Term::from);
        }
        let (quoted, suffix) = text.split_at(quote::closing_quote(text)? + 1);
        let string: Literal = quoted.parse().ok()?;
        let literal = if suffix.is_empty() {
            string
        } else if let Some(language) = suffix.strip_prefix('@') {
            Literal::new_language_tagged_literal(string.value(), language).ok()?
        } else {
            let written = suffix.strip_prefix("^^")?;
            let datatype = bracketed_iri(written).or_else(|| self.datatype(written))?;
            typed_literal(string.value(), datatype)?
        };
        Some(literal.into())
    }

    /// `term` in RDF term syntax, with `xsd:` and `rdf:` where they read back.
    pub(crate) fn to_term_syntax(&self, term: TermRef<'_>) -> String {
        if let TermRef::Literal(literal) = term
            && let Some(datatype) = explicit_datatype(literal)
            && let Some(short) = short_datatype(datatype)
            && self.datatype(&short).is_some_and(|read| read == datatype)
        {
            let string = LiteralRef::new_simple_literal(literal.value());
            return format!("{string}^^{short}");
        }
        term.to_string()
    }

    /// The RDF term for the SDIF term `written`. `is_row` tells whether a text is `table#key` for a
    /// row.
    pub(crate) fn to_rdf(
        &self,
        written: &str,
        position: Position,
        is_row: impl FnOnce(&str) -> bool,
    ) -> Result<Term, &'static str> {
        if position == Position::Object && is_bare_object(written) {
            return match bare_datatype(written) {
                Some(datatype) => Ok(Literal::new_typed_literal(written, datatype).into()),
                None => self.node(written),
            };
        }
        let text = if quote::is_quoted(written) {
            quote::unquote(written)
        } else {
            Cow::Borrowed(written)
        };
        match (self.term_syntax(&text), position) {
            (Some(Term::Literal(_)), Position::Name) => Err("only an object can be a literal"),
            (Some(term), _) => Ok(term),
            (None, Position::Object) if !text.contains('#') || !is_row(&text) => {
                Ok(Literal::new_simple_literal(text).into())
            }
            (None, _) => self.node(&text),
        }
    }

    /// The shortest SDIF spelling of `term` that survives canonicalization. A blank node may have
    /// none.
    pub(crate) fn spell(&self, term: TermRef<'_>, position: Position) -> Option<String> {
        let mut candidates = self.candidate_spellings(term);
        candidates.sort_by_key(String::len);
        for candidate in candidates {
            let read_back = self.to_rdf(&candidate, position, |_| false);
            if read_back.is_ok_and(|read| read.as_ref() == term) {
                if term.is_blank_node() && !spelling::is_bare_term(&candidate) {
                    return None;
                }
                return Some(candidate);
            }
        }
        if term.is_blank_node() {
            return None;
        }
        Some(quote::quoted(&self.to_term_syntax(term), Escapes::Tabs))
    }

    /// The spellings that might read back as `term`. Of two that are as long, the first is
    /// preferred.
    fn candidate_spellings(&self, term: TermRef<'_>) -> Vec<String> {
        match term {
            TermRef::BlankNode(blank) => vec![blank.to_string()],
            TermRef::Literal(literal) if literal.language().is_some() => Vec::new(),
            TermRef::Literal(literal) => vec![
                bare_if_allowed(literal.value()),
                quote::quoted(literal.value(), Escapes::Tabs),
            ],
            TermRef::NamedNode(node) => {
                let mut candidates = Vec::new();
                if let Some(rest) = node.as_str().strip_prefix(self.base())
                    && let Some(name) = iri::decode(rest)
                {
                    candidates.push(bare_if_allowed(&name));
                }
                if let Some((prefix, rest)) = self.split(node.as_str())
                    && let Some(name) = iri::decode(rest)
                {
                    candidates.push(bare_if_allowed(&format!("{prefix}:{name}")));
                }
                candidates.push(bare_if_allowed(node.as_str()));
                candidates
            }
        }
    }
}
