//! From the paths on a command line to inputs.

use std::collections::HashSet;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use sdif::internal::Draft;
use sdif::{Code, Input, Limits};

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

/// A file, or the error of a folder that cannot be read.
type Found = sdif::Result<PathBuf>;

/// The files that `paths` name, each once and in no set order.
///
/// Folders are walked lazily, so that work on the first files can start at once.
pub(crate) fn find(paths: &[PathBuf]) -> impl Iterator<Item = Found> {
    let may_overlap = paths.len() > 1;
    let mut seen = HashSet::new();
    let found = paths.iter().flat_map(|path| files_at(path));
    found.filter(move |found| match found {
        Ok(file) if may_overlap => seen.insert(file.clone()),
        _ => true,
    })
}

/// The documents under `path` if it is a folder, and otherwise `path` itself.
fn files_at(path: &Path) -> Box<dyn Iterator<Item = Found> + '_> {
    if is_stdin(path) || !path.is_dir() {
        return Box::new(std::iter::once(Ok(without_dot(path))));
    }
    let walk = ignore::WalkBuilder::new(path)
        .hidden(false)
        .ignore(false)
        .require_git(false)
        .filter_entry(|entry| entry.file_name() != ".git")
        .build();
    Box::new(walk.filter_map(move |entry| match entry {
        Ok(entry) if is_document(&entry) => Some(Ok(without_dot(entry.path()))),
        Ok(_) => None,
        Err(error) => {
            let problem = Draft::error(Code::Io, format!("cannot read a folder: {error}"));
            Some(Err(problem.about_file(Some(&path.to_string_lossy()))))
        }
    }))
}

/// `./a` as `a`. Only `./-` keeps its dot, or it would mean standard input.
fn without_dot(file: &Path) -> PathBuf {
    match file.strip_prefix(".") {
        Ok(short) if !is_stdin(short) => short.to_owned(),
        _ => file.to_owned(),
    }
}

fn is_document(entry: &ignore::DirEntry) -> bool {
    let path = entry.path();
    if !(has_suffix(path, ".sdif")
        || has_suffix(path, ".sdif.ai")
        || has_suffix(path, ".sdif.canon"))
    {
        return false;
    }
    match entry.file_type() {
        Some(kind) if kind.is_symlink() => path.is_file(),
        Some(kind) => kind.is_file(),
        None => false,
    }
}

/// What to say when [`find`] found nothing.
pub(crate) const NONE_FOUND: &str = "no *.sdif, *.sdif.ai or *.sdif.canon files found";
