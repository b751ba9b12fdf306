//! Directives, fields, objects and narratives.

use sdif_diagnostic::{Code, Draft, shown};
use sdif_lexer::line::Line;
use sdif_lexer::narrative::QUOTES;
use sdif_parser::syntax;

use super::children::is_removed;
use super::comments::merged_tail;
use super::diff3::{Chunk, diff3};
use super::entry::Entry;
use super::level::{Entries, Level};
use super::output::push_line;
use super::three::{Side, Three};
use super::values::{Choice, choose};
use super::walk::Walk;
use crate::tree::Kind;

impl<'v> Walk<'v> {
    pub(super) fn statement(&mut self, entries: Entries<'v>, level: &mut Level<'v>) {
        let Some(either) = entries.either() else {
            return;
        };
        if let Some(aliases) = &mut self.aliases
            && either.is_alias_line()
        {
            let Some(code) = aliases.take_line(entries) else {
                return self.rescue_comments(entries, level);
            };
            self.fillers_above(entries, level);
            return self
                .out
                .line(either, level.indent, &code, &merged_tail(entries));
        }
        if is_removed(entries) {
            return self.rescue_comments(entries, level);
        }
        let removed_comments = self.fillers_above(entries, level);
        if !entries.is_kept() {
            return self.collide_under(&removed_comments, entries, level.indent);
        }
        let kind = either.kind();
        if entries.present().all(|entry| entry.kind() == kind) {
            self.alike(entries, kind, level.indent);
        } else {
            self.unlike(entries, level.indent);
        }
    }

    /// Merges versions of different kinds, such as a field and an object.
    fn unlike(&mut self, mut entries: Entries<'v>, indent: usize) {
        let meanings = entries.map_present(Entry::meaning);
        let kinds = entries.map_present(Entry::kind);
        let has_one_kind = kinds.ours == kinds.theirs;
        let winner = match meanings.winner() {
            Some(_) if meanings.ours == meanings.theirs => kinds.winner().or(Some(Side::Ours)),
            other => other,
        };
        match winner {
            Some(side) if !has_one_kind || meanings.ours != meanings.theirs => {
                let mut losers = std::mem::take(&mut entries);
                entries[side] = losers[side].take();
                self.rescue_inner_comments(losers, indent);
            }
            // Both sides gave it the same new shape, so the base says nothing about its parts.
            _ if has_one_kind => entries.base = None,
            _ => return self.collide(entries, indent),
        }
        if let Some(entry) = entries.either() {
            self.alike(entries, entry.kind(), indent);
        }
    }

    /// Merges versions that are all of this `kind`.
    fn alike(&mut self, entries: Entries<'v>, kind: Kind, indent: usize) {
        match kind {
            Kind::Field => self.field(entries, indent),
            Kind::Narrative => self.narrative(entries, indent),
            Kind::Table => self.table(entries, indent),
            Kind::Object if is_list_against_map(entries) => self.collide(entries, indent),
            Kind::Object => {
                self.doubt_keyless_item(entries);
                self.object(entries, indent);
            }
            _ => self.directive(entries, indent),
        }
    }

    /// With no key, an item that one side changed cannot be told from one that it replaced.
    fn doubt_keyless_item(&mut self, entries: Entries<'v>) {
        let is_keyless = entries.present().all(|entry| entry.key().is_none());
        if is_keyless && entries.map_present(Entry::meaning).winner().is_none() {
            let message = format!(
                "both sides changed an item of `{}` that has no `id`, and the changes are combined",
                shown(self.path.as_ref())
            );
            let warning = Draft::warning(Code::Merge, message)
                .hint("check that it is still the same thing on both sides");
            self.out.problems.push(warning.path(&self.path));
        }
    }

    /// Writes the first line of an object or a narrative.
    pub(super) fn header(&mut self, entries: Entries<'v>, indent: usize) {
        if let Some(entry) = entries.preferred_by(Entry::code) {
            let code = self.respelled_code(entry);
            self.out.line(entry, indent, &code, &merged_tail(entries));
        }
    }

    fn directive(&mut self, entries: Entries<'v>, indent: usize) {
        let by_code = entries.map_present(Entry::code).winner();
        let side = by_code.or_else(|| entries.map_present(Entry::meaning).winner());
        match side.and_then(|side| entries[side]) {
            Some(entry) => self
                .out
                .line(entry, indent, entry.code(), &merged_tail(entries)),
            None => self.collide(entries, indent),
        }
    }

    fn field(&mut self, entries: Entries<'v>, indent: usize) {
        let value = |entry: Entry<'v>| entry.tree().value(entry.node);
        let choice = match entries.map_present(Entry::code).winner() {
            Some(side) => Some(Choice::Side(side)),
            None => choose(entries.map_present(|entry| syntax::value(value(entry), 0))),
        };
        let (side, list) = match choice {
            Some(Choice::Side(side)) => (side, None),
            Some(Choice::List(list)) => (Side::Ours, Some(list)),
            None => return self.collide(entries, indent),
        };
        let Some(entry) = entries[side] else {
            return;
        };
        let mut code = self.respelled_code(entry);
        if let Some(list) = list {
            code = [&code[..code.len() - value(entry).len()], &list]
                .concat()
                .into();
        }
        self.out.line(entry, indent, &code, &merged_tail(entries));
    }

    fn narrative(&mut self, entries: Entries<'v>, indent: usize) {
        self.header(entries, indent);
        let lines: Three<Option<Vec<&str>>> =
            entries.map_present(|entry| entry.tree().narrative_lines(entry.node).collect());
        if let Some(entry) = lines.winner().and_then(|side| entries[side]) {
            let text = entry.tree().text(entry.node);
            let rest = self
                .out
                .moved(entry, &text[Line::at(text, 0).next..], indent);
            return self.out.text.push_str(&rest);
        }
        let line_break = self.out.line_break;
        let laid_out = |lines: &[&str]| {
            let mut text = String::new();
            for line in lines {
                push_line(&mut text, indent, line, line_break);
            }
            text
        };
        let path = self.path_of(entries);
        for chunk in diff3(lines.as_ref().map(|lines| lines.as_deref().unwrap_or(&[]))) {
            match chunk {
                Chunk::Agreed(lines) => self.out.text += &laid_out(lines),
                Chunk::Collision { ours, theirs } => {
                    self.out.conflict(&path, &laid_out(ours), &laid_out(theirs));
                }
            }
        }
        self.out.text += &laid_out(&[QUOTES]);
    }
}

/// Whether both sides changed an object, and one has a list where the other has keys.
fn is_list_against_map(entries: Entries<'_>) -> bool {
    let is_list = entries.map(|object| {
        object?.children().next()?;
        Some(object?.children().all(Entry::is_item))
    });
    is_list
        .ours
        .zip(is_list.theirs)
        .is_some_and(|(ours, theirs)| ours != theirs)
        && entries.map_present(Entry::meaning).winner().is_none()
}
