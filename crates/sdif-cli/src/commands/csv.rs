//! `export` and `import`, for CSV and TSV.

use std::path::{Path, PathBuf};

use clap::Args;
use sdif::csv::{self, Options};
use sdif::internal::Draft;
use sdif::{Checker, Code, Loader};

use crate::args::{FolderArgs, LimitArgs};
use crate::replace::Lock;
use crate::status::{Outcome, Status};
use crate::{console, files, progress, render};

#[derive(Clone, Copy)]
pub(super) enum Sheet {
    Csv,
    Tsv,
}

impl Sheet {
    pub(super) const NAMES: [&str; 2] = ["csv", "tsv"];

    pub(super) fn called(name: &str) -> Option<Self> {
        match name.to_ascii_lowercase().as_str() {
            "csv" => Some(Self::Csv),
            "tsv" => Some(Self::Tsv),
            _ => None,
        }
    }

    pub(super) fn from_path(path: &Path) -> Option<Self> {
        Self::called(path.extension()?.to_str()?)
    }
}

fn delimiter(text: &str) -> Result<char, &'static str> {
    match text {
        "tab" | "\\t" => Ok('\t'),
        _ => text.parse().map_err(|_| "write one character, or `tab`"),
    }
}

#[derive(Args, Default, PartialEq)]
struct RowArgs {
    /// The table's name
    ///
    /// By default it is the only table of the document or the schema, and with neither, `rows`.
    #[arg(long, value_name = "NAME")]
    table: Option<String>,
    /// Each row is a triple
    #[arg(long, conflicts_with = "table")]
    relations: bool,
    /// Each row is a subject and an object of this predicate
    #[arg(
        long,
        value_name = "NAME",
        conflicts_with = "table",
        hide_short_help = true
    )]
    predicate: Option<String>,
    /// What separates the cells
    ///
    /// An import of CSV detects `,`, `;` and `tab`.
    #[arg(long, value_name = "CHAR", value_parser = delimiter)]
    delimiter: Option<char>,
    /// No row names the columns
    #[arg(long)]
    no_header: bool,
    /// The text that stands for null, such as NA
    ///
    /// Repeatable. An export writes the first.
    #[arg(
        long,
        value_name = "TEXT",
        allow_hyphen_values = true,
        hide_short_help = true
    )]
    null: Vec<String>,
    /// Numbers have a decimal comma: read 1.200,5 and write 1200,5
    #[arg(long, hide_short_help = true)]
    decimal_comma: bool,
    /// Quotes are ordinary characters, as in plain TSV
    #[arg(long, hide_short_help = true)]
    no_quotes: bool,
}

impl RowArgs {
    fn options(self, sheet: Sheet) -> Options {
        let mut options = Options::new()
            .header(!self.no_header)
            .decimal_comma(self.decimal_comma)
            .quotes(!self.no_quotes);
        options = self.null.into_iter().fold(options, Options::null);
        if let Some(name) = self.table {
            options = options.table(name);
        }
        if self.relations {
            options = options.relations();
        }
        if let Some(name) = self.predicate {
            options = options.predicate(name);
        }
        match (self.delimiter, sheet) {
            (Some(delimiter), _) => options.delimiter(delimiter),
            (None, Sheet::Tsv) => options.delimiter('\t'),
            (None, Sheet::Csv) => options,
        }
    }
}

#[derive(Args, Default, PartialEq)]
#[command(next_help_heading = "CSV and TSV")]
pub(super) struct CsvExportArgs {
    #[command(flatten)]
    rows: RowArgs,
    /// Put no `'` before text that a spreadsheet would run as a formula
    #[arg(long)]
    raw: bool,
    /// Start with a byte order mark, by which Excel knows UTF-8
    #[arg(long)]
    bom: bool,
}

impl CsvExportArgs {
    pub(super) fn run(self, sheet: Sheet, documents: &FolderArgs) -> Outcome {
        let options = self
            .rows
            .options(sheet)
            .raw(self.raw)
            .byte_order_mark(self.bom);
        let sources = documents.load()?;
        let exported = csv::export_all(sources.iter().map(|(doc, _)| doc), &options)?;
        render::warnings(exported.warnings());
        console::output(|out| exported.write_to(out))?;
        Ok(Status::Success)
    }
}

#[derive(Args, Default, PartialEq)]
#[command(next_help_heading = "CSV and TSV")]
pub(super) struct CsvImportArgs {
    #[command(flatten)]
    rows: RowArgs,
    /// The file's encoding, such as windows-1252
    ///
    /// UTF-8 and UTF-16 are detected.
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// Pass over this many lines at the top
    #[arg(long, value_name = "N")]
    skip: Option<usize>,
    /// With --into, the file was exported with --raw; otherwise the same as --no-quotes
    #[arg(long, hide_short_help = true)]
    raw: bool,
    /// Take the types of the columns from this schema
    #[arg(long, value_name = "FILE")]
    schema: Option<PathBuf>,
    /// Print this document, with its table replaced
    #[arg(long, value_name = "DOC")]
    into: Option<PathBuf>,
    /// With --into, change the document
    #[arg(long, requires = "into")]
    write: bool,
}

impl CsvImportArgs {
    pub(super) fn run(self, sheet: Sheet, file: &Path, limits: &LimitArgs) -> Outcome {
        let inputs = [Some(file), self.into.as_deref(), self.schema.as_deref()];
        if inputs
            .into_iter()
            .flatten()
            .filter(|path| files::is_stdin(path))
            .count()
            > 1
        {
            let problem = Draft::error(Code::Usage, "standard input can be read only once");
            return Err(problem.hint("name a file in place of `-`").about_file(None));
        }
        progress::phase("importing");
        let input = limits.open(file)?;
        let mut options = self
            .rows
            .options(sheet)
            .raw(self.raw)
            .skip(self.skip.unwrap_or(0))
            .name(input.name())
            .limits(limits.get());
        if let Some(label) = self.encoding {
            options = options.encoding(label);
        }
        let bytes = input.into_bytes();
        let loader = Loader::new().limits(limits.get());
        let schema = match &self.schema {
            Some(path) if files::is_stdin(path) => {
                Some(loader.load_schema_input(limits.open(path)?)?)
            }
            Some(path) => Some(loader.load_schema(path)?),
            None => None,
        };
        let Some(path) = &self.into else {
            let imported = match schema {
                Some(schema) => csv::import_with_schema(bytes, &options, &schema)?,
                None => csv::import(bytes, &options)?,
            };
            render::warnings(imported.warnings());
            console::output(|out| imported.write_to(out))?;
            return Ok(Status::Success);
        };

        let mut checker = Checker::new().loader(loader.clone());
        if let Some(schema) = schema {
            checker = checker.loaded_schema(schema);
        }
        let lock = self.write.then(|| Lock::take(path));
        let doc = loader.parse_input(limits.open(path)?)?;
        render::warnings(doc.warnings());
        let found = checker.find_schema(&doc, files::unless_stdin(path))?;
        render::warnings(found.warnings());
        let updated = csv::import_into(&doc, bytes, &options, found.schema())?;
        render::warnings(updated.warnings());
        if !self.write || files::is_stdin(path) {
            console::output(|out| out.write_all(updated.text().as_bytes()))?;
        } else if let Some(lock) = lock.filter(|_| updated.text() != doc.source()) {
            lock.replace(updated.text())?;
        }
        Ok(Status::Success)
    }
}
