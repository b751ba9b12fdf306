//! CSV to SDIF.

use std::fmt;
use std::io::{self, Write};

use sdif_diagnostic::{Diagnostics, Draft, Sink, SourceFile, Sources};
use sdif_parser::{Document, Limits};

use super::decode::decode;
use super::dialect::Dialect;
use super::header::Column;
use super::options::{Contents, Options};
use super::sheet::Sheet;
use super::survey::{Declared, Layout, survey};
use super::table;

/// Reads CSV or TSV as one table, or as triples. Unasked, no cell's text is rewritten.
///
/// A column holds numbers or booleans only if all its cells that are not empty do, and its
/// empty cells are then `null`. A byte order mark,
/// UTF-16, `;` or a tab as the delimiter, a `sep=` line and empty rows need no option.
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
/// `SDIF_CSV` for a title, a ragged row or a malformed quote; `SDIF_ENCODING`;
/// `SDIF_POLICY_*` past a limit; `SDIF_USAGE` for an unknown encoding or an impossible delimiter.
pub fn import(bytes: impl Into<Vec<u8>>, options: &Options) -> Result<Imported, Diagnostics> {
    import_declared(bytes.into(), options, &|_| None)
}

/// Like [`import`], but guesses only the types that are not `declared`.
///
/// # Errors
/// As for [`import`].
pub fn import_declared(
    bytes: Vec<u8>,
    options: &Options,
    declared: Declared<'_>,
) -> Result<Imported, Diagnostics> {
    let (source, mut warnings) = Source::read(bytes, options)?;
    let (layout, doubts) = source.survey(options, declared)?;
    warnings.append(doubts);
    let content = match layout {
        Layout::Table(columns) => Content::Table {
            source,
            columns,
            options: Box::new(options.clone()),
        },
        Layout::Edges(edges) => {
            let unsorted = edges.write(source.sheet().data_rows(!options.no_header), options);
            // Sorting needs the room.
            drop(source);
            Content::Triples(Box::new(parse_own(
                unsorted.expect("writing to memory cannot fail"),
            )?))
        }
    };
    Ok(Imported { content, warnings })
}

/// Adds `problems` to an imported table. Each has the position of its row and its column, with no
/// row for the header, and is built from the text of that cell.
///
/// # Errors
/// All of its problems, if any is an error.
pub fn blame_cells(
    mut imported: Imported,
    mut problems: Vec<(Option<usize>, usize, impl FnOnce(&str) -> Draft)>,
) -> Result<Imported, Diagnostics> {
    let Content::Table {
        source,
        columns,
        options,
    } = &imported.content
    else {
        return Ok(imported);
    };
    problems.sort_by_key(|&(row, column, _)| (row, column));
    let sheet = source.sheet();
    let found = source.diagnose(|sink| {
        let mut rows = sheet.rows().enumerate().peekable();
        for (row, column, build) in problems {
            let position = row.map_or(0, |row| row + usize::from(!options.no_header));
            while rows.next_if(|(at, _)| *at < position).is_some() {}
            if let (Some((_, row)), Some(column)) = (rows.peek(), columns.get(column)) {
                let text = row.cells.get(column.index).unwrap_or("");
                sink.push(build(text).at(sheet.cell_span(row.spot(column.index))));
            }
        }
    });
    imported.warnings.append(found);
    imported.warnings = imported.warnings.into_result()?;
    Ok(imported)
}

/// The text of a file, and how it is cut into cells.
pub(super) struct Source {
    text: String,
    dialect: Dialect,
    name: Option<String>,
    max_diagnostics: usize,
}

impl Source {
    /// The source, and any doubt about its encoding.
    pub(super) fn read(
        bytes: Vec<u8>,
        options: &Options,
    ) -> Result<(Self, Diagnostics), Diagnostics> {
        options.given_delimiter()?;
        let (text, doubts) = decode(bytes, options)?;
        if text.len() > options.limits.max_size {
            return Err(sdif_parser::too_large(&options.limits).about_file(options.name.as_deref()));
        }
        let source = Self {
            dialect: Dialect::of(&text, options),
            text,
            name: options.name.clone(),
            max_diagnostics: options.limits.max_diagnostics,
        };
        Ok((source, doubts))
    }

    /// Cuts no row into cells, if the first row is one name that `is_known`.
    pub(super) fn keep_one_column(&mut self, is_known: impl Fn(&str) -> bool) {
        const UNIT_SEPARATOR: u8 = 0x1F;
        let first = self.sheet().rows().next();
        let is_one_name = first.is_some_and(|row| row.cells.len() == 1 && is_known(&row.cells[0]));
        if is_one_name && !self.text.as_bytes().contains(&UNIT_SEPARATOR) {
            (self.dialect.delimiter, self.dialect.rival) = (UNIT_SEPARATOR, None);
        }
    }

    pub(super) fn sheet(&self) -> Sheet<'_> {
        Sheet {
            text: &self.text,
            dialect: self.dialect,
        }
    }

    /// The layout, and the doubts about it.
    pub(super) fn survey(
        &self,
        options: &Options,
        declared: Declared<'_>,
    ) -> Result<(Layout, Diagnostics), Diagnostics> {
        let mut layout = None;
        let problems = self.diagnose(|sink| match survey(self.sheet(), options, declared, sink) {
            Ok(found) => layout = found,
            Err(fatal) => sink.push_fatal(fatal),
        });
        match layout {
            Some(layout) if !problems.has_errors() => Ok((layout, problems)),
            _ => Err(problems),
        }
    }

    pub(super) fn diagnose(&self, pass: impl FnOnce(&mut Sink)) -> Diagnostics {
        let mut sink = Sink::new(self.max_diagnostics);
        pass(&mut sink);
        let files = [SourceFile::new(self.name.as_deref(), 0..self.text.len())];
        let mut problems = sink.finish(Sources::new(&self.text, &files));
        problems.sort();
        problems
    }
}

/// What [`import`] has read. It displays as formatted SDIF.
pub struct Imported {
    content: Content,
    warnings: Diagnostics,
}

enum Content {
    Table {
        source: Source,
        columns: Vec<Column>,
        options: Box<Options>,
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
                source,
                columns,
                options,
            } => {
                let name = match &options.part {
                    Contents::Table(name) => name,
                    _ => "rows",
                };
                let rows = source.sheet().data_rows(!options.no_header);
                table::write(rows, name, columns, options, &mut writer)
            }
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
