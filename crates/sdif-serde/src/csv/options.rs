//! The choices of an import or an export.

use sdif_diagnostic::{Code, Diagnostics, Draft, Setting, shown};
use sdif_parser::Limits;

/// How [`import`](super::import()) reads and [`export`](super::export()) writes.
///
/// ```
/// let options = sdif::csv::Options::new().table("towns").skip(1).encoding("windows-1252");
/// let imported = sdif::csv::import(b"A title\nname\nMalm\xF6\n", &options)?;
/// assert_eq!(imported.to_string(), "@sdif 1.0\ntowns[name]:\n  Malmö\n");
/// # Ok::<(), sdif::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    pub(super) part: Contents,
    pub(super) delimiter: Option<char>,
    pub(super) raw: bool,
    pub(super) no_header: bool,
    pub(super) encoding: Option<String>,
    pub(super) skip: usize,
    pub(super) byte_order_mark: bool,
    pub(super) name: Option<String>,
    pub(super) limits: Limits,
}

/// The part of a document that the rows are.
#[derive(Clone, Debug, Default)]
pub(super) enum Contents {
    #[default]
    Unnamed,
    Table(String),
    Relations,
}

impl Options {
    /// The defaults. An import detects the delimiter, and writes the table `rows`. An export writes
    /// the document's only table, or its relations, with commas.
    pub fn new() -> Self {
        Self::default()
    }

    /// The table to write, or to export. One inside an object is exported by its path, `a.b`.
    pub fn table(self, name: impl Into<String>) -> Self {
        Self {
            part: Contents::Table(name.into()),
            ..self
        }
    }

    /// Takes the rows for triples, in place of any [`table`](Self::table).
    pub fn relations(self) -> Self {
        Self {
            part: Contents::Relations,
            ..self
        }
    }

    /// What separates the cells: `'\t'` for TSV, or any ASCII character but a quote or line break.
    pub fn delimiter(self, delimiter: char) -> Self {
        Self {
            delimiter: Some(delimiter),
            ..self
        }
    }

    /// On import, quotes are ordinary characters. On export, formulas get no `'`.
    pub fn raw(self, raw: bool) -> Self {
        Self { raw, ..self }
    }

    /// Whether the first row names the columns, as it does by default. If not, an import calls
    /// them `column1`, `column2` and so on.
    pub fn header(self, header: bool) -> Self {
        Self {
            no_header: !header,
            ..self
        }
    }

    /// On import, the encoding of a file with no byte order mark, such as `windows-1252`.
    pub fn encoding(self, label: impl Into<String>) -> Self {
        Self {
            encoding: Some(label.into()),
            ..self
        }
    }

    /// On import, how many lines at the top to pass over.
    pub fn skip(self, lines: usize) -> Self {
        Self {
            skip: lines,
            ..self
        }
    }

    /// On export, whether to start with a byte order mark, by which Excel knows UTF-8.
    pub fn byte_order_mark(self, byte_order_mark: bool) -> Self {
        Self {
            byte_order_mark,
            ..self
        }
    }

    /// On import, what diagnostics call the input.
    pub fn name(self, name: impl Into<String>) -> Self {
        Self {
            name: Some(name.into()),
            ..self
        }
    }

    /// On import, the limits on size, rows, columns, cells and diagnostics.
    pub fn limits(self, limits: Limits) -> Self {
        Self {
            limits: limits.clamped(),
            ..self
        }
    }

    /// The delimiter that was asked for, if any.
    pub(super) fn given_delimiter(&self) -> Result<Option<u8>, Diagnostics> {
        match self.delimiter {
            None => Ok(None),
            Some(delimiter) if can_delimit(delimiter) => Ok(Some(delimiter as u8)),
            Some(other) => {
                let message = format!("`{}` cannot separate cells", shown(&other.to_string()));
                Err(Draft::error(Code::Usage, message)
                    .hint("give an ASCII character that is no quote or line break")
                    .about_file(None))
            }
        }
    }
}

pub(super) fn can_delimit(character: char) -> bool {
    character.is_ascii() && !matches!(character, '"' | '\r' | '\n')
}

/// The choice called `name`, which `call` makes on [`Options`].
pub(super) fn choice(name: &'static str, call: &str) -> Setting {
    Setting::new(name, format!("Options::{call}"))
}
