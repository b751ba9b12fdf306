//! JSON to SDIF and back, with every digit and key kept.

mod parse;
mod print;

use std::fmt;
use std::io::{self, Write};

use sdif_diagnostic::{Code, Diagnostics, Draft, shown};
use sdif_parser::{Document, Limits};

pub use parse::parse;
pub use print::Printer;

use crate::read::{Node, Shape, check_repeats};
use crate::tape::Tape;
use crate::write::{deepest, write, write_to_string};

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
    ToJson::new(doc).map(|json| json.to_string())
}

/// Any JSON value as an SDIF document, which [`to_json`] turns back into an equal value.
///
/// ```
/// assert_eq!(sdif::from_json(r#"{"first name": "Ada", "tags": [1, "1"]}"#)?, "@sdif 1.0\nfirst_x0020_name Ada\ntags [1,\"1\"]\n");
/// # Ok::<(), sdif::Error>(())
/// ```
///
/// # Errors
/// As for [`FromJson::new`].
pub fn from_json(json: &str) -> Result<String, Diagnostics> {
    FromJson::new(json, None, Limits::default()).map(|sdif| write_to_string(&sdif.tape))
}

/// A document that is ready to be written as JSON. It displays as that text.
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
    /// `SDIF_DUPLICATE_FIELD` or `SDIF_DUPLICATE_TABLE` for each repeated key, since JSON would lose one.
    pub fn new(doc: &'d Document<'d>) -> Result<Self, Diagnostics> {
        check_repeats(doc).map(|()| Self {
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

fn print_node(node: Node<'_>, printer: &mut Printer<'_>) -> io::Result<()> {
    match node.shape() {
        Shape::Null => printer.raw("null"),
        Shape::Boolean(value) => printer.raw(if value { "true" } else { "false" }),
        Shape::Number(digits) => printer.raw(digits.strip_prefix('+').unwrap_or(digits)),
        Shape::String(text) => printer.string(&text),
        Shape::Sequence(mut items) => {
            printer.array(|printer| items.try_for_each(|item| print_node(item, printer)))
        }
        Shape::Map(mut members) => printer.object(|printer| {
            members.try_for_each(|(key, member)| print_node(member, printer.key(&key)?))
        }),
    }
}

/// A JSON value that is ready to be written as SDIF. It displays as that text.
#[derive(Debug)]
pub struct FromJson<'a> {
    tape: Tape<'a>,
    warnings: Diagnostics,
}

impl<'a> FromJson<'a> {
    /// Reads `json`, from the file called `name`, for a reader of the SDIF that has these `limits`.
    ///
    /// # Errors
    /// `SDIF_JSON` for malformed JSON, JSON Lines or a repeated key, and `SDIF_POLICY_NESTING_DEPTH`
    /// when the SDIF would nest deeper than any reader allows.
    pub fn new(json: &'a str, name: Option<&str>, limits: Limits) -> Result<Self, Diagnostics> {
        let fail = |problem: Draft| problem.in_text(json, name);
        let tape = parse(json, Code::Json).map_err(fail)?;
        if let Some((first, repeat)) = tape.repeated_key() {
            let problem = Draft::error(
                Code::Json,
                format!("the key `{}` is repeated", shown(repeat.key())),
            )
            .at(repeat.span());
            return Err(fail(
                problem
                    .label("its second value")
                    .see(first.span(), "its first value")
                    .hint("keep one of them"),
            ));
        }
        let (depth, item) = deepest(tape.root(), 0);
        let at = item.span().start()..item.span().start() + 1;
        if depth > Limits::MAX_DEPTH {
            return Err(fail(parse::too_deep().at(at)));
        }
        let warning = (depth > limits.max_depth).then(|| {
            Draft::warning(
                Code::PolicyNestingDepth,
                format!(
                    "the SDIF nests {depth} deep, over the limit of {} (`--max-depth`)",
                    limits.max_depth
                ),
            )
            .at(at)
            .hint(format!("read it with `--max-depth {depth}`"))
        });
        Ok(Self {
            warnings: warning.map(fail).unwrap_or_default(),
            tape,
        })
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
