//! What all parts of a merge write with: comments, names under the merged aliases, and conflicts.
//!
//! Comments and blank lines never collide: where both sides wrote, both stay. A name from one version
//! is respelled if the merged aliases would give it another meaning.

use std::borrow::Cow;

use foldhash::HashSet;
use sdif_lexer::line::trim;
use sdif_parser::data::Aliases;
use sdif_parser::data::path::DataPath;
use sdif_schema::Schema;

use super::level::{Level, LineVersions, Triples};
use super::output::Output;
use super::rivals::Caution;
use super::slots::Slot;
use super::three::{Chunk, Side, Three, diff3};
use super::version::{Version, VersionLine, fillers_above, fillers_at_end, lines_above};
use crate::spell;
use crate::tree::Kind;

pub(super) struct MergeWriter<'v> {
    pub(super) out: Output,
    pub(super) schema: Option<&'v Schema>,
    pub(super) caution: &'v Caution,
    pub(super) is_ai: bool,
    /// There are none if every version has the same.
    pub(super) aliases: Option<MergedAliases>,
    /// Whether a name could not be written under the merged aliases.
    pub(super) has_lost_a_name: bool,
    pub(super) triples: Triples<'v>,
}

impl<'v> MergeWriter<'v> {
    pub(super) fn path_of(&self, entries: LineVersions<'_>) -> DataPath {
        entries
            .either()
            .map(|entry| entry.path(self.schema))
            .unwrap_or_default()
    }

    /// Writes one conflict for all of `slots`, with each side as it stands.
    pub(super) fn tangle(&mut self, slots: &[Slot], level: &Level<'v>) {
        let texts = Three::from_fn(|side| {
            let mut text = String::new();
            let mut entries = Vec::from_iter(slots.iter().filter_map(|it| level.entries(it)[side]));
            entries.sort_by_key(|entry| entry.node);
            entries.dedup_by_key(|entry| entry.node);
            for entry in entries {
                for line in lines_above(entry) {
                    text += &self.out.copy_of(line, level.shifted(line));
                }
                text += &self.out.copy_of(entry, level.indent);
            }
            text
        });
        let path = match level.headers.either().map(VersionLine::kind) {
            Some(Kind::Relations) => DataPath::new().key("rel"),
            _ => self.path_of(level.headers),
        };
        self.out.conflict(&path, &texts);
    }

    /// Writes a conflict between the whole of what each side has.
    pub(super) fn collide(&mut self, entries: LineVersions<'v>, indent: usize) {
        self.collide_under("", entries, indent);
    }

    /// Likewise, where each side that has anything starts with `comments`.
    pub(super) fn collide_under(
        &mut self,
        comments: &str,
        entries: LineVersions<'v>,
        indent: usize,
    ) {
        let texts = entries.map(|entry| match entry {
            Some(entry) => comments.to_owned() + &self.out.copy_of(entry, indent),
            None => String::new(),
        });
        let path = self.path_of(entries);
        self.out.conflict(&path, &texts);
    }
}

/// A comment or a blank line, which is equal to another with the same words.
#[derive(Clone, Copy)]
struct Filler<'v>(VersionLine<'v>);

impl PartialEq for Filler<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.0.comment() == other.0.comment()
    }
}

impl Eq for Filler<'_> {}

impl std::hash::Hash for Filler<'_> {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.0.comment().hash(state);
    }
}

/// What follows the code of the merged line: white space, and the comments of both sides.
pub(super) fn merged_tail<'v>(entries: LineVersions<'v>) -> Cow<'v, str> {
    let tails = entries.map_present(|entry| entry.tree().tail(entry.node));
    let (Some(ours), Some(theirs)) = (tails.ours, tails.theirs) else {
        return tails.either().unwrap_or("").into();
    };
    let tails = tails.map(|tail| tail.unwrap_or(""));
    match tails.winner().or_else(|| tails.map(trim).winner()) {
        Some(side) => tails[side].into(),
        None if trim(theirs).is_empty() => ours.into(),
        None if trim(ours).is_empty() => theirs.into(),
        None => format!("{ours} {}", trim(theirs)).into(),
    }
}

impl<'v> MergeWriter<'v> {
    /// Writes what stands above a line that stays. Returns the comments that a side has removed
    /// together with that line, for a conflict about it to show.
    pub(super) fn fillers_above(
        &mut self,
        entries: LineVersions<'v>,
        level: &mut Level<'v>,
    ) -> String {
        self.fillers(entries.map_present(fillers_above), level)
    }

