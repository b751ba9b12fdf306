use foldhash::HashMap;
use oxrdf::vocab::rdf;
use oxrdf::{Literal, NamedNode, NamedNodeRef, Term};
use sdif_diagnostic::suggest::did_you_mean;
use sdif_diagnostic::{Code, Draft, Sink, shown};
use sdif_serde::tape::{Item, Kind};

use super::{CONTEXT, DEEPEST, graph_name, graphs_root, is_whole_object};
use crate::dataset::Dataset;
use crate::document::keep_prefix;
use crate::formats::Job;
use crate::formats::json::Place;
use crate::interner::Id;
use crate::iri;
use crate::terms::{Vocabulary, blank_node, typed_literal};

const TRIPLE: &str = r#""subject": {"predicate": [{"value": "object"}]}"#;

pub(in crate::formats) fn read(
    text: &str,
    dataset: &mut Dataset,
    job: &mut Job<'_>,
) -> Result<(), Draft> {
    let tape = sdif_serde::json::parse(text, Code::Cdmi)?;
    let root = Place::root(tape.root(), Code::Cdmi);
    root.expect(Kind::Object, "a CDMI object", r#"{"rel": {}}"#)?;
    let mut fields: Vec<_> = root
        .children()
        .filter(|member| member.item.key() == "rel")
        .collect();
    if fields.is_empty() && !is_whole_object(root.item) {
        fields.push(root);
    } else {
        let first = |item: Item<'_>| item.children().next().map(Item::kind);
        let is_subject = |item: Item<'_>| {
            item.children()
                .flat_map(Item::children)
                .any(|object| object.get("value").is_some())
                && first(item) == Some(Kind::Array)
        };
        let is_stray = |item: Item<'_>| {
            !matches!(item.key(), "rel" | "value" | "metadata")
                && (item.key() == "rels" || is_subject(item))
        };
        for stray in root.children().filter(|member| is_stray(member.item)) {
            job.sink.push(stray.skipped(
                "this looks like triples, but is outside `rel`, and is skipped",
                "move it into `rel`",
            ));
        }
    }
    let name = graphs_root(dataset.vocabulary.base());
    let mut reader = Reader {
        dataset,
        sink: job.sink,
        contexts: Vec::new(),
    };
    fields
        .iter()
        .try_for_each(|field| reader.graph(field, &name, None))
}

struct Reader<'a, 't> {
    dataset: &'a mut Dataset,
    sink: &'a mut Sink,
    /// One for each object that is open, outermost first.
    contexts: Vec<HashMap<&'t str, &'t str>>,
}

