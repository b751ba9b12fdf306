//! A document to and from a dataset. Named graphs live in the table `graphs`.

use std::cell::LazyCell;

use foldhash::HashSet;
use oxrdf::TermRef;
use sdif_diagnostic::{Code, Draft, Sink, shown};
use sdif_lexer::quote::{self, Escapes};
use sdif_lexer::spelling::is_key;
use sdif_parser::syntax::Syntax;
use sdif_parser::{Directive, Document, Span, Statement, Table, Value};

use crate::dataset::{Dataset, Quad};
use crate::interner::{Id, Strings};
use crate::iri;
use crate::terms::{Position, Vocabulary};

const COLUMNS: [&str; 4] = ["graph", "subject", "predicate", "object"];

/// The IRI that a directive's argument holds, bare, quoted or in angle brackets.
fn directive_iri(directive: Directive<'_>, argument: Option<&str>) -> Result<String, Draft> {
    let text = argument.unwrap_or_default().trim_matches(['"', '<', '>']);
    if iri::is_absolute(text) {
        return Ok(text.to_owned());
    }
    let problem = Draft::error(
        Code::Export,
        format!(
            "`@{}` needs an absolute IRI, not `{}`",
            directive.name(),
            shown(text)
        ),
    );
    Err(problem
        .at(directive.span())
        .hint("write one such as `https://example.org/plan/`"))
}

pub(crate) fn vocabulary(
    doc: &Document<'_>,
    fallback_base: Option<&str>,
) -> Result<Vocabulary, Draft> {
    let mut vocabulary = Vocabulary::default();
    for directive in doc.directives() {
        let mut args = directive.args();
        let is_consistent = match (directive.name(), args.next(), args.next()) {
            ("base", base, _) => {
                let base = directive_iri(directive, base)?;
                *vocabulary.base.get_or_insert_with(|| base.clone()) == base
            }
            ("namespace", Some(prefix), namespace) => vocabulary.declare(
                prefix.trim_end_matches(':'),
                &directive_iri(directive, namespace)?,
            ),
            _ => true,
        };
        // Canonical form reorders directives, so neither the first nor the last can be the one that counts.
        if !is_consistent {
            let problem = Draft::error(
                Code::Export,
                format!("this `@{}` contradicts an earlier one", directive.name()),
            );
            return Err(problem.at(directive.span()).hint("keep one of them"));
        }
    }
    vocabulary.base = vocabulary.base.take().or(fallback_base.map(str::to_owned));
    Ok(vocabulary)
}

fn graph_tables<'d>(doc: &'d Document<'_>) -> impl Iterator<Item = Table<'d>> {
    doc.statements().filter_map(|statement| match statement {
        Statement::Table(table) if table.name() == "graphs" => Some(table),
        _ => None,
    })
}

/// The sorted dataset of `doc`. A triple that RDF cannot hold goes to `sink`.
pub(crate) fn to_dataset(
    doc: &Document<'_>,
    vocabulary: Vocabulary,
    sink: &mut Sink,
) -> Result<Dataset, Draft> {
    let mut dataset = Dataset::new(vocabulary, Syntax::of(doc).limits());
    for table in graph_tables(doc) {
        if COLUMNS
            .iter()
            .filter(|column| table.column_index(column).is_none())
            .count()
            == 1
        {
            let problem = Draft::warning(
                Code::Skipped,
                "`graphs` lacks a column, so its rows are not exported",
            )
            .at(Statement::Table(table).key_span());
            sink.push(problem.hint(format!("write `graphs[{}]:`", COLUMNS.join(","))));
        }
    }
    let rows = LazyCell::new(|| row_names(doc));
    let mut add = |graph: Option<Value<'_>>, terms: [Value<'_>; 3], origin: Span| {
        let read = |term: Value<'_>, position| {
            // A cell of a `$` column is a string however it looks.
            let is_typed_string = term.kind() == sdif_parser::ValueKind::String
                && sdif_lexer::spelling::is_typed_scalar(term.spelling());
            let quoted =
                is_typed_string.then(|| quote::quoted(term.spelling(), Escapes::Canonical));
            let written = quoted.as_deref().unwrap_or(term.spelling());
            dataset
                .vocabulary
                .to_rdf(written, position, |text| rows.contains(text))
                .map_err(|reason| (term.span(), reason))
        };
        let read_all = || {
            let graph = graph
                .filter(|graph| !graph.spelling().is_empty())
                .map(|graph| read(graph, Position::Name))
                .transpose()?;
            let read = [
                read(terms[0], Position::Name)?,
                read(terms[1], Position::Name)?,
                read(terms[2], Position::Object)?,
            ];
            if read[1].is_named_node() {
                Ok((graph, read))
            } else {
                Err((terms[1].span(), "a predicate cannot be a blank node"))
            }
        };
        match read_all() {
            Ok((graph, [subject, predicate, object])) => {
                let graph = graph.map(|graph| dataset.intern(&graph)).transpose()?;
                let [subject, predicate, object] = [
                    dataset.intern(&subject)?,
                    dataset.intern(&predicate)?,
                    dataset.intern(&object)?,
                ];
                dataset.quads.push(Quad {
                    graph,
                    subject,
                    predicate,
                    object,
                    origin,
                });
            }
            Err((at, reason)) => {
                let triple = terms.map(|term| shown(term.spelling())).join(" ");
                sink.push(
                    Draft::error(
                        Code::Export,
                        format!("RDF cannot hold the triple `{triple}`: {reason}"),
                    )
                    .at(at)
                    .hint("rename this term"),
                );
            }
        }
        Ok(())
    };
    for triple in doc.relations() {
        add(
            None,
            [triple.subject(), triple.predicate(), triple.object()],
            Span::new(triple.predicate().span().start, triple.object().span().end),
        )?;
    }
    for table in graph_tables(doc) {
        for row in table.rows() {
            if let [Some(graph), Some(subject), Some(predicate), Some(object)] =
                COLUMNS.map(|column| row.get(column))
            {
                add(Some(graph), [subject, predicate, object], row.span().into())?;
            }
        }
    }
    dataset.sort();
    Ok(dataset)
}

