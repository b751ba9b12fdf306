//! SDIF schemas: loading or inferring one, validating a document against it, and evaluating rules.
//!
//! This crate is an internal part of `sdif`. Only what `sdif` re-exports is covered by its
//! compatibility promise.

pub mod calendar;
mod entities;
mod fit;
pub mod infer;
pub mod iri;
mod is_schema;
mod item_table;
mod load;
mod names;
pub mod namespaces;
mod near_miss;
mod primary_keys;
pub mod row_key;
mod rules;
mod schema;
mod types;
mod validate;

pub use entities::{Entities, for_each_entity, tables_of};
pub use is_schema::is_schema;
pub use rules::{RULE_FUNCTIONS, evaluate_rules};
pub use schema::{
    Declaration, Part, RowOrder, Schema, declaration, declarations, primary_key, row_order,
    warnings,
};
pub use validate::repeated_keys;
