//! Relative IRIs under a base that has no path, such as `urn:sdif:`.
//!
//! The parser resolves each of them, so it is given a made-up base. That base is deep enough, and
//! its parts are odd enough, that the result tells which reference it came from:
//!
//! | written | resolved | recovered |
//! |---|---|---|
//! | `<#a>` | `sdif-stand-in://%00/%00/%00/%01#a` | `#a` |
//! | `<./a>` | `sdif-stand-in://%00/%00/%00/a` | `a` |
//! | `<../a>` | `sdif-stand-in://%00/%00/a` | `../a` |
//! | `</a>` | `sdif-stand-in://%00/a` | `/a` |
//! | `<//host/a>` | `sdif-stand-in://host/a` | `//host/a` |

const SCHEME: &str = "sdif-stand-in:";
const ROOT: &str = "//%00/";
const FOLDER: &str = "%00/";
const FILE: &str = "%01";
/// No real base is deeper, so references that climb further are the same under all of them.
const MOST_FOLDERS: usize = 64;

pub(super) struct StandIn {
    folders: usize,
}

impl StandIn {
    /// One that no reference in `text` climbs out of.
    pub(super) fn for_text(text: &str) -> Self {
        // A dot may also be written as an escape.
        let climbs = text.matches("..").chain(text.matches("002E"));
        let climbs = climbs.chain(text.matches("002e")).take(MOST_FOLDERS);
        Self {
            folders: climbs.count() + 1,
        }
    }

    pub(super) fn base(&self) -> String {
        format!("{SCHEME}{ROOT}{}{FILE}", FOLDER.repeat(self.folders))
    }

    /// The shortest reference that the parser resolves to `iri`, if `iri` came from one.
    pub(super) fn reference(&self, iri: &str) -> Option<String> {
        let after_scheme = iri.strip_prefix(SCHEME)?;
        let Some(mut path) = after_scheme.strip_prefix(ROOT) else {
            return Some(after_scheme.to_owned());
        };
        let mut climbed = self.folders;
        while climbed > 0
            && let Some(rest) = path.strip_prefix(FOLDER)
        {
            path = rest;
            climbed -= 1;
        }
        Some(if climbed == self.folders {
            format!("/{path}")
        } else if climbed > 0 {
            "../".repeat(climbed) + path
        } else if let Some(after_file) = path.strip_prefix(FILE) {
            after_file.to_owned()
        } else if path.is_empty() || path.starts_with(['/', '?', '#']) {
            format!("./{path}")
        } else {
            path.to_owned()
        })
    }

    /// A `message` of the parser, with the references as the user knows them.
    pub(super) fn hidden_in(&self, message: &str) -> String {
        let mut words = Vec::new();
        for word in message.split(' ') {
            let (before, iri) = word.split_at(word.find(SCHEME).unwrap_or(word.len()));
            words.push(before.to_owned() + &self.reference(iri).unwrap_or_default());
        }
        words.join(" ")
    }
}
