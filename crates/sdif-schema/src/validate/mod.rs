//! Checking a document against a schema, in the order that the reference implementation reports.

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
use sdif_parser::syntax::Syntax;

pub(crate) use mismatch::empty_object;
pub use repeats::repeated_keys;
pub(crate) use repeats::repeats_under_a_schema;

use crate::names::NameIndex;
use crate::near_miss::NearMisses;
use crate::primary_keys::PrimaryKeys;
use crate::schema::Schema;
use validator::Validator;

impl Schema {
    /// Every way in which `doc` breaks the schema. It is valid unless the result `has_errors`.
    ///
    /// To stop at an invalid document, write `schema.validate(&doc).into_result()?`.
    #[must_use = "the document may be invalid; `.into_result()?` stops if it is"]
    pub fn validate(&self, doc: &Document<'_>) -> Diagnostics {
        Syntax::of(doc).diagnose(|sink| {
            let names = NameIndex::new(doc);
            let mut validator = Validator {
                schema: self,
                doc,
                keys: PrimaryKeys::new(self, doc),
                names: &names,
                header: Syntax::of(doc).header(),
                near_misses: NearMisses::new(),
                sink,
            };
            validator.kind();
            repeats::check(doc.root(), "", Severity::Error, validator.sink);
            validator.unknown_tables();
            validator.fields();
            validator.tables();
            validator.relations();
            validator.rule_functions();
        })
    }
}
