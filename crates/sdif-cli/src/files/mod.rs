//! From the paths on a command line to inputs.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use clap::Args;
use sdif::internal::{Draft, Excluded, FolderWalk};
use sdif::{Code, Diagnostics, Input, Limits};

use crate::{console, progress};

pub(crate) use sdif::internal::{is_folder, is_stdin};

#[derive(Args)]
pub(crate) struct ExcludeArgs {
    /// Leave out what this .gitignore pattern matches
    ///
    /// It counts from the working directory. Repeatable.
    #[arg(long, value_name = "GLOB")]
    pub(crate) exclude: Vec<String>,
}

impl ExcludeArgs {
    pub(crate) fn compile(&self) -> sdif::Result<Excluded> {
        Excluded::new(&self.exclude)
    }
}

pub(crate) fn open(path: &Path, limits: &Limits) -> sdif::Result<Input> {
    progress::next_file();
    if !is_stdin(path) {
        return Input::open(path, limits);
    }
    if io::stdin().is_terminal() {
        let keys = if cfg!(windows) {
            "Ctrl-Z and Enter"
        } else {
            "Ctrl-D"
        };
        console::message(&format!(
            "reading standard input; end it with {keys}, or name a file"
        ));
    }
    Input::from_reader(io::stdin().lock(), "<stdin>", limits)
}

/// `path`, if it is that of a file.
pub(crate) fn unless_stdin(path: &Path) -> Option<&Path> {
    (!is_stdin(path)).then_some(path)
}

// The arguments of a command that works on many files. Clap would show a doc comment.
#[derive(Args)]
pub(crate) struct PathArgs {
    /// Files and folders; `-` is standard input [default: .]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    exclude: ExcludeArgs,
}

impl PathArgs {
    pub(crate) fn is_only_stdin(&self) -> bool {
        matches!(&self.paths[..], [only] if is_stdin(only))
    }

    pub(crate) fn has_folder(&self) -> bool {
        self.paths.is_empty() || self.paths.iter().any(|path| is_folder(path))
    }

    /// Starts to look for the files. `schema` is the value of `--schema`, which may be `-`.
    pub(crate) fn find(&self, schema: Option<&Path>) -> sdif::Result<FolderWalk> {
        let excluded = self.exclude.compile()?;
        if !self.paths.is_empty() {
            return Ok(FolderWalk::new(&self.paths, excluded));
        }
        // Only a note: CI runners and Git hooks leave a pipe there that is not meant for us.
        if stdin_is_redirected() && !schema.is_some_and(is_stdin) {
            console::message("note: working on this folder; to read standard input, give `-`");
        }
        Ok(FolderWalk::new(&[PathBuf::from(".")], excluded))
    }
}

#[cfg(unix)]
fn stdin_is_redirected() -> bool {
    use std::os::fd::AsFd;
    use std::os::unix::fs::FileTypeExt;
    let Ok(handle) = io::stdin().as_fd().try_clone_to_owned() else {
        return false;
    };
    // Terminals and `/dev/null` are character devices.
    let metadata = std::fs::File::from(handle).metadata();
    metadata.is_ok_and(|metadata| !metadata.file_type().is_char_device())
}

#[cfg(not(unix))]
fn stdin_is_redirected() -> bool {
    !io::stdin().is_terminal()
}

/// The files that were named, in that order, with each folder's files in its place.
pub(crate) fn find_in_order(
    paths: &[PathBuf],
    exclude: &ExcludeArgs,
) -> sdif::Result<Vec<PathBuf>> {
    let excluded = exclude.compile()?;
    let mut found = Vec::new();
    for path in paths {
        if is_folder(path) {
            let walk = FolderWalk::new(std::slice::from_ref(path), excluded.clone());
            found.extend(walk.sorted()?);
        } else if !excluded.covers(path) {
            found.push(path.clone());
        }
    }
    // An empty list of hashes would verify nothing, and an empty answer would read as "no".
    if found.is_empty() {
        return Err(Draft::error(Code::Usage, NONE_FOUND)
            .hint(NONE_FOUND_HINT)
            .about_file(None));
    }
    Ok(found)
}

/// What to say when a walk found nothing.
pub(crate) const NONE_FOUND: &str = "no *.sdif, *.sdif.ai or *.sdif.canon files found";

pub(crate) const NONE_FOUND_HINT: &str =
    "check the path, and what `.gitignore`, `.sdifignore` and `--exclude` leave out";

/// The warning for a walk that found nothing, unless its code is among `ignored`.
pub(crate) fn none_found(ignored: &[Code]) -> Diagnostics {
    if ignored.contains(&Code::NoFiles) {
        return Diagnostics::default();
    }
    Draft::warning(Code::NoFiles, NONE_FOUND)
        .hint(NONE_FOUND_HINT)
        .about_file(None)
}
