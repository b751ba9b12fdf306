//! From the paths on a command line to inputs.

use std::collections::HashSet;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use sdif::{Input, Limits};
use sdif_diagnostic::{Code, Draft};

use crate::{console, progress};

pub(crate) fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub(crate) fn open(path: &Path, limits: &Limits) -> sdif::Result<Input> {
    progress::next_file();
    if !is_stdin(path) {
        return Input::open(path, limits);
    }
    if io::stdin().is_terminal() {
        console::message("reading standard input; end it with Ctrl-D, or name a file");
    }
    Input::from_reader(io::stdin().lock(), "<stdin>", limits)
}

pub(crate) fn has_suffix(path: &Path, suffix: &str) -> bool {
    path.as_os_str()
        .as_encoded_bytes()
        .ends_with(suffix.as_bytes())
}

/// The files that `paths` name, each once and in no set order, or the error of a folder that cannot be read.
pub(crate) fn find(paths: &[PathBuf]) -> impl Iterator<Item = sdif::Result<PathBuf>> {
    let found = paths.iter().flat_map(|path| {
        let is_folder = !is_stdin(path) && path.is_dir();
        is_folder
            .then(|| walk(path))
            .into_iter()
            .flatten()
            .chain((!is_folder).then(|| Ok(path.clone())))
    });
    let mut seen = HashSet::new();
    found
        .map(|file| file.map(without_dot))
        .filter(move |file| paths.len() == 1 || file.iter().all(|file| seen.insert(file.clone())))
}

fn walk(folder: &Path) -> impl Iterator<Item = sdif::Result<PathBuf>> {
    let mut walk = ignore::WalkBuilder::new(folder);
    walk.hidden(false)
        .ignore(false)
        .require_git(false)
        .filter_entry(|entry| entry.file_name() != ".git");
    walk.build().filter_map(|entry| match entry {
        Ok(entry) => is_document(&entry).then(|| Ok(entry.into_path())),
        Err(error) => Some(Err(Draft::error(
            Code::Io,
            format!("cannot read a folder: {error}"),
        )
        .about_file(Some(&folder.to_string_lossy())))),
    })
}

/// `./-` keeps its dot, or it would mean standard input.
fn without_dot(file: PathBuf) -> PathBuf {
    file.strip_prefix(".")
        .ok()
        .filter(|short| !is_stdin(short))
        .map(Path::to_owned)
        .unwrap_or(file)
}

fn is_document(entry: &ignore::DirEntry) -> bool {
    [".sdif", ".sdif.ai", ".sdif.canon"]
        .iter()
        .any(|suffix| has_suffix(entry.path(), suffix))
        && entry
            .file_type()
            .is_some_and(|kind| kind.is_file() || (kind.is_symlink() && entry.path().is_file()))
}

/// What to say when [`find`] found nothing.
pub(crate) const NONE_FOUND: &str = "no *.sdif, *.sdif.ai or *.sdif.canon files found";
