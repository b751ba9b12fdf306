//! One segment of an address as an RDF term, and back.

use oxrdf::{NamedNode, Term, TermRef};
use sdif_schema::iri;

use super::{address, data_uri, parens};
use crate::terms::{Position, blank_node};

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
    let text = iri::decode(iri.strip_prefix(XRI)?)?;
    if xri(&text).as_str() == iri {
        Some(text.into_owned())
    } else {
        None
    }
}

/// The name of the nested graph at `path`.
pub(super) fn graph_name(path: &str) -> NamedNode {
    NamedNode::new_unchecked(xri(path).into_string() + GRAPH)
}

pub(super) fn is_graph_name(term: TermRef<'_>) -> bool {
    let TermRef::NamedNode(name) = term else {
        return false;
    };
    name.as_str().starts_with(XRI) && name.as_str().ends_with(GRAPH)
}

/// The term of a well-formed `segment`. Only an object can be a literal.
pub(super) fn to_term(segment: &str, position: Position) -> Term {
    if let Some(inner) = address::cross_reference(segment) {
        if position == Position::Object
            && let Some(literal) = data_uri::to_literal(inner)
        {
            return literal.into();
        }
        if let Some(blank) = blank_node(inner) {
            return blank.into();
        }
        if let Ok(node) = NamedNode::new(parens::unescape(inner)) {
            return node.into();
        }
    }
    xri(segment).into()
}

/// Whether `text` is one segment, and stays as it is anywhere on a line of statements.
fn is_writable_segment(text: &str) -> bool {
    let fits_on_a_line = !text.contains(['\n', '\r']) && text.trim() == text;
    // At the start of a file, these would be taken for a byte order mark and for JSON.
    let can_start_a_file = !text.starts_with(['\u{feff}', '{']);
    fits_on_a_line
        && can_start_a_file
        && address::segments(text).is_ok_and(|segments| segments.len() == 1)
}

/// A segment that reads back as `term`.
pub(super) fn from_term(term: TermRef<'_>, position: Position) -> Option<String> {
    let mut candidates = Vec::new();
    match term {
        TermRef::Literal(literal) => {
            candidates.push(format!("({})", data_uri::from_literal(literal)))
        }
        TermRef::BlankNode(blank) => candidates.push(format!("({blank})")),
        TermRef::NamedNode(node) => {
            if let Some(xri) = as_xri(node.as_str()) {
                candidates.push(xri);
            }
            candidates.push(format!("({})", node.as_str()));
            candidates.push(format!("({})", parens::escape(node.as_str())));
        }
    }
    candidates
        .into_iter()
        .find(|segment| is_writable_segment(segment) && to_term(segment, position).as_ref() == term)
}
