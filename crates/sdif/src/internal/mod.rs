//! What the `sdif` command, its language server and the Python package need beyond the public library:
//! tools to raise and print diagnostics of their own, and to turn data into their own values. No
//! policy lives here. Nothing in this module is covered by the compatibility promise.

pub mod syntax_tree;

use crate::check::locked;
use crate::{Checker, Location, Report};

#[cfg(feature = "internal-draw")]
pub use sdif_diagnostic::draw;
pub use sdif_diagnostic::suggest::counted;
pub use sdif_diagnostic::{Draft, Setting, printable};
pub use sdif_parser::data;
pub use sdif_schema::is_schema;
pub use sdif_serde::Recorded;
pub use sdif_serde::json::Printer;

pub use crate::project::included_files;
pub use crate::scheduler::map_files;
pub use crate::settled::warnings_under;

/// `problem`, whose place is in `doc`, with its line and its excerpt.
pub fn in_document(problem: Draft, doc: &crate::Document<'_>) -> crate::Error {
    problem.in_sources(sdif_parser::syntax::Syntax::of(doc).sources())
}

pub use crate::folders::{Excluded, FolderWalk, is_folder, is_stdin, keep_one_form};

/// Where the rows and documents that `text` names stand in the project of the file of `report`.
pub fn project_definitions(checker: &Checker, report: &Report, text: &str) -> Vec<Location> {
    let project = report
        .schema
        .as_ref()
        .and_then(|file| checker.project_of(file));
    project.map_or(Vec::new(), |project| {
        locked(&project).definitions(text, &checker.lookup)
    })
}

/// The first `most` keys in that project that start with `prefix`: those of `table`, or of anything.
pub fn project_keys(
    checker: &Checker,
    report: &Report,
    table: Option<&str>,
    prefix: &str,
    most: usize,
) -> Vec<String> {
    let project = report
        .schema
        .as_ref()
        .and_then(|file| checker.project_of(file));
    project.map_or(Vec::new(), |project| {
        locked(&project).index.keys(table, prefix, most)
    })
}
