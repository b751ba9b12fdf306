//! SDIF is a line-oriented data format with fields, tab-separated tables, rules and
//! subject-predicate-object triples. Its canonical form is made to be hashed and signed.
//!
//! ```
//! let text = "@sdif 1.0\nkind Plan\nrel:\n  T2 after T1\n  T1 owned_by team.web\n";
//! let doc = sdif::parse(text)?;
//! for t in doc.relations() {
//!     println!("{} {} {}", t.subject(), t.predicate(), t.object());
//! }
//!
//! let schema = sdif::Schema::parse("@sdif 1.0\nkind Schema\nfor_kind Plan\n")?;
//! schema.validate(&doc).into_result()?;
//!
//! assert!(sdif::canonicalize(&doc).ends_with("  T1 owned_by team.web\n  T2 after T1\n"));
//! assert_eq!(sdif::hash(&doc).len(), 64);
//! # Ok::<(), sdif::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | read text, or files with limits and includes | [`parse`], [`Loader`] |
//! | read and write your own types | [`from_str`], [`from_path`], [`from_reader`], [`to_string`] |
//! | read data with the types of a schema, or a model's reply | [`Reader`] |
//! | get canonical bytes or their hash | [`canonicalize`], [`hash`], [`Canonical`] |
//! | format source, keeping comments | [`format()`], [`Formatter`] |
//! | read one part by its path, or change it in place | [`get`], [`DocumentMut`] |
//! | compare two documents, or merge three | [`diff`], [`merge`], [`Merger`] |
//! | validate | [`Schema`], [`check_rules`], [`Checker`], [`find_documents`] |
//! | infer a schema from documents | [`infer_schema`], [`SchemaInference`] |
//! | make a prompt, a grammar or a JSON Schema of a schema | [`describe_schema`] |
//! | mend what a person or a model wrote | [`repair`] |
//! | build triples in code | [`RelationSet`] |
//! | convert | [`to_json`], [`from_json`], [`ToJson`], [`FromJson`], [`AiView`] |
//!
//! Every error is a [`Diagnostics`]: a list of located problems that implements
//! `miette::Diagnostic`. Print it with `{:#}` to see them all, each with its hint.
//!
//! The crate's `examples` folder holds whole programs.
//!
//! # Features
//!
//! None is on by default.
//!
//! - `parallel`: threads for large documents and for many files. Results are the same without it.
//! - `graph`: the `graph` module, with query, RDF and other graph formats.
//! - `csv`: the `csv` module, for spreadsheets and edge lists.
//! - `tokens`: `Tokenizer`, which embeds its vocabularies.

mod canon_file;
mod check;
#[cfg(feature = "csv")]
pub mod csv;
mod describe;
mod editing;
mod folders;
mod formatter;
mod includes;
mod infer;
mod input;
#[doc(hidden)]
pub mod internal;
mod loader;
mod lookup;
mod merging;
mod paths;
mod project;
mod read;
mod repair;
mod reply;
mod report;
mod scheduler;
mod settled;
#[cfg(feature = "tokens")]
mod tokens;
mod typed;

pub use canon_file::FileKind;
pub use check::{Checker, FoundSchema, check_rules};
pub use describe::{SchemaFormat, describe_schema};
pub use editing::EditedFile;
pub use folders::find_documents;
pub use formatter::{Formatted, Formatter};
pub use infer::{SchemaInference, infer_schema};
pub use input::Input;
pub use loader::Loader;
pub use merging::MergedFile;
pub use read::{Reader, Reading};
pub use repair::repair;
pub use report::{Coverage, Report};
pub use sdif_diagnostic::{Code, Diagnostic, Diagnostics, Edit, Fix, Location, Severity, explain};
pub use sdif_edit::{Change, ChangeKind, Part, diff, diff_with_keys};
pub use sdif_edit::{
    DocumentMut, Item, Merged, Merger, Selection, get, get_with_keys, merge, select,
};
pub use sdif_emit::{AiView, Canonical, canonicalize, format, format_to, hash, is_formatted};
pub use sdif_emit::{RelationSet, Term, Triple, hash_bytes};
pub use sdif_lint::{Repaired, check_portability};
pub use sdif_parser::data::path::DataPath;
pub use sdif_parser::{
    Column, Directive, Document, Field, Limits, Narrative, Object, Row, Rule, Statement, Table,
    TripleRef, Value, ValueKind,
};
pub use sdif_schema::Schema;
pub use sdif_serde::{
    FromJson, ToJson, from_document, from_json, from_slice, from_str, to_json, to_string,
    to_string_compact, to_writer, to_writer_compact,
};
#[cfg(feature = "tokens")]
pub use tokens::Tokenizer;
pub use typed::{from_path, from_reader};

/// Relations as a graph: query, diff, and conversion to and from other formats.
#[cfg(feature = "graph")]
pub mod graph {
    pub use sdif_edit::{Change, ChangeKind, Part, diff};
    pub use sdif_graph::{
        Answers, Converted, Format, Options, Query, export, export_all, import, query,
    };
}

/// The error of every call that can fail: each problem found, at least one of them an error.
pub type Error = Diagnostics;

/// A result whose error is an [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Parses `text` under the default [`Limits`]. An `@include` is left as it is.
///
/// ```
/// let doc = sdif::parse("@sdif 1.0\nowner:\n  id team.web\n")?;
/// let owner = doc.object("owner").unwrap();
/// assert_eq!(owner.field("id").unwrap().text(), "team.web");
/// # Ok::<(), sdif::Error>(())
/// ```
///
/// # Errors
/// Every mistake in the text, not only the first.
pub fn parse(text: &str) -> Result<Document<'_>> {
    Loader::new().parse(text)
}

#[cfg(doctest)]
#[doc = include_str!(concat!("../", env!("CARGO_PKG_README")))]
struct ReadmeExample;
