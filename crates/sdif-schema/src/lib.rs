//! SDIF schemas: loading or inferring one, validating a document against it, and evaluating rules.
//!
//! A schema's tables become declarations that are found by name (`load`). Validation visits the data
//! once for each kind of declaration, and asks `fit` whether a value has its type. Rules ask their
//! questions of the same data, `project` carries both over several files, and `infer` goes the other
//! way, from data to declarations.
//!
//! ```
//! let schema = sdif::Schema::parse("@sdif 1.0\nkind Schema\nfields[name,type]:\n  age\tInteger\n")?;
//! let problems = schema.validate(&sdif::parse("@sdif 1.0\nage old\n")?);
//! assert_eq!(problems[0].message(), "`old` is not a valid `Integer`");
//! # Ok::<(), sdif::Error>(())
//! ```
//!
//! This crate is an internal part of `sdif`. Only what `sdif` re-exports is covered by its
//! compatibility promise.

mod bounds;
pub mod calendar;
mod fit;
pub mod infer;
pub mod iri;
mod is_schema;
mod keys;
mod load;
pub mod namespaces;
mod near_miss;
pub mod project;
mod rules;
mod schema;
mod tables;
mod types;
mod typings;
mod validate;

pub use bounds::{Bounds, Measure};
pub use is_schema::is_schema;
pub use keys::{
    Entity, for_each_entity, key_column, keyless_shared_table, qualified_key, split_qualified,
};
pub use rules::{RULE_FUNCTIONS, evaluate_rules};
pub use schema::{
    Declaration, RowOrder, Schema, SchemaPart, add_warnings, declaration, declarations, document,
    for_kind, has_project, key_columns, may_lack_table, primary_key, row_order, table_names,
    tables_with_columns,
};
pub use types::{Choices, Type};
pub use typings::{apply_types, typing_of, typings};
pub use validate::{
    agrees_with_project, repeated_keys, validate_before_project, validate_in_project,
};
