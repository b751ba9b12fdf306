//! Lists of `HASH  FILE` lines, as sha256sum writes and reads them.
//!
//! If a file's name holds a backslash or a line break, it is escaped and its line starts with `\`.

use std::path::{Path, PathBuf};

use sdif::internal::Draft;
use sdif::{Code, Diagnostics, Input};

const HASH_LEN: usize = 64;

/// One line of a list.
pub(crate) struct ListedHash {
    /// In lower case.
    pub(crate) hash: String,
    pub(crate) path: PathBuf,
}

/// The line for one file, with its line break.
pub(crate) fn line(hash: &str, path: &Path) -> Vec<u8> {
    let name = path.as_os_str().as_encoded_bytes();
    let escaped = escape(name);
    let mut line = Vec::new();
    if escaped != name {
        line.push(b'\\');
    }
    line.extend(hash.as_bytes());
    line.extend(b"  ");
    line.extend(escaped);
    line.push(b'\n');
    line
}

/// The entries of a list, of which there must be at least one.
pub(crate) fn read(input: Input) -> sdif::Result<Vec<ListedHash>> {
    let name = input.name().to_owned();
    let bytes = match input.clone().into_text() {
        Ok(text) => text.trim_start_matches('\u{feff}').into(),
        // File names need not be UTF-8, so a list that does not decode is read as it is.
        Err(_) => input.bytes().to_vec(),
    };
    let fault = |message: &str, start: usize, len: usize| -> Diagnostics {
        // The excerpt is of the decoded text, in which a bad byte takes more room.
        let start = String::from_utf8_lossy(&bytes[..start]).len();
        Draft::error(Code::Usage, message)
            .at(start..start + len)
            .hint("each line is 64 hex digits, two spaces and a path, as `hash --names` writes")
            .in_text(&String::from_utf8_lossy(&bytes), Some(&name))
    };

    let mut entries = Vec::new();
    let mut start = 0;
    for line in bytes.split(|byte| matches!(byte, b'\n' | b'\r')) {
        if !line.trim_ascii().is_empty() && !line.starts_with(b"#") {
            match parse_line(line) {
                Some(entry) => entries.push(entry),
                None => {
                    return Err(fault(
                        "this is not a line of a hash list",
                        start,
                        line.len(),
                    ));
                }
            }
        }
        start += line.len() + 1;
    }
    if entries.is_empty() {
        return Err(fault(
            "the hash list is empty, so nothing was verified",
            0,
            0,
        ));
    }
    Ok(entries)
}

fn parse_line(line: &[u8]) -> Option<ListedHash> {
    let is_escaped = line.starts_with(b"\\");
    let line = if is_escaped { &line[1..] } else { line };
    let (hash, rest) = line.split_at_checked(HASH_LEN)?;
    // The `*` is sha256sum's mark for binary mode.
    let [b' ', b' ' | b'*', name @ ..] = rest else {
        return None;
    };
    if name.is_empty() || !hash.iter().all(u8::is_ascii_hexdigit) {
        return None;
    }
    let name = if is_escaped {
        unescape(name)
    } else {
        name.to_vec()
    };
    Some(ListedHash {
        hash: String::from_utf8_lossy(hash).to_ascii_lowercase(),
        path: path_from_bytes(name)?,
    })
}

fn escape(name: &[u8]) -> Vec<u8> {
    let mut escaped = Vec::new();
    for &byte in name {
        match byte {
            b'\\' => escaped.extend(br"\\"),
            b'\n' => escaped.extend(br"\n"),
            b'\r' => escaped.extend(br"\r"),
            _ => escaped.push(byte),
        }
    }
    escaped
}

fn unescape(escaped: &[u8]) -> Vec<u8> {
    let mut name = Vec::new();
    let mut bytes = escaped.iter();
    while let Some(&byte) = bytes.next() {
        if byte != b'\\' {
            name.push(byte);
            continue;
        }
        name.push(match bytes.next() {
            Some(b'n') => b'\n',
            Some(b'r') => b'\r',
            _ => b'\\',
        });
    }
    name
}

#[cfg(unix)]
fn path_from_bytes(bytes: Vec<u8>) -> Option<PathBuf> {
    use std::os::unix::ffi::OsStringExt;
    Some(std::ffi::OsString::from_vec(bytes).into())
}

#[cfg(not(unix))]
fn path_from_bytes(bytes: Vec<u8>) -> Option<PathBuf> {
    Some(String::from_utf8(bytes).ok()?.into())
}
