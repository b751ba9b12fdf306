//! `merge`

use std::path::PathBuf;
use std::process::Command;

use clap::Args;
use sdif::internal::Draft;
use sdif::{Code, Merger};

use crate::args::ReadArgs;
use crate::replace::Lock;
use crate::status::{Outcome, Status};
use crate::{console, files, render};

#[derive(Args)]
#[command(after_long_help = "\
The exit code is 0 only for a valid document with no conflict. BASE is empty if both sides added
the file.

Examples:
  sdif merge base.sdif ours.sdif theirs.sdif > merged.sdif
  git config merge.sdif.driver \\
    'sdif merge %O %A %B --write --marker-size %L --path=%P'
  git config merge.sdif.recursive binary
  echo '*.sdif merge=sdif' >> .gitattributes")]
pub(crate) struct Merge {
    /// The version that both sides started from
    base: PathBuf,
    /// Our version
    ours: PathBuf,
    /// Their version
    theirs: PathBuf,
    /// Replace OURS with the result, conflicts and all, and do not print it
    #[arg(long)]
    write: bool,
    /// Where the document belongs, for messages and to find its schema [default: OURS]
    #[arg(long, value_name = "FILE", allow_hyphen_values = true)]
    path: Option<PathBuf>,
    /// How long the markers of a conflict are
    #[arg(long, value_name = "N", default_value_t = 7, value_parser = clap::value_parser!(u16).range(1..))]
    marker_size: u16,
    /// Show the base in each conflict too
    ///
    /// With --write and --path, this is the default if Git's merge.conflictStyle asks for it.
    #[arg(long)]
    diff3: bool,
    /// Match rows by this schema's keys, and stop where it would break [default: the one that the document names]
    #[arg(long, value_name = "FILE")]
    schema: Option<PathBuf>,
    #[command(flatten)]
    read: ReadArgs,
}

impl Merge {
    pub(super) fn run(self) -> Outcome {
        self.check_usage()?;
        let lock = self.write.then(|| Lock::take(&self.ours));
        let inputs = [
            self.read.limits.open(&self.base)?,
            self.read.limits.open(&self.ours)?,
            self.read.limits.open(&self.theirs)?,
        ];
        let name = match &self.path {
            Some(path) => path.to_string_lossy(),
            None if self.write => inputs[1].name().into(),
            None => "<stdout>".into(),
        };
        let path = self.path.as_deref().unwrap_or(&self.ours);
        let checker = self.read.checker(self.schema.as_deref())?;
        let merge = |diff3| {
            let merger = Merger::new().marker_size(self.marker_size).diff3(diff3);
            checker.merge_with(merger, &inputs, files::unless_stdin(path), &name)
        };
        let mut merged = merge(self.diff3)?;
        let is_driver = self.write && self.path.is_some();
        if !merged.is_clean() && !self.diff3 && is_driver && git_shows_base() {
            merged = merge(true)?;
        }

        match lock {
            None => console::output(|out| out.write_all(merged.bytes()))?,
            Some(lock) if merged.bytes() != inputs[1].bytes() => lock.replace(merged.bytes())?,
            Some(_) => {}
        }
        render::warnings(&self.read.without_ignored(merged.diagnostics()));
        Ok(Status::finding_if(!merged.is_clean()))
    }

    fn check_usage(&self) -> sdif::Result<()> {
        let paths = [&self.base, &self.ours, &self.theirs];
        let message = if paths.iter().filter(|path| files::is_stdin(path)).count() > 1 {
            "only one of the three versions can be standard input"
        } else if self.write && files::is_stdin(&self.ours) {
            "`--write` replaces OURS, which must be a file"
        } else {
            return Ok(());
        };
        Err(Draft::error(Code::Usage, message).about_file(None))
    }
}

/// Whether Git's own conflicts would show the base. It does not tell a driver, so it is asked.
fn git_shows_base() -> bool {
    let answer = Command::new("git")
        .args(["config", "merge.conflictStyle"])
        .output();
    answer.is_ok_and(|answer| matches!(answer.stdout.trim_ascii(), b"diff3" | b"zdiff3"))
}
