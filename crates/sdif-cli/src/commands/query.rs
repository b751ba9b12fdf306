use std::io::{self, Write};
use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::{Outcome, print, print_json};
use crate::args::ReadArgs;
use crate::status::Status;

#[derive(Args)]
#[command(after_help = "\
A pattern is three terms. `?name` is a variable, `p+` follows one or more steps, and `^p` is the \
inverse. The exit code is 1 when nothing matches.

Examples:
  sdif query plan.sdif '?task owned_by team.web'
  sdif query plan.sdif 'T3 depends_on+ ?step' '?step owned_by ?team'")]
pub(crate) struct Query {
    /// The document
    file: PathBuf,
    /// The patterns to join
    #[arg(required = true)]
    patterns: Vec<String>,
    /// How to print the answers
    #[arg(long, default_value = "tsv")]
    format: Format,
    #[command(flatten)]
    read: ReadArgs,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Tsv,
    Json,
}

impl Query {
    pub(super) fn run(self) -> Outcome {
        let answers = sdif::graph::query(&self.read.load(&self.file)?, &self.patterns)?;
        let names = answers.variables();
        match self.format {
            Format::Tsv if names.is_empty() => Status::Success,
            Format::Tsv => print(|out| {
                tsv_row(out, names.iter().map(String::as_str))?;
                answers.rows().try_for_each(|row| tsv_row(out, row))
            })?,
            Format::Json => print_json(|printer| {
                printer.array(|printer| {
                    answers.rows().try_for_each(|row| {
                        printer.object(|printer| {
                            names
                                .iter()
                                .zip(row)
                                .try_for_each(|(name, text)| printer.key(name)?.string(text))
                        })
                    })
                })
            })?,
        };
        Ok(Status::finding_if(answers.is_empty()))
    }
}

fn tsv_row<'a>(out: &mut dyn Write, cells: impl Iterator<Item = &'a str>) -> io::Result<()> {
    for (index, cell) in cells.enumerate() {
        if index > 0 {
            out.write_all(b"\t")?;
        }
        if cell
            .bytes()
            .any(|byte| matches!(byte, b'\\' | b'\t' | b'\n' | b'\r'))
        {
            out.write_all(
                cell.replace('\\', "\\\\")
                    .replace('\t', "\\t")
                    .replace('\n', "\\n")
                    .replace('\r', "\\r")
                    .as_bytes(),
            )?;
        } else {
            out.write_all(cell.as_bytes())?;
        }
    }
    out.write_all(b"\n")
}
