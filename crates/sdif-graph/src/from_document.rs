//! From an SDIF document to a dataset.

use std::cell::OnceCell;
use std::ops::Range;

use foldhash::HashSet;
use oxrdf::{LiteralRef, Term};
use sdif_diagnostic::{Code, Draft, Severity, Sink, shown};
use sdif_lexer::quote::{self, Escapes};
use sdif_lexer::spelling::{is_date_time, is_typed_scalar};
use sdif_parser::syntax::Syntax;
use sdif_parser::{Document, Span, Statement, Table, Value, ValueKind};
use sdif_schema::namespaces::Declared;
use sdif_schema::row_key::qualified_key;
use sdif_schema::{for_each_entity, iri};

use crate::dataset::{Dataset, GRAPHS_COLUMNS, GRAPHS_TABLE, Quad};
use crate::terms::{Position, Vocabulary, bare_datatype, gains_quotes};

/// What the `@base` and `@namespace` directives of `doc` say.
pub(crate) fn vocabulary(
    doc: &Document<'_>,
    fallback_base: Option<&str>,
) -> Result<Vocabulary, Draft> {
    let mut vocabulary = Vocabulary::default();
    for directive in doc.directives() {
        let Some(declared) = Declared::by(directive) else {
            continue;
        };
        let name = directive.name();
        if !iri::is_absolute(declared.iri) {
            let written = shown(declared.iri);
            let message = format!("`@{name}` needs an absolute IRI, not `{written}`");
            let problem = Draft::error(Code::Export, message).at(directive.span());
            return Err(problem.hint("write one such as `https://example.org/plan/`"));
        }
        // Canonical form reorders directives, so neither the first nor the last can be the one
        // that counts.
        if !vocabulary.declare(declared) {
            let message = format!("this `@{name}` contradicts an earlier one");
            let problem = Draft::error(Code::Export, message).at(directive.span());
            return Err(problem.hint("keep one of them"));
        }
    }
    if let Some(base) = fallback_base {
        vocabulary.fall_back_on(base);
    }
    Ok(vocabulary)
}

/// The sorted dataset of `doc`. A triple that RDF cannot hold goes to `sink`.
pub(crate) fn to_dataset(
    doc: &Document<'_>,
    vocabulary: Vocabulary,
    is_for_picture: bool,
    sink: &mut Sink,
) -> Result<Dataset, Draft> {
    let mut graph_tables = Vec::new();
    for statement in doc.statements() {
        if let Statement::Table(table) = statement
            && table.name() == GRAPHS_TABLE
        {
            warn_of_missing_column(table, sink);
            graph_tables.push(table);
        }
    }
    let dataset = Dataset::new(vocabulary, Syntax::of(doc).limits());
    let mut reader = Reader {
        doc,
        dataset,
        sink,
        is_for_picture,
        row_names: OnceCell::new(),
    };
    for triple in doc.relations() {
        let (subject, predicate, object) = (triple.subject(), triple.predicate(), triple.object());
        // In a group, the subject is on another line.
        let origin = Span::new(predicate.span().start, object.span().end);
        reader.add(
            &Terms {
                graph: None,
                subject,
                predicate,
                object,
            },
            origin,
        )?;
    }
    for table in graph_tables {
        for row in table.rows() {
            let cells = GRAPHS_COLUMNS.map(|column| row.get(column));
            if let [Some(graph), Some(subject), Some(predicate), Some(object)] = cells {
                let graph = if graph.spelling().is_empty() {
                    None
                } else {
                    Some(graph)
                };
                reader.add(
                    &Terms {
                        graph,
                        subject,
                        predicate,
                        object,
                    },
                    row.span().into(),
                )?;
            }
        }
    }
    reader.dataset.sort();
    Ok(reader.dataset)
}

/// A table that lacks several of the columns is taken to be about something else.
fn warn_of_missing_column(table: Table<'_>, sink: &mut Sink) {
    let missing = GRAPHS_COLUMNS
        .iter()
        .filter(|column| table.column_index(column).is_none());
    if missing.count() == 1 {
        let message = "`graphs` lacks a column, so its rows are not exported";
        let problem = Draft::warning(Code::Skipped, message)
            .at(Statement::Table(table).key_span())
            .hint(format!("write `graphs[{}]:`", GRAPHS_COLUMNS.join(",")));
        sink.push(problem);
    }
}

