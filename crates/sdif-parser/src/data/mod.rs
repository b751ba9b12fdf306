//! A document as scalars, sequences and maps: the one reading that serde and JSON share.
//!
//! It is in this crate because `Document` implements `Serialize` with it.

mod children;
mod distinct;
mod node;
mod repeats;
mod serialize;

use sdif_diagnostic::Diagnostics;

pub use children::{Items, Member, Members};
pub use node::{Node, Shape};
pub use serialize::{NUMBER_TOKEN, SPELLED_TERM_TOKEN, TERM_TOKEN};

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
