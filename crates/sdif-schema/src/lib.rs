//! SDIF schemas: loading one, validating a document against it, and evaluating rules.
//!
//! This crate is an internal part of `sdif`. Only what `sdif` re-exports is covered by its
//! compatibility promise.

mod load;
mod names;
mod rules;
mod schema;
mod types;
mod validate;

pub use rules::{Entities, RULE_FUNCTIONS, evaluate_rules, for_each_entity};
pub use schema::{
    Declaration, Part, RowOrder, Schema, declaration, declarations, primary_key, row_order,
    warnings,
};
pub use validate::repeated_keys;
