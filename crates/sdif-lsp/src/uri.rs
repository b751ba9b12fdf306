//! `file:` URIs and paths.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use gen_lsp_types::Uri;
use url::Url;

/// The file that `uri` names, if it names one.
pub(crate) fn to_path(uri: &Uri) -> Option<PathBuf> {
    let url = Url::parse(&uri.0).ok()?;
    // Editors have schemes of their own, such as `git:`, whose paths are not the files on disk.
    if url.scheme() != "file" {
        return None;
    }
    if let Ok(path) = url.to_file_path() {
        return Some(path);
    }
    // On Windows, the above gave `\\server\share`. Elsewhere editors mean `//server/share`.
    let on_server = format!("file:///{}{}", url.host_str()?, url.path());
    let mut path = OsString::from("/");
    path.push(Url::parse(&on_server).ok()?.to_file_path().ok()?);
    Some(path.into())
}

/// The URI of `path`, if it is absolute.
pub(crate) fn from_path(path: &Path) -> Option<Uri> {
    let url = Url::from_file_path(path).ok()?;
    Some(Uri(url.into()))
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn an_awkward_path_comes_back_from_its_uri() {
        let path = Path::new("/a b/é#?%41\\[1].sdif");
        assert_eq!(to_path(&from_path(path).unwrap()).as_deref(), Some(path));
    }

    #[test]
    fn only_files_have_a_path() {
        for uri in ["file:///a", "file:/a", "file://localhost/a"] {
            assert_eq!(to_path(&Uri(uri.to_owned())), Some("/a".into()), "{uri}");
        }
        let shared = to_path(&Uri("file://server/share/a%20b".to_owned())).unwrap();
        assert_eq!(shared.as_os_str(), "//server/share/a b");
        for uri in ["untitled:1", "git:/a"] {
            assert_eq!(to_path(&Uri(uri.to_owned())), None, "{uri}");
        }
    }
}
