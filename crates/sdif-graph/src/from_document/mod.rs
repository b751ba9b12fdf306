//! From an SDIF document to a dataset.

mod part;
mod problems;
mod written;

use sdif_diagnostic::{Code, Draft, Sink, shown};
use sdif_parser::syntax::Syntax;
use sdif_parser::{Document, Statement, Table, parallel};
use sdif_schema::iri;
use sdif_schema::namespaces::Declared;

use crate::dataset::{Dataset, GRAPHS_COLUMNS, GRAPHS_TABLE};
use crate::merge::merge;
use crate::shares::{LEAST_QUADS, shares};
use crate::terms::Vocabulary;
use part::ReadShare;
use written::{Share, Source};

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
    let mut work = Vec::new();
    for indices in shares(doc.relations().len(), LEAST_QUADS) {
        work.push(Share::Relations(indices));
    }
    work.push(Share::GraphTables(graph_tables));
    let source = Source::new(doc, vocabulary);
    let is_large = doc.relations().len() > LEAST_QUADS;
    let parts = parallel::map_if(is_large, work, |share| ReadShare::read(&source, &share));

    let limits = Syntax::of(doc).limits();
    let mut found = Vec::new();
    for part in parts {
        let part = part.ok_or_else(|| sdif_parser::too_large(&limits))?;
        for written in &part.suspects {
            problems::report(&source, written, is_for_picture, sink);
        }
        found.push(part.found);
    }
    Ok(Dataset::of_distinct(
        merge(found),
        source.vocabulary,
        limits,
    ))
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
