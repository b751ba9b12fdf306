//! From the `rel` field to a dataset.

use foldhash::HashMap;
use oxrdf::vocab::rdf;
use oxrdf::{Literal, NamedNode, NamedNodeRef, Term};
use sdif_diagnostic::suggest::did_you_mean;
use sdif_diagnostic::{Code, Draft, Sink, shown};
use sdif_serde::tape::{Item, Kind};

use super::names::{CONTEXT, MAX_DEPTH, graph_name, graphs_root, is_whole_object};
use crate::dataset::Dataset;
use crate::formats::job::Job;
use crate::formats::json::JsonPlace;
use crate::interner::Id;
use crate::reference;
use crate::terms::{Vocabulary, blank_node, typed_literal};

const TRIPLE: &str = r#""subject": {"predicate": [{"value": "object"}]}"#;

pub(in crate::formats) fn read(
    text: &str,
    dataset: &mut Dataset,
    job: &mut Job<'_>,
) -> Result<(), Draft> {
    let tape = sdif_serde::json::parse(text, Code::Cdmi)?;
    let root = JsonPlace::root(tape.root(), Code::Cdmi);
    root.expect(Kind::Object, "a CDMI object", r#"{"rel": {}}"#)?;
    let mut fields: Vec<_> = root
        .children()
        .filter(|member| member.item.key() == "rel")
        .collect();
    if fields.is_empty() && !is_whole_object(root.item) {
        fields.push(root);
    } else {
        for member in root.children() {
            if is_misplaced(member.item) {
                let what = "this looks like triples, but is outside `rel`, and is skipped";
                job.sink.push(member.skipped(what, "move it into `rel`"));
            }
        }
    }
    let name = graphs_root(dataset.vocabulary.base());
    let mut reader = Reader {
        dataset,
        sink: job.sink,
        contexts: Vec::new(),
    };
    for field in &fields {
        reader.graph(field, &name, None)?;
    }
    Ok(())
}

/// Whether a member of a CDMI object seems meant to be, or to be in, its `rel`.
fn is_misplaced(member: Item<'_>) -> bool {
    match member.key() {
        "rel" | "value" | "metadata" => false,
        "rels" => true,
        _ => looks_like_subject(member),
    }
}

fn looks_like_subject(item: Item<'_>) -> bool {
    if item.children().next().map(Item::kind) != Some(Kind::Array) {
        return false;
    }
    for predicate in item.children() {
        for object in predicate.children() {
            if object.get("value").is_some() {
                return true;
            }
        }
    }
    false
}

/// The members of the JSON object that stands for the object of a triple.
struct ObjectMembers<'t> {
    value: &'t str,
    kind: Option<&'t str>,
    datatype: Option<&'t str>,
    language: Option<&'t str>,
}

impl<'t> ObjectMembers<'t> {
    fn read(object: &JsonPlace<'_, 't>) -> Result<Self, Draft> {
        object.expect(
            Kind::Object,
            "an object of a triple",
            r#"{"value": "object"}"#,
        )?;
        let (mut value, mut kind, mut datatype, mut language) = (None, None, None, None);
        for member in object.children() {
            let key = member.item.key();
            let slot = match key {
                "value" => &mut value,
                "type" => &mut kind,
                "datatype" => &mut datatype,
                "lang" => &mut language,
                _ => return Err(unknown_member(&member)),
            };
            let text = member.string()?;
            if slot.is_some() {
                let hint = "give each value an object of its own";
                return Err(member.error(format!("`{key}` is repeated"), hint));
            }
            *slot = Some(text);
        }
        let Some(value) = value else {
            let hint = "put `value`, `type`, `datatype` and `lang` together in one object";
            return Err(object.error("`value` is missing", hint));
        };
        Ok(Self {
            value,
            kind,
            datatype,
            language,
        })
    }
}

