//! `schema`

use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use sdif::SchemaFormat;

use crate::args::ReadArgs;
use crate::console;
use crate::status::{Outcome, Status};

#[derive(Args)]
#[command(after_long_help = "\
Examples:
  sdif schema plan.schema.json > plan.schema.sdif
  sdif schema plan.schema.sdif --to json-schema
  sdif schema plan.schema.sdif --to prompt
  sdif schema plan.schema.sdif --to gbnf > plan.gbnf")]
pub(crate) struct Schema {
    /// An SDIF schema or a JSON Schema
    #[arg(default_value = "-")]
    file: PathBuf,
    /// What to write; lark and gbnf are grammars for constrained decoding
    #[arg(long, value_name = "FORMAT", default_value = "sdif", value_parser = formats())]
    to: SchemaFormat,
    #[command(flatten)]
    read: ReadArgs,
}

fn formats() -> impl TypedValueParser<Value = SchemaFormat> {
    let names = SchemaFormat::ALL.iter().map(|format| format.name());
    PossibleValuesParser::new(names).try_map(|name| name.parse::<SchemaFormat>())
}

impl Schema {
    pub(super) fn run(self) -> Outcome {
        let schema = self.read.schema(Some(&self.file))?.unwrap_or_default();
        let text = sdif::describe_schema(&schema, self.to)?;
        console::output(|out| out.write_all(text.trim_start().as_bytes()))?;
        Ok(Status::Success)
    }
}
