//! From a dataset to the text of an SDIF document.

mod spellings;

use std::io;

use sdif_diagnostic::Draft;
use sdif_emit::LineWriter;

use crate::dataset::{Dataset, GRAPHS_COLUMNS, GRAPHS_TABLE};
use crate::strings::BATCH_LEN;
use crate::terms::Position;
use spellings::Spellings;

/// `dataset` as an SDIF document, which is valid but not yet in canonical order.
pub(crate) fn to_source(dataset: &Dataset) -> Result<String, Draft> {
    let mut lines = LineWriter::new(Vec::new());
    // Writing to memory does not fail, so the only error is that of the limit.
    match write_document(dataset, &mut lines) {
        Ok(()) => Ok(lines.into_string()),
        Err(_) => Err(sdif_parser::too_large(&dataset.limits)),
    }
}

fn write_document(dataset: &Dataset, lines: &mut LineWriter<Vec<u8>>) -> io::Result<()> {
    lines.version()?;
    if let Some(base) = dataset.vocabulary.declared_base() {
        lines.directive("base", [base])?;
    }
    for (prefix, namespace) in dataset.vocabulary.prefixes() {
        let prefix = if prefix.is_empty() { ":" } else { prefix };
        lines.directive("namespace", [prefix, namespace])?;
    }
    if dataset.quads.iter().any(|quad| quad.graph.is_none()) {
        lines.relation_header(0)?;
    }

    let spellings = Spellings::of(dataset);
    // Canonical form keeps the order of rows, so they are collected, to be sorted here.
    let mut rows = Vec::new();
    let mut rows_size = 0;
    for (index, quad) in dataset.quads.iter().enumerate() {
        if index % BATCH_LEN == 0 {
            let end = dataset.quads.len().min(index + BATCH_LEN);
            spellings.prefetch(&dataset.quads[index..end]);
        }
        let subject = spellings.get(quad.subject, Position::Name);
        let predicate = spellings.get(quad.predicate, Position::Name);
        let object = spellings.get(quad.object, Position::Object);
        if let Some(graph) = quad.graph {
            let graph = spellings.get(graph, Position::Name);
            let mut row = LineWriter::new(Vec::new());
            row.row(1, [graph, subject, predicate, object])?;
            rows_size += row.get_ref().len();
            rows.push(row.into_inner());
        } else {
            lines.triple(1, subject, predicate, object)?;
        }
        if lines.get_ref().len() + rows_size > dataset.limits.max_size {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
    }

    if !rows.is_empty() {
        rows.sort_unstable();
        rows.dedup();
        lines.table_header(0, GRAPHS_TABLE, GRAPHS_COLUMNS)?;
        for row in rows {
            lines.finished_lines(&row)?;
        }
    }
    Ok(())
}
