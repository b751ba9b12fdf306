//! Replacing a file so that no change is lost, and it holds all of the old text or all of the new.
//!
//! ```text
//! let lock = Lock::take(path);   // before the file is read
//! let text = change(read(path));
//! lock.replace(text)?;
//! ```
//!
//! The new text goes into a temporary file, which gets all that the old file has and then its name.
//! Where it cannot get all that, the old file is written over, with the temporary one as a spare.

use std::fs::{File, Metadata, TryLockError};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::Path;
use std::sync::RwLock;
use std::thread;
use std::time::Duration;

use sdif::Code;
use sdif::internal::{Draft, printable};
use tempfile::NamedTempFile;

use crate::{console, files};

/// Each write shares it while it has a temporary file. An interrupt waits to have it alone.
static WRITES: RwLock<()> = RwLock::new(());

/// The right to replace a file. Another `sdif` that wants it waits until this is dropped.
pub(crate) struct Lock<'p> {
    path: &'p Path,
    /// `None` where there is nothing to lock, or the file system has no locks.
    _held: Option<File>,
    /// Other programs take no lock, so their writes can only be noticed.
    as_read: Option<Metadata>,
}

impl<'p> Lock<'p> {
    /// Waits for the file at `path`. What is wrong with it is left for the read or the write to say.
    pub(crate) fn take(path: &'p Path) -> Self {
        let is_file = !files::is_stdin(path) && path.is_file();
        Self {
            path,
            _held: is_file.then(|| hold(path).ok()).flatten(),
            as_read: path.metadata().ok(),
        }
    }

    /// Makes `text` the contents of the file.
    pub(crate) fn replace(self, text: impl AsRef<[u8]>) -> sdif::Result<()> {
        let _uninterrupted = WRITES.read();
        let mut hint = "the file is as it was".to_owned();
        self.write(text.as_ref(), &mut hint).map_err(|error| {
            let name = self.path.to_string_lossy();
            Draft::error(Code::Io, format!("cannot write `{name}`: {error}"))
                .hint(hint)
                .about_file(Some(&name))
        })
    }

    fn write(&self, text: &[u8], hint: &mut String) -> io::Result<()> {
        // The link's target is what gets replaced, so that the link stays one.
        let target = self.path.canonicalize()?;
        let metadata = target.metadata()?;
        if !metadata.is_file() {
            return Err(io::Error::other("it is not a regular file"));
        }
        if metadata.permissions().readonly() {
            return Err(io::Error::other("it is read-only"));
        }
        // Renaming needs no right to write the file itself, so that right is tried first.
        let old = File::options().write(true).open(&target)?;
        let mut new = tempfile::Builder::new()
            .prefix(".sdif-")
            .suffix(".tmp")
            .tempfile_in(target.parent().unwrap_or(&target))?;
        new.as_file_mut().write_all(text)?;
        let is_alike = make_alike(new.as_file(), &old).is_ok();
        new.as_file().sync_all()?;

        let now = target.metadata()?;
        let stamp = |metadata: &Metadata| (metadata.len(), metadata.modified().ok());
        if self.as_read.as_ref().map(stamp) != Some(stamp(&now)) {
            return Err(io::Error::other("it changed after it was read"));
        }
        if !is_alike {
            return write_over(old, text, new, hint);
        }
        drop(old);
        new.persist(&target)?;
        Ok(())
    }
}

/// Writes `text` into `file` itself. If that fails halfway, `spare` stays, and `hint` says where.
fn write_over(
    mut file: File,
    text: &[u8],
    spare: NamedTempFile,
    hint: &mut String,
) -> io::Result<()> {
    // Growing is what a full disk refuses, and it can be undone, so it comes first.
    let old_len = file.seek(SeekFrom::End(0))?;
    let (start, growth) = text.split_at(old_len.min(text.len() as u64) as usize);
    let written = match file.write_all(growth) {
        Err(error) if file.set_len(old_len).is_ok() => return Err(error),
        grown => grown
            .and_then(|()| file.rewind())
            .and_then(|()| file.write_all(start))
            .and_then(|()| file.set_len(text.len() as u64))
            .and_then(|()| file.sync_all()),
    };
    if written.is_err() {
        let (_, kept) = spare.keep()?;
        let kept = kept.display();
        *hint = format!("the file may be damaged; its whole new text is in `{kept}`");
    }
    written
}

