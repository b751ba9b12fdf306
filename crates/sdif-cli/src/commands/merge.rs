//! `merge`

use std::path::{Path, PathBuf};

use clap::Args;
use sdif::internal::{Draft, counted, merge_lines};
use sdif::{Checker, Code, Diagnostics, Input, Merger, Report};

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

/// What is to be written and said.
struct Finished {
    bytes: Vec<u8>,
    is_clean: bool,
    problems: Diagnostics,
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
        let finished = match inputs.each_ref().map(|input| str::from_utf8(input.bytes())) {
            [Ok(base), Ok(ours), Ok(theirs)] => self.merge_texts(base, ours, theirs, &name)?,
            _ => merge_bytes(&inputs, &name)?,
        };

        if !self.write {
            console::output(|out| out.write_all(&finished.bytes))?;
        } else if finished.bytes != inputs[1].bytes() {
            replace(&self.ours, metadata.as_ref(), &finished.bytes)?;
        }
        let mut problems = finished.problems;
        if self.read.ignore.contains(&Code::Merge) {
            problems = problems
                .into_iter()
                .filter(|it| it.code() != Code::Merge)
                .collect();
        }
        render::warnings(&problems);
        Ok(Status::finding_if(!finished.is_clean))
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

    fn merge_texts(
        &self,
        base: &str,
        ours: &str,
        theirs: &str,
        name: &str,
    ) -> sdif::Result<Finished> {
        let given = self.read.schema(self.schema.as_deref())?;
        let report = if given.is_none() {
            self.look_for_schema(ours)
        } else {
            None
        };
        let mut merger = Merger::new().limits(self.read.limits.get()).name(name);
        if let Some(schema) = given.as_ref().or_else(|| report.as_ref()?.schema()) {
            merger = merger.schema(schema);
        }
        let merged = merger.merge(base, ours, theirs);
        Ok(Finished {
            is_clean: merged.is_clean(),
            problems: merged.diagnostics().clone(),
            bytes: merged.into_text().into_bytes(),
        })
    }

    /// Finds the schema as `check` does. Without one the merge still works, by `id`.
    fn look_for_schema(&self, ours: &str) -> Option<Report> {
        let doc = self.read.loader().parse(ours).ok()?;
        doc.field("schema")?;
        let path: &Path = self.path.as_ref().unwrap_or(&self.ours);
        let path = (!files::is_stdin(path)).then_some(path);
        Some(
            Checker::new()
                .loader(self.read.loader())
                .check_document(&doc, path),
        )
    }
}

/// Merges versions of which one is not UTF-8.
fn merge_bytes(inputs: &[Input; 3], name: &str) -> sdif::Result<Finished> {
    let [base, ours, theirs] = inputs.each_ref().map(Input::bytes);
    if [base, ours, theirs].iter().any(|bytes| bytes.contains(&0)) {
        let message = "a version is UTF-16 or binary, which cannot be merged even by line";
        let error = Draft::error(Code::Encoding, message).hint("save it as UTF-8");
        return Err(error.about_file(Some(name)));
    }
    let lines = merge_lines(base, ours, theirs);
    let warning = Draft::warning(Code::Merge, "merged by line, since a version is not UTF-8");
    let mut problems = warning.about_file(Some(name));
    if !lines.conflicts.is_empty() {
        let message = format!(
            "the merge has {}",
            counted(lines.conflicts.len(), "conflict")
        );
        problems.append(Draft::error(Code::MergeConflict, message).about_file(Some(name)));
    } else if let Err(errors) = sdif::Loader::new().parse_input(Input::new(name, &*lines.bytes)) {
        problems.append(errors);
    }
    Ok(Finished {
        is_clean: !problems.has_errors(),
        bytes: lines.bytes,
        problems,
    })
}
