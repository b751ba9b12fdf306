//! `query`

use std::io::{self, Write};
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use sdif::graph::{self, Answers};
use sdif::internal::Printer;

use crate::args::{ReadArgs, load_together};
use crate::files::ExcludeArgs;
use crate::status::{Outcome, Status};
use crate::{console, render};

#[derive(Args)]
#[command(after_long_help = "\
A pattern is three terms. `?name` is a variable, `p+` follows one or more steps, and `^p` is the \
inverse. The exit code is 1 when nothing matches.

Examples:
  sdif query plan.sdif '?task owned_by team.web'
  sdif query plan.sdif 'T3 depends_on+ ?step' '?step owned_by ?team'
  sdif query --rows plans '?task state open' '?task owned_by ?team'")]
pub(crate) struct Query {
    /// The document, or a folder whose documents are asked together
    file: PathBuf,
    /// The patterns to join
    #[arg(required = true)]
    patterns: Vec<String>,
    /// Make each cell of a table a triple too: its row's key, its column, its value
    #[arg(long)]
    rows: bool,
    /// Take the primary keys from this schema [default: the one that each document names]
    #[arg(long, value_name = "FILE")]
    schema: Option<PathBuf>,
    /// How to print the answers
    #[arg(long, default_value = "tsv")]
    format: Format,
    #[command(flatten)]
    exclude: ExcludeArgs,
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
        let query = graph::Query::parse(&self.patterns)?.rows(self.rows);
        let sources = load_together(
            &self.file,
            &self.exclude,
            &self.read,
            self.schema.as_deref(),
        )?;
        let answers =
            query.ask_with_schemas(sources.iter().map(|(doc, found)| (doc, found.schema())))?;
        render::warnings(answers.warnings());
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
