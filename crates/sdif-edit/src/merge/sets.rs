//! Blocks of triples and of rules, which merge as sets.
//!
//! A new triple stays after its neighbour, and a heading stays above its first triple. So where the
//! other side has moved or removed those, the two can part, and [`lost_heading`] warns of it.

use std::borrow::Cow;

use foldhash::HashMap;
use sdif_diagnostic::{Code, Draft, shown};
use sdif_parser::Document;
use sdif_parser::syntax::Syntax;

use super::level::{Level, LineVersions, Tally, arranged, matched};
use super::rivals::{tangle_replaced_lines, tangle_triples};
use super::slots::Slot;
use super::three::{Side, Three};
use super::version::{Version, VersionLine, closing_lines};
use super::writer::{MergeWriter, merged_tail};
use crate::spell;
use crate::tree::Kind;

/// A triple or a rule of one block.
struct Member<'v> {
    slot: Slot,
    entries: LineVersions<'v>,
    stays: bool,
    /// Its lines in other blocks too, if their comments are to be merged.
    in_any_block: Option<LineVersions<'v>>,
}

impl<'v> MergeWriter<'v> {
    /// Writes a block, if any line of it stays. `rules` counts those of the object that it is in.
    pub(super) fn set_block(
        &mut self,
        headers: LineVersions<'v>,
        outer: &mut Level<'v>,
        rules: &mut Tally<String>,
    ) {
        let Some(header) = headers.preferred_by(VersionLine::code) else {
            return;
        };
        let mut level = Level::under(headers, outer.indent, false);
        let mut slots = matched(&level, &[]);
        let is_rules = header.kind() == Kind::Rules;
        if is_rules {
            tangle_replaced_lines(&mut slots, &level, &[]);
        } else {
            tangle_triples(&mut slots, &level, &self.triples.disputed);
        }
        let slots = arranged(&level, slots);
        let mut members = Vec::new();
        for slot in &slots {
            let entries = level.entries(slot);
            let text = entries
                .either()
                .map(VersionLine::meaning)
                .unwrap_or_default();
            let tally = if is_rules {
                &mut *rules
            } else {
                &mut self.triples.tally
            };
            members.push(Member {
                slot: *slot,
                entries,
                stays: tally.admits_member(&text, slot.at.is_kept()) || slot.is_tangled,
                in_any_block: self.triples.commented_lines(&text),
            });
        }
        // Only a block of rules may be empty, and only one that a side left so stays.
        let is_empty =
            |side: Option<VersionLine<'_>>| side.is_some_and(|it| it.children().next().is_none());
        let is_meant_empty =
            headers.is_kept() && (is_empty(headers.ours) || is_empty(headers.theirs));
        if is_meant_empty || members.iter().any(|member| member.stays) {
            self.fillers_above(headers, outer);
            let code = self.block_header(header);
            self.out
                .line(header, outer.indent, &code, &merged_tail(headers));
            self.set_members(&members, &mut level);
            return self.closing_fillers(&mut level);
        }
        self.rescue_comments_above(headers, outer);
        self.rescue(headers.present(), outer.indent);
        level.indent = outer.indent;
        self.set_members(&members, &mut level);
        self.rescue(headers.present().flat_map(closing_lines), outer.indent);
    }

    fn set_members(&mut self, members: &[Member<'v>], level: &mut Level<'v>) {
        for group in members.chunk_by(|a, b| a.slot.is_tangled && b.slot.is_tangled) {
            let member = &group[0];
            if member.slot.is_tangled {
                self.tangle(&Vec::from_iter(group.iter().map(|it| it.slot)), level);
                continue;
            }
            let line = member
                .entries
                .preferred_by(|entry| (entry.indent(), entry.code()));
            match (line, member.in_any_block) {
                (Some(line), in_any_block) if member.stays => {
                    let entries = in_any_block.unwrap_or(member.entries);
                    self.fillers_above(entries, level);
                    let indent = level.shifted(line).max(level.header_indent + 1);
                    let code = self.member_code(line);
                    self.out.line(line, indent, &code, &merged_tail(entries));
                }
                // Its comments go to the block that it has moved to.
                (_, Some(_)) => {}
                (_, None) => self.rescue_comments(member.entries, level),
            }
        }
    }

    /// Outside the AI profile, a group becomes a plain block.
    fn block_header(&mut self, header: VersionLine<'v>) -> Cow<'v, str> {
        match header.tree().group_subject(header.node) {
            Some(_) if self.is_ai => self.respelled_code(header),
            Some(_) => spell::lines(|lines| lines.relation_header(0))
                .trim_end()
                .to_owned()
                .into(),
            None => header.code().into(),
        }
    }

    fn member_code(&mut self, entry: VersionLine<'v>) -> Cow<'v, str> {
        if entry.kind() == Kind::Rule {
            return entry.code().into();
        }
        let tree = entry.tree();
        let [subject, predicate, _] = tree.terms(entry.node);
        let code = self.code_with(entry, predicate);
        if !self.is_ai && tree.group_subject(tree.parent(entry.node)).is_some() {
            return format!("{subject} {code}").into();
        }
        code
    }
}

/// A warning about the first triple of `merged` that has lost the heading which a side gave it.
pub(super) fn lost_heading(
    docs: &Three<Option<Document<'_>>>,
    merged: &Document<'_>,
) -> Option<Draft> {
    let given = docs
        .as_ref()
        .map(|doc| doc.as_ref().map(headings).unwrap_or_default());
    if given.ours.is_empty() && given.theirs.is_empty() {
        return None;
    }
    let now = headings(merged);
    let mut lost = Vec::new();
    for side in [&given.ours, &given.theirs] {
        for triple in side.keys() {
            let headings = given.as_ref().map(|headings| headings.get(triple));
            if let Some(heading) = headings.winner().and_then(|winner| headings[winner])
                && now.get(triple) != Some(heading)
            {
                lost.push((triple, heading));
            }
        }
    }
    let (triple, heading) = lost.into_iter().min()?;
    let (triple, heading) = (shown(triple), shown(heading));
    let message = format!("`{triple}` stood under the heading `{heading}`, and no longer does");
    Some(Draft::warning(Code::Merge, message).hint("check that it is in the right section"))
}

/// The heading of each triple that is in a section.
fn headings(doc: &Document<'_>) -> HashMap<String, String> {
    let mut headings = HashMap::default();
    if Syntax::of(doc).comments().is_empty() || doc.relations().len() == 0 {
        return headings;
    }
    let version = Version::of(Side::Base, doc);
    let root = version.root();
    let tree = root.tree();
    for block in tree.descendants(root.node) {
        if tree.kind(block) != Kind::Relations {
            continue;
        }
        let lines: Vec<VersionLine<'_>> = tree.children(block).map(|line| root.at(line)).collect();
        let is_heading = |index: usize| {
            lines[index].kind() == Kind::Comment
                && (index == 0 || lines[index - 1].kind() == Kind::Blank)
        };
        if !(1..lines.len()).any(is_heading) {
            continue;
        }
        let mut heading = None;
        for (index, line) in lines.iter().enumerate() {
            if is_heading(index) {
                heading = Some(line.comment());
            } else if let (Kind::Triple, Some(heading)) = (line.kind(), heading) {
                headings.insert(line.meaning(), heading.to_owned());
            }
        }
    }
    headings
}
