//! From the paths on a command line to inputs.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use sdif::{Diagnostics, Input, Limits};
use sdif_parser::{Code, Draft};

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
    path.as_os_str().as_encoded_bytes().ends_with(suffix.as_bytes())
}

/// The files that `paths` name, in path order, and the errors of folders that could not be read.
pub(crate) fn collect(paths: &[PathBuf]) -> (Vec<PathBuf>, Diagnostics) {
    let (mut files, mut problems) = (Vec::new(), Diagnostics::default());
    for path in paths {
        if is_stdin(path) || !path.is_dir() {
            files.push(path.clone());
            continue;
        }
        let mut walk = ignore::WalkBuilder::new(path);
        walk.hidden(false).ignore(false).require_git(false).filter_entry(|entry| entry.file_name() != ".git");
        for entry in walk.build() {
            match entry {
                Ok(entry) if is_document(&entry) => files.push(entry.into_path()),
                Ok(_) => {}
                Err(error) => {
                    let problem = Draft::error(Code::Io, format!("cannot read a folder: {error}"));
                    problems.append(problem.about_file(Some(&path.to_string_lossy())));
                }
            }
        }
    }
    for file in &mut files {
        // `./-` keeps its dot, or it would mean standard input.
        if let Some(short) = file.strip_prefix(".").ok().filter(|short| !is_stdin(short)) {
            *file = short.to_owned();
        }
    }
    files.sort_unstable_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
    files.dedup_by(|a, b| a.as_os_str() == b.as_os_str());
    (files, problems)
}

fn is_document(entry: &ignore::DirEntry) -> bool {
    [".sdif", ".sdif.ai", ".sdif.canon"].iter().any(|suffix| has_suffix(entry.path(), suffix))
        && entry
            .file_type()
            .is_some_and(|kind| kind.is_file() || (kind.is_symlink() && entry.path().is_file()))
}

/// What to say when [`collect`] found nothing.
pub(crate) const NONE_FOUND: &str = "no *.sdif, *.sdif.ai or *.sdif.canon files found";
