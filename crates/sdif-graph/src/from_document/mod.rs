//! From SDIF documents to a dataset.

mod part;
mod problems;
mod written;

use std::sync::OnceLock;

use sdif_diagnostic::{Code, Diagnostics, Draft, Sink, shown};
use sdif_parser::syntax::Syntax;
use sdif_parser::{Document, Span, Statement, Table, parallel};
use sdif_schema::namespaces::Declared;
use sdif_schema::{Schema, iri};

use crate::batch::Batch;
use crate::dataset::{Dataset, GRAPHS_COLUMNS, GRAPHS_TABLE};
use crate::merge::merge;
use crate::options::Options;
use crate::row_names::RowNames;
use crate::shares::{LEAST_QUADS, shares};
use crate::terms::Vocabulary;
use part::ReadShare;
use written::{Share, Source};

/// What the `@base` and `@namespace` directives of `doc` say.
fn vocabulary(doc: &Document<'_>, fallback_base: Option<&str>) -> Result<Vocabulary, Draft> {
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

/// The triples of `docs`, or `None` if one of them could not be read at all. The origin of a quad
/// counts as if the documents stood one behind the other.
pub(crate) fn to_dataset(
    docs: &[(&Document<'_>, Option<&Schema>)],
    options: &Options,
    is_for_picture: bool,
    problems: &mut Diagnostics,
) -> Option<Dataset> {
    let row_names = OnceLock::new();
    let rows = || row_names.get_or_init(|| RowNames::of(docs));
    let (mut found, mut all_names, mut offset) = (Vec::new(), Vocabulary::default(), 0);
    let mut is_whole = true;
    for (index, &(doc, _)) in docs.iter().enumerate() {
        let mut read = |sink: &mut Sink| {
            // A picture of one document shows names as they are written, whatever IRIs they stand for.
            let vocabulary = match docs {
                [_] if is_for_picture => Vocabulary::default(),
                _ => vocabulary(doc, options.base.as_deref())?,
            };
            all_names.adopt(&vocabulary);
            let source = Source {
                doc,
                vocabulary,
                rows: &rows,
                number: (docs.len() > 1).then_some(index + 1),
            };
            for mut batch in read_quads(&source, is_for_picture, sink)? {
                for quad in &mut batch.quads {
                    quad.origin =
                        Span::new(quad.origin.start() + offset, quad.origin.end() + offset);
                }
                found.push(batch);
            }
            Ok(())
        };
        problems.append(Syntax::of(doc).diagnose(|sink| {
            if let Err(problem) = read(sink) {
                is_whole = false;
                sink.push_fatal(problem);
            }
        }));
        offset += doc.source().len();
    }
    let limits = docs
        .first()
        .map_or(options.limits, |(doc, _)| Syntax::of(doc).limits());
    is_whole.then(|| Dataset::of_distinct(merge(found), all_names, limits))
}

fn read_quads(
    source: &Source<'_>,
    is_for_picture: bool,
    sink: &mut Sink,
) -> Result<Vec<Batch>, Draft> {
    let doc = source.doc;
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
    let is_large = doc.relations().len() > LEAST_QUADS;
    let parts = parallel::map_if(is_large, work, |share| ReadShare::read(source, &share));

    let mut found = Vec::new();
    for part in parts {
        let part = part.ok_or_else(|| sdif_parser::too_large(&Syntax::of(doc).limits()))?;
        for written in &part.suspects {
            problems::report(source, written, is_for_picture, sink);
        }
        found.push(part.found);
    }
    Ok(found)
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