/// `table#key` for each row. With no schema at hand, the key is the `id` column, else the first.
fn row_names(doc: &Document<'_>) -> HashSet<String> {
    let (mut names, mut objects) = (HashSet::default(), vec![doc.root()]);
    while let Some(object) = objects.pop() {
        for statement in object.statements() {
            match statement {
                Statement::Object(inner) => objects.push(inner),
                Statement::Table(table)
                    if !COLUMNS
                        .iter()
                        .all(|column| table.column_index(column).is_some()) =>
                {
                    let column = table.column_index("id").unwrap_or(0);
                    names.extend(table.rows().filter_map(|row| {
                        Some(format!("{}#{}", table.name(), row.cells().nth(column)?))
                    }));
                }
                _ => {}
            }
        }
    }
    names
}

/// The SDIF spelling of each term in each position, found once.
struct Spellings<'a> {
    dataset: &'a Dataset,
    texts: Strings,
    known: Vec<[Id; 2]>,
    is_object: Vec<bool>,
    fresh_labels: usize,
}

impl Spellings<'_> {
    const UNKNOWN: Id = Id::MAX;

    fn push(&mut self, term: Id, position: Position, out: &mut String) {
        let slot = usize::from(position == Position::Object);
        if self.known[term as usize][slot] == Self::UNKNOWN {
            let (vocabulary, node) = (&self.dataset.vocabulary, self.dataset.term(term));
            if let TermRef::BlankNode(_) = node {
                // One label must do for both positions, and an object's is the stricter.
                let strictest = if self.is_object[term as usize] {
                    Position::Object
                } else {
                    Position::Name
                };
                let label = vocabulary
                    .spell(node, strictest)
                    .unwrap_or_else(|| self.fresh_label());
                self.known[term as usize] = [self.texts.push(&label); 2];
            } else {
                self.known[term as usize][slot] = self
                    .texts
                    .push(&vocabulary.spell(node, position).unwrap_or_default());
            }
        }
        out.push_str(self.texts.get(self.known[term as usize][slot]));
    }

    fn fresh_label(&mut self) -> String {
        loop {
            self.fresh_labels += 1;
            let label = oxrdf::BlankNode::new_unchecked(format!("b{}", self.fresh_labels));
            if self.dataset.find(&label).is_none() {
                return label.to_string();
            }
        }
    }
}

/// `dataset` as an SDIF document, which is valid but not yet in canonical order.
pub(crate) fn to_source(dataset: &Dataset) -> Result<String, Draft> {
    let mut text = String::from("@sdif 1.0\n");
    if let Some(base) = &dataset.vocabulary.base {
        text += &format!("@base {base}\n");
    }
    for (prefix, namespace) in dataset.vocabulary.prefixes() {
        text += &format!(
            "@namespace {} {namespace}\n",
            if prefix.is_empty() { ":" } else { prefix }
        );
    }
    let known = vec![[Spellings::UNKNOWN; 2]; dataset.term_count()];
    let mut is_object = vec![false; dataset.term_count()];
    dataset
        .quads
        .iter()
        .for_each(|quad| is_object[quad.object as usize] = true);
    let mut spellings = Spellings {
        dataset,
        texts: Strings::default(),
        known,
        is_object,
        fresh_labels: 0,
    };
    let (mut rows, mut size) = (Vec::new(), 0);
    let mut header = "rel:\n";
    for quad in &dataset.quads {
        let mut row = String::new();
        let (line, separator) = if quad.graph.is_some() {
            (&mut row, '\t')
        } else {
            (&mut text, ' ')
        };
        line.extend([
            if quad.graph.is_none() {
                std::mem::take(&mut header)
            } else {
                ""
            },
            "  ",
        ]);
        for name in quad.graph.into_iter().chain([quad.subject, quad.predicate]) {
            spellings.push(name, Position::Name, line);
            line.push(separator);
        }
        spellings.push(quad.object, Position::Object, line);
        line.push('\n');
        size += row.len();
        rows.extend(quad.graph.map(|_| row));
        if size + text.len() > dataset.limits.max_size {
            return Err(sdif_parser::too_large(&dataset.limits));
        }
    }
    if !rows.is_empty() {
        rows.sort_unstable();
        rows.dedup();
        text += &format!("graphs[{}]:\n", COLUMNS.join(","));
        text.extend(rows);
    }
    Ok(text)
}

/// Keeps a source's prefix as an `@namespace`, if SDIF can spell it.
pub(crate) fn keep_prefix(vocabulary: &mut Vocabulary, prefix: &str, namespace: &str) {
    if (prefix.is_empty() || is_key(prefix)) && prefix != "_" && iri::is_absolute(namespace) {
        vocabulary.declare(prefix, namespace);
    }
}
