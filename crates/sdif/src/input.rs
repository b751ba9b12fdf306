//! Reading a file or a stream, up to the size limit.

use std::fs::{File, Metadata};
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};

use sdif_diagnostic::{Code, Draft};
use sdif_lint::encoding;
use sdif_parser::ParseOptions;

use crate::{Document, Limits, Result};

/// The bytes of one file or stream, and the name that diagnostics call it by.
///
/// ```
/// let input = sdif::Input::new("plan.sdif", "@sdif 1.0\nname: Ada\n");
/// let error = sdif::Loader::new().load_input(input).unwrap_err();
/// assert_eq!((error[0].file(), error[0].line()), (Some("plan.sdif"), Some(2)));
/// # Ok::<(), sdif::Error>(())
/// ```
#[derive(Clone)]
pub struct Input {
    pub(crate) name: String,
    pub(crate) path: Option<PathBuf>,
    pub(crate) bytes: Vec<u8>,
    /// Whether reading `path` again gives the bytes again.
    pub(crate) is_on_disk: bool,
}

impl Input {
    /// Reads the file at `path`.
    ///
    /// # Errors
    /// `SDIF_IO`, or `SDIF_POLICY_DOCUMENT_SIZE` if it is larger than `limits` allow.
    pub fn open(path: impl AsRef<Path>, limits: &Limits) -> Result<Self> {
        let path = path.as_ref();
        let limits = limits.clamped();
        let mut is_on_disk = false;
        let read = File::open(path).and_then(|file| {
            let metadata = file.metadata()?;
            is_on_disk = metadata.is_file();
            read_file(file, &metadata, limits.max_size)
        });
        let name = path.to_string_lossy().into_owned();
        let input = Self::from_read(read, name, Some(path.to_owned()), &limits)?;
        Ok(Self {
            is_on_disk,
            ..input
        })
    }

    /// Reads `reader` to its end, or to the size limit. Its includes and its schema are looked
    /// for from the working directory.
    ///
    /// # Errors
    /// As for [`open`](Self::open).
    pub fn from_reader(reader: impl Read, name: &str, limits: &Limits) -> Result<Self> {
        let limits = limits.clamped();
        let read = read_rest(reader, Vec::new(), limits.max_size);
        Self::from_read(read, name.to_owned(), None, &limits)
    }

    /// Bytes that stand for the file at `path`, such as an editor's unsaved text.
    pub fn new(path: impl Into<PathBuf>, bytes: impl Into<Vec<u8>>) -> Self {
        let path = path.into();
        Self {
            name: path.to_string_lossy().into_owned(),
            path: Some(path),
            bytes: bytes.into(),
            is_on_disk: false,
        }
    }

    /// `read` holds no bytes if there were more than the limit.
    fn from_read(
        read: io::Result<Option<Vec<u8>>>,
        name: String,
        path: Option<PathBuf>,
        limits: &Limits,
    ) -> Result<Self> {
        match read {
            Ok(Some(bytes)) => Ok(Self {
                name,
                path,
                bytes,
                is_on_disk: false,
            }),
            Ok(None) => Err(sdif_parser::too_large(limits).about_file(Some(&name))),
            Err(error) => Err(unreadable(&name, error).about_file(Some(&name))),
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

    /// The bytes, without a copy.
    pub fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }

    /// The text, from UTF-8 or UTF-16. This is for JSON and other foreign formats;
    /// SDIF is only UTF-8.
    ///
    /// # Errors
    /// `SDIF_ENCODING`, with the position of the bad byte and the likely encoding.
    pub fn into_text(self) -> Result<String> {
        match encoding::from_utf16(&self.bytes) {
            Some(text) => Ok(text),
            None => encoding::decode(self.bytes, Some(&self.name)),
        }
    }

    /// Parses the bytes, leaving any `@include` as it is.
    pub(crate) fn parse(self, options: ParseOptions) -> Result<Document<'static>> {
        sdif_lint::parse_bytes(self.bytes, Some(&self.name), options)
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

/// As much text as can be made of `bytes`, for a look at a file that may be broken.
pub(crate) fn lossy_text(bytes: &[u8]) -> String {
    encoding::from_utf16(bytes).unwrap_or_else(|| String::from_utf8_lossy(bytes).into_owned())
}

pub(crate) fn unreadable(name: &str, error: io::Error) -> Draft {
    let (reason, hint) = match error.kind() {
        io::ErrorKind::NotFound => ("there is no such file".to_owned(), "check the path"),
        io::ErrorKind::IsADirectory => (
            "it is a folder (a directory), not a file".to_owned(),
            "name a file in it",
        ),
        _ => (error.to_string(), "check the file and its permissions"),
    };
    Draft::error(Code::Io, format!("cannot read `{name}`: {reason}"))
        .hint(hint)
        .caused_by(error)
}

/// The bytes of `file`, or `None` if there are more than `max_size`.
fn read_file(mut file: File, metadata: &Metadata, max_size: usize) -> io::Result<Option<Vec<u8>>> {
    let Ok(len) = usize::try_from(metadata.len()) else {
        return Ok(None);
    };
    if metadata.is_file() && len > max_size {
        return Ok(None);
    }
    let mut bytes = if metadata.is_file() {
        read_in_parallel(&file, len)?
    } else {
        Vec::new()
    };
    if bytes.is_empty() {
        // One byte to spare shows the end of the file without growing the buffer.
        bytes.try_reserve_exact(len.min(max_size) + 1)?;
    } else {
        file.seek(io::SeekFrom::Start(bytes.len() as u64))?;
    }
    read_rest(file, bytes, max_size)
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
    let bytes = bytemuck::try_zeroed_vec(len + 1);
    let mut bytes: Vec<u8> = bytes.map_err(|()| io::ErrorKind::OutOfMemory)?;
    bytes.truncate(len);
    let parts = bytes.chunks_mut(PART).zip((0..).step_by(PART)).collect();
    let results =
        sdif_parser::parallel::map(parts, |(part, offset)| file.read_exact_at(part, offset));
    for result in results {
        result?;
    }
    Ok(bytes)
}

#[cfg(not(unix))]
fn read_in_parallel(_: &File, _: usize) -> io::Result<Vec<u8>> {
    Ok(Vec::new())
}

/// Appends all of `reader` to `bytes`; `None` if that makes more than `max_size`.
///
/// The buffer doubles as it fills, but only up to one byte past the limit.
fn read_rest(
    mut reader: impl Read,
    mut bytes: Vec<u8>,
    max_size: usize,
) -> io::Result<Option<Vec<u8>>> {
    while bytes.len() <= max_size {
        if bytes.len() == bytes.capacity() {
            let doubling = bytes.len().max(1 << 16);
            let to_past_limit = (max_size - bytes.len()).saturating_add(1);
            bytes.try_reserve_exact(doubling.min(to_past_limit))?;
        }
        let room = bytes.capacity() - bytes.len();
        if reader.by_ref().take(room as u64).read_to_end(&mut bytes)? < room {
            break;
        }
    }
    Ok((bytes.len() <= max_size).then_some(bytes))
}