/// The terms of a triple, with its graph unless that is the default one.
struct Terms<T> {
    graph: Option<T>,
    subject: T,
    predicate: T,
    object: T,
}

/// A term that RDF cannot hold.
struct BadTerm {
    at: Range<usize>,
    reason: &'static str,
}

struct Reader<'a> {
    doc: &'a Document<'a>,
    dataset: Dataset,
    sink: &'a mut Sink,
    /// A picture draws a name as a node, even where RDF would have a string.
    is_for_picture: bool,
    /// `table#key` for each row. Few documents need them.
    row_names: OnceCell<HashSet<String>>,
}

impl Reader<'_> {
    fn add(&mut self, written: &Terms<Value<'_>>, origin: Span) -> Result<(), Draft> {
        match self.terms(written) {
            Ok(terms) => {
                if terms.object.is_literal() && !self.is_for_picture {
                    self.warn_if_quotes_change_it(written.object);
                }
                let dataset = &mut self.dataset;
                let quad = Quad {
                    graph: match &terms.graph {
                        Some(graph) => Some(dataset.intern(graph)?),
                        None => None,
                    },
                    subject: dataset.intern(&terms.subject)?,
                    predicate: dataset.intern(&terms.predicate)?,
                    object: dataset.intern(&terms.object)?,
                    origin,
                };
                dataset.quads.push(quad);
            }
            Err(BadTerm { at, reason }) => {
                let terms = [written.subject, written.predicate, written.object];
                let triple = terms.map(|term| shown(term.spelling())).join(" ");
                let message = format!("RDF cannot hold the triple `{triple}`: {reason}");
                self.sink.push(
                    Draft::error(Code::Export, message)
                        .at(at)
                        .hint("rename this term"),
                );
            }
        }
        Ok(())
    }

    /// Warns of a bare `object` that is a string only because canonical form quotes it.
    fn warn_if_quotes_change_it(&mut self, object: Value<'_>) {
        let written = object.spelling();
        if !gains_quotes(written) {
            return;
        }
        let vocabulary = &self.dataset.vocabulary;
        let (kind, meant) = match bare_datatype(written) {
            Some(datatype) => {
                let literal = LiteralRef::new_typed_literal(written, datatype);
                ("a date-time", literal.into_owned().into())
            }
            None if is_date_time(written) => return,
            None => match vocabulary.node(written) {
                Ok(node) if node.is_named_node() => ("a node", node),
                _ => return,
            },
        };
        self.sink.push_with(Severity::Warning, || {
            let spelling = vocabulary.spell(meant.as_ref(), Position::Object);
            let message = format!(
                "`{}` is exported as a string, since canonical form puts it in quotes",
                shown(written)
            );
            let hint = format!(
                "write `{}` for {kind}, or put it in quotes for a string",
                spelling.unwrap_or_default()
            );
            let problem = Draft::warning(Code::ExportString, message);
            problem.at(object.span()).hint(hint)
        });
    }

    fn terms(&self, written: &Terms<Value<'_>>) -> Result<Terms<Term>, BadTerm> {
        let terms = Terms {
            graph: match written.graph {
                Some(graph) => Some(self.term(graph, Position::Name)?),
                None => None,
            },
            subject: self.term(written.subject, Position::Name)?,
            predicate: self.term(written.predicate, Position::Name)?,
            object: self.term(written.object, Position::Object)?,
        };
        if !terms.predicate.is_named_node() {
            let reason = "a predicate cannot be a blank node";
            return Err(BadTerm {
                at: written.predicate.span(),
                reason,
            });
        }
        Ok(terms)
    }

    fn term(&self, term: Value<'_>, position: Position) -> Result<Term, BadTerm> {
        let mut written = term.spelling();
        let quoted;
        // A cell of a `$` column is a string however it looks.
        if term.kind() == ValueKind::String && is_typed_scalar(written) {
            quoted = quote::quoted(written, Escapes::Canonical);
            written = &quoted;
        }
        let is_row = |text: &str| {
            self.row_names
                .get_or_init(|| row_names(self.doc))
                .contains(text)
        };
        let read = self.dataset.vocabulary.to_rdf(written, position, is_row);
        read.map_err(|reason| BadTerm {
            at: term.span(),
            reason,
        })
    }
}

fn row_names(doc: &Document<'_>) -> HashSet<String> {
    let mut names = HashSet::default();
    for_each_entity(doc, None, |key, row| {
        if let Some((table, _)) = row {
            names.insert(qualified_key(table, key));
        }
    });
    names
}
