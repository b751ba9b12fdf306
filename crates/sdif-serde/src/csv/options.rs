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
    pub(super) no_quotes: bool,
    pub(super) nulls: Vec<String>,
    pub(super) decimal_comma: bool,
    pub(super) keeps_empty_rows: bool,
    pub(super) no_header: bool,
    pub(super) encoding: Option<String>,
    pub(super) skip: usize,
    pub(super) byte_order_mark: bool,
    pub(super) name: Option<String>,
    pub(super) limits: Limits,
}

/// The part of a document that the rows are.
#[derive(Clone, Debug, Default)]
pub enum Contents {
    /// The only one, or on import the table `rows`.
    #[default]
    Unnamed,
    /// The table with this name.
    Table(String),
    /// All triples, or those of one predicate.
    Relations(Option<String>),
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
            part: Contents::Relations(None),
            ..self
        }
    }

    /// Takes the rows for the subjects and objects of this one predicate: an edge list.
    ///
    /// ```
    /// let options = sdif::csv::Options::new().predicate("after");
    /// let edges = sdif::csv::import("source,target\nT2,T1\n", &options)?;
    /// assert_eq!(edges.to_string(), "@sdif 1.0\nrel:\n  T2 after T1\n");
    /// # Ok::<(), sdif::Error>(())
    /// ```
    pub fn predicate(self, name: impl Into<String>) -> Self {
        Self {
            part: Contents::Relations(Some(name.into())),
            ..self
        }
    }

    /// Adds a text that stands for `null`, such as `NA`. An export writes the first one.
    ///
    /// ```
    /// let table = sdif::csv::import("n\n1\nNA\n", &sdif::csv::Options::new().null("NA"))?;
    /// assert_eq!(table.to_string(), "@sdif 1.0\nrows[n]:\n  1\n  null\n");
    /// # Ok::<(), sdif::Error>(())
    /// ```
    pub fn null(mut self, text: impl Into<String>) -> Self {
        self.nulls.push(text.into());
        self
    }

    /// Whether numbers have a decimal comma: 1200.5 is read from `1.200,5`, and written `1200,5`.
    ///
    /// ```
    /// let options = sdif::csv::Options::new().decimal_comma(true);
    /// let table = sdif::csv::import("a;b\n3.500;2,75\n", &options)?;
    /// assert_eq!(table.to_string(), "@sdif 1.0\nrows[a,b]:\n  3500\t2.75\n");
    /// # Ok::<(), sdif::Error>(())
    /// ```
    pub fn decimal_comma(self, decimal_comma: bool) -> Self {
        Self {
            decimal_comma,
            ..self
        }
    }

    /// Whether quotes can enclose a cell, as they do by default. In plain TSV they are ordinary
    /// characters, and an export refuses a cell that holds the delimiter or a line break.
    pub fn quotes(self, quotes: bool) -> Self {
        Self {
            no_quotes: !quotes,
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

    /// On export, formulas get no `'`, and an import into a document removes none. To any other
    /// import, it means the same as turning [`quotes`](Self::quotes) off.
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

    #[inline]
    pub(super) fn is_null(&self, text: &str) -> bool {
        self.nulls.iter().any(|null| null == text)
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
pub fn choice(name: &'static str, call: &str) -> Setting {
    Setting::new(name, format!("Options::{call}"))
}

pub(super) fn delimiter_choice(delimiter: char) -> Setting {
    let quoted = format!("'{}'", delimiter.escape_default());
    choice("delimiter", &format!("delimiter({quoted})")).with_value(quoted)
}

/// The part of a document that `options` ask for.
pub fn contents(options: &Options) -> &Contents {
    &options.part
}

/// Whether, by `options`, the first row names the columns.
pub fn has_header(options: &Options) -> bool {
    !options.no_header
}
