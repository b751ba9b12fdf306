//! `lsp`

use std::io;

use clap::Args;
use sdif::Code;
use sdif::internal::Draft;

use crate::args::LimitArgs;
use crate::status::{Outcome, Status};

#[derive(Args)]
#[command(after_help = "\
An editor starts this command, and speaks the Language Server Protocol to it.

Examples:
  sdif lsp
  sdif lsp --max-depth 64")]
pub(crate) struct Lsp {
    /// Accepted because some editors pass it; no other transport exists
    #[arg(long, hide = true)]
    stdio: bool,
    #[command(flatten)]
    limits: LimitArgs,
}

impl Lsp {
    pub(super) fn run(self) -> Outcome {
        let mut input = io::stdin().lock();
        let mut output = io::stdout().lock();
        match sdif_lsp::serve(&mut input, &mut output, self.limits.get()) {
            Ok(was_shut_down) => Ok(Status::finding_if(!was_shut_down)),
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(Status::Finding),
            Err(error) => {
                let message = format!("the connection to the editor broke: {error}");
                Err(Draft::error(Code::Io, message).about_file(None))
            }
        }
    }
}
