//! Checking a document against a schema, in the order that the reference implementation reports.
//!
//! Each kind of declaration has a pass of its own: the kind, fields, tables, relations, rule
//! functions, `checks`. Long tables and many triples are first surveyed on several threads (`survey`), which only
//! says whether a stretch is all valid. Stretches that are not are read again, for their messages.

mod across;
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
use crate::project::{Facts, Gatherer, Member, Names, Others, Project};
use crate::rules::evaluate_checks;
use crate::schema::{Schema, has_project};
use crate::tables::Tables;
use validator::Validator;

pub use across::agrees_with_project;
pub(crate) use mismatch::empty_object;
pub use repeats::repeated_keys;
pub(crate) use repeats::repeats_under_a_schema;

impl Schema {
    /// Every way in which `doc` breaks the schema. It is valid unless the result `has_errors`.
    ///
    /// To stop at an invalid document, write `schema.validate(&doc).into_result()?`.
    ///
    /// The document is taken on its own. For `shared` tables over several files, use `Checker`.
    #[must_use = "the document may be invalid; `.into_result()?` stops if it is"]
    pub fn validate(&self, doc: &Document<'_>) -> Diagnostics {
        if !has_project(self) {
            return validate(self, doc, None, None);
        }
        let project = Project::of_one(doc, Some(self), &self.project_predicates());
        validate_in_project(self, doc, Member::only(&project))
    }
}

/// Validates `doc` as far as that goes without the other files, and gives its facts for the project.
///
/// The result is final if the document then [agrees with the project](agrees_with_project).
pub fn validate_before_project(
    schema: &Schema,
    doc: &Document<'_>,
    names: &Names,
) -> (Diagnostics, Facts) {
    let gatherer = Gatherer::default();
    let problems = validate(schema, doc, Some(Others::Unread(&gatherer)), None);
    (
        problems,
        gatherer.finish(doc, Some(schema), &schema.project_predicates(), names),
    )
}

/// Validates `doc`, which is this `member` of the project of `schema`.
pub fn validate_in_project(schema: &Schema, doc: &Document<'_>, member: Member<'_>) -> Diagnostics {
    validate(
        schema,
        doc,
        Some(Others::Read(member.project)),
        Some(member),
    )
}

fn validate(
    schema: &Schema,
    doc: &Document<'_>,
    others: Option<Others<'_>>,
    member: Option<Member<'_>>,
) -> Diagnostics {
    Syntax::of(doc).diagnose(|sink| {
        let (outline, paths, tables) = (Outline::of(doc), Paths::of(doc), Tables::of(doc, schema));
        let mut validator = Validator {
            schema,
            doc,
            keys: PrimaryKeys::new(schema, &tables, others),
            tables: &tables,
            outline: &outline,
            paths: &paths,
            header: Syntax::of(doc).header(),
            near_misses: NearMisses::new(),
            awaits_project: matches!(others, Some(Others::Unread(_))),
            sink,
        };
        validator.kind();
        repeats::check(doc.root(), &paths, Severity::Error, validator.sink);
        validator.unknown_tables();
        validator.fields();
        validator.tables();
        validator.relations();
        validator.own_relation_bounds();
        if let Some(member) = member {
            validator.against_project(member);
        }
        validator.rule_functions();
        evaluate_checks(doc, schema, others, member, sink);
    })
}
