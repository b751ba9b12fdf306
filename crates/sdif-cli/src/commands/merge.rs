//! `merge`

use std::path::PathBuf;

use clap::Args;
use sdif::Code;
use sdif::internal::Draft;

use crate::args::ReadArgs;
use crate::replace::replace;
use crate::status::{Outcome, Status};
use crate::{console, files, render};

#[derive(Args)]
#[command(after_long_help = "\
The exit code is 0 only for a valid document with no conflict. BASE is empty if both sides added
the file.

Examples:
  sdif merge base.sdif ours.sdif theirs.sdif > merged.sdif
  git config merge.sdif.driver 'sdif merge %O %A %B --write --path %P'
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
    #[arg(long, value_name = "FILE")]
    path: Option<PathBuf>,
    /// Match rows by this schema's primary keys [default: the one that the document names]
    #[arg(long, value_name = "FILE")]
    schema: Option<PathBuf>,
    #[command(flatten)]
    read: ReadArgs,
}

impl Merge {
    pub(super) fn run(self) -> Outcome {
        self.check_usage()?;
        let metadata = self.ours.metadata().ok();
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
        let merged = checker.merge(&inputs, files::unless_stdin(path), &name)?;

        if !self.write {
            console::output(|out| out.write_all(merged.bytes()))?;
        } else if merged.bytes() != inputs[1].bytes() {
            replace(&self.ours, metadata.as_ref(), merged.bytes())?;
        }
        let mut problems = merged.diagnostics().clone();
        if self.read.ignore.contains(&Code::Merge) {
            problems = problems
                .into_iter()
                .filter(|it| it.code() != Code::Merge)
                .collect();
        }
        render::warnings(&problems);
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
