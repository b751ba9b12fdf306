//! Replacing a file so that, whatever happens, it holds all of the old text or all of the new.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::Path;

use sdif::Code;
use sdif::internal::Draft;

/// Replaces the file at `path`, which had the metadata `as_read` when it was read.
pub(crate) fn replace(
    path: &Path,
    as_read: Option<&Metadata>,
    text: impl AsRef<[u8]>,
) -> sdif::Result<()> {
    write_beside(path, as_read, text.as_ref()).map_err(|error| {
        let name = path.to_string_lossy();
        Draft::error(Code::Io, format!("cannot write `{name}`: {error}"))
            .hint("the file is as it was")
            .about_file(Some(&name))
    })
}

fn write_beside(path: &Path, as_read: Option<&Metadata>, text: &[u8]) -> io::Result<()> {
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
    new.as_file_mut().write_all(text)?;
    keep_owner(new.as_file(), &old)?;
    new.as_file().set_permissions(old.permissions())?;
    new.as_file().sync_all()?;
    let now = fs::metadata(&target)?;
    if !as_read.is_some_and(|as_read| is_unchanged(as_read, &now)) {
        return Err(io::Error::other("it changed after it was read"));
    }
    new.persist(&target)?;
    Ok(())
}

fn is_unchanged(before: &Metadata, now: &Metadata) -> bool {
    before.len() == now.len() && before.modified().ok() == now.modified().ok()
}

#[cfg(unix)]
fn keep_owner(new: &File, old: &Metadata) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};
    let created = new.metadata()?;
    if created.uid() == old.uid() && created.gid() == old.gid() {
        return Ok(());
    }
    fchown(new, Some(old.uid()), Some(old.gid()))
        .map_err(|error| io::Error::other(format!("its owner could not be kept: {error}")))
}

#[cfg(not(unix))]
fn keep_owner(_: &File, _: &Metadata) -> io::Result<()> {
    Ok(())
}