    /// Writes what follows the last line of a level.
    pub(super) fn closing_fillers(&mut self, level: &mut Level<'v>) {
        self.fillers(level.headers.map_present(fillers_at_end), level);
    }

    fn fillers(
        &mut self,
        lists: Three<Option<Vec<VersionLine<'v>>>>,
        level: &mut Level<'v>,
    ) -> String {
        let mut removed = String::new();
        let lists: Three<Option<Vec<_>>> =
            lists.map(|lines| Some(lines?.into_iter().map(Filler).collect()));
        let base = lists.base.as_deref().unwrap_or(&[]);
        let lists = lists.as_ref().map(|list| list.as_deref().unwrap_or(base));
        if lists.ours.is_empty() && lists.theirs.is_empty() {
            return removed;
        }
        let mut merged = Vec::new();
        for chunk in diff3(lists) {
            match chunk {
                Chunk::Agreed(lines) => merged.extend(lines),
                Chunk::Collision(Three { ours, theirs, .. }) => {
                    let known: HashSet<_> = ours.iter().map(|line| line.0.comment()).collect();
                    merged.extend(ours);
                    merged.extend(
                        theirs
                            .iter()
                            .filter(|line| !known.contains(line.0.comment())),
                    );
                }
            }
        }
        // A heading that is written elsewhere has taken its blank line along.
        let mut admitted: Vec<VersionLine<'v>> = Vec::new();
        for &Filler(line) in merged {
            if line.kind() == Kind::Blank || level.comments.admits_comment(&line.comment()) {
                admitted.push(line);
            } else {
                removed += &self.out.copy_of(line, level.indent);
                admitted.pop_if(|above| above.kind() == Kind::Blank);
            }
        }
        for line in admitted {
            let text = line.tree().line(line.node);
            self.out.comment(line, level.shifted(line), text);
        }
        removed
    }

    /// Writes the comments that a side has added above, behind or inside a line that goes.
    pub(super) fn rescue_comments(&mut self, entries: LineVersions<'v>, level: &mut Level<'v>) {
        self.rescue_comments_above(entries, level);
        self.rescue_inner_comments(entries, level.indent);
    }

    pub(super) fn rescue_comments_above(
        &mut self,
        entries: LineVersions<'v>,
        level: &mut Level<'v>,
    ) {
        for line in new_comments(entries.present().flat_map(lines_above)) {
            if level.comments.admits_comment(&line.comment()) {
                self.out.comment(line, level.indent, line.comment());
            }
        }
    }

    pub(super) fn rescue_inner_comments(&mut self, entries: LineVersions<'v>, indent: usize) {
        let inside = |entry: VersionLine<'v>| {
            entry
                .tree()
                .descendants(entry.node)
                .map(move |id| entry.at(id))
        };
        self.rescue(entries.present().flat_map(inside), indent);
    }

    /// Writes the new comments of `lines`, among which those of the base come first.
    pub(super) fn rescue(&mut self, lines: impl Iterator<Item = VersionLine<'v>>, indent: usize) {
        for line in new_comments(lines) {
            self.out.comment(line, indent, line.comment());
        }
    }
}

fn new_comments<'v>(
    lines: impl Iterator<Item = VersionLine<'v>>,
) -> impl Iterator<Item = VersionLine<'v>> {
    let mut known = HashSet::default();
    lines.filter(move |line| {
        !line.comment().is_empty()
            && known.insert(line.comment())
            && line.version.side != Side::Base
    })
}

pub(super) struct MergedAliases {
    names: Aliases,
    lines: Lines,
}

enum Lines {
    /// The lines of a side whose aliases are just the merged ones.
    Of(Side),
    /// One line in place of those of both sides, until it is written.
    Joined(Option<String>),
}

impl MergedAliases {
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
        let merged = Aliases::from_pairs(kept);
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
    pub(super) fn take_line(&mut self, entries: LineVersions<'_>) -> Option<String> {
        match &mut self.lines {
            Lines::Of(side) => Some(entries[*side]?.code().to_owned()),
            Lines::Joined(line) => line.take(),
        }
    }
}

impl<'v> MergeWriter<'v> {
    /// How to write the name that `source` has as `written`.
    pub(super) fn respelled(&mut self, source: VersionLine<'v>, written: &'v str) -> Cow<'v, str> {
        let Some(MergedAliases { names, .. }) = &self.aliases else {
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
    pub(super) fn code_with(&mut self, source: VersionLine<'v>, written: &'v str) -> Cow<'v, str> {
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
    pub(super) fn respelled_code(&mut self, source: VersionLine<'v>) -> Cow<'v, str> {
        self.code_with(source, source.tree().key(source.node))
    }
}
