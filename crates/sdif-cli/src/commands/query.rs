//! `query`

use std::io::{self, Write};
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use sdif::graph::Answers;
use sdif::internal::Printer;

use crate::args::ReadArgs;
use crate::console;
use crate::status::{Outcome, Status};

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
        match self.format {
            // With no variables, the exit code is the whole answer.
            Format::Tsv if answers.variables().is_empty() => {}
            Format::Tsv => console::output(|out| write_tsv(out, &answers))?,
            Format::Json => console::output_json(|json| write_json(json, &answers))?,
        }
        Ok(Status::finding_if(answers.is_empty()))
    }
}

fn write_json(json: &mut Printer<'_>, answers: &Answers) -> io::Result<()> {
    json.array(|json| {
        for row in answers.rows() {
            json.object(|json| {
                for (name, text) in answers.variables().iter().zip(row) {
                    json.key(name)?.string(text)?;
                }
                Ok(())
            })?;
        }
        Ok(())
    })
}

fn write_tsv(out: &mut dyn Write, answers: &Answers) -> io::Result<()> {
    write_tsv_row(out, answers.variables().iter().map(String::as_str))?;
    for row in answers.rows() {
        write_tsv_row(out, row)?;
    }
    Ok(())
}

fn write_tsv_row<'a>(out: &mut dyn Write, cells: impl Iterator<Item = &'a str>) -> io::Result<()> {
    let needs_escape = |byte| matches!(byte, b'\\' | b'\t' | b'\n' | b'\r');
    for (index, cell) in cells.enumerate() {
        if index > 0 {
            out.write_all(b"\t")?;
        }
        if cell.bytes().any(needs_escape) {
            let escaped = cell
                .replace('\\', "\\\\")
                .replace('\t', "\\t")
                .replace('\n', "\\n")
                .replace('\r', "\\r");
            out.write_all(escaped.as_bytes())?;
        } else {
            out.write_all(cell.as_bytes())?;
        }
    }
    out.write_all(b"\n")
}
