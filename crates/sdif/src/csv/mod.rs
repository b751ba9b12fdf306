//! CSV and TSV, both ways, as tables or as edge lists.
//!
//! [`import`] makes a new document, and guesses the types of its columns unless it is
//! [given a schema](import_with_schema). [`import_into`] takes back what [`export`] wrote.

mod habit;
mod into;
mod matching;
mod splice;
mod table;
mod triples;
mod with_schema;

pub use into::{Updated, import_into};
pub use sdif_serde::csv::{Exported, Imported, Options, export, export_all, import};
pub use with_schema::import_with_schema;
