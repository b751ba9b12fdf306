//! The reference trims its canonical text, which damages a table row at the very end.

use sdif_parser::syntax::Written;
use sdif_parser::{Object, Row, Statement};

use super::python_space::is_python_space;
use super::report::Report;

pub(super) fn check(report: &mut Report<'_, '_>) {
    // The relation block would come after every table.
    if report.doc.relations().len() == 0
        && let Some(row) = final_row(report.doc.root())
        && row.written().ends_with(is_python_space)
    {
        report.warn(
            row.span(),
            "trims white space or an empty cell at the very end",
            "put the last cell in quotes",
        );
    }
}

/// The row that the canonical form of `object` ends with, if it ends with one.
fn final_row(object: Object<'_>) -> Option<Row<'_>> {
    // Canonical form puts fields first and rules last.
    if object.rules().next().is_some() {
        return None;
    }
    let is_block = |statement: &Statement<'_>| !matches!(statement, Statement::Field(_));
    match object.statements().filter(is_block).last()? {
        Statement::Object(inner) => final_row(inner),
        Statement::Table(table) => table.rows().last(),
        _ => None,
    }
}
