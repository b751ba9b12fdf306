//! Checking a document against a schema, in the order that the reference implementation reports.
//!
//! Each kind of declaration has a pass of its own: the kind, fields, tables, relations, rule
//! functions. Long tables and many triples are first surveyed on several threads (`survey`), which only
//! says whether a stretch is all valid. Stretches that are not are read again, for their messages.

mod columns;
mod fields;
mod items;
mod kind;
mod mismatch;
mod quick;
mod relations;
mod repeats;
mod rule_functions;
mod survey;
mod tables;
mod validator;

use sdif_diagnostic::{Diagnostics, Severity};
use sdif_parser::Document;
use sdif_parser::data::Outline;
use sdif_parser::data::path::Paths;
use sdif_parser::syntax::Syntax;

use crate::keys::PrimaryKeys;
use crate::near_miss::NearMisses;
use crate::schema::Schema;
use validator::Validator;

pub(crate) use mismatch::empty_object;
pub use repeats::repeated_keys;
pub(crate) use repeats::repeats_under_a_schema;

impl Schema {
    /// Every way in which `doc` breaks the schema. It is valid unless the result `has_errors`.
    ///
    /// To stop at an invalid document, write `schema.validate(&doc).into_result()?`.
    #[must_use = "the document may be invalid; `.into_result()?` stops if it is"]
    pub fn validate(&self, doc: &Document<'_>) -> Diagnostics {
        Syntax::of(doc).diagnose(|sink| {
            let (outline, paths) = (Outline::of(doc), Paths::of(doc));
            let mut validator = Validator {
                schema: self,
                doc,
                keys: PrimaryKeys::new(self, doc),
                outline: &outline,
                paths: &paths,
                header: Syntax::of(doc).header(),
                near_misses: NearMisses::new(),
                sink,
            };
            validator.kind();
            repeats::check(doc.root(), &paths, Severity::Error, validator.sink);
            validator.unknown_tables();
            validator.fields();
            validator.tables();
            validator.relations();
            validator.rule_functions();
        })
    }
}
