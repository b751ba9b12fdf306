//! `export` and `import`

use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use sdif::Code;
use sdif::graph::{self, Converted, Format, Options};
use sdif::internal::Draft;

use super::csv::{CsvExportArgs, CsvImportArgs, Sheet};
use crate::args::{FolderArgs, LimitArgs};
use crate::status::{Outcome, Status};
use crate::{console, progress, render};

#[derive(Clone, Copy)]
enum AnyFormat {
    Sheet(Sheet),
    Graph(Format),
}

fn format_names(keep: fn(Format) -> bool) -> Vec<&'static str> {
    let mut names = Sheet::NAMES.to_vec();
    for &format in Format::ALL {
        if keep(format) {
            names.push(format.name());
        }
    }
    names
}

/// A parser of the names of the formats that `keep` accepts.
fn formats(keep: fn(Format) -> bool) -> impl TypedValueParser<Value = AnyFormat> {
    PossibleValuesParser::new(format_names(keep)).try_map(|name| match Sheet::called(&name) {
        Some(sheet) => Ok(AnyFormat::Sheet(sheet)),
        None => name.parse().map(AnyFormat::Graph),
    })
}

#[derive(Args, Default, PartialEq)]
struct MappingArgs {
    /// What plain names are appended to; on export, the document's @base comes first
    /// [default: urn:sdif:]
    #[arg(long, value_name = "IRI", hide_short_help = true)]
    base: Option<String>,
    /// For cdmi-metadata, which describes one thing: the name of that thing
    #[arg(long, value_name = "NAME", hide_short_help = true)]
    subject: Option<String>,
}

impl MappingArgs {
    fn options(self) -> Options {
        let mut options = Options::new();
        if let Some(base) = self.base {
            options = options.base(base);
        }
        if let Some(subject) = self.subject {
            options = options.subject(subject);
        }
        options
    }
}

/// Fails if any of the `flags` for other `formats` was given, rather than pass over it.
fn refuse_if_given<A: Default + PartialEq>(flags: &A, formats: &str) -> sdif::Result<()> {
    if *flags == A::default() {
        return Ok(());
    }
    Err(Draft::error(
        Code::Usage,
        format!("an option that was given is only for {formats}"),
    )
    .hint("remove it; `--help` says what each is for")
    .about_file(None))
}

fn show(converted: &Converted) -> Outcome {
    render::warnings(converted.warnings());
    console::output(|out| out.write_all(converted.text().as_bytes()))?;
    Ok(Status::Success)
}

#[derive(Args)]
#[command(after_long_help = "\
cdmi is the graph field of the cloud storage standard CDMI, graphson is TinkerPop's JSON for property \
graphs, and xdi is the graph model of OASIS XDI.

Examples:
  sdif export --to csv --table tasks plan.sdif > tasks.csv
  sdif export --to turtle plan.sdif
  sdif export --to dot plans | dot -Tsvg > plans.svg
  sdif export --to cdmi plan.sdif --into object.json")]
pub(crate) struct Export {
    /// The format to write
    #[arg(long, value_name = "FORMAT", value_parser = formats(|_| true))]
    to: AnyFormat,
    /// For cdmi: print this object with its `rel` replaced; the file is not changed
    #[arg(hide_short_help = true)]
    #[arg(long, value_name = "OBJECT.json")]
    into: Option<PathBuf>,
    #[command(flatten)]
    mapping: MappingArgs,
    #[command(flatten)]
    documents: FolderArgs,
    #[command(flatten)]
    csv: CsvExportArgs,
}

impl Export {
    pub(super) fn run(self) -> Outcome {
        let format = match self.to {
            AnyFormat::Graph(format) => format,
            AnyFormat::Sheet(sheet) => {
                refuse_if_given(&self.mapping, "graph formats")?;
                refuse_if_given(&self.into, "cdmi")?;
                return self.csv.run(sheet, &self.documents);
            }
        };
        refuse_if_given(&self.csv, "CSV and TSV")?;
        let mut options = self.mapping.options();
        if let Some(path) = &self.into {
            let input = self.documents.read.limits.open(path)?;
            let name = input.name().to_owned();
            options = options.cdmi_object(input.into_text()?, name);
        }
        let sources = self.documents.load()?;
        let docs = sources.iter().map(|(doc, found)| (doc, found.schema()));
        show(&graph::export_all(docs, format, &options)?)
    }
}

#[derive(Args)]
#[command(after_long_help = "\
Examples:
  sdif import tasks.csv --table tasks > tasks.sdif
  sdif import tasks.csv --into plan.sdif --table tasks --write
  sdif import edges.tsv --relations
  sdif import plan.ttl > plan.sdif
  sdif import --from cdmi object.json
  sdif import --from cdmi-metadata --subject a.pdf metadata.json")]
pub(crate) struct Import {
    /// The format to read, if the file's name does not say
    ///
    /// It is not needed for a name that ends in .csv, .tsv, .nt, .nq, .ttl, .trig,
    /// .cdmi, .graphson, .xdi or .xdi.json
    #[arg(long, value_name = "FORMAT", value_parser = formats(Format::is_readable))]
    from: Option<AnyFormat>,
    /// The file
    #[arg(default_value = "-")]
    file: PathBuf,
    #[command(flatten)]
    mapping: MappingArgs,
    #[command(flatten)]
    limits: LimitArgs,
    #[command(flatten)]
    csv: CsvImportArgs,
}

impl Import {
    pub(super) fn run(self) -> Outcome {
        let by_name = match Sheet::from_path(&self.file) {
            Some(sheet) => Some(AnyFormat::Sheet(sheet)),
            None => Format::from_path(&self.file).map(AnyFormat::Graph),
        };
        let Some(format) = self.from.or(by_name) else {
            let message = "the file's name does not say what format it is in";
            let names = format_names(Format::is_readable).join(", ");
            return Err(Draft::error(Code::Usage, message)
                .hint(format!("give `--from` with one of {names}"))
                .about_file(None));
        };
        let format = match format {
            AnyFormat::Graph(format) => format,
            AnyFormat::Sheet(sheet) => {
                refuse_if_given(&self.mapping, "graph formats")?;
                return self.csv.run(sheet, &self.file, &self.limits);
            }
        };
        refuse_if_given(&self.csv, "CSV and TSV")?;
        progress::phase("importing");
        let input = self.limits.open(&self.file)?;
        let options = self
            .mapping
            .options()
            .name(input.name())
            .limits(self.limits.get());
        show(&graph::import(&input.into_text()?, format, &options)?)
    }
}
