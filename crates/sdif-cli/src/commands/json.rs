//! `to-json` and `from-json`

use std::path::PathBuf;

use clap::Args;
use sdif::Reader;

use crate::args::{DocumentArgs, LimitArgs};
use crate::status::{Outcome, Status};
use crate::{console, progress, render};

#[derive(Args)]
#[command(after_long_help = "\
Examples:
  sdif to-json plan.sdif
  sdif to-json --compact plan.sdif | jq .rel
  sdif to-json --schema plan.schema.sdif --repair reply.txt
  sdif to-json --lines events.sdif > events.jsonl")]
pub(crate) struct ToJson {
    /// Write one line with no spaces
    #[arg(long)]
    compact: bool,
    /// Write JSON Lines: the document's array, or its only table, one item to a line
    #[arg(long)]
    lines: bool,
    /// Read dotted columns as objects, as from-json --flatten writes them
    #[arg(long)]
    unflatten: bool,
    /// Validate against this schema, and read each value as its declared type
    #[arg(long, value_name = "FILE")]
    schema: Option<PathBuf>,
    /// Mend slips first, and fail on any warning that is left; for a model's reply
    #[arg(long)]
    repair: bool,
    /// Evaluate the document's rules
    #[arg(long)]
    rules: bool,
    #[command(flatten)]
    document: DocumentArgs,
}

impl ToJson {
    pub(super) fn run(self) -> Outcome {
        let read = &self.document.read;
        let mut reader = Reader::new()
            .loader(read.loader())
            .repair(self.repair)
            .rules(self.rules)
            .unflatten(self.unflatten);
        if let Some(schema) = read.schema(self.schema.as_deref())? {
            reader = reader.schema(schema);
        }
        progress::phase("reading");
        let reading = reader.read(read.limits.open(&self.document.file)?)?;
        render::warnings(reading.warnings());
        progress::phase("writing");
        let mut json = sdif::ToJson::from(&reading).compact(self.compact);
        if self.lines {
            json = json.lines()?;
            render::warnings(&json.warnings());
        }
        console::output(|out| json.write_to(out))?;
        Ok(Status::Success)
    }
}

#[derive(Args)]
#[command(after_long_help = "\
Examples:
  sdif from-json package.json > package.sdif
  sdif from-json --compact borders.geojson
  sdif from-json --flatten orders.json
  sdif to-json plan.sdif | sdif from-json --sort-keys | sdif hash
  sdif from-json --lines events.jsonl")]
pub(crate) struct FromJson {
    /// The JSON, in UTF-8 or UTF-16
    #[arg(default_value = "-")]
    file: PathBuf,
    /// Spend fewer tokens, with nested lists, which the reference implementation misreads
    #[arg(long)]
    compact: bool,
    /// As --compact, with objects inside records as dotted columns; read it with --unflatten
    #[arg(long)]
    flatten: bool,
    /// Sort the members of every object, so that the hash depends on the value alone
    #[arg(long)]
    sort_keys: bool,
    /// Read JSON Lines as one array
    #[arg(long)]
    lines: bool,
    #[command(flatten)]
    limits: LimitArgs,
}

impl FromJson {
    pub(super) fn run(self) -> Outcome {
        progress::phase("reading");
        let input = self.limits.open(&self.file)?;
        let name = input.name().to_owned();
        let json = input.into_text()?;
        let sdif = if self.lines {
            sdif::FromJson::lines(&json, Some(&name), self.limits.get())?
        } else {
            sdif::FromJson::new(&json, Some(&name), self.limits.get())?
        };
        let mut sdif = sdif.compact(self.compact).flatten(self.flatten);
        if self.sort_keys {
            sdif = sdif.sort_keys();
        }
        render::warnings(sdif.warnings());
        progress::phase("writing");
        console::output(|out| sdif.write_to(out))?;
        Ok(Status::Success)
    }
}
