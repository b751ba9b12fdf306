//! Patterns of paths that a walk leaves out.

use std::path::{Component, Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use sdif_diagnostic::{Code, Diagnostics, Draft};

/// The patterns of `--exclude`.
#[derive(Clone)]
pub struct Excluded {
    patterns: Gitignore,
    here: PathBuf,
}

impl Default for Excluded {
    fn default() -> Self {
        Self {
            patterns: Gitignore::empty(),
            here: PathBuf::new(),
        }
    }
}

impl Excluded {
    /// What these `.gitignore` patterns match, from the working directory.
    ///
    /// # Errors
    /// A malformed pattern.
    pub fn new(globs: &[String]) -> crate::Result<Self> {
        let here = std::env::current_dir().unwrap_or_default();
        let mut builder = GitignoreBuilder::new(".");
        builder.allow_unclosed_class(false);
        for glob in globs {
            builder
                .add_line(None, &anchored(glob, &here))
                .map_err(malformed)?;
        }
        let patterns = builder.build().map_err(malformed)?;
        Ok(Self { patterns, here })
    }

    /// Whether a pattern matches `path` itself.
    pub(super) fn matches(&self, path: &Path, is_folder: bool) -> bool {
        !self.patterns.is_empty()
            && self
                .patterns
                .matched(self.relative(path), is_folder)
                .is_ignore()
    }

    /// Whether a pattern matches `path`, or a folder that it names on the way.
    pub fn covers(&self, path: &Path) -> bool {
        if self.patterns.is_empty() || super::is_stdin(path) {
            return false;
        }
        let mut is_folder = path.is_dir();
        for part in self.relative(path).ancestors() {
            if part.file_name().is_some() && self.matches(part, is_folder) {
                return true;
            }
            is_folder = true;
        }
        false
    }

    /// `path` as patterns see it: from the working directory if it is inside, and without `./`.
    fn relative(&self, path: &Path) -> PathBuf {
        let inside = path.strip_prefix(&self.here).unwrap_or(path);
        inside
            .components()
            .filter(|part| matches!(part, Component::Normal(_) | Component::ParentDir))
            .collect()
    }
}

/// `./a` and `$PWD/a`, which shells complete paths to, as a `.gitignore` says it: `/a`.
fn anchored(glob: &str, here: &Path) -> String {
    for start in [".", &here.to_string_lossy()] {
        if let Some(rest) = glob.strip_prefix(start)
            && rest.starts_with('/')
        {
            return rest.to_owned();
        }
    }
    glob.to_owned()
}

fn malformed(error: ignore::Error) -> Diagnostics {
    Draft::error(Code::Usage, format!("`--exclude` is malformed: {error}"))
        .hint("write a pattern such as `drafts/` or `*.old.sdif`; `\\` escapes a character")
        .about_file(None)
}
