//! Unified diffs that `patch -p0` and `git apply -p0` accept.

use std::path::Path;
use std::time::Duration;

use sdif::internal::printable;

use crate::files;

/// The change from `old` to `new` in the file at `path`. It is empty if there is none.
pub(crate) fn unified_diff(path: &Path, old: &str, new: &str) -> String {
    // To both tools only LF ends a line, and a CR is part of its text.
    let old_lines: Vec<_> = old.split_inclusive('\n').collect();
    let new_lines: Vec<_> = new.split_inclusive('\n').collect();
    // Past the deadline the diff is still right, only longer than it need be.
    let diff = similar::TextDiff::configure()
        .timeout(Duration::from_secs(2))
        .diff_slices(&old_lines, &new_lines);

    let mut patch = String::new();
    for hunk in diff.unified_diff().iter_hunks() {
        if patch.is_empty() {
            let name = header_name(path);
            patch = format!("--- {name}\n+++ {name}\n");
        }
        patch += &format!("{}\n", hunk.header());
        for change in hunk.iter_changes() {
            patch += &format!("{}{}", change.tag(), change.value());
            if !patch.ends_with('\n') {
                patch += "\n\\ No newline at end of file\n";
            }
        }
    }
    patch
}

fn header_name(path: &Path) -> String {
    if files::is_stdin(path) {
        return "<stdin>".to_owned();
    }
    // Both tools refuse an absolute path, and one through a symbolic link.
    if let Ok(real) = path.canonicalize()
        && let Ok(here) = Path::new(".").canonicalize()
        && let Ok(inside) = real.strip_prefix(here)
    {
        return spelled(inside);
    }
    spelled(path)
}

/// `path` as Git writes it in a header.
fn spelled(path: &Path) -> String {
    let mut bytes = path.as_os_str().as_encoded_bytes().to_vec();
    if cfg!(windows) {
        for byte in bytes.iter_mut().filter(|byte| **byte == b'\\') {
            *byte = b'/';
        }
    }
    if let Ok(name) = str::from_utf8(&bytes)
        && printable(name) == name
        && name.trim() == name
        && !name.contains(['"', '\\'])
    {
        // Without a tab after it, a name ends at its first space.
        let end = if name.contains(' ') { "\t" } else { "" };
        return format!("{name}{end}");
    }
    let mut quoted = String::from('"');
    for byte in bytes {
        if matches!(byte, b' '..=b'~') && !matches!(byte, b'"' | b'\\') {
            quoted.push(byte.into());
        } else {
            quoted += &format!("\\{byte:03o}");
        }
    }
    quoted + "\""
}