fn unknown_member(member: &JsonPlace<'_, '_>) -> Draft {
    let key = member.item.key();
    let suggestion = did_you_mean(key, ["value", "type", "datatype", "lang"]);
    let otherwise = "the members are `value`, `type`, `datatype` and `lang`";
    let hint = suggestion.as_deref().unwrap_or(otherwise);
    member.error(format!("unknown member `{}`", shown(key)), hint)
}

struct Reader<'a, 't> {
    dataset: &'a mut Dataset,
    sink: &'a mut Sink,
    /// One for each object that is open, outermost first.
    contexts: Vec<HashMap<&'t str, &'t str>>,
}

impl<'t> Reader<'_, 't> {
    /// `rel`, or one object of a named graph's array.
    fn graph(
        &mut self,
        object: &JsonPlace<'_, 't>,
        name: &str,
        graph: Option<Id>,
    ) -> Result<(), Draft> {
        if self.contexts.len() > MAX_DEPTH {
            let message = format!("named graphs nest deeper than the limit of {MAX_DEPTH}");
            let problem = object.error(message, "flatten them");
            return Err(problem.code(Code::PolicyNestingDepth));
        }
        if let Err(problem) = object.expect(Kind::Object, "a graph", &format!("{{{TRIPLE}}}")) {
            self.sink.push(problem);
            return Ok(());
        }
        let context = self.context(object);
        self.contexts.push(context);
        for member in object.children() {
            if member.item.key() == CONTEXT {
                continue;
            }
            match member.item.kind() {
                Kind::Object => self.subject(&member, graph)?,
                Kind::Array => {
                    let name = graph_name(name, member.item.key());
                    let graph = self.dataset.intern(NamedNodeRef::new_unchecked(&name))?;
                    for part in member.children() {
                        self.graph(&part, &name, Some(graph))?;
                    }
                }
                _ => self.sink.push(member.error(
                    "a member of a graph must be a subject's object or a named graph's array",
                    format!("write it like `{TRIPLE}`"),
                )),
            }
        }
        self.contexts.pop();
        Ok(())
    }

    /// The prefixes that `object` declares.
    fn context(&mut self, object: &JsonPlace<'_, 't>) -> HashMap<&'t str, &'t str> {
        let mut prefixes = HashMap::default();
        let mut contexts = object
            .children()
            .filter(|member| member.item.key() == CONTEXT);
        let Some(context) = contexts.next() else {
            return prefixes;
        };
        let example = r#"{"dc": "http://purl.org/dc/terms/"}"#;
        if let Err(problem) = context.expect(Kind::Object, "`@context`", example) {
            self.sink.push(problem);
        } else {
            for entry in context.children() {
                let prefix = entry.item.key();
                match entry.string() {
                    Ok(namespace) => {
                        prefixes.insert(prefix, namespace);
                        self.dataset.vocabulary.import_prefix(prefix, namespace);
                    }
                    Err(problem) => self.sink.push(problem),
                }
            }
        }
        for repeated in contexts {
            let problem = repeated.error("an object has at most one `@context`", "merge them");
            self.sink.push(problem);
        }
        prefixes
    }

    /// `text` with its prefix written out, by the innermost context that has it.
    fn expand(&self, text: &str) -> Option<String> {
        let (prefix, rest) = text.split_once(':').unwrap_or((text, ""));
        for context in self.contexts.iter().rev() {
            if let Some(namespace) = context.get(prefix) {
                return Some(format!("{namespace}{rest}"));
            }
        }
        None
    }

    fn uri(&self, text: &str, at: &JsonPlace<'_, 't>) -> Result<NamedNode, Draft> {
        if let Some(iri) = reference::resolve(self.dataset.vocabulary.base(), text) {
            return Ok(NamedNode::new_unchecked(iri));
        }
        let message = format!("`{}` is not a URI", shown(text));
        Err(at.error(message, "write an absolute or a relative URI"))
    }

    fn blank(text: &str, at: &JsonPlace<'_, 't>) -> Result<Term, Draft> {
        if let Some(node) = blank_node(text).or_else(|| blank_node(&format!("_:{text}"))) {
            return Ok(node.into());
        }
        let message = format!("`{}` is not a blank node", shown(text));
        Err(at.error(message, "write a label such as `_:b1`"))
    }

    /// Reads a subject with all its triples.
    fn subject(&mut self, subject: &JsonPlace<'_, 't>, graph: Option<Id>) -> Result<(), Draft> {
        let node = match self.subject_node(subject) {
            Ok(node) => self.dataset.intern(&node)?,
            Err(problem) => {
                self.sink.push(problem);
                return Ok(());
            }
        };
        for predicate in subject.children() {
            let name = match self.predicate(&predicate) {
                Ok(name) => self.dataset.intern(&name)?,
                Err(problem) => {
                    self.sink.push(problem);
                    continue;
                }
            };
            for object in predicate.children() {
                match self.object(&object) {
                    Ok(term) => self.dataset.add(graph, node, name, &term)?,
                    Err(problem) => self.sink.push(problem),
                }
            }
        }
        Ok(())
    }

    fn subject_node(&self, subject: &JsonPlace<'_, 't>) -> Result<Term, Draft> {
        if subject.children().next().is_none() {
            let hint = format!("write it like `{TRIPLE}`");
            return Err(subject.error("a subject needs at least one predicate", hint));
        }
        let key = subject.item.key();
        if key.starts_with("_:") {
            Self::blank(key, subject)
        } else {
            Ok(self.uri(key, subject)?.into())
        }
    }

    fn predicate(&self, predicate: &JsonPlace<'_, 't>) -> Result<NamedNode, Draft> {
        let example = r#"[{"value": "object"}]"#;
        predicate.expect(Kind::Array, "a predicate's objects", example)?;
        let key = predicate.item.key();
        self.uri(self.expand(key).as_deref().unwrap_or(key), predicate)
    }

    fn datatype(&self, text: &str, at: &JsonPlace<'_, 't>) -> Result<NamedNode, Draft> {
        if let Some(expanded) = self.expand(text) {
            return self.uri(&expanded, at);
        }
        match Vocabulary::default().datatype(text) {
            Some(datatype) => Ok(datatype),
            None => self.uri(text, at),
        }
    }

    fn object(&self, object: &JsonPlace<'_, 't>) -> Result<Term, Draft> {
        let members = ObjectMembers::read(object)?;
        let at = |key| object.get(key).unwrap_or(*object);
        let datatype = match members.datatype {
            Some(text) => Some(self.datatype(text, &at("datatype"))?),
            None => None,
        };
        match members.kind.unwrap_or("literal") {
            "literal" => Ok(literal(object, &members, datatype)?.into()),
            "uri" | "bnode" if datatype.is_some() || members.language.is_some() => Err(object
                .error(
                    "only a literal has a `datatype` or a `lang`",
                    "remove it, or make the `type` `literal`",
                )),
            "uri" => Ok(self.uri(members.value, &at("value"))?.into()),
            "bnode" => Self::blank(members.value, &at("value")),
            other => Err(at("type").error(
                format!("unknown type `{}`", shown(other)),
                "write `uri`, `literal` or `bnode`",
            )),
        }
    }
}

fn literal(
    object: &JsonPlace<'_, '_>,
    members: &ObjectMembers<'_>,
    datatype: Option<NamedNode>,
) -> Result<Literal, Draft> {
    let Some(language) = members.language else {
        let Some(datatype) = datatype else {
            return Ok(Literal::new_simple_literal(members.value));
        };
        return typed_literal(members.value, datatype)
            .ok_or_else(|| object.error("this datatype needs a `lang`", "add one"));
    };
    if datatype.is_some_and(|datatype| datatype != rdf::LANG_STRING) {
        let message = "a literal has a `datatype` or a `lang`, not both";
        return Err(object.error(message, "remove one"));
    }
    Literal::new_language_tagged_literal(members.value, language).map_err(|_| {
        let message = format!("`{}` is not a language tag", shown(language));
        let at = object.get("lang").unwrap_or(*object);
        at.error(message, "write one such as `en` or `de-CH`")
    })
}
