//! A document as JSON, or as JSON Lines.

use std::fmt;
use std::io::{self, Write};

use sdif_diagnostic::{Code, Diagnostics, Draft, shown};
use sdif_parser::Document;
use sdif_parser::data::{self, Member, Node, Records, Shape};
use sdif_parser::syntax::Syntax;

use super::Printer;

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
    /// The sequence whose items go one to a line, in place of the whole document.
    lines_of: Option<Node<'d>>,
}

impl<'d> ToJson<'d> {
    /// Checks that JSON can hold `doc`.
    ///
    /// # Errors
    /// `SDIF_DUPLICATE_FIELD` or `SDIF_DUPLICATE_TABLE` for each repeated key, since JSON would
    /// lose one. `SDIF_POLICY_INCLUDE` for an `@include` that no `Loader` has followed.
    pub fn new(doc: &'d Document<'d>) -> Result<Self, Diagnostics> {
        data::check(doc)?;
        Ok(Self::of_checked(doc))
    }

    /// As [`new`](Self::new), for a document that has passed its checks.
    #[doc(hidden)]
    pub fn of_checked(doc: &'d Document<'d>) -> Self {
        Self {
            doc,
            compact: false,
            lines_of: None,
        }
    }

    /// Whether the JSON is one line with no spaces.
    pub fn compact(self, compact: bool) -> Self {
        Self { compact, ..self }
    }

    /// Writes JSON Lines: each item of the document's array on a line of its own.
    ///
    /// That array is the whole document, or else its only member, or else its only top-level table.
    ///
    /// ```
    /// let doc = sdif::parse("@sdif 1.0\nkind Plan\ntasks[id]:\n  T1\n  T2\n")?;
    /// let json = sdif::ToJson::new(&doc)?.lines()?;
    /// assert_eq!(json.to_string(), "{\"id\":\"T1\"}\n{\"id\":\"T2\"}\n");
    /// # Ok::<(), sdif::Error>(())
    /// ```
    ///
    /// # Errors
    /// `SDIF_USAGE` if there is no such array.
    pub fn lines(self) -> Result<Self, Diagnostics> {
        let locate = |problem: Draft| problem.in_sources(Syntax::of(self.doc).sources());
        Ok(Self {
            lines_of: Some(only_array(Node::root(self.doc)).map_err(locate)?),
            ..self
        })
    }

    /// A warning if [`lines`](Self::lines) leaves out other members of the document.
    ///
    /// ```
    /// let doc = sdif::parse("@sdif 1.0\nkind Plan\ntasks[id]:\n  T1\n")?;
    /// assert_eq!(sdif::ToJson::new(&doc)?.lines()?.warnings()[0].code(), sdif::Code::Skipped);
    /// # Ok::<(), sdif::Error>(())
    /// ```
    pub fn warnings(&self) -> Diagnostics {
        Syntax::of(self.doc).diagnose(|sink| {
            let Some(array) = self.lines_of else {
                return;
            };
            let mut others = Node::root(self.doc)
                .members()
                .filter(|member| member.value.span() != array.span());
            let Some(first) = others.next() else {
                return;
            };
            let left_out = match others.count() {
                0 => format!("`{}` is", shown(&first.key)),
                more => format!("`{}` and {more} more are", shown(&first.key)),
            };
            let problem = Draft::warning(
                Code::Skipped,
                format!("JSON Lines holds one array, so {left_out} left out"),
            );
            sink.push(
                problem
                    .at(first.key_span)
                    .hint("to keep everything, write the whole document as JSON"),
            );
        })
    }

    /// Streams the JSON and a final line break to `writer`, which need not be buffered.
    ///
    /// # Errors
    /// When `writer` fails.
    pub fn write_to(&self, mut writer: impl Write) -> io::Result<()> {
        let mut printer = Printer::new(&mut writer, self.compact || self.lines_of.is_some());
        if let Some(Shape::Sequence(items)) = self.lines_of.map(Node::shape) {
            for item in items {
                print_node(item, &mut printer)?;
                printer.end_line()?;
            }
            return printer.flush();
        }
        print_node(Node::root(self.doc), &mut printer)?;
        printer.finish()
    }
}

impl fmt::Display for ToJson<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut bytes = Vec::new();
        self.write_to(&mut bytes).map_err(|_| fmt::Error)?;
        f.write_str(str::from_utf8(&bytes).map_err(|_| fmt::Error)?)
    }
}

/// The array that JSON Lines is made of.
fn only_array(root: Node<'_>) -> Result<Node<'_>, Draft> {
    let is_array = |node: Node<'_>| matches!(node.shape(), Shape::Sequence(_));
    let members: Vec<_> = match root.shape() {
        Shape::Sequence(_) => return Ok(root),
        Shape::Map(members) => members.collect(),
        _ => Vec::new(),
    };
    if let [only] = &members[..]
        && is_array(only.value)
    {
        return Ok(only.value);
    }
    let tables_of = |wants_header: bool| -> Vec<&Member<'_>> {
        let is_wanted = |table| {
            matches!(table, Records::Rows(_)) == wants_header && Records::has_rows_or_header(table)
        };
        members
            .iter()
            .filter(|member| Records::of_node(member.value).is_some_and(is_wanted))
            .collect()
    };
    // Scripts count on a table with a header, whatever lists of blocks stand beside it.
    let mut tables = tables_of(true);
    if tables.is_empty() {
        tables = tables_of(false);
    }
    let mut tables = tables.into_iter();
    let problem = match (tables.next(), tables.next()) {
        (Some(only), None) => return Ok(only.value),
        (Some(first), Some(second)) => {
            let message = "JSON Lines holds one array, and this document has several tables";
            Draft::error(Code::Usage, message)
                .at(second.key_span)
                .see(first.key_span, "another table")
        }
        (None, _) => {
            let message = "JSON Lines holds an array, and this document is none and has no table";
            Draft::error(Code::Usage, message).at(root.span())
        }
    };
    let hint = "write the whole document as JSON, and pick from that, as `jq -c '.NAME[]'` does";
    Err(problem.hint(hint))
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
