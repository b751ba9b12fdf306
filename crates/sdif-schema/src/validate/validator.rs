//! What the parts of validation share.

use sdif_diagnostic::suggest::did_you_mean;
use sdif_diagnostic::{Code, Draft, Sink, shown};
use sdif_parser::data::Outline;
use sdif_parser::data::path::{DataPath, Paths};
use sdif_parser::{Document, Span};

use crate::keys::PrimaryKeys;
use crate::near_miss::NearMisses;
use crate::schema::{Declared, Schema};
use crate::tables::Tables;

/// How many of the allowed names or values a message lists.
pub(super) const MOST_LISTED: usize = 40;

/// Builds the path of a part, which is only needed if there is something to report.
pub(super) type PathOf<'a> = &'a dyn Fn() -> DataPath;

pub(super) struct Validator<'d, 'a> {
    pub(super) schema: &'d Schema,
    pub(super) doc: &'d Document<'d>,
    pub(super) keys: PrimaryKeys<'d>,
    pub(super) tables: &'a Tables<'d>,
    pub(super) outline: &'a Outline<'d>,
    pub(super) paths: &'a Paths<'d>,
    /// Where something that the document lacks is reported.
    pub(super) header: Span,
    pub(super) near_misses: NearMisses,
    /// Whether the document's links will be looked at again, once its project is read.
    pub(super) awaits_project: bool,
    pub(super) sink: &'a mut Sink,
}

/// The error for a name that a schema table, which is present, does not list.
pub(super) fn undeclared(code: Code, what: &str, name: &str, declared: &Declared) -> Draft {
    let hint = if let Some(suggestion) = did_you_mean(name, declared.names()) {
        suggestion
    } else if declared.rows.is_empty() {
        format!("the schema allows no {what} at all; add a row to it")
    } else {
        let names: Vec<_> = declared.names().take(MOST_LISTED).collect();
        format!("the schema declares {}", shown(&names.join(", ")))
    };
    let message = format!("the schema does not declare the {what} `{}`", shown(name));
    let problem = Draft::error(code, message).hint(hint);
    match &declared.header {
        Some(header) => {
            problem.see_elsewhere(header, format!("each allowed {what} has a row here"))
        }
        None => problem,
    }
}
