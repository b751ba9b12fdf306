//! The options that several commands share.

use std::path::{Path, PathBuf};

use clap::{Args, ColorChoice, Parser, ValueEnum};
use sdif::{Document, Input, Limits, Loader, Schema};

use crate::commands::Command;
use crate::{files, progress, render};

/// Format, check, hash and convert SDIF documents
#[derive(Parser)]
#[command(
    name = "sdif",
    version,
    max_term_width = 100,
    after_help = "\
Exit codes: 0 success; 1 a finding (invalid, unformatted, different, no match); 2 could not do it.
A file named `-` is standard input.

Examples:
  sdif fmt                 Format every SDIF file under this folder
  sdif check plan.sdif     Report every problem in a file
  sdif hash plan.sdif      Print the SHA-256 of its canonical form"
)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
    /// When to use colour; `auto` follows the terminal and NO_COLOR
    #[arg(
        long,
        global = true,
        value_name = "WHEN",
        default_value = "auto",
        display_order = 100
    )]
    pub(crate) color: ColorChoice,
}

/// The value of `--color`, which help and usage errors need before the arguments are parsed.
pub(crate) fn requested_color() -> ColorChoice {
    let args: Vec<_> = std::env::args_os()
        .filter_map(|arg| arg.into_string().ok())
        .collect();
    let value =
        args.iter()
            .enumerate()
            .find_map(|(index, arg)| match arg.strip_prefix("--color")? {
                "" => args.get(index + 1).map(String::as_str),
                attached => attached.strip_prefix('='),
            });
    value
        .and_then(|value| ColorChoice::from_str(value, false).ok())
        .unwrap_or_default()
}

/// Bytes, as `65536`, `64K`, `64MiB` or `1G`.
fn size(text: &str) -> Result<usize, String> {
    let digits = text.trim_end_matches(char::is_alphabetic);
    let shift = match text[digits.len()..]
        .to_ascii_uppercase()
        .trim_end_matches("IB")
        .trim_end_matches('B')
    {
        "" => Some(0),
        "K" => Some(10),
        "M" => Some(20),
        "G" => Some(30),
        _ => None,
    };
    let bytes = digits
        .parse::<u64>()
        .ok()
        .zip(shift)
        .and_then(|(count, shift)| count.checked_mul(1 << shift));
    match bytes {
        Some(bytes) if bytes <= 4 << 30 => Ok(usize::try_from(bytes).unwrap_or(usize::MAX)),
        Some(_) => Err("the most is 4G".to_owned()),
        None => Err("write bytes, or a number with K, M or G".to_owned()),
    }
}

fn depth(text: &str) -> Result<usize, String> {
    text.parse()
        .ok()
        .filter(|depth| *depth <= Limits::MAX_DEPTH)
        .ok_or(format!("write a number from 0 to {}", Limits::MAX_DEPTH))
}

/// How many diagnostics of one file are shown, unless `--max-diagnostics` says otherwise.
const SHOWN_DIAGNOSTICS: usize = 100;

#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub(crate) struct LimitArgs {
    /// Depth of objects, at most 256 [default: 16]
    #[arg(long, value_name = "N", value_parser = depth)]
    max_depth: Option<usize>,
    /// Depth of a list or rule, at most 256 [default: 64]
    #[arg(long, value_name = "N", value_parser = depth)]
    max_list_depth: Option<usize>,
    /// Size of a document with its includes, at most 4G [default: 1G]
    #[arg(long, value_name = "BYTES", value_parser = size)]
    max_size: Option<usize>,
    /// Size of one value, term, cell or narrative [default: 64M]
    #[arg(long, value_name = "BYTES", value_parser = size)]
    max_string: Option<usize>,
    /// Rows of one table [default: 100000000]
    #[arg(long, value_name = "N")]
    max_rows: Option<usize>,
    /// Columns of one table [default: 10000]
    #[arg(long, value_name = "N")]
    max_columns: Option<usize>,
    /// Depth of includes, at most 256 [default: 5]
    #[arg(long, value_name = "N", value_parser = depth)]
    max_include_depth: Option<usize>,
    /// Includes followed for one document [default: 10000]
    #[arg(long, value_name = "N")]
    max_includes: Option<usize>,
    /// Diagnostics shown for one file; the rest are counted [default: 100]
    #[arg(long, value_name = "N")]
    max_diagnostics: Option<usize>,
}

impl LimitArgs {
    pub(crate) fn get(&self) -> Limits {
        let mut limits = Limits::default();
        limits.max_diagnostics = SHOWN_DIAGNOSTICS;
        for (given, limit) in [
            (self.max_depth, &mut limits.max_depth),
            (self.max_list_depth, &mut limits.max_list_depth),
            (self.max_size, &mut limits.max_size),
            (self.max_string, &mut limits.max_string),
            (self.max_rows, &mut limits.max_rows),
            (self.max_columns, &mut limits.max_columns),
            (self.max_include_depth, &mut limits.max_include_depth),
            (self.max_includes, &mut limits.max_includes),
            (self.max_diagnostics, &mut limits.max_diagnostics),
        ] {
            *limit = given.unwrap_or(*limit);
        }
        limits
    }

    pub(crate) fn open(&self, path: &Path) -> sdif::Result<Input> {
        files::open(path, &self.get())
    }
}

// A doc comment on these would replace the description of each command that has them.
#[derive(Args)]
#[command(next_help_heading = "Includes")]
pub(crate) struct ReadArgs {
    /// Follow @include, inside the --allow-include-path folders
    #[arg(long)]
    allow_include: bool,
    /// A folder or file that includes may reach; repeatable
    #[arg(long, value_name = "PATH")]
    allow_include_path: Vec<PathBuf>,
    /// Accepted for the reference implementation's scripts; URLs are still refused
    #[arg(long)]
    allow_remote_include: bool,
    /// Accepted for the reference implementation's scripts; URLs are still refused
    #[arg(long)]
    allow_remote_schema: bool,
    #[command(flatten)]
    pub(crate) limits: LimitArgs,
}

impl ReadArgs {
    pub(crate) fn loader(&self) -> Loader {
        let loader = Loader::new().limits(self.limits.get());
        if self.allow_include {
            loader.allow_includes(&self.allow_include_path)
        } else {
            loader
        }
    }

    pub(crate) fn load_quietly(&self, path: &Path) -> sdif::Result<Document<'static>> {
        self.loader().load_input(self.limits.open(path)?)
    }

    /// Reads the one document that a command works on, and shows its warnings.
    pub(crate) fn load(&self, path: &Path) -> sdif::Result<Document<'static>> {
        progress::phase("reading");
        let doc = self.load_quietly(path)?;
        render::warnings(doc.warnings());
        progress::phase("working");
        Ok(doc)
    }

    pub(crate) fn schema(&self, path: Option<&Path>) -> sdif::Result<Option<Schema>> {
        match path {
            Some(path) if files::is_stdin(path) => Schema::from_document(
                &self
                    .load_quietly(path)
                    .map_err(sdif::Diagnostics::into_schema_faults)?,
            )
            .map(Some),
            _ => path.map(|path| self.loader().load_schema(path)).transpose(),
        }
    }
}

#[derive(Args)]
pub(crate) struct DocumentArgs {
    /// The document
    #[arg(default_value = "-")]
    pub(crate) file: PathBuf,
    #[command(flatten)]
    pub(crate) read: ReadArgs,
}

impl DocumentArgs {
    pub(crate) fn load(&self) -> sdif::Result<Document<'static>> {
        self.read.load(&self.file)
    }
}
