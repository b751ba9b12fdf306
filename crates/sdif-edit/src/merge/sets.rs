//! Blocks of triples and of rules, which merge as sets.

use std::borrow::Cow;

use super::comments::merged_tail;
use super::entry::Entry;
use super::level::{Entries, Level};
use super::tally::Tally;
use super::walk::{Walk, arranged};
use crate::spell;
use crate::tree::Kind;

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
        let tally = if is_rules { rules } else { &mut self.triples };
        let mut stays = Vec::new();
        for slot in &slots {
            let text = level
                .entries(slot)
                .either()
                .map(Entry::meaning)
                .unwrap_or_default();
            stays.push(tally.admits_member(&text, slot.at.is_kept()));
        }
        // Only a block of rules may be empty, and only one that a side left so stays.
        let is_empty =
            |side: Option<Entry<'_>>| side.is_some_and(|it| it.children().next().is_none());
        let is_meant_empty =
            headers.is_kept() && (is_empty(headers.ours) || is_empty(headers.theirs));
        if !stays.contains(&true) && !is_meant_empty {
            return self.rescue_comments(headers, outer);
        }

        self.fillers_above(headers, outer);
        let code = self.block_header(header);
        self.out
            .line(header, outer.indent, &code, &merged_tail(headers));
        for (slot, stays) in slots.iter().zip(stays) {
            let entries = level.entries(slot);
            match entries.preferred_by(|entry| (entry.indent(), entry.code())) {
                Some(entry) if stays => {
                    self.fillers_above(entries, &mut level);
                    let indent = level.shifted(entry).max(outer.indent + 1);
                    let code = self.member_code(entry);
                    self.out.line(entry, indent, &code, &merged_tail(entries));
                }
                _ => self.rescue_comments(entries, &mut level),
            }
        }
        self.closing_fillers(&mut level);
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
