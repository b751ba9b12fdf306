//! A document as scalars, sequences and maps.

mod access;
mod deserializer;
mod error;
mod key;
mod node;
mod repeats;

use sdif_diagnostic::Diagnostics;
use sdif_parser::syntax::Syntax;
use sdif_parser::{Document, Limits};
use serde::Deserialize;

use deserializer::Deserializer;
pub(crate) use node::{Node, Shape};
pub(crate) use repeats::check_repeats;

/// Reads a `T` from SDIF text.
///
/// A table is a sequence of structs, and the relation set is the sequence `rel`. A `&str` borrows
/// unless its text has escapes, and a string accepts a bare `42` or `true` as its text.
///
/// ```
/// #[derive(serde::Deserialize)]
/// struct Plan<'a> { title: &'a str, tasks: Vec<Task>, rel: Vec<sdif::Triple> }
/// #[derive(serde::Deserialize)]
/// struct Task { id: String, hours: Option<u32> }
///
/// let text = "@sdif 1.0\ntitle Launch\ntasks[id,hours]:\n  1\t3\nrel:\n  1 after 0\n";
/// let plan: Plan = sdif::from_str(text)?;
/// assert_eq!(plan.title, "Launch");
/// assert_eq!((plan.tasks[0].id.as_str(), plan.tasks[0].hours), ("1", Some(3)));
/// assert_eq!(plan.rel[0].to_string(), "1 after 0");
/// # Ok::<(), sdif::Error>(())
/// ```
///
/// # Errors
/// Every syntax error, or else each repeated key, or else the first value that does not fit `T`:
/// `SDIF_TYPE`, `SDIF_ENUM` or `SDIF_REQUIRED_FIELD`, located and with its path.
pub fn from_str<'de, T: Deserialize<'de>>(text: &'de str) -> Result<T, Diagnostics> {
    let doc = sdif_lint::parse(text.into(), None, Limits::default())?;
    read(&doc, text)
}

/// Reads a `T` from a parsed document, such as one loaded from a file or under other limits.
///
/// # Errors
/// As for [`from_str`].
pub fn from_document<'de, T: Deserialize<'de>>(doc: &'de Document<'de>) -> Result<T, Diagnostics> {
    read(doc, doc.source())
}

/// `source` is the text of `doc`, under the lifetime that `T` borrows for.
fn read<'de, T: Deserialize<'de>>(doc: &Document<'_>, source: &'de str) -> Result<T, Diagnostics> {
    check_repeats(doc)?;
    let read_root = |node: Node<'_>| {
        T::deserialize(Deserializer { node, source }).map_err(|error| error.at(node.span()))
    };
    let error = match read_root(Node::root(doc)) {
        Ok(value) => return Ok(value),
        Err(error) => error,
    };
    // Every document has a relation set, so a type that insists on `rel` gets an empty one.
    if error.lacks_relations()
        && let Ok(value) = read_root(Node::Root { doc, has_rel: true })
    {
        return Ok(value);
    }
    Err(error.into_draft().in_sources(Syntax::of(doc).sources()))
}
