//! Graphs that grow in one direction.
//!
//! In a template, each part between `«` and `»` is repeated, with `№` as the number of the copy
//! and `→` as the next number.

use sdif::graph::Format;

/// The number of the first copy. Later ones have as many digits, so that copies are of one size.
const FIRST: usize = 10_000;

/// Bodies of documents. Each is exported to every format, imported again, and queried.
#[rustfmt::skip]
pub(crate) const DOCUMENTS: &[&str] = &[
    // Long chains, and one node with many edges.
    "rel:\n«  n№ p n→\n»",
    "rel:\n«  n№ p n→\n  n→ p n№\n»",
    "rel:\n«  _:n№ p _:n→\n»",
    "rel:\n«  n10000 p№ 1\n»",
    "rel:\n«  n10000 e№:p 1\n»",
    "rel:\n«  n10000 p \"value №\"\n»",
    "rel:\n«  n10000 p n№\n»",
    "rel:\n«  n№ p n10000\n»",
    "rel:\n«  n10000 p n10001\n»",
    "rel:\n  x p y\n  z p z\n«  n№ q m№\n»",
    // Long terms.
    "rel:\n  n10000 p \"«(é% \\n\\\"№»\"\n",
    "rel:\n  \"<xri://«=a№(b)»>\" p \"<u:«(%2528»>\"\n",
    // Many prefixes.
    "«@namespace e№ http://e.org/№/\n»rel:\n«  e№:a e№:p e→:b\n»",
    "«@namespace e№ http://e.org/\n»rel:\n«  e№:a№ e№:p e№:b\n»",
    // Many graphs, and many tables.
    "graphs[graph,subject,predicate,object]:\n«  \"#/rel/g№\"\ta\tp\tb\n»",
    "graphs[graph,subject,predicate,object]:\n«  \"#/rel/g/h№\"\ta№\tp\tb\n»",
    "«t№[id,p]:\n  n№\tn→\n»rel:\n«  a p \"t№#n№\"\n»",
    "t[id«,p№»]:\n  n10000«\t№»\n",
    // Many errors, and many warnings.
    "rel:\n«  a _:p№ b\n»",
    "rel:\n«  a p http://e.org/v#a№\n»",
];

/// Patterns whose answers are no more than the triples, in each of [`DOCUMENTS`].
pub(crate) const QUERIES: &[&[&str]] = &[
    &["?s ?p ?o"],
    &["n10000 p+ ?o"],
    &["?s p+ n10001"],
    &["?s p+ ?s"],
    &["?s p ?o", "?o p+ ?s"],
    &["?s p ?o", "n10000 p+ ?o"],
    &["?s q ?o", "?x p+ ?x"],
    &["?s q ?o", "?x p+ ?y"],
    &["?s absent ?o"],
];

/// What only other programs write, and many faults.
#[rustfmt::skip]
pub(crate) const FOREIGN: &[(Format, &str)] = &[
    (Format::NTriples, "«<u:a> <u:p> <u:b№> . »\n"),
    (Format::NTriples, "«<u:a> <u:p> b№ .\n»"),
    (Format::NTriples, "«<u:a №\n»"),
    (Format::NTriples, "«{\"a\": №}, »\n"),
    (Format::NTriples, "«<u:a> <u:p> \"open № .\n»"),
    (Format::NTriples, "«_:b→ <u:p> _:a·№ .\n»"),
    (Format::NQuads, "«<u:a> <u:p> <u:b> <u:g№> .\r»"),
    (Format::NQuads, "«? »"),
    (Format::Turtle, "<a> <p> «[ <p> »1« ]» ."),
    (Format::Turtle, "<a> <p> «( »1« )» ."),
    (Format::Turtle, "<a> <p> («№ ») ."),
    (Format::Turtle, "«_:b→ <p> [] . »"),
    (Format::Turtle, "«@prefix e: <u:№/> . e:a e:p e:b .\n»"),
    (Format::Turtle, "«@base <http://e.org/№/> . <a> <p> <../b> .\n»"),
    (Format::Turtle, "<«a/../»b> <p> <«../»c> ."),
    (Format::Turtle, "<a> <p> \"\"\"«\"№\n»\"\"\" ."),
    (Format::TriG, "«[] { <a> <p> № } »"),
    (Format::Cdmi, r#"{«"a": {"p": [{"value": "№"}]}, »"g": []}"#),
    (Format::Cdmi, r#"{"g": [«{"@context": {"e№": "u:"}, "a": {"e№": [{"value": ""}]}},»{}]}"#),
    (Format::Cdmi, r#"{«"g": [{»«}]»}"#),
    (Format::Cdmi, r#"{"a": {"p": [«{"valeu": "№"}, »1]}}"#),
    (Format::Cdmi, r#"{«"@context": {}, »"a": 1}"#),
    (Format::Cdmi, r#"{«"a№": {"p": [{"value": ""}]}, »"rel": {}}"#),
    (Format::CdmiMetadata, r#"{«"cdmi_№": "", "p№": {}, »"p": ""}"#),
    (Format::Graphson, r#"{"vertices": [«{"_id": №, "p": 1}, »{"_id": "a"}]}"#),
    (Format::Graphson, r#"{"vertices": [«{"_id": 1}, »{}]}"#),
    (Format::Graphson, r#"{"vertices": [{"_id": 1, "p": [«{"value": 1}, »{"value": 2}]}]}"#),
    (Format::Graphson, r#"{"vertices": [{"_id": 1, "p": {«"x№": 1, »"value": 1}}]}"#),
    (Format::Graphson, r#"{"vertices": [], "edges": [«{"_outV": №}, »{}]}"#),
    (Format::Xdi, r#"{"=a/+p": [«{"=b/+q": ["=c№"]}, »{}]}"#),
    (Format::Xdi, r#"{«"=a/+p": [{»«}]»}"#),
    (Format::Xdi, r#"{«"=a/!": [№], "=a№": [], »"=a/+p": []}"#),
    (Format::XdiStatements, "«=a№/(+p\n»"),
    (Format::XdiStatements, "«(»a«)»/+p/=b\n"),
    (Format::XdiStatements, "«=a№/»=b\n"),
];

/// `template`, with each of its repeated parts `times` over.
pub(crate) fn expand(template: &str, times: usize) -> String {
    let mut text = String::new();
    for (index, part) in template.split(['«', '»']).enumerate() {
        if index % 2 == 0 {
            text += part;
            continue;
        }
        for number in FIRST..FIRST + times {
            let copy = part.replace('№', &number.to_string());
            text += &copy.replace('→', &(number + 1).to_string());
        }
    }
    text
}
