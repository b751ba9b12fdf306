//! `completions` and `man`: what a package installs beside the binary.

use std::path::PathBuf;

use clap::Args;
use sdif::Code;
use sdif::internal::Draft;

use crate::status::{Outcome, Status};
use crate::{console, man_pages};

#[derive(Args)]
#[command(after_long_help = "\
Examples:
  sdif completions bash > sdif.bash && source sdif.bash
  sdif completions fish > ~/.config/fish/completions/sdif.fish")]
pub(crate) struct Completions {
    /// The shell
    shell: clap_complete::Shell,
}

impl Completions {
    pub(super) fn run(self, mut interface: clap::Command) -> Outcome {
        // The generator panics on a failed write, so it writes to memory.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut interface, "sdif", &mut script);
        console::output(|out| out.write_all(&script))?;
        Ok(Status::Success)
    }
}

#[derive(Args)]
#[command(after_long_help = "\
Examples:
  sdif man ~/.local/share/man/man1")]
pub(crate) struct Man {
    /// Where sdif.1 and a page for each command go
    folder: PathBuf,
}

impl Man {
    pub(super) fn run(self, interface: clap::Command) -> Outcome {
        if let Err(error) = man_pages::write_all(interface, &self.folder) {
            let name = self.folder.to_string_lossy();
            let message = format!("cannot write to `{name}`: {error}");
            return Err(Draft::error(Code::Io, message).about_file(Some(&name)));
        }
        Ok(Status::Success)
    }
}
