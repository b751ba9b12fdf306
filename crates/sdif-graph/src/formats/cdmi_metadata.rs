//! CDMI's flat user metadata for one subject, with RDF terms in its strings.

use oxrdf::vocab::xsd;
use oxrdf::{Literal, NamedNode, Term, TermRef};
use sdif_diagnostic::suggest::counted;
use sdif_diagnostic::{Code, Draft, shown};
use sdif_lexer::quote::{self, Escapes};
use sdif_serde::json::Printer;
use sdif_serde::tape::Kind;

use super::Job;
use super::json::{self, Place};
use crate::dataset::Dataset;
use crate::iri;
use crate::terms::{DEFAULT_BASE, Position, Vocabulary, blank_node};

const SYSTEM: &str = "cdmi_";

fn subject(name: &str, vocabulary: &Vocabulary) -> Result<Term, Draft> {
    let written = if quote::is_quoted(name) {
        name.to_owned()
    } else {
        quote::quoted(name, Escapes::Canonical)
    };
    let node = vocabulary.to_rdf(&written, Position::Name, |_| false);
    node.map_err(|reason| {
        Draft::error(
            Code::Usage,
            format!("`--subject {}` is no subject: {reason}", shown(name)),
        )
    })
}

fn is_system(predicate: &str, dataset: &Dataset) -> bool {
    predicate
        .strip_prefix(dataset.vocabulary.base())
        .is_some_and(|name| name.starts_with(SYSTEM))
}

/// A key is `<iri>`, or else a plain name.
fn predicate(key: &str, base: &str) -> Option<NamedNode> {
    match key
        .strip_prefix('<')
        .and_then(|rest| rest.strip_suffix('>'))
    {
        Some(reference) => iri::resolve(base, reference).map(NamedNode::new_unchecked),
        None if iri::is_absolute(key) => Some(NamedNode::new_unchecked(key)),
        None => NamedNode::new(iri::append_name(base, key)).ok(),
    }
}

/// A value is an RDF term, or else a plain string.
fn object(text: &str) -> Term {
    let term = Vocabulary::default()
        .term_syntax(text)
        .or_else(|| blank_node(text).map(Term::from));
    term.unwrap_or_else(|| Literal::new_simple_literal(text).into())
}

pub(super) fn read(text: &str, dataset: &mut Dataset, job: &mut Job<'_>) -> Result<(), Draft> {
    let missing = || {
        Draft::error(Code::Usage, "CDMI metadata does not say what it describes")
            .hint("name that with `--subject`")
    };
    let subject = subject(
        job.options.subject.as_deref().ok_or_else(missing)?,
        &dataset.vocabulary,
    )?;
    let subject = dataset.intern(&subject)?;
    let tape = sdif_serde::json::parse(text, Code::Cdmi)?;
    let root = Place::root(tape.root(), Code::Cdmi);
    let is_wrapped = super::cdmi::is_whole_object(root.item)
        || root
            .children()
            .all(|member| matches!(member.item.key(), "metadata" | "rel" | "value"));
    let metadata = root
        .get("metadata")
        .filter(|member| is_wrapped && member.item.kind() == Kind::Object)
        .unwrap_or(root);
    metadata.expect(
        Kind::Object,
        "metadata",
        r#"{"<http://purl.org/dc/terms/title>": "Plan"}"#,
    )?;
    for member in metadata.children() {
        let key = member.item.key();
        let name = predicate(key, dataset.vocabulary.base());
        if key.starts_with(SYSTEM)
            || name
                .as_ref()
                .is_some_and(|name| is_system(name.as_str(), dataset))
        {
            job.sink.push(member.skipped(
                format!("`{}` is system metadata, and is skipped", shown(key)),
                "the server keeps it",
            ));
            continue;
        }
        let Some(name) = name else {
            job.sink
                .push(member.breach("this key is no IRI", "write a plain name, or `<iri>`"));
            continue;
        };
        let name = dataset.intern(&name)?;
        let values: Vec<_> = if member.item.kind() == Kind::Array {
            member.children().collect()
        } else {
            vec![member]
        };
        for value in values {
            match value.item.as_str() {
                Some(text) => dataset.add(None, [subject, name], &object(text))?,
                None if value.item.is_scalar() => {
                    dataset.add(None, [subject, name], &json::literal(value.item))?
                }
                None => job.sink.push(value.breach(
                    "user metadata is flat",
                    "write a string, or an array of strings",
                )),
            }
        }
    }
    Ok(())
}

pub(super) fn write(dataset: &Dataset, job: &mut Job<'_>) -> Result<String, Draft> {
    const FORMAT: &str = "CDMI metadata";
    let chosen = match &job.options.subject {
        Some(name) => dataset.find(&subject(name, &dataset.vocabulary)?),
        None => dataset.quads.first().map(|quad| quad.subject),
    };
    let (quads, others): (Vec<_>, Vec<_>) = dataset
        .quads
        .iter()
        .partition(|quad| Some(quad.subject) == chosen);
    match (others.first(), &job.options.subject) {
        (Some(other), None) => {
            return Err(dataset.refuse(
                other,
                FORMAT,
                "it describes one subject, and this is a second",
                "choose one with `--subject`",
            ));
        }
        (Some(other), Some(name)) if quads.is_empty() => {
            return Err(dataset.refuse(
                other,
                FORMAT,
                &format!("no triple is about `{}`", shown(name)),
                "check `--subject`",
            ));
        }
        (Some(other), Some(name)) => {
            let message = format!(
                "{} left out: only those about `{}` are exported",
                counted(others.len(), "triple"),
                shown(name)
            );
            job.sink.push(
                Draft::warning(Code::Skipped, message)
                    .at(other.origin)
                    .hint("export each subject on its own"),
            );
        }
        (None, _) => {}
    }
    for quad in &quads {
        if quad.graph.is_some() {
            return Err(dataset.refuse(quad, FORMAT, "it has no named graphs", "export to `cdmi`"));
        } else if is_system(dataset.iri(quad.predicate), dataset) {
            return Err(dataset.refuse(
                quad,
                FORMAT,
                "keys that start with `cdmi_` are the system's",
                "rename the predicate",
            ));
        }
    }
    let key = |iri: &str| {
        let reads_back = |name: &str| {
            !name.starts_with(SYSTEM)
                && predicate(name, DEFAULT_BASE).is_some_and(|read| read.as_str() == iri)
        };
        let plain = iri
            .strip_prefix(DEFAULT_BASE)
            .and_then(iri::decode)
            .filter(|name| reads_back(name));
        plain.map_or_else(|| format!("<{iri}>"), String::from)
    };
    let value = |term: TermRef<'_>| match term {
        TermRef::Literal(literal)
            if literal.datatype() == xsd::STRING && object(literal.value()).as_ref() == term =>
        {
            literal.value().to_owned()
        }
        _ => Vocabulary::default().to_term_syntax(term),
    };
    Ok(Printer::to_string(false, |printer| {
        printer.object(|printer| {
            quads
                .chunk_by(|a, b| a.predicate == b.predicate)
                .try_for_each(|quads| {
                    let values = |printer: &mut Printer<'_>| {
                        quads
                            .iter()
                            .try_for_each(|quad| printer.string(&value(dataset.term(quad.object))))
                    };
                    printer.key(&key(dataset.iri(quads[0].predicate)))?;
                    if quads.len() == 1 {
                        values(printer)
                    } else {
                        printer.array(values)
                    }
                })
        })
    }))
}
