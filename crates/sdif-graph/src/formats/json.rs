//! What the formats written in JSON share.

use std::io;

use oxrdf::Literal;
use sdif_diagnostic::{Code, Draft, shown};
use sdif_serde::json::Printer;
use sdif_serde::tape::{Item, Kind};

use crate::terms::{JSON, bare_datatype};

/// A place in a JSON value, as the steps that lead to it.
#[derive(Clone, Copy)]
pub(super) struct JsonPlace<'a, 't> {
    pub(super) item: Item<'t>,
    code: Code,
    parent: Option<&'a JsonPlace<'a, 't>>,
    /// Its index, if its parent is an array.
    index: Option<usize>,
}

/// A key as a step of a JSON pointer.
pub(super) fn pointer_step(key: &str) -> String {
    key.replace('~', "~0").replace('/', "~1")
}

impl<'a, 't> JsonPlace<'a, 't> {
    /// The whole value, whose errors have `code`.
    pub(super) fn root(item: Item<'t>, code: Code) -> Self {
        Self {
            item,
            code,
            parent: None,
            index: None,
        }
    }

    pub(super) fn children(&'a self) -> impl Iterator<Item = JsonPlace<'a, 't>> + Clone {
        let is_array = self.item.kind() == Kind::Array;
        self.item
            .children()
            .enumerate()
            .map(move |(index, item)| JsonPlace {
                item,
                code: self.code,
                parent: Some(self),
                index: is_array.then_some(index),
            })
    }

    pub(super) fn get(&'a self, key: &str) -> Option<JsonPlace<'a, 't>> {
        self.item.get(key).map(|item| JsonPlace {
            item,
            code: self.code,
            parent: Some(self),
            index: None,
        })
    }

    /// The items of an array, or else this one value.
    pub(super) fn one_or_many(&'a self) -> Vec<JsonPlace<'a, 't>> {
        if self.item.kind() == Kind::Array {
            self.children().collect()
        } else {
            vec![*self]
        }
    }

    fn pointer(&self) -> String {
        let Some(parent) = self.parent else {
            return String::new();
        };
        let step = match self.index {
            Some(index) => index.to_string(),
            None => pointer_step(&shown(self.item.key())),
        };
        format!("{}/{step}", parent.pointer())
    }

    /// An error here, with the JSON pointer as its path and in its message.
    pub(super) fn error(&self, what: impl AsRef<str>, hint: impl AsRef<str>) -> Draft {
        let pointer = self.pointer();
        let place = if pointer.is_empty() {
            "the top level".to_owned()
        } else {
            format!("`{pointer}`")
        };
        Draft::error(self.code, format!("{} (at {place})", what.as_ref()))
            .at(self.item.span())
            .path(pointer)
            .hint(hint)
    }

    /// A warning that what stands here is left out.
    pub(super) fn skipped(&self, what: impl AsRef<str>, hint: &str) -> Draft {
        self.error(what, hint)
            .code(Code::Skipped)
            .severity(sdif_diagnostic::Severity::Warning)
    }

    /// Checks that `what`, which stands here, is of `kind`.
    pub(super) fn expect(&self, kind: Kind, what: &str, example: &str) -> Result<(), Draft> {
        if self.item.kind() == kind {
            return Ok(());
        }
        let name = match kind {
            Kind::Object => "an object",
            Kind::Array => "an array",
            _ => "a string",
        };
        Err(self.error(
            format!("{what} must be {name}"),
            format!("write it like `{example}`"),
        ))
    }

    pub(super) fn string(&self) -> Result<&'t str, Draft> {
        let what = format!("`{}`", shown(self.item.key()));
        self.expect(Kind::String, &what, "\"text\"")?;
        Ok(self.item.text())
    }
}

/// Prints one value by itself, and any other number of them as an array.
pub(super) fn print_one_or_many<T>(
    printer: &mut Printer<'_>,
    values: &[T],
    print: impl Fn(&T, &mut Printer<'_>) -> io::Result<()>,
) -> io::Result<()> {
    if let [only] = values {
        return print(only, printer);
    }
    printer.array(|printer| {
        for value in values {
            print(value, printer)?;
        }
        Ok(())
    })
}

/// A JSON value as a literal: a scalar by its type, anything else as `rdf:JSON`.
pub(super) fn literal(item: Item<'_>) -> Literal {
    match item.kind() {
        Kind::String => Literal::new_simple_literal(item.text()),
        Kind::Array | Kind::Object => Literal::new_typed_literal(
            Printer::to_string(true, |printer| printer.item(item)).trim_end(),
            JSON,
        ),
        _ => Literal::new_typed_literal(item.text(), bare_datatype(item.text()).unwrap_or(JSON)),
    }
}
