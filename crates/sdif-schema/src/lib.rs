//! SDIF schemas: loading or inferring one, validating a document against it, and evaluating rules.
//!
//! A schema's tables become declarations that are found by name (`load`). Validation visits the data
//! once for each kind of declaration, and asks `fit` whether a value has its type. Rules ask their
//! questions of the same data, and `infer` goes the other way, from data to declarations.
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

pub mod calendar;
mod fit;
pub mod infer;
pub mod iri;
mod is_schema;
mod keys;
mod load;
pub mod namespaces;
mod near_miss;
mod rules;
mod schema;
mod types;
mod typings;
mod validate;

pub use is_schema::is_schema;
pub use keys::{Entities, Entity, for_each_entity, key_column, qualified_key};
pub use rules::{RULE_FUNCTIONS, evaluate_rules};
pub use schema::{
    Declaration, RowOrder, Schema, SchemaPart, declaration, declarations, key_columns, primary_key,
    row_order, warnings,
};
pub use typings::apply_types;
pub use validate::repeated_keys;
