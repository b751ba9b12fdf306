//! Replacing a file so that, whatever happens, it holds either all of the old text or all of the new.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::Path;

use sdif_diagnostic::{Code, Draft};

/// Replaces the file at `path`, which had the metadata `read` when it was read.
pub(crate) fn replace(path: &Path, read: Option<&Metadata>, text: &str) -> sdif::Result<()> {
    write_beside(path, read, text).map_err(|error| {
        let name = path.to_string_lossy();
        Draft::error(Code::Io, format!("cannot write `{name}`: {error}"))
            .hint("the file is as it was")
            .about_file(Some(&name))
    })
}

fn write_beside(path: &Path, read: Option<&Metadata>, text: &str) -> io::Result<()> {
    // The link's target is what gets replaced, so that the link stays one.
    let target = path.canonicalize()?;
    let old = target.metadata()?;
    if !old.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    if old.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    // Renaming needs no right to write the file itself, so that right is tried first.
    File::options().write(true).open(&target)?;
    let mut new = tempfile::Builder::new()
        .prefix(".sdif-")
        .suffix(".tmp")
        .tempfile_in(target.parent().unwrap_or(&target))?;
    new.as_file_mut().write_all(text.as_bytes())?;
    keep_owner(new.as_file(), &old)?;
    new.as_file().set_permissions(old.permissions())?;
    new.as_file().sync_all()?;
    let version = |metadata: &Metadata| (metadata.len(), metadata.modified().ok());
    if read.map(version) != Some(version(&fs::metadata(&target)?)) {
        return Err(io::Error::other("it changed while it was being formatted"));
    }
    new.persist(&target)?;
    Ok(())
}

#[cfg(unix)]
fn keep_owner(new: &File, old: &Metadata) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};
    let owner = |metadata: &Metadata| (metadata.uid(), metadata.gid());
    if owner(&new.metadata()?) == owner(old) {
        return Ok(());
    }
    fchown(new, Some(old.uid()), Some(old.gid()))
        .map_err(|error| io::Error::other(format!("its owner could not be kept: {error}")))
}

#[cfg(not(unix))]
fn keep_owner(_: &File, _: &Metadata) -> io::Result<()> {
    Ok(())
}
