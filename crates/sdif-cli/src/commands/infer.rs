//! `infer`

use std::path::{Path, PathBuf};

use clap::Args;
use sdif::internal::{Draft, counted, printable};
use sdif::{Code, SchemaInference};

use crate::args::ReadArgs;
use crate::files::{self, PathArgs};
use crate::status::{Outcome, Status};
use crate::{console, progress, render};
use same_file::Handle;

#[derive(Args)]
#[command(after_long_help = "\
Examples:
  sdif infer plan.sdif
  sdif infer plans > schemas/plan.sdif  # one for a whole folder
  sdif from-json data.json | sdif infer -")]
pub(crate) struct Infer {
    #[command(flatten)]
    paths: PathArgs,
    #[command(flatten)]
    read: ReadArgs,
}

impl Infer {
    pub(super) fn run(self) -> Outcome {
        let paths = self.find_files()?;
        progress::phase("inferring");
        let mut inference = if self.paths.has_folder() {
            SchemaInference::of_project()
        } else {
            SchemaInference::new()
        };
        let mut status = Status::Success;
        for path in &paths {
            if let Err(problems) = self.add(path, &mut inference) {
                status = status.max(render::failure(&problems));
            }
        }
        // A schema for only some of the files could be taken for one that they all pass.
        if status != Status::Success {
            return Ok(status);
        }
        console::output(|out| write!(out, "{inference}"))?;
        console::message(&summary(&inference, paths.len()));
        Ok(Status::Success)
    }

    /// In path order, since the schema lists names as they are met.
    fn find_files(&self) -> sdif::Result<Vec<PathBuf>> {
        let mut paths = self.paths.find(None)?.collect::<sdif::Result<Vec<_>>>()?;
        paths.retain(|path| !is_our_output(path));
        paths.sort();
        self.read.keep_each_once(&mut paths);
        if paths.is_empty() {
            return Err(Draft::error(Code::Usage, files::NONE_FOUND)
                .hint(files::NONE_FOUND_HINT)
                .about_file(None));
        }
        Ok(paths)
    }

    fn add(&self, path: &Path, inference: &mut SchemaInference) -> sdif::Result<()> {
        let doc = self.read.load_quietly(path)?;
        render::warnings(doc.warnings());
        inference.add(&doc)
    }
}

/// For `sdif infer > schema.sdif`, the shell has made that file, empty, among the documents.
fn is_our_output(path: &Path) -> bool {
    let metadata = path.metadata();
    if !metadata.is_ok_and(|metadata| metadata.is_file() && metadata.len() == 0) {
        return false;
    }
    match (Handle::from_path(path), Handle::stdout()) {
        (Ok(file), Ok(output)) => file == output,
        _ => false,
    }
}

/// The last line, as in "inferred from 3 documents, leaving out 1 schema".
fn summary(inference: &SchemaInference, file_count: usize) -> String {
    const MOST_KINDS_SHOWN: usize = 5;
    let used = inference.document_count();
    let mut line = format!("inferred from {}", counted(used, "document"));
    if used < file_count {
        line += &format!(", leaving out {}", counted(file_count - used, "schema"));
    }
    let kind_count = inference.kinds().count();
    if kind_count > 1 {
        let mut kinds: Vec<_> = inference.kinds().take(MOST_KINDS_SHOWN).collect();
        if kind_count > kinds.len() {
            kinds.push("…");
        }
        let kinds = printable(&kinds.join(", "));
        line += &format!("; they are of {kind_count} kinds ({kinds})");
        line += ", and a schema for each would say more";
    }
    line
}
