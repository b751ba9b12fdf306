//! CDMI's flat user metadata for one subject, with RDF terms in its strings.

use oxrdf::vocab::xsd;
use oxrdf::{Literal, NamedNode, Term, TermRef};
use sdif_diagnostic::suggest::counted;
use sdif_diagnostic::{Code, Draft, shown};
use sdif_lexer::quote::{self, Escapes};
use sdif_schema::iri;
use sdif_schema::namespaces::DEFAULT_BASE;
use sdif_serde::json::Printer;
use sdif_serde::tape::{Item, Kind};

use super::cdmi::{are_keys_of_an_object, is_whole_object};
use super::job::Job;
use super::json::{self, JsonPlace, print_one_or_many};
use crate::dataset::{Dataset, Quad};
use crate::options::option_name;
use crate::reference;
use crate::terms::{Position, Vocabulary, blank_node};

const FORMAT: &str = "CDMI metadata";
/// What the keys of system metadata start with.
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
            format!("`{}` cannot be the subject: {reason}", shown(name)),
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
        Some(reference) => reference::resolve(base, reference).map(NamedNode::new_unchecked),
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

/// The `metadata` of a whole CDMI object, if it has any; otherwise `root` itself.
fn find_metadata<'a, 't>(root: &'a JsonPlace<'a, 't>) -> Option<JsonPlace<'a, 't>> {
    let keys: Vec<_> = root.item.children().map(Item::key).collect();
    let member = root.get("metadata");
    if are_keys_of_an_object(&keys) {
        return member;
    }
    let is_wrapped = is_whole_object(root.item)
        || keys
            .iter()
            .all(|&key| matches!(key, "metadata" | "rel" | "value"));
    match member {
        Some(member) if is_wrapped && member.item.kind() == Kind::Object => Some(member),
        _ => Some(*root),
    }
}

pub(super) fn read(text: &str, dataset: &mut Dataset, job: &mut Job<'_>) -> Result<(), Draft> {
    let Some(name) = &job.options.subject else {
        let problem = Draft::error(Code::Usage, "CDMI metadata does not say what it describes");
        return Err(problem
            .hint(format!("name that with {}", option_name("subject")))
            .naming([option_name("subject")]));
    };
    let subject = subject(name, &dataset.vocabulary)?;
    let subject = dataset.intern(&subject)?;
    let tape = sdif_serde::json::parse(text, Code::Cdmi)?;
    let root = JsonPlace::root(tape.root(), Code::Cdmi);
    let Some(metadata) = find_metadata(&root) else {
        let what = "this is a CDMI object with no `metadata`, so nothing is imported";
        let hint = "to read these members as user metadata, put them in `{\"metadata\": {…}}`";
        job.sink.push(root.skipped(what, hint));
        return Ok(());
    };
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
                .push(member.error("this key is no IRI", "write a plain name, or `<iri>`"));
            continue;
        };
        let name = dataset.intern(&name)?;
        for value in member.one_or_many() {
            if let Some(text) = value.item.as_str() {
                dataset.add(None, subject, name, &object(text))?;
            } else if value.item.is_scalar() {
                dataset.add(None, subject, name, &json::literal(value.item))?;
            } else {
                let hint = "write a string, or an array of strings";
                job.sink.push(value.error("user metadata is flat", hint));
            }
        }
    }
    Ok(())
}

pub(super) fn write(dataset: &Dataset, job: &mut Job<'_>) -> Result<String, Draft> {
    let quads = quads_of_subject(dataset, job)?;
    for quad in &quads {
        if quad.graph.is_some() {
            return Err(dataset.refuse(quad, FORMAT, "it has no named graphs", "export to `cdmi`"));
        }
        if is_system(dataset.iri(quad.predicate), dataset) {
            let reason = "keys that start with `cdmi_` are the system's";
            return Err(dataset.refuse(quad, FORMAT, reason, "rename the predicate"));
        }
    }
    let members: Vec<_> = quads.chunk_by(|a, b| a.predicate == b.predicate).collect();
    let predicates = members.iter().map(|quads| dataset.iri(quads[0].predicate));
    let mut keys: Vec<_> = predicates.clone().map(key_for).collect();
    // Such plain keys would not be read back as metadata.
    if are_keys_of_an_object(&keys.iter().map(String::as_str).collect::<Vec<_>>()) {
        keys = predicates.map(|iri| format!("<{iri}>")).collect();
    }
    Ok(Printer::to_string(false, |printer| {
        printer.object(|printer| {
            for (key, quads) in keys.iter().zip(&members) {
                printer.key(key)?;
                print_one_or_many(printer, quads, |quad, printer| {
                    printer.string(&value_for(dataset.term(quad.object)))
                })?;
            }
            Ok(())
        })
    }))
}

/// The quads about `--subject`, or without that option, about the only subject that there is.
fn quads_of_subject<'a>(dataset: &'a Dataset, job: &mut Job<'_>) -> Result<Vec<&'a Quad>, Draft> {
    let chosen = match &job.options.subject {
        Some(name) => dataset.find(&subject(name, &dataset.vocabulary)?),
        None => dataset.quads.first().map(|quad| quad.subject),
    };
    let (quads, others): (Vec<_>, Vec<_>) = dataset
        .quads
        .iter()
        .partition(|quad| Some(quad.subject) == chosen);
    let Some(other) = others.first() else {
        return Ok(quads);
    };
    let Some(name) = &job.options.subject else {
        let reason = "it describes one subject, and this is a second";
        let hint = format!("choose one with {}", option_name("subject"));
        return Err(dataset
            .refuse(other, FORMAT, reason, &hint)
            .naming([option_name("subject")]));
    };
    let name = shown(name);
    if quads.is_empty() {
        let reason = format!("no triple is about `{name}`");
        let hint = format!("check {}", option_name("subject"));
        return Err(dataset
            .refuse(other, FORMAT, &reason, &hint)
            .naming([option_name("subject")]));
    }
    let count = counted(others.len(), "triple");
    let message = format!("{count} left out: only those about `{name}` are exported");
    let problem = Draft::warning(Code::Skipped, message).at(other.origin);
    job.sink
        .push(problem.hint("export each subject on its own"));
    Ok(quads)
}

/// The key that reads back as the predicate `iri`: a plain name if one does.
fn key_for(iri: &str) -> String {
    if let Some(rest) = iri.strip_prefix(DEFAULT_BASE)
        && let Some(name) = iri::decode(rest)
        && !name.starts_with(SYSTEM)
        && predicate(&name, DEFAULT_BASE).is_some_and(|read| read.as_str() == iri)
    {
        return name.into_owned();
    }
    format!("<{iri}>")
}

/// The value that reads back as `term`: a plain string if one does.
fn value_for(term: TermRef<'_>) -> String {
    if let TermRef::Literal(literal) = term
        && literal.datatype() == xsd::STRING
        && object(literal.value()).as_ref() == term
    {
        return literal.value().to_owned();
    }
    Vocabulary::default().to_term_syntax(term)
}
