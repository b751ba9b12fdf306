//! `explain`

use clap::Args;
use sdif::Code;

use crate::console;
use crate::status::{Outcome, Status};

#[derive(Args)]
#[command(after_long_help = "\
Examples:
  sdif explain SDIF_TABLE_ARITY
  sdif explain                   # lists every code")]
pub(crate) struct Explain {
    /// The code, with or without `SDIF_`
    code: Option<Code>,
}

impl Explain {
    pub(super) fn run(self) -> Outcome {
        console::output(|out| {
            if let Some(code) = self.code {
                return out.write_all(sdif::explain(code).as_bytes());
            }
            for code in Code::ALL {
                writeln!(out, "{code:<32}{}", code.summary())?;
            }
            Ok(())
        })?;
        Ok(Status::Success)
    }
}
