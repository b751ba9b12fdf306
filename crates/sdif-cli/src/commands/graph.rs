//! `export` and `import`

use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use sdif::Code;
use sdif::graph::{self, Converted, Format, Options};
use sdif::internal::Draft;

use crate::args::{DocumentArgs, LimitArgs};
use crate::status::{Outcome, Status};
use crate::{console, progress, render};

fn format_names(keep: fn(Format) -> bool) -> Vec<&'static str> {
    let mut names = Vec::new();
    for &format in Format::ALL {
        if keep(format) {
            names.push(format.name());
        }
    }
    names
}

/// A parser of the names of the formats that `keep` accepts.
fn formats(keep: fn(Format) -> bool) -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(format_names(keep)).try_map(|name| name.parse::<Format>())
}

#[derive(Args)]
struct MappingArgs {
    /// What plain names are appended to; on export, the document's @base comes first
    /// [default: urn:sdif:]
    #[arg(long, value_name = "IRI")]
    base: Option<String>,
    /// The one subject of cdmi-metadata
    #[arg(long, value_name = "NAME")]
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

fn show(converted: &Converted) -> Outcome {
    render::warnings(converted.warnings());
    console::output(|out| out.write_all(converted.text().as_bytes()))?;
    Ok(Status::Success)
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  sdif export --to turtle plan.sdif
  sdif export --to dot plan.sdif | dot -Tsvg > plan.svg
  sdif export --to cdmi plan.sdif --into object.json")]
pub(crate) struct Export {
    /// The format to write
    #[arg(long, value_name = "FORMAT", value_parser = formats(|_| true))]
    to: Format,
    /// For cdmi: print this object with its `rel` replaced; the file is not changed
    #[arg(long, value_name = "OBJECT.json")]
    into: Option<PathBuf>,
    #[command(flatten)]
    mapping: MappingArgs,
    #[command(flatten)]
    document: DocumentArgs,
}

impl Export {
    pub(super) fn run(self) -> Outcome {
        let mut options = self.mapping.options();
        if let Some(path) = &self.into {
            let input = self.document.read.limits.open(path)?;
            let name = input.name().to_owned();
            options = options.cdmi_object(input.into_text()?, name);
        }
        show(&graph::export(&self.document.load()?, self.to, &options)?)
    }
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  sdif import plan.ttl > plan.sdif
  sdif import --from cdmi object.json
  sdif import --from cdmi-metadata --subject report.pdf metadata.json")]
pub(crate) struct Import {
    /// The format to read; needed unless the file ends in .nt, .nq, .ttl, .trig, .cdmi,
    /// .graphson, .xdi or .xdi.json
    #[arg(long, value_name = "FORMAT", value_parser = formats(Format::is_readable))]
    from: Option<Format>,
    /// The graph
    #[arg(default_value = "-")]
    file: PathBuf,
    #[command(flatten)]
    mapping: MappingArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

impl Import {
    pub(super) fn run(self) -> Outcome {
        let Some(format) = self.from.or_else(|| Format::from_path(&self.file)) else {
            let message = "the file's name does not say what format it is in";
            let names = format_names(Format::is_readable).join(", ");
            return Err(Draft::error(Code::Usage, message)
                .hint(format!("give `--from` with one of {names}"))
                .about_file(None));
        };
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
