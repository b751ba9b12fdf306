//! A document's data as serde's values. Enums are tagged externally, as in JSON.

mod culprit;
mod error;
mod key;
mod map;
mod node;
mod sequence;
mod table;
mod value;

use std::marker::PhantomData;

use sdif_diagnostic::Diagnostics;
use sdif_emit::watch_for_rebuilt_triples;
use sdif_parser::Document;
use sdif_parser::data::{self, Node, Shape};
use sdif_parser::syntax::Syntax;
use serde::Deserialize;

use error::Error;
use node::Context;

/// Reads a `T` from SDIF text.
///
/// A table is a sequence of structs, and the relation set is the sequence `rel`. A string accepts a
/// bare `42` or `true` as its text. An `Option` is `None` for `null`, an absent field, and an empty
/// cell outside a `$` column.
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
/// # Borrowing
///
/// A `&str` borrows any text that stands in the source as it is. It fails on a quoted string with
/// an escape, an escaped key, and a narrative of several lines that is indented or has CR line
/// ends. A `Cow<str>` with `#[serde(borrow)]` takes them all.
///
/// # `flatten`, and enums with `tag` or `untagged`
///
/// For these, serde copies the data before it knows the types, so each value is typed by its
/// spelling alone:
///
/// - A bare `1.10` or `true` does not fit a `String`. Quote it, or mark its column with `$`.
/// - An empty cell is `""`, so an `Option<String>` is `Some("")`. Write `null` for `None`.
/// - Map keys are strings, and an integer has at most 64 bits.
/// - A `Triple` keeps its spelling, but a `Term` outside one is rebuilt from its value, which makes
///   `b` of `"b"`, and `1.5` of `1.50`.
///
/// # Errors
/// Every syntax error; `SDIF_POLICY_INCLUDE` for an `@include`, which only a `Loader` follows; each
/// repeated key; or else the first value that does not fit `T`: `SDIF_TYPE`, `SDIF_ENUM` or
/// `SDIF_REQUIRED_FIELD`, located and with its path.
pub fn from_str<'de, T: Deserialize<'de>>(text: &'de str) -> Result<T, Diagnostics> {
    read(&sdif_lint::parse_without_warnings(text)?, text)
}

/// Reads a `T` from the bytes of a document.
///
/// ```
/// let sizes: std::collections::BTreeMap<&str, u32> = sdif::from_slice(b"@sdif 1.0\nwidth 3\n")?;
/// assert_eq!(sizes["width"], 3);
/// # Ok::<(), sdif::Error>(())
/// ```
///
/// # Errors
/// `SDIF_ENCODING` unless the bytes are UTF-8, or as for [`from_str`].
pub fn from_slice<'de, T: Deserialize<'de>>(bytes: &'de [u8]) -> Result<T, Diagnostics> {
    from_str(sdif_lint::encoding::decode_slice(bytes)?)
}

/// Reads a `T` from a parsed document, such as one loaded with its includes or under other limits.
///
/// ```
/// let doc = sdif::parse("@sdif 1.0\nwidth 3\n")?;
/// let sizes: std::collections::BTreeMap<&str, u32> = sdif::from_document(&doc)?;
/// assert_eq!(sizes["width"], 3);
/// # Ok::<(), sdif::Error>(())
/// ```
///
/// # Errors
/// As for [`from_str`].
pub fn from_document<'de, T: Deserialize<'de>>(doc: &'de Document<'de>) -> Result<T, Diagnostics> {
    read(doc, doc.source())
}

/// `source` is the text of `doc`, under the lifetime that `T` borrows for.
fn read<'de, T: Deserialize<'de>>(doc: &Document<'_>, source: &'de str) -> Result<T, Diagnostics> {
    data::check(doc)?;
    keeping_spellings(doc, source, |context| read_root(doc, context))
}

/// Reads a `T` from `node`, a part of `doc`.
///
/// # Errors
/// As for [`from_document`], but for includes. The path of an error starts at `node`.
pub fn from_node<'de, T: Deserialize<'de>>(
    doc: &'de Document<'de>,
    node: Node<'de>,
) -> Result<T, Diagnostics> {
    data::check_repeats(doc, node)?;
    keeping_spellings(doc, doc.source(), |context| read_node(node, context))
}

/// Runs `read`, and runs it again if the triples that it built went through serde's buffer.
fn keeping_spellings<'de, T>(
    doc: &Document<'_>,
    source: &'de str,
    read: impl Fn(&Context<'de>) -> Result<T, Error>,
) -> Result<T, Diagnostics> {
    let mut context = Context {
        source,
        spells_terms: false,
    };
    let (mut result, rebuilt_a_triple) = watch_for_rebuilt_triples(|| read(&context));
    if result.is_ok() && rebuilt_a_triple {
        // Now it is known that the type wants spellings, which would have surprised any other type.
        context.spells_terms = true;
        result = read(&context).map_err(Error::while_spelling_terms);
    }
    result.map_err(|error| error.into_draft().in_sources(Syntax::of(doc).sources()))
}

fn read_root<'de, T: Deserialize<'de>>(
    doc: &Document<'_>,
    context: &Context<'de>,
) -> Result<T, Error> {
    let result = read_node(Node::root(doc), context);
    // Every document has a relation set, so a type that insists on `rel` gets an empty one.
    if let Err(error) = &result
        && doc.relations().len() == 0
        && error.may_lack_relations()
        && matches!(Node::root(doc).shape(), Shape::Map(_))
    {
        match read_node(Node::Root { doc, has_rel: true }, context) {
            Ok(value) => return Ok(value),
            Err(next) if error.lacks_relations() && !next.is_about_relations() => return Err(next),
            Err(_) => {}
        }
    }
    result
}

fn read_node<'de, T: Deserialize<'de>>(node: Node<'_>, context: &Context<'de>) -> Result<T, Error> {
    let result = context.read(PhantomData, node);
    result.map_err(|error| error.in_node(node))
}
