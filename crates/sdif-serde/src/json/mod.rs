//! JSON to SDIF and back, with every digit and key kept.

mod faults;
mod parse;
mod print;

use std::fmt;
use std::io::{self, Write};

use sdif_diagnostic::{Code, Diagnostics, Draft};
use sdif_parser::data::{self, Node, Shape};
use sdif_parser::{Document, Limits};

pub use parse::parse;
pub use print::Printer;

use crate::tape::Tape;
use crate::write::{Deepest, write, write_to_string};

/// `doc` as indented JSON.
///
/// ```
/// let doc = sdif::parse("@sdif 1.0\nprice 1.50\n")?;
/// assert_eq!(sdif::to_json(&doc)?, "{\n  \"price\": 1.50\n}\n");
/// # Ok::<(), sdif::Error>(())
/// ```
///
/// # Errors
/// As for [`ToJson::new`].
pub fn to_json(doc: &Document<'_>) -> Result<String, Diagnostics> {
    Ok(ToJson::new(doc)?.to_string())
}

/// Any JSON value as an SDIF document, which [`to_json`] turns back into an equal value.
///
/// ```
/// let text = sdif::from_json(r#"{"first name": "Ada", "tags": [1, "1"]}"#)?;
/// assert_eq!(text, "@sdif 1.0\nfirst_x0020_name Ada\ntags [1,\"1\"]\n");
/// # Ok::<(), sdif::Error>(())
/// ```
///
/// # Errors
/// As for [`FromJson::new`].
pub fn from_json(json: &str) -> Result<String, Diagnostics> {
    let converted = FromJson::new(json, None, Limits::default())?;
    Ok(write_to_string(&converted.tape))
}

/// A document that is ready to be written as JSON. It displays as that text.
///
/// ```
/// let doc = sdif::parse("@sdif 1.0\nsizes [1,2]\n")?;
/// let json = sdif::ToJson::new(&doc)?.compact(true);
/// assert_eq!(json.to_string(), "{\"sizes\":[1,2]}\n");
/// # Ok::<(), sdif::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct ToJson<'d> {
    doc: &'d Document<'d>,
    compact: bool,
}

impl<'d> ToJson<'d> {
    /// Checks that JSON can hold `doc`.
    ///
    /// # Errors
    /// `SDIF_DUPLICATE_FIELD` or `SDIF_DUPLICATE_TABLE` for each repeated key, since JSON would
    /// lose one. `SDIF_POLICY_INCLUDE` for an `@include` that no `Loader` has followed.
    pub fn new(doc: &'d Document<'d>) -> Result<Self, Diagnostics> {
        data::check(doc)?;
        Ok(Self {
            doc,
            compact: false,
        })
    }

    /// Whether the JSON is one line with no spaces.
    pub fn compact(self, compact: bool) -> Self {
        Self { compact, ..self }
    }

    /// Streams the JSON and a final line break to `writer`, which need not be buffered.
    ///
    /// # Errors
    /// When `writer` fails.
    pub fn write_to(&self, mut writer: impl Write) -> io::Result<()> {
        let mut printer = Printer::new(&mut writer, self.compact);
        print_node(Node::root(self.doc), &mut printer)?;
        printer.finish()
    }
}

impl fmt::Display for ToJson<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Printer::to_string(self.compact, |printer| {
            print_node(Node::root(self.doc), printer)
        }))
    }
}

/// `node`, a part of `doc`, as indented JSON.
///
/// # Errors
/// A repeated key inside `node`.
pub fn node_to_json(doc: &Document<'_>, node: Node<'_>) -> Result<String, Diagnostics> {
    data::check_repeats(doc, node)?;
    Ok(Printer::to_string(false, |out| print_node(node, out)))
}

fn print_node(node: Node<'_>, printer: &mut Printer<'_>) -> io::Result<()> {
    match node.shape() {
        Shape::Null => printer.raw("null"),
        Shape::Boolean(value) => printer.raw(if value { "true" } else { "false" }),
        Shape::Number(digits) => printer.raw(digits.strip_prefix('+').unwrap_or(digits)),
        Shape::String(text) => printer.string(&text),
        Shape::Sequence(items) => printer.array(|printer| {
            for item in items {
                print_node(item, printer)?;
            }
            Ok(())
        }),
        Shape::Map(members) => printer.object(|printer| {
            for member in members {
                printer.key(&member.key)?;
                print_node(member.value, printer)?;
            }
            Ok(())
        }),
    }
}

/// A JSON value that is ready to be written as SDIF. It displays as that text.
///
/// ```
/// let converted = sdif::FromJson::new(r#"{"id": 7}"#, Some("in.json"), Default::default())?;
/// assert!(converted.warnings().is_empty());
/// assert_eq!(converted.to_string(), "@sdif 1.0\nid 7\n");
/// # Ok::<(), sdif::Error>(())
/// ```
#[derive(Debug)]
pub struct FromJson<'a> {
    tape: Tape<'a>,
    warnings: Diagnostics,
}

impl<'a> FromJson<'a> {
    /// Reads `json`, from the file called `name`, for an SDIF reader with these `limits`.
    ///
    /// # Errors
    /// `SDIF_JSON` for malformed JSON, JSON Lines or a repeated key, and
    /// `SDIF_POLICY_NESTING_DEPTH` when the SDIF would nest deeper than any reader allows.
    pub fn new(json: &'a str, name: Option<&str>, limits: Limits) -> Result<Self, Diagnostics> {
        let locate = |problem: Draft| problem.in_text(json, name);
        let tape = parse(json, Code::Json).map_err(locate)?;
        if let Some(repeated) = tape.repeated_key() {
            return Err(locate(faults::repeated_key(repeated)));
        }
        let Deepest { depth, item } = Deepest::of(tape.root());
        let first_byte = item.span().start()..item.span().start() + 1;
        if depth > Limits::MAX_DEPTH {
            return Err(locate(faults::too_deep().at(first_byte)));
        }
        let warnings = if depth > limits.max_depth {
            locate(faults::deeper_than_limit(depth, limits.max_depth).at(first_byte))
        } else {
            Diagnostics::default()
        };
        Ok(Self { tape, warnings })
    }

    /// A warning if the SDIF nests deeper than the limits let a reader go.
    pub fn warnings(&self) -> &Diagnostics {
        &self.warnings
    }

    /// Streams the SDIF to `writer`, which need not be buffered.
    ///
    /// # Errors
    /// When `writer` fails.
    pub fn write_to(&self, mut writer: impl Write) -> io::Result<()> {
        write(&self.tape, &mut writer)
    }
}

impl fmt::Display for FromJson<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&write_to_string(&self.tape))
    }
}
