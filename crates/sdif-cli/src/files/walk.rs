//! Finding the documents in folders.

use std::collections::{HashSet, VecDeque};
use std::ffi::OsString;
use std::fs::FileType;
use std::io;
use std::path::{Path, PathBuf};

use sdif::internal::Draft;
use sdif::{Code, Diagnostics};

use super::exclude::Excluded;
use super::ignore_files::IgnoreFiles;
use super::{is_folder, is_stdin};

/// The files that some paths name or hold, in no set order, and the errors of unreadable folders.
///
/// Each real file comes once, however many paths and symbolic links lead to it. Folders are read
/// lazily, so that work on the first files can start at once.
pub(crate) struct FolderWalk {
    excluded: Excluded,
    ready: VecDeque<sdif::Result<PathBuf>>,
    folders: Vec<Folder>,
    /// These wait until the end, so that a file goes by its own name if it is found by that too.
    links: VecDeque<PathBuf>,
    /// The real paths of the files that were taken.
    taken: HashSet<OsString>,
}

/// A folder that is still to be read.
struct Folder {
    /// As the user would write it.
    shown: PathBuf,
    real: PathBuf,
    inherited: IgnoreFiles,
}

struct FolderEntry {
    name: OsString,
    kind: FileType,
}

impl FolderWalk {
    pub(crate) fn new(paths: &[PathBuf], excluded: Excluded) -> Self {
        let mut walk = Self {
            excluded,
            ready: VecDeque::new(),
            folders: Vec::new(),
            links: VecDeque::new(),
            taken: HashSet::new(),
        };
        for path in paths {
            if walk.excluded.covers(path) {
                continue;
            }
            if is_stdin(path) {
                walk.add(path, "-".into());
            } else if is_folder(path) {
                match Folder::named(path) {
                    Ok(folder) => walk.folders.push(folder),
                    Err(problems) => walk.ready.push_back(Err(problems)),
                }
            } else if path.is_symlink() {
                walk.links.push_back(path.clone());
            } else {
                walk.add(path, real_or_given(path));
            }
        }
        walk.folders.reverse();
        walk
    }

    fn add(&mut self, path: &Path, real: PathBuf) {
        if self.taken.insert(real.into()) {
            self.ready.push_back(Ok(without_dot(path)));
        }
    }

    fn read(&mut self, folder: Folder) -> sdif::Result<()> {
        let entries =
            entries_of(&folder.real).map_err(|error| unreadable(&folder.shown, &error))?;
        let mut ignore_files = folder.inherited;
        ignore_files.enter(&folder.real, |name| {
            entries.iter().any(|entry| entry.name == name)
        })?;

        for FolderEntry { name, kind } in entries {
            let is_wanted = if kind.is_dir() {
                name != ".git"
            } else {
                is_document(Path::new(&name))
            };
            if !is_wanted {
                continue;
            }
            let shown = folder.shown.join(&name);
            let real = folder.real.join(&name);
            if self.excluded.matches(&shown, kind.is_dir())
                || ignore_files.ignores(&real, kind.is_dir())
            {
                continue;
            }
            if kind.is_dir() {
                self.folders.push(Folder {
                    shown,
                    real,
                    inherited: ignore_files.clone(),
                });
            } else if kind.is_file() {
                self.add(&shown, real);
            } else if kind.is_symlink() && real.is_file() {
                self.links.push_back(shown);
            }
        }
        Ok(())
    }
}

impl Iterator for FolderWalk {
    type Item = sdif::Result<PathBuf>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.ready.is_empty() {
            if let Some(folder) = self.folders.pop() {
                if let Err(problems) = self.read(folder) {
                    return Some(Err(problems));
                }
            } else {
                let link = self.links.pop_front()?;
                self.add(&link, real_or_given(&link));
            }
        }
        self.ready.pop_front()
    }
}

impl Folder {
    fn named(path: &Path) -> sdif::Result<Self> {
        let real = path
            .canonicalize()
            .map_err(|error| unreadable(path, &error))?;
        Ok(Self {
            shown: path.to_owned(),
            inherited: IgnoreFiles::above(&real)?,
            real,
        })
    }
}

/// In order of name, so that of two links to one file the same one is taken on every system.
fn entries_of(folder: &Path) -> io::Result<Vec<FolderEntry>> {
    let mut entries = Vec::new();
    for entry in folder.read_dir()? {
        let entry = entry?;
        entries.push(FolderEntry {
            name: entry.file_name(),
            kind: entry.file_type()?,
        });
    }
    entries.sort_unstable_by(|a, b| a.name.cmp(&b.name));
    Ok(entries)
}

fn unreadable(folder: &Path, error: &io::Error) -> Diagnostics {
    let name = folder.to_string_lossy();
    Draft::error(
        Code::Io,
        format!("cannot read the folder `{name}`: {error}"),
    )
    .hint("check its permissions, or leave it out with `--exclude`")
    .about_file(Some(&name))
}

/// A file that does not exist keeps its path, and is reported when it is opened.
fn real_or_given(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

/// `./a` as `a`. Only `./-` keeps its dot, or it would mean standard input.
fn without_dot(file: &Path) -> PathBuf {
    match file.strip_prefix(".") {
        Ok(short) if !is_stdin(short) => short.to_owned(),
        _ => file.to_owned(),
    }
}

fn is_document(name: &Path) -> bool {
    sdif::FileKind::of(name).is_some()
}
