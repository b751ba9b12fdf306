//! Versions whose aliases differ. A name from one must mean the same under the merged aliases.

use std::borrow::Cow;

use foldhash::HashSet;

use super::entry::{Entry, Version};
use super::level::Entries;
use super::three::{Side, Three};
use super::walk::Walk;
use crate::names::Names;
use crate::spell;

pub(super) struct Aliases {
    names: Names,
    lines: Lines,
}

enum Lines {
    /// The lines of a side whose aliases are just the merged ones.
    Of(Side),
    /// One line in place of those of both sides, until it is written.
    Joined(Option<String>),
}

impl Aliases {
    /// The merged aliases, unless all versions have the same.
    pub(super) fn merged(versions: Three<Option<&Version>>, is_ai: bool) -> Option<Self> {
        let names = versions.map_present(|version| &version.names);
        if names.present().all(|each| Some(each) == names.ours) {
            return None;
        }
        let mut seen = HashSet::default();
        let mut kept = Vec::new();
        for version in [versions.ours, versions.theirs].into_iter().flatten() {
            for line in version
                .root()
                .children()
                .filter(|line| line.is_alias_line())
            {
                let entries = line
                    .code()
                    .trim_start_matches("alias[")
                    .trim_end_matches(']');
                for entry in entries.split(',') {
                    let short = entry.split('=').next().unwrap_or("").trim();
                    let long = names.map(|names| names?.long_name(short)).preferred();
                    if let Some(long) = long
                        && is_ai
                        && seen.insert(short)
                    {
                        kept.push((short, long));
                    }
                }
            }
        }
        let entries = kept.iter().map(|(short, long)| format!("{short}={long}"));
        let line = spell::lines(|lines| lines.directive("alias", entries));
        let line = (!kept.is_empty()).then(|| line.trim_end().to_owned());
        let merged = Names::from_pairs(kept);
        let has_them = |&side: &Side| names[side] == Some(&merged);
        let lines = match [Side::Ours, Side::Theirs].into_iter().find(has_them) {
            Some(side) => Lines::Of(side),
            None => Lines::Joined(line),
        };
        Some(Self {
            names: merged,
            lines,
        })
    }

    /// What to write for the versions of one `alias[…]` line, if anything.
    pub(super) fn take_line(&mut self, entries: Entries<'_>) -> Option<String> {
        match &mut self.lines {
            Lines::Of(side) => Some(entries[*side]?.code().to_owned()),
            Lines::Joined(line) => line.take(),
        }
    }
}

impl<'v> Walk<'v> {
    /// How to write the name that `source` has as `written`.
    pub(super) fn respelled(&mut self, source: Entry<'v>, written: &'v str) -> Cow<'v, str> {
        let Some(Aliases { names, .. }) = &self.aliases else {
            return written.into();
        };
        let long = source.version.names.resolve(written);
        if names.resolve(written) == long {
            return written.into();
        }
        let short = names.shorten(long);
        // The other side may have made the name itself an alias of another.
        self.has_lost_a_name |= names.resolve(short) != long;
        short.to_owned().into()
    }

    /// The code of `source`, with its part `written` respelled.
    pub(super) fn code_with(&mut self, source: Entry<'v>, written: &'v str) -> Cow<'v, str> {
        let code = source.code();
        let name = self.respelled(source, written);
        if name == written {
            return code.into();
        }
        let range = sdif_parser::Span::of(written, code).range();
        [&code[..range.start], &name, &code[range.end..]]
            .concat()
            .into()
    }

    /// The code of `source`, with its first word respelled.
    pub(super) fn respelled_code(&mut self, source: Entry<'v>) -> Cow<'v, str> {
        self.code_with(source, source.tree().key(source.node))
    }
}
