//! What a document says: the one reading that schemas, rules, serde, CSV, queries, paths, diffs,
//! merges and the editor share.
//!
//! | Question | Answer |
//! |---|---|
//! | Are these two spellings one name? | [`Name`], [`Aliases`] |
//! | Is this block a map, a list or a wrapped value? | [`Layout`], and through it [`Node::shape`] |
//! | What are the rows of this table, however it is spelled? | [`Records`] |
//! | What is this row's key? | [`Records::key_column`], [`row_key`] |
//! | What does `order.lines.sku` reach? | [`Outline`] |
//! | How is a path built, printed, parsed and followed? | [`path`] |
//! | What type does a schema give this value? | [`Typing`] |
//!
//! ```
//! use sdif_parser::data::{Name, Records};
//!
//! let rows = "@sdif 1.0\nt[id,town name]:\n  1\tOslo\n";
//! let blocks = "@sdif 1.0\nt:\n  __item:\n    id 1\n    town_x0020_name Oslo\n";
//! for text in [rows, blocks] {
//!     let doc: sdif_parser::Document = text.parse()?;
//!     let table = Records::all(&doc)[0];
//!     let town = table.column(Name::new("town name")).unwrap();
//!     let row = table.iter().next().unwrap();
//!     assert_eq!(row.cell(town).unwrap().text().unwrap(), "Oslo");
//! }
//! # Ok::<(), sdif::Error>(())
//! ```
//!
//! It is in this crate because `Document` implements `Serialize` with it.

mod children;
mod distinct;
mod layout;
mod names;
mod node;
mod outline;
pub mod path;
mod records;
mod repeats;
mod serialize;
mod spread;
mod typing;

use sdif_diagnostic::Diagnostics;

pub use children::{Items, Member, Members};
pub use layout::{DASH, Layout, Role};
pub use names::{Aliases, Name};
pub use node::{ColumnOf, Node, Shape};
pub use outline::{Level, Named, Outline};
pub use records::{DEFAULT_KEY, Record, RecordColumn, Records, row_key};
pub use serialize::{NUMBER_TOKEN, SPELLED_TERM_TOKEN, TERM_TOKEN};
pub use spread::{Spread, is_blank, unflatten};
pub(crate) use typing::ReadAs;
pub use typing::{Scalar, Typing, Typings};

use crate::syntax::Syntax;
use crate::{Document, include_refused};

/// Checks that nothing of `doc` is lost when it is read as data.
///
/// # Errors
/// As for [`check_includes`], or else [`check_repeats`].
pub fn check(doc: &Document<'_>) -> Result<(), Diagnostics> {
    check_includes(doc)?;
    check_repeats(doc, Node::root(doc))
}

/// Checks that no map in `node`, a part of `doc`, has a key twice.
///
/// # Errors
/// `SDIF_DUPLICATE_FIELD` or `SDIF_DUPLICATE_TABLE` for each repeated key.
pub fn check_repeats(doc: &Document<'_>, node: Node<'_>) -> Result<(), Diagnostics> {
    let syntax = Syntax::of(doc);
    if syntax.uses_fast_paths() && distinct::has_distinct_keys(doc, node) {
        return Ok(());
    }
    let problems = syntax.diagnose(|sink| repeats::check(node, sink));
    problems.into_result()?;
    Ok(())
}

/// Checks that `doc` is whole.
///
/// # Errors
/// `SDIF_POLICY_INCLUDE` at the first `@include` that was not followed.
pub fn check_includes(doc: &Document<'_>) -> Result<(), Diagnostics> {
    match doc.tree.first_include {
        Some(span) => Err(include_refused()
            .at(span)
            .in_sources(Syntax::of(doc).sources())),
        None => Ok(()),
    }
}
