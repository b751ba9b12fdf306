//! Finding the documents in folders.

mod excluded;
mod ignore_files;

use std::collections::{HashSet, VecDeque};
use std::ffi::OsString;
use std::fs::FileType;
use std::io;
use std::path::{Path, PathBuf};

use sdif_diagnostic::{Code, Draft};

use crate::paths::real_or_given;
use crate::{Diagnostics, FileKind, Result};
use ignore_files::IgnoreFiles;

pub use excluded::Excluded;

/// Whether `path` names standard input. The system's own names count too, or formatting would try to
/// replace the file behind them.
pub fn is_stdin(path: &Path) -> bool {
    matches!(
        path.to_str(),
        Some("-" | "/dev/stdin" | "/dev/fd/0" | "/proc/self/fd/0")
    )
}

/// Whether `path` names a folder.
pub fn is_folder(path: &Path) -> bool {
    !is_stdin(path) && path.is_dir()
}

/// The documents that `sdif check` finds in `folder`, in order of their paths.
///
/// Those are the `*.sdif`, `*.sdif.ai` and `*.sdif.canon` files at any depth, but for what a
/// `.gitignore` or a `.sdifignore` leaves out.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let folder = folder.path();
/// std::fs::write(folder.join("plan.sdif"), "@sdif 1.0\n")?;
/// let reports = sdif::Checker::new().check_files(&sdif::find_documents(folder)?);
/// assert_eq!(reports.len(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// `SDIF_IO` for a folder that cannot be read.
pub fn find_documents(folder: impl AsRef<Path>) -> Result<Vec<PathBuf>> {
    FolderWalk::new(&[folder.as_ref().to_owned()], Excluded::default()).sorted()
}

/// The path of the source of which the file at `path` is a form: `a.sdif` for `a.sdif.canon`.
pub(crate) fn source_of(path: &Path) -> PathBuf {
    match FileKind::of(path) {
        Some(FileKind::AiView | FileKind::Canonical) => path.with_extension(""),
        _ => path.to_owned(),
    }
}

/// Of the forms of one document among `paths`, which are sorted, keeps only the first.
pub fn keep_one_form(paths: &mut Vec<PathBuf>) {
    let mut sources = HashSet::new();
    paths.retain(|path| sources.insert(source_of(path)));
}

/// The files that some paths name or hold, in no set order, and the errors of unreadable folders.
///
/// Each real file comes once, however many paths and symbolic links lead to it. Folders are read
/// lazily, so that work on the first files can start at once.
pub struct FolderWalk {
    excluded: Excluded,
    ready: VecDeque<Result<Found>>,
    folders: Vec<Folder>,
    /// These wait until the end, so that a file goes by its own name if it is found by that too.
    links: VecDeque<PathBuf>,
    /// The real paths of the files that were taken.
    taken: HashSet<OsString>,
}

/// A file that a walk has come to.
pub(crate) struct Found {
    pub(crate) shown: PathBuf,
    pub(crate) real: PathBuf,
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
    /// A walk that starts from `paths`.
    pub fn new(paths: &[PathBuf], excluded: Excluded) -> Self {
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
        if self.taken.insert(real.clone().into()) {
            self.ready.push_back(Ok(Found {
                shown: without_dot(path),
                real,
            }));
        }
    }

    /// All the files, in order of their paths.
    ///
    /// # Errors
    /// The first folder that cannot be read.
    pub fn sorted(self) -> Result<Vec<PathBuf>> {
        let mut paths = self.collect::<Result<Vec<_>>>()?;
        paths.sort_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
        Ok(paths)
    }

    fn read(&mut self, folder: Folder) -> Result<()> {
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

    pub(crate) fn next_found(&mut self) -> Option<Result<Found>> {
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

impl Iterator for FolderWalk {
    type Item = Result<PathBuf>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.next_found()?.map(|found| found.shown))
    }
}

impl Folder {
    fn named(path: &Path) -> Result<Self> {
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

/// `./a` as `a`. Only `./-` keeps its dot, or it would mean standard input.
fn without_dot(file: &Path) -> PathBuf {
    match file.strip_prefix(".") {
        Ok(short) if !is_stdin(short) => short.to_owned(),
        _ => file.to_owned(),
    }
}

fn is_document(name: &Path) -> bool {
    FileKind::of(name).is_some()
}
