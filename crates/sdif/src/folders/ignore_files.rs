//! `.gitignore` and `.sdifignore`: which of them count in a folder.
//!
//! The `ignore` crate matches the patterns. Its walker is not used, because it cannot both stop at
//! the top of a repository and obey a `.gitignore` in a project that is in none.

use std::fs;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use ignore::Match;
use ignore::gitignore::{Gitignore, GitignoreBuilder};
use sdif_diagnostic::{Code, Draft};

/// The ignore files that count in one folder, outermost first. All paths here are real ones.
#[derive(Clone, Default)]
pub(super) struct IgnoreFiles {
    git: Vec<Rc<Gitignore>>,
    sdif: Vec<Rc<Gitignore>>,
}

impl IgnoreFiles {
    /// Those that `folder` inherits. Nothing above its repository counts. Outside a repository, a
    /// `.gitignore` counts only from the working directory down, since it may be a home folder's.
    pub(super) fn above(folder: &Path) -> crate::Result<Self> {
        let repository = folder.ancestors().find(|above| above.join(".git").exists());
        let here = Path::new(".").canonicalize().unwrap_or(folder.to_owned());
        let mut ancestors: Vec<_> = folder.ancestors().skip(1).collect();
        ancestors.reverse();

        let mut files = Self::default();
        for ancestor in ancestors {
            if repository.is_some_and(|top| !ancestor.starts_with(top)) {
                continue;
            }
            files.enter(ancestor, |name| ancestor.join(name).exists())?;
            if repository.is_none() && !ancestor.starts_with(&here) {
                files.git.clear();
            }
        }
        Ok(files)
    }

    /// Adds those of `folder`. `holds` tells whether it has an entry of some name.
    pub(super) fn enter(
        &mut self,
        folder: &Path,
        holds: impl Fn(&str) -> bool,
    ) -> crate::Result<()> {
        // Git passes over a pattern or a file that it cannot read, so these errors are dropped.
        if holds(".git") {
            let (users_own, _) = GitignoreBuilder::new(folder).build_global();
            let mut excludes = GitignoreBuilder::new(folder);
            excludes.add(common_git_folder(folder).join("info/exclude"));
            self.git = vec![Rc::new(users_own)];
            self.git.extend(excludes.build().map(Rc::new));
        }
        if holds(".gitignore") {
            let (patterns, _) = Gitignore::new(folder.join(".gitignore"));
            self.git.push(Rc::new(patterns));
        }
        if holds(".sdifignore") {
            // To go on would let `fmt` rewrite the files that this one was meant to protect.
            let patterns = read_strictly(folder, ".sdifignore").map_err(|error| {
                Draft::error(Code::Io, format!("cannot read {error}"))
                    .hint("write it in UTF-8, with the patterns of a `.gitignore`")
                    .about_file(None)
            })?;
            self.sdif.push(Rc::new(patterns));
        }
        Ok(())
    }

    /// The innermost file with a matching pattern decides; a `.sdifignore` outranks Git.
    pub(super) fn ignores(&self, path: &Path, is_folder: bool) -> bool {
        for patterns in self.git.iter().chain(&self.sdif).rev() {
            match patterns.matched(path, is_folder) {
                Match::Ignore(_) => return true,
                Match::Whitelist(_) => return false,
                Match::None => {}
            }
        }
        false
    }
}

fn read_strictly(folder: &Path, name: &str) -> Result<Gitignore, ignore::Error> {
    let mut builder = GitignoreBuilder::new(folder);
    match builder.add(folder.join(name)) {
        Some(error) => Err(error),
        None => builder.build(),
    }
}

/// The folder that holds `info/exclude` for the work tree at `top`.
///
/// In a submodule or a linked work tree, `.git` is a file that points to it.
fn common_git_folder(top: &Path) -> PathBuf {
    let mut folder = top.join(".git");
    if let Ok(text) = fs::read_to_string(&folder)
        && let Some(target) = text.strip_prefix("gitdir:")
    {
        folder = top.join(target.trim());
    }
    if let Ok(target) = fs::read_to_string(folder.join("commondir")) {
        folder.push(target.trim());
    }
    folder
}