impl<'t> Reader<'_, 't> {
    /// Reports a breach, and goes on without what it is about.
    fn tolerate<T>(&mut self, checked: Result<T, Draft>) -> Option<T> {
        checked.map_err(|breach| self.sink.push(breach)).ok()
    }

    /// `rel`, or one object of a named graph's array.
    fn graph(
        &mut self,
        object: &Place<'_, 't>,
        name: &str,
        graph: Option<Id>,
    ) -> Result<(), Draft> {
        if self.contexts.len() > DEEPEST {
            return Err(object
                .breach(
                    format!("named graphs nest deeper than the limit of {DEEPEST}"),
                    "flatten them",
                )
                .code(Code::PolicyNestingDepth));
        }
        if self
            .tolerate(object.expect(Kind::Object, "a graph", &format!("{{{TRIPLE}}}")))
            .is_none()
        {
            return Ok(());
        }
        let context = self.context(object);
        self.contexts.push(context);
        for member in object
            .children()
            .filter(|member| member.item.key() != CONTEXT)
        {
            match member.item.kind() {
                Kind::Object => self.subject(&member, graph)?,
                Kind::Array => {
                    let name = graph_name(name, member.item.key());
                    let graph = self.dataset.intern(NamedNodeRef::new_unchecked(&name))?;
                    member
                        .children()
                        .try_for_each(|part| self.graph(&part, &name, Some(graph)))?;
                }
                _ => self.sink.push(member.breach(
                    "a member of a graph must be a subject's object or a named graph's array",
                    format!("write it like `{TRIPLE}`"),
                )),
            }
        }
        self.contexts.pop();
        Ok(())
    }

    fn context(&mut self, object: &Place<'_, 't>) -> HashMap<&'t str, &'t str> {
        let mut prefixes = HashMap::default();
        for (index, context) in object
            .children()
            .filter(|member| member.item.key() == CONTEXT)
            .enumerate()
        {
            if index > 0 {
                self.sink
                    .push(context.breach("an object has at most one `@context`", "merge them"));
            } else if self
                .tolerate(context.expect(
                    Kind::Object,
                    "`@context`",
                    r#"{"dc": "http://purl.org/dc/terms/"}"#,
                ))
                .is_some()
            {
                for entry in context.children() {
                    let Some(namespace) = self.tolerate(entry.string()) else {
                        continue;
                    };
                    prefixes.insert(entry.item.key(), namespace);
                    keep_prefix(&mut self.dataset.vocabulary, entry.item.key(), namespace);
                }
            }
        }
        prefixes
    }

    /// `text` with its prefix written out, by the innermost context that has it.
    fn expand(&self, text: &str) -> Option<String> {
        let (prefix, rest) = text.split_once(':').unwrap_or((text, ""));
        self.contexts
            .iter()
            .rev()
            .find_map(|context| context.get(prefix))
            .map(|namespace| format!("{namespace}{rest}"))
    }

    fn uri(&self, text: &str, at: &Place<'_, 't>) -> Result<NamedNode, Draft> {
        let resolved =
            iri::resolve(self.dataset.vocabulary.base(), text).map(NamedNode::new_unchecked);
        resolved.ok_or_else(|| {
            at.breach(
                format!("`{}` is not a URI", shown(text)),
                "write an absolute or a relative URI",
            )
        })
    }

    fn blank(text: &str, at: &Place<'_, 't>) -> Result<Term, Draft> {
        let node = blank_node(text).or_else(|| blank_node(&format!("_:{text}")));
        node.map(Term::from).ok_or_else(|| {
            at.breach(
                format!("`{}` is not a blank node", shown(text)),
                "write a label such as `_:b1`",
            )
        })
    }

    fn subject(&mut self, subject: &Place<'_, 't>, graph: Option<Id>) -> Result<(), Draft> {
        let key = subject.item.key();
        let node = match subject.children().next() {
            None => Err(subject.breach(
                "a subject needs at least one predicate",
                format!("write it like `{TRIPLE}`"),
            )),
            Some(_) if key.starts_with("_:") => Self::blank(key, subject),
            Some(_) => self.uri(key, subject).map(Term::from),
        };
        let Some(node) = self.tolerate(node) else {
            return Ok(());
        };
        let node = self.dataset.intern(&node)?;
        for predicate in subject.children() {
            let key = predicate.item.key();
            let checked = predicate.expect(
                Kind::Array,
                "a predicate's objects",
                r#"[{"value": "object"}]"#,
            );
            let Some(name) =
                self.tolerate(checked.and_then(|()| {
                    self.uri(self.expand(key).as_deref().unwrap_or(key), &predicate)
                }))
            else {
                continue;
            };
            let name = self.dataset.intern(&name)?;
            for object in predicate.children() {
                match self.object(&object) {
                    Ok(term) => self.dataset.add(graph, [node, name], &term)?,
                    Err(breach) => self.sink.push(breach),
                }
            }
        }
        Ok(())
    }

    fn object(&self, object: &Place<'_, 't>) -> Result<Term, Draft> {
        const MEMBERS: [&str; 4] = ["value", "type", "datatype", "lang"];
        object.expect(
            Kind::Object,
            "an object of a triple",
            r#"{"value": "object"}"#,
        )?;
        let mut texts = [None; 4];
        for member in object.children() {
            let key = member.item.key();
            let unknown = || {
                member.breach(
                    format!("unknown member `{}`", shown(key)),
                    did_you_mean(key, MEMBERS).unwrap_or(
                        "the members are `value`, `type`, `datatype` and `lang`".to_owned(),
                    ),
                )
            };
            if texts[MEMBERS
                .iter()
                .position(|known| *known == key)
                .ok_or_else(unknown)?]
            .replace(member.string()?)
            .is_some()
            {
                return Err(member.breach(
                    format!("`{key}` is repeated"),
                    "give each value an object of its own",
                ));
            }
        }
        let [Some(value), kind, datatype, language] = texts else {
            return Err(object.breach(
                "`value` is missing",
                "put `value`, `type`, `datatype` and `lang` together in one object",
            ));
        };
        let at = |key| object.get(key).unwrap_or(*object);
        let datatype = datatype.map(|text| match self.expand(text) {
            Some(expanded) => self.uri(&expanded, &at("datatype")),
            None => Vocabulary::default()
                .datatype(text)
                .map_or_else(|| self.uri(text, &at("datatype")), Ok),
        });
        match (kind.unwrap_or("literal"), datatype.transpose()?, language) {
            ("uri", None, None) => self.uri(value, &at("value")).map(Term::from),
            ("bnode", None, None) => Self::blank(value, &at("value")),
            ("uri" | "bnode", ..) => Err(object.breach(
                "only a literal has a `datatype` or a `lang`",
                "remove it, or make the `type` `literal`",
            )),
            ("literal", None, None) => Ok(Literal::new_simple_literal(value).into()),
            ("literal", Some(datatype), None) => typed_literal(value, datatype)
                .map(Term::from)
                .ok_or_else(|| object.breach("this datatype needs a `lang`", "add one")),
            ("literal", datatype, Some(language))
                if datatype
                    .as_ref()
                    .is_none_or(|datatype| *datatype == rdf::LANG_STRING) =>
            {
                let literal = Literal::new_language_tagged_literal(value, language).map(Term::from);
                literal.map_err(|_| {
                    at("lang").breach(
                        format!("`{}` is not a language tag", shown(language)),
                        "write one such as `en` or `de-CH`",
                    )
                })
            }
            ("literal", ..) => Err(object.breach(
                "a literal has a `datatype` or a `lang`, not both",
                "remove one",
            )),
            (other, ..) => Err(at("type").breach(
                format!("unknown type `{}`", shown(other)),
                "write `uri`, `literal` or `bnode`",
            )),
        }
    }
}
