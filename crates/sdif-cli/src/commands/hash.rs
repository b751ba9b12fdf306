//! `hash`

use std::path::{Path, PathBuf};

use clap::Args;
use sdif::internal::{counted, map_files, printable};
use sdif::{Canonical, Diagnostics, Schema};

use crate::args::{CanonicalArgs, ReadArgs};
use crate::files::{self, ExcludeArgs};
use crate::status::{Outcome, Status};
use crate::{console, hash_list, progress, render};

#[derive(Args)]
#[command(after_long_help = "\
Examples:
  sdif hash plan.sdif              # the hash alone
  sdif hash --names *.sdif > SUMS  # lines as sha256sum writes them
  sdif hash data > SUMS            # the same, for a folder
  sdif hash --check SUMS")]
pub(crate) struct Hash {
    /// Documents and folders
    #[arg(default_value = "-", conflicts_with = "check")]
    files: Vec<PathBuf>,
    /// Verify the `HASH  FILE` lines of this list
    #[arg(long, value_name = "LIST", conflicts_with = "exclude")]
    check: Option<PathBuf>,
    /// Write `HASH  FILE` even for one file
    #[arg(long, conflicts_with = "check")]
    names: bool,
    #[command(flatten)]
    exclude: ExcludeArgs,
    #[command(flatten)]
    options: CanonicalArgs,
    #[command(flatten)]
    read: ReadArgs,
}

/// The hash of one valid file.
struct Hashed {
    hash: String,
    warnings: Diagnostics,
}

/// The hashes of several files.
struct Hashes {
    /// In the files' order; `None` for a file with errors.
    by_file: Vec<Option<String>>,
    status: Status,
}

impl Hash {
    pub(super) fn run(self) -> Outcome {
        if let Some(list) = &self.check {
            return self.verify(list);
        }
        let files = files::find_in_order(&self.files, &self.exclude)?;
        let Hashes { by_file, status } = self.hash_all(&files)?;
        // A list with a file missing could be taken for a whole one, so none is written.
        let Some(hashes) = by_file.into_iter().collect::<Option<Vec<_>>>() else {
            return Ok(status);
        };
        // The shape follows from the arguments, never from what a folder happens to hold.
        let names_one_file = matches!(&self.files[..], [only] if !files::is_folder(only));
        console::output(|out| {
            if names_one_file
                && !self.names
                && let [only] = &hashes[..]
            {
                return writeln!(out, "{only}");
            }
            for (hash, path) in hashes.iter().zip(&files) {
                out.write_all(&hash_list::line(hash, path))?;
            }
            Ok(())
        })?;
        Ok(Status::Success)
    }

    fn hash_one(&self, path: &Path, schema: Option<&Schema>) -> sdif::Result<Hashed> {
        let doc = self.read.load_quietly(path)?;
        let form = Canonical::under(&doc, schema)?.keep_duplicates(self.options.keep_duplicates);
        Ok(Hashed {
            hash: form.hash(),
            warnings: doc.warnings().clone(),
        })
    }

    /// Hashes `files`, and shows their problems.
    fn hash_all(&self, files: &[PathBuf]) -> sdif::Result<Hashes> {
        let schema = self.read.schema(self.options.schema.as_deref())?;
        progress::phase("hashing");
        let mut by_file = Vec::new();
        let mut status = Status::Success;
        for result in map_files(files, |path| self.hash_one(path, schema.as_ref())) {
            match result {
                Ok(Hashed { hash, warnings }) => {
                    render::warnings(&warnings);
                    by_file.push(Some(hash));
                }
                Err(problems) => {
                    status = status.max(render::failure(&problems));
                    by_file.push(None);
                }
            }
        }
        Ok(Hashes { by_file, status })
    }

    fn verify(&self, list: &Path) -> Outcome {
        let entries = hash_list::read(self.read.limits.open(list)?)?;
        let files: Vec<_> = entries.iter().map(|entry| entry.path.clone()).collect();
        let Hashes { by_file, status } = self.hash_all(&files)?;

        let mut verdicts = String::new();
        let mut failed = 0;
        for (entry, hash) in entries.iter().zip(by_file) {
            verdicts += &printable(&entry.path.to_string_lossy());
            if hash.as_ref() == Some(&entry.hash) {
                verdicts += ": OK\n";
            } else {
                verdicts += ": FAILED\n";
                failed += 1;
            }
        }
        console::output(|out| out.write_all(verdicts.as_bytes()))?;
        if failed > 0 {
            let files = counted(files.len(), "file");
            console::message(&format!("{failed} of {files} did not match"));
        }
        Ok(status.max(Status::finding_if(failed > 0)))
    }
}
