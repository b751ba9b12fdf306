//! Blocks of triples and of rules, which merge as sets.

use std::borrow::Cow;

use super::children::arranged;
use super::comments::{closing_lines, merged_tail};
use super::entry::Entry;
use super::level::{Entries, Level};
use super::tally::Tally;
use super::walk::Walk;
use crate::spell;
use crate::tree::Kind;

/// A triple or a rule of one block.
struct Member<'v> {
    entries: Entries<'v>,
    stays: bool,
    /// Its lines in other blocks too, if their comments are to be merged.
    in_any_block: Option<Entries<'v>>,
}

impl<'v> Walk<'v> {
    /// Writes a block, if any line of it stays. `rules` counts those of the object that it is in.
    pub(super) fn set_block(
        &mut self,
        headers: Entries<'v>,
        outer: &mut Level<'v>,
        rules: &mut Tally<String>,
    ) {
        let Some(header) = headers.preferred_by(Entry::code) else {
            return;
        };
        let mut level = Level::under(headers, outer.indent, false);
        let slots = arranged(&level);
        let is_rules = header.kind() == Kind::Rules;
        let mut members = Vec::new();
        for slot in &slots {
            let entries = level.entries(slot);
            let text = entries.either().map(Entry::meaning).unwrap_or_default();
            let tally = if is_rules {
                &mut *rules
            } else {
                &mut self.triples.tally
            };
            members.push(Member {
                entries,
                stays: tally.admits_member(&text, slot.at.is_kept()),
                in_any_block: self.triples.commented_lines(&text),
            });
        }
        // Only a block of rules may be empty, and only one that a side left so stays.
        let is_empty =
            |side: Option<Entry<'_>>| side.is_some_and(|it| it.children().next().is_none());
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
        for member in members {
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
    fn block_header(&mut self, header: Entry<'v>) -> Cow<'v, str> {
        match header.tree().group_subject(header.node) {
            Some(_) if self.is_ai => self.respelled_code(header),
            Some(_) => spell::lines(|lines| lines.relation_header(0))
                .trim_end()
                .to_owned()
                .into(),
            None => header.code().into(),
        }
    }

    fn member_code(&mut self, entry: Entry<'v>) -> Cow<'v, str> {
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
