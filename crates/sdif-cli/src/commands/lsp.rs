//! `lsp`

use std::io;
use std::path::PathBuf;

use clap::Args;
use sdif::Code;
use sdif::internal::Draft;

use crate::args::LimitArgs;
use crate::status::{Outcome, Status};

#[derive(Args)]
#[command(after_long_help = "\
An editor starts this command, and speaks the Language Server Protocol to it.

Examples:
  sdif lsp
  sdif lsp --schema-dir types --max-depth 64")]
pub(crate) struct Lsp {
    /// Look here first for a schema by its id; repeatable
    #[arg(long, value_name = "DIR")]
    schema_dir: Vec<PathBuf>,
    /// Accepted because some editors pass it; the server ends when its input does
    #[arg(long = "clientProcessId", value_name = "PID", hide = true)]
    client_process_id: Option<String>,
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
        let settings = sdif_lsp::Settings {
            limits: self.limits.get(),
            schema_dirs: self.schema_dir,
        };
        match sdif_lsp::serve(&mut input, &mut output, settings) {
            Ok(was_shut_down) => Ok(Status::finding_if(!was_shut_down)),
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(Status::Finding),
            Err(error) => {
                let message = format!("the connection to the editor broke: {error}");
                Err(Draft::error(Code::Io, message).about_file(None))
            }
        }
    }
}
