//! What a package installs beside the binary.

use std::path::PathBuf;

use clap::{Args, CommandFactory};
use sdif_diagnostic::{Code, Draft};

use super::{Outcome, print};
use crate::args::Cli;
use crate::status::Status;

#[derive(Args)]
#[command(after_help = "\
Examples:
  sdif completions bash > ~/.local/share/bash-completion/completions/sdif
  sdif completions fish > ~/.config/fish/completions/sdif.fish")]
pub(crate) struct Completions {
    /// The shell
    shell: clap_complete::Shell,
}

impl Completions {
    pub(super) fn run(self) -> Outcome {
        // The generator panics on a failed write, so it writes to memory.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "sdif", &mut script);
        print(|out| out.write_all(&script))
    }
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  sdif man ~/.local/share/man/man1")]
pub(crate) struct Man {
    /// Where sdif.1 and a page for each command go
    folder: PathBuf,
}

impl Man {
    pub(super) fn run(self) -> Outcome {
        let written = std::fs::create_dir_all(&self.folder)
            .and_then(|()| clap_mangen::generate_to(Cli::command(), &self.folder));
        let name = self.folder.to_string_lossy();
        written.map_err(|error| {
            Draft::error(Code::Io, format!("cannot write to `{name}`: {error}"))
                .about_file(Some(&name))
        })?;
        Ok(Status::Success)
    }
}
