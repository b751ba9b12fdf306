use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};

use sdif_diagnostic::{Code, Draft};
use sdif_lint::encoding;

use crate::{Limits, Result};

/// The bytes of one file or stream, and the name that diagnostics call it by.
#[derive(Clone)]
pub struct Input {
    pub(crate) name: String,
    pub(crate) path: Option<PathBuf>,
    pub(crate) bytes: Vec<u8>,
}

impl Input {
    /// Reads the file at `path`.
    ///
    /// # Errors
    /// `SDIF_IO`, or `SDIF_POLICY_DOCUMENT_SIZE` if it is larger than `limits` allow.
    pub fn open(path: impl AsRef<Path>, limits: &Limits) -> Result<Self> {
        let path = path.as_ref();
        let limits = limits.clamped();
        let read = File::open(path).and_then(|file| read_file(file, limits.max_size));
        Self::checked(
            read,
            path.to_string_lossy().into_owned(),
            Some(path.to_owned()),
            &limits,
        )
    }

    /// Reads `reader` to its end, or to the size limit. Its includes and its schema are looked
    /// for from the working directory.
    ///
    /// # Errors
    /// As for [`open`](Self::open).
    pub fn from_reader(reader: impl Read, name: &str, limits: &Limits) -> Result<Self> {
        let limits = limits.clamped();
        Self::checked(
            read_rest(reader, Vec::new(), limits.max_size),
            name.to_owned(),
            None,
            &limits,
        )
    }

    /// Bytes that stand for the file at `path`, such as an editor's unsaved text.
    pub fn new(path: impl Into<PathBuf>, bytes: impl Into<Vec<u8>>) -> Self {
        let path = path.into();
        Self {
            name: path.to_string_lossy().into_owned(),
            path: Some(path),
            bytes: bytes.into(),
        }
    }

    fn checked(
        read: io::Result<Option<Vec<u8>>>,
        name: String,
        path: Option<PathBuf>,
        limits: &Limits,
    ) -> Result<Self> {
        match read {
            Ok(Some(bytes)) => Ok(Self { name, path, bytes }),
            Ok(None) => Err(sdif_parser::too_large(limits).about_file(Some(&name))),
            Err(error) => Err(unreadable(&name, &error).about_file(Some(&name))),
        }
    }

    /// The name in diagnostics.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The bytes.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The text, from UTF-8 or UTF-16. This is for JSON and other foreign formats; SDIF is only UTF-8.
    ///
    /// # Errors
    /// `SDIF_ENCODING`, with the position of the bad byte and the likely encoding.
    pub fn into_text(self) -> Result<String> {
        encoding::from_utf16(&self.bytes)
            .map_or_else(|| encoding::decode(self.bytes, Some(&self.name)), Ok)
    }
}

impl std::fmt::Debug for Input {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Input")
            .field("name", &self.name)
            .field("len", &self.bytes.len())
            .finish()
    }
}

pub(crate) fn unreadable(name: &str, error: &io::Error) -> Draft {
    let (reason, hint) = match error.kind() {
        io::ErrorKind::NotFound => ("there is no such file".to_owned(), "check the path"),
        io::ErrorKind::IsADirectory => (
            "it is a folder (a directory), not a file".to_owned(),
            "name a file in it",
        ),
        _ => (error.to_string(), "check the file and its permissions"),
    };
    Draft::error(Code::Io, format!("cannot read `{name}`: {reason}")).hint(hint)
}

/// The bytes of `file`, or `None` if there are more than `most`.
fn read_file(mut file: File, most: usize) -> io::Result<Option<Vec<u8>>> {
    let metadata = file.metadata()?;
    let Some(len) = usize::try_from(metadata.len())
        .ok()
        .filter(|&len| len <= most || !metadata.is_file())
    else {
        return Ok(None);
    };
    let mut bytes = if metadata.is_file() {
        read_in_parallel(&file, len)?
    } else {
        Vec::new()
    };
    if bytes.is_empty() {
        // One byte to spare shows the end of the file without growing the buffer.
        bytes.try_reserve_exact(len.min(most) + 1)?;
    } else {
        file.seek(io::SeekFrom::Start(bytes.len() as u64))?;
    }
    read_rest(file, bytes, most)
}

/// The first `len` bytes of a large file; nothing for a small one.
///
/// Most of the time goes to touching fresh memory, which threads can share.
#[cfg(unix)]
fn read_in_parallel(file: &File, len: usize) -> io::Result<Vec<u8>> {
    use std::os::unix::fs::FileExt;
    const PART: usize = 4 << 20;
    if len < 2 * PART {
        return Ok(Vec::new());
    }
    // `vec!` would abort where this reports that memory is short.
    Vec::<u8>::new().try_reserve_exact(len + 1)?;
    let mut bytes = vec![0; len + 1];
    bytes.truncate(len);
    let parts = bytes.chunks_mut(PART).zip((0..).step_by(PART)).collect();
    sdif_parser::parallel::map(parts, |(part, offset)| file.read_exact_at(part, offset))
        .into_iter()
        .collect::<io::Result<()>>()?;
    Ok(bytes)
}

#[cfg(not(unix))]
fn read_in_parallel(_: &File, _: usize) -> io::Result<Vec<u8>> {
    Ok(Vec::new())
}

/// Appends all of `reader` to `bytes`, which never take more memory than the limit needs.
fn read_rest(
    mut reader: impl Read,
    mut bytes: Vec<u8>,
    most: usize,
) -> io::Result<Option<Vec<u8>>> {
    while bytes.len() <= most {
        if bytes.len() == bytes.capacity() {
            bytes.try_reserve_exact(
                bytes
                    .len()
                    .max(1 << 16)
                    .min((most - bytes.len()).saturating_add(1)),
            )?;
        }
        let room = bytes.capacity() - bytes.len();
        if reader.by_ref().take(room as u64).read_to_end(&mut bytes)? < room {
            break;
        }
    }
    Ok((bytes.len() <= most).then_some(bytes))
}
