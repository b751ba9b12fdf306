//! One segment of an address as an RDF term, and back.

use oxrdf::vocab::xsd;
use oxrdf::{Literal, LiteralRef, NamedNode, Term, TermRef};

use super::{address, parens};
use crate::iri;
use crate::terms::{Vocabulary, blank_node, short_datatype, typed_literal};

const XRI: &str = "xri://";
/// What ends the name of a nested graph. No XRI's IRI has a fragment.
const GRAPH: &str = "#graph";

/// The IRI of an XRI, with as little escaped as an IRI's authority allows.
pub(super) fn xri(text: &str) -> NamedNode {
    NamedNode::new(XRI.to_owned() + &iri::encode(text, ""))
        .unwrap_or_else(|_| NamedNode::new_unchecked(XRI.to_owned() + &iri::encode(text, ":@/?")))
}

/// The XRI whose IRI is `iri`.
pub(super) fn as_xri(iri: &str) -> Option<String> {
    Some(iri::decode(iri.strip_prefix(XRI)?)?.into_owned()).filter(|text| xri(text).as_str() == iri)
}

/// The name of the nested graph at `path`.
pub(super) fn graph_name(path: &str) -> NamedNode {
    NamedNode::new_unchecked(xri(path).into_string() + GRAPH)
}

pub(super) fn is_graph_name(term: TermRef<'_>) -> bool {
    matches!(term, TermRef::NamedNode(name) if name.as_str().starts_with(XRI) && name.as_str().ends_with(GRAPH))
}

/// The term of a well-formed `segment`. Only an object can be a literal.
pub(super) fn to_term(segment: &str, is_object: bool) -> Term {
    let inner = address::cross_reference(segment).and_then(|inner| {
        let literal = || {
            is_object
                .then(|| data_literal(inner))
                .flatten()
                .map(Term::from)
        };
        literal()
            .or_else(|| blank_node(inner).map(Term::from))
            .or_else(|| NamedNode::new(parens::unescape(inner)).ok().map(Term::from))
    });
    inner.unwrap_or_else(|| xri(segment).into())
}

/// `data:,text`, with a `;type=` or `;lang=` parameter for what plain text cannot say.
fn data_literal(uri: &str) -> Option<Literal> {
    let (parameter, data) = uri.strip_prefix("data:")?.split_once(',')?;
    let value = iri::decode(data)?;
    match parameter.split_once('=') {
        Some((";type", datatype)) => typed_literal(
            &value,
            Vocabulary::default().datatype(&iri::decode(datatype)?)?,
        ),
        Some((";lang", language)) => Literal::new_language_tagged_literal(value, language).ok(),
        _ => parameter
            .is_empty()
            .then(|| Literal::new_simple_literal(value)),
    }
}

fn data_uri(literal: LiteralRef<'_>) -> String {
    let parameter = match (literal.language(), literal.datatype()) {
        (Some(language), _) => format!(";lang={language}"),
        (_, xsd::STRING) => String::new(),
        (_, datatype) => format!(
            ";type={}",
            iri::encode(
                &short_datatype(datatype).unwrap_or(datatype.as_str().to_owned()),
                "(),;"
            )
        ),
    };
    format!("data:{parameter},{}", iri::encode(literal.value(), "()"))
}

/// A segment that reads back as `term`, and fits on a line.
pub(super) fn from_term(term: TermRef<'_>, is_object: bool) -> Option<String> {
    let candidates = match term {
        TermRef::Literal(literal) => vec![format!("({})", data_uri(literal))],
        TermRef::BlankNode(blank) => vec![format!("({blank})")],
        TermRef::NamedNode(node) => {
            let references = [node.as_str().to_owned(), parens::escape(node.as_str())]
                .map(|inner| format!("({inner})"));
            as_xri(node.as_str())
                .into_iter()
                .chain(references)
                .collect()
        }
    };
    candidates.into_iter().find(|segment| {
        let fits = !segment.contains(['\n', '\r'])
            && !segment.starts_with(['\u{feff}', '{'])
            && segment.trim() == segment;
        fits && address::segments(segment).is_ok_and(|segments| segments.len() == 1)
            && to_term(segment, is_object).as_ref() == term
    })
}
