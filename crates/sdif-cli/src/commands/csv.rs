//! `export` and `import`, for CSV and TSV.

use std::path::Path;

use clap::Args;
use sdif::csv::{self, Options};

use crate::args::{FolderArgs, LimitArgs};
use crate::status::{Outcome, Status};
use crate::{console, progress, render};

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
    /// By default it is `rows` on import, and on export the document's only table.
    #[arg(long, value_name = "NAME")]
    table: Option<String>,
    /// Each row is a triple
    #[arg(long, conflicts_with = "table")]
    relations: bool,
    /// What separates the cells
    ///
    /// An import of CSV detects `,`, `;` and `tab`.
    #[arg(long, value_name = "CHAR", value_parser = delimiter)]
    delimiter: Option<char>,
    /// No row names the columns
    #[arg(long)]
    no_header: bool,
}

impl RowArgs {
    fn options(self, sheet: Sheet) -> Options {
        let mut options = Options::new().header(!self.no_header);
        if let Some(name) = self.table {
            options = options.table(name);
        }
        if self.relations {
            options = options.relations();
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
        let exported = csv::export(&sources[0].0, &options)?;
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
    /// Take quotes for ordinary characters
    #[arg(long)]
    raw: bool,
}

impl CsvImportArgs {
    pub(super) fn run(self, sheet: Sheet, file: &Path, limits: &LimitArgs) -> Outcome {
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
        let imported = csv::import(input.into_bytes(), &options)?;
        render::warnings(imported.warnings());
        console::output(|out| imported.write_to(out))?;
        Ok(Status::Success)
    }
}
