//! The paths that documents name, and how they are shown.

use std::path::{Component, Path, PathBuf};

/// Whether `target` starts with a scheme and `://`. One letter is a Windows drive, not a scheme.
pub(crate) fn is_url(target: &str) -> bool {
    let Some((scheme, _)) = target.split_once("://") else {
        return false;
    };
    let is_scheme_byte = |byte: u8| byte.is_ascii_alphanumeric() || b"+-.".contains(&byte);
    scheme.len() > 1 && scheme.bytes().all(is_scheme_byte)
}

/// The folder that paths in the file at `path` start from; for a stream, the working directory.
pub(crate) fn folder_of(path: Option<&Path>) -> &Path {
    match path.and_then(Path::parent) {
        Some(parent) if !parent.as_os_str().is_empty() => parent,
        _ => Path::new("."),
    }
}

/// `path`, which is absolute, as short as the working directory lets it be written.
pub(crate) fn for_display(path: &Path) -> &Path {
    if let Ok(here) = std::env::current_dir()
        && let Ok(inside) = path.strip_prefix(here)
    {
        return inside;
    }
    path
}

/// The real path of `path` if it exists, and otherwise `path` itself.
pub(crate) fn real_or_given(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

/// `path` with every symbolic link resolved.
///
/// It need not exist, so that refusing a path does not tell whether it does.
pub(crate) fn resolve_links(path: &Path) -> PathBuf {
    if let Ok(real) = path.canonicalize() {
        return real;
    }
    let mut real = PathBuf::new();
    for component in path.components() {
        if component == Component::ParentDir {
            real.pop();
        } else {
            real.push(component);
            real = real.canonicalize().unwrap_or(real);
        }
    }
    real
}
