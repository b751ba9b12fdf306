//! CSV to SDIF.

use std::fmt;
use std::io::{self, Write};

use sdif_diagnostic::{Diagnostics, Sink, SourceFile, Sources};
use sdif_parser::{Document, Limits};

use super::decode::decode;
use super::dialect::Dialect;
use super::header::Column;
use super::options::{Contents, Options};
use super::sheet::Sheet;
use super::survey::{Layout, survey};
use super::table;

/// Reads CSV or TSV as one table, or as triples. No cell's text is rewritten.
///
/// A column holds numbers or booleans only if all its cells that are not empty do. A byte order
/// mark, UTF-16, `;` or a tab as the delimiter, a `sep=` line and empty rows need no option.
///
/// ```
/// use sdif::csv::{Options, import};
///
/// let table = import("zip;price\n02134;1\n10001;2\n", &Options::new())?;
/// assert_eq!(table.to_string(), "@sdif 1.0\nrows[zip,price]:\n  02134\t1\n  \"10001\"\t2\n");
///
/// let edges = import("source,target,type\nT2,T1,after\n", &Options::new().relations())?;
/// assert_eq!(edges.to_string(), "@sdif 1.0\nrel:\n  T2 after T1\n");
/// # Ok::<(), sdif::Error>(())
/// ```
///
/// # Errors
/// `SDIF_CSV` for a title, a repeated column, a ragged row or a malformed quote; `SDIF_ENCODING`;
/// `SDIF_POLICY_*` past a limit; `SDIF_USAGE` for an unknown encoding or an impossible delimiter.
pub fn import(bytes: impl Into<Vec<u8>>, options: &Options) -> Result<Imported, Diagnostics> {
    let name = options.name.as_deref();
    let given_delimiter = options.given_delimiter()?;
    let text = decode(bytes.into(), options)?;
    if text.len() > options.limits.max_size {
        return Err(sdif_parser::too_large(&options.limits).about_file(name));
    }
    let dialect = Dialect::of(&text, given_delimiter, options);
    let sheet = Sheet { text, dialect };

    let mut sink = Sink::new(options.limits.max_diagnostics);
    let layout = survey(&sheet, options, &mut sink).unwrap_or_else(|fatal| {
        sink.push_fatal(fatal);
        None
    });
    let files = [SourceFile::new(name, 0..sheet.text.len())];
    let mut problems = sink.finish(Sources::new(&sheet.text, &files));
    problems.sort();
    let Some(layout) = layout.filter(|_| !problems.has_errors()) else {
        return Err(problems);
    };

    let has_header = !options.no_header;
    let content = match layout {
        Layout::Table(columns) => {
            let name = match &options.part {
                Contents::Table(name) => name.clone(),
                _ => "rows".to_owned(),
            };
            Content::Table {
                sheet,
                has_header,
                name,
                columns,
            }
        }
        Layout::Edges(edges) => {
            let unsorted = edges.write(sheet.data_rows(has_header));
            // Sorting needs the room.
            drop(sheet);
            Content::Triples(Box::new(parse_own(
                unsorted.expect("writing to memory cannot fail"),
            )?))
        }
    };
    Ok(Imported {
        content,
        warnings: problems,
    })
}

/// What [`import`] has read. It displays as formatted SDIF.
pub struct Imported {
    content: Content,
    warnings: Diagnostics,
}

enum Content {
    Table {
        sheet: Sheet,
        has_header: bool,
        name: String,
        columns: Vec<Column>,
    },
    Triples(Box<Document<'static>>),
}

impl Imported {
    /// Where the input may have been meant otherwise than it was read.
    pub fn warnings(&self) -> &Diagnostics {
        &self.warnings
    }

    /// Writes the SDIF, without building it in memory first.
    ///
    /// # Errors
    /// Only those of `writer`.
    pub fn write_to(&self, mut writer: impl Write) -> io::Result<()> {
        match &self.content {
            Content::Table {
                sheet,
                has_header,
                name,
                columns,
            } => table::write(sheet.data_rows(*has_header), name, columns, &mut writer),
            Content::Triples(doc) => sdif_emit::format_to(doc, writer),
        }
    }
}

impl fmt::Display for Imported {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        super::display(f, |bytes| self.write_to(bytes))
    }
}

impl fmt::Debug for Imported {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Imported")
            .field("warnings", &self.warnings)
            .finish_non_exhaustive()
    }
}

/// Parses what was written from an input that is within its limits, though escapes made it longer.
fn parse_own(text: String) -> Result<Document<'static>, Diagnostics> {
    let mut limits = Limits::default();
    limits.max_size = Limits::MAX_SIZE;
    limits.max_string = Limits::MAX_SIZE;
    sdif_lint::parse(text.into(), None, limits)
}
