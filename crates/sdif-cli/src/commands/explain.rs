use clap::Args;
use sdif::Code;

use super::{Outcome, print};

#[derive(Args)]
#[command(after_help = "\
Examples:
  sdif explain SDIF_TABLE_ARITY
  sdif explain                     List every code")]
pub(crate) struct Explain {
    /// The code, with or without `SDIF_`
    code: Option<Code>,
}

impl Explain {
    pub(super) fn run(self) -> Outcome {
        print(|out| match self.code {
            Some(code) => out.write_all(sdif::explain(code).as_bytes()),
            None => Code::ALL
                .iter()
                .try_for_each(|code| writeln!(out, "{code:<32}{}", code.summary())),
        })
    }
}