/// Gives `new` the owner, the extended attributes and the mode of `old`. On Linux, an ACL is one of
/// those attributes.
#[cfg(unix)]
fn make_alike(new: &File, old: &File) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};
    use xattr::FileExt;

    let (created, wanted) = (new.metadata()?, old.metadata()?);
    if (created.uid(), created.gid()) != (wanted.uid(), wanted.gid()) {
        fchown(new, Some(wanted.uid()), Some(wanted.gid()))?;
    }
    // A file system that cannot list them has none. The new file may have its folder's default ACL.
    let names = [new, old].map(|file| file.list_xattr().into_iter().flatten());
    for name in names.into_iter().flatten() {
        match old.get_xattr(&name)? {
            value if value == new.get_xattr(&name)? => {}
            Some(value) => new.set_xattr(&name, &value)?,
            None => new.remove_xattr(&name)?,
        }
    }
    new.set_permissions(wanted.permissions())
}

#[cfg(not(unix))]
fn make_alike(new: &File, old: &File) -> io::Result<()> {
    new.set_permissions(old.metadata()?.permissions())
}

/// Locks the file that is at `path` by the time that the lock is had.
#[cfg(unix)]
fn hold(path: &Path) -> io::Result<File> {
    use std::os::unix::fs::MetadataExt;

    let identity = |metadata: Metadata| (metadata.dev(), metadata.ino());
    loop {
        // Opening to write wakes whatever watches the file, but NFS locks no other kind.
        let file = wait_for(File::open(path)?, path)
            .or_else(|_| wait_for(File::options().write(true).open(path)?, path))?;
        // Whoever had the lock may have put another file in its place.
        if identity(file.metadata()?) == identity(path.metadata()?) {
            return Ok(file);
        }
    }
}

/// Here a locked file could be neither read nor replaced, so one of a few others stands in for it.
#[cfg(not(unix))]
fn hold(path: &Path) -> io::Result<File> {
    const STAND_INS: usize = 64;
    let real = path.canonicalize()?;
    let bytes = real.as_os_str().as_encoded_bytes().iter();
    let number = bytes.fold(0, |sum, &byte| (sum + usize::from(byte)) % STAND_INS);
    let stand_in = std::env::temp_dir().join(format!("sdif-{number}.lock"));
    let mut options = File::options();
    options.write(true).create(true).truncate(false);
    wait_for(options.open(stand_in)?, path)
}

/// Locks `file`. A wait that lasts is explained, since it would look like a hang.
fn wait_for(file: File, path: &Path) -> io::Result<File> {
    const QUIET_TRIES: usize = 1000;
    for _ in 0..QUIET_TRIES {
        match file.try_lock() {
            Ok(()) => return Ok(file),
            Err(TryLockError::WouldBlock) => thread::sleep(Duration::from_millis(3)),
            Err(TryLockError::Error(error)) => return Err(error),
        }
    }
    let name = printable(&path.to_string_lossy());
    console::message(&format!("waiting for another process to unlock {name}"));
    file.lock()?;
    Ok(file)
}

/// Makes an interrupt wait for the writes that have begun. It must be called before there is a
/// second thread, since each takes its blocked signals from the one that starts it.
#[cfg(unix)]
pub(crate) fn finish_writes_on_interrupt() {
    use nix::sys::signal::{SigSet, Signal, raise};

    let signals = SigSet::from_iter([Signal::SIGHUP, Signal::SIGINT, Signal::SIGTERM]);
    let relay = move || {
        while let Ok(signal) = signals.wait() {
            let _no_write = WRITES.write();
            // The signal now does as it would have: it ends the process, or under `nohup` nothing.
            let _ = raise(signal);
            let _ = signals.thread_unblock();
            let _ = signals.thread_block();
        }
    };
    if signals.thread_block().is_ok() && thread::Builder::new().spawn(relay).is_err() {
        let _ = signals.thread_unblock();
    }
}

#[cfg(not(unix))]
pub(crate) fn finish_writes_on_interrupt() {}
