//! The walk through three documents that writes their merge: objects, and the statements in them.
//!
//! Each statement is written from the side that changed it. If both did, an object is merged member
//! by member, a narrative line by line, and a field's list item by item. What is left collides.

use sdif_diagnostic::{Code, Draft, shown};
use sdif_lexer::keys::{ITEM, VALUE};
use sdif_lexer::line::Line;
use sdif_lexer::narrative::QUOTES;
use sdif_parser::syntax;
use sdif_schema::Schema;

use super::level::{
    Level, LineVersions, Tally, Triples, arranged, is_emptied_list, is_removed, matched,
};
use super::output::{Markers, Output, push_line};
use super::rivals::{Caution, disputed_triples, tangle_replaced_lines, tangle_twins};
use super::slots::Slot;
use super::three::{Chunk, Side, Three, diff3};
use super::version::{Choice, Version, VersionLine, choose, key_columns};
use super::writer::{MergeWriter, MergedAliases, merged_tail};
use crate::matching::shared_key;
use crate::tree::{Kind, NodeId};

/// The merge of the versions, unless a name cannot be written in it. The base may be absent.
pub(super) fn merge_versions(
    versions: Three<Option<&Version>>,
    schema: Option<&Schema>,
    caution: &Caution,
    markers: Markers,
) -> Option<Output> {
    let is_ai = versions.preferred_by(|version| version.is_ai)?.is_ai;
    let trees = versions.map_present(|version| &version.tree);
    let line_break = trees.preferred_by(|tree| tree.line_break)?.line_break;
    let byte_order_mark = trees.map(|tree| tree.map_or("", |tree| tree.text(NodeId::ROOT)));
    let lacks_final_break = trees.map(|tree| tree.is_some_and(|tree| tree.lacks_final_break));

    let mut triples = Triples::of(versions);
    triples.disputed = disputed_triples(&triples.tally, schema, caution);

    let mut walk = MergeWriter {
        out: Output {
            text: byte_order_mark.preferred().to_owned(),
            line_break,
            markers,
            open_table: None,
            problems: Vec::new(),
            conflicts: 0,
        },
        schema,
        caution,
        is_ai,
        aliases: MergedAliases::merged(versions, is_ai),
        has_lost_a_name: false,
        triples,
    };
    let roots = versions.map_present(Version::root);
    walk.object(roots, 0);
    let mut top_level = Level::under(roots, 0, true);
    for entries in walk.triples.unwritten() {
        walk.rescue_comments(entries, &mut top_level);
    }

    let mut out = walk.out;
    if lacks_final_break.preferred() && out.conflicts == 0 {
        out.text
            .truncate(out.text.trim_end_matches(['\n', '\r']).len());
    }
    (!walk.has_lost_a_name).then_some(out)
}

impl<'v> MergeWriter<'v> {
    /// Writes the document, or an object with its header.
    pub(super) fn object(&mut self, headers: LineVersions<'v>, indent: usize) {
        let Some(header) = headers.either() else {
            return;
        };
        let is_root = header.kind() == Kind::Root;
        let level = Level::under(headers, indent, is_root);
        let key = header.cell_sources(&key_columns(headers.present(), self.schema));
        let mut slots = matched(&level, &key);
        tangle_replaced_lines(&mut slots, &level, &key);
        tangle_twins(&mut slots, &level, !key.is_empty(), self.caution);
        let slots = arranged(&level, slots);
        // With no lines under it, a list would read as an empty object.
        let is_emptied = is_emptied_list(&level, &slots);
        let is_wrapped = is_root || header.name() == ITEM;
        if is_emptied && !is_wrapped {
            let key = self.respelled(header, header.tree().key(header.node));
            self.out
                .line(header, indent, &format!("{key} []"), &merged_tail(headers));
        } else if !is_root {
            self.header(headers, indent);
        }
        let inner_indent = level.indent;
        self.members(level, &slots);
        if is_emptied && is_wrapped {
            push_line(
                &mut self.out.text,
                inner_indent,
                &format!("{VALUE} []"),
                self.out.line_break,
            );
        }
    }

    fn members(&mut self, mut level: Level<'v>, slots: &[Slot]) {
        let mut rules = Tally::default();
        for header in level.headers.present() {
            let blocks = header
                .children()
                .filter(|child| child.kind() == Kind::Rules);
            for rule in blocks.flat_map(VersionLine::children) {
                rules.count(header.version.side, rule.meaning());
            }
        }
        for group in slots.chunk_by(|a, b| a.is_tangled && b.is_tangled) {
            let entries = level.entries(&group[0]);
            match entries.either().map(VersionLine::kind) {
                _ if group[0].is_tangled => self.tangle(group, &level),
                Some(Kind::Relations | Kind::Rules) => {
                    self.set_block(entries, &mut level, &mut rules)
                }
                _ => self.statement(entries, &mut level),
            }
        }
        self.closing_fillers(&mut level);
    }

    pub(super) fn statement(&mut self, entries: LineVersions<'v>, level: &mut Level<'v>) {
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
        if !entries.is_kept() || self.caution.rules_out(entries) {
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
    fn unlike(&mut self, mut entries: LineVersions<'v>, indent: usize) {
        let meanings = entries.map_present(VersionLine::meaning);
        let kinds = entries.map_present(VersionLine::kind);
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
    fn alike(&mut self, entries: LineVersions<'v>, kind: Kind, indent: usize) {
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
    fn doubt_keyless_item(&mut self, entries: LineVersions<'v>) {
        if !entries.present().all(VersionLine::is_item) {
            return;
        }
        let lists = entries.map_present(|item| item.at(item.tree().parent(item.node)));
        let Some(list) = lists.either() else {
            return;
        };
        // Trying the names of keys on the item alone spares a pass over its whole list.
        let has_key = |column| {
            let source = list.cell_sources(&[column]);
            entries.present().any(|item| item.key(&source).is_some())
        };
        if shared_key(list.declared_key(self.schema), has_key).is_empty()
            && entries.map_present(VersionLine::meaning).winner().is_none()
        {
            let path = self.path_of(lists);
            let message = format!(
                "both sides changed an item of `{}` that has no `id`, and the changes are combined",
                shown(path.as_ref())
            );
            let warning = Draft::warning(Code::Merge, message)
                .hint("check that it is still the same thing on both sides");
            self.out.problems.push(warning.path(path));
        }
    }

    /// Writes the first line of an object or a narrative.
    pub(super) fn header(&mut self, entries: LineVersions<'v>, indent: usize) {
        if let Some(entry) = entries.preferred_by(VersionLine::code) {
            let code = self.respelled_code(entry);
            self.out.line(entry, indent, &code, &merged_tail(entries));
        }
    }

    fn directive(&mut self, entries: LineVersions<'v>, indent: usize) {
        let by_code = entries.map_present(VersionLine::code).winner();
        let side = by_code.or_else(|| entries.map_present(VersionLine::meaning).winner());
        match side.and_then(|side| entries[side]) {
            Some(entry) => self
                .out
                .line(entry, indent, entry.code(), &merged_tail(entries)),
            None => self.collide(entries, indent),
        }
    }

    fn field(&mut self, entries: LineVersions<'v>, indent: usize) {
        let value = |entry: VersionLine<'v>| entry.tree().value(entry.node);
        let choice = match entries.map_present(VersionLine::code).winner() {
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

    fn narrative(&mut self, entries: LineVersions<'v>, indent: usize) {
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
        for chunk in diff3(lines.as_ref().map(|lines| lines.as_deref().unwrap_or(&[]))) {
            match chunk {
                Chunk::Agreed(lines) => self.out.text += &laid_out(lines),
                Chunk::Collision(lines) => {
                    let path = self.path_of(entries);
                    self.out.conflict(&path, &lines.map(laid_out));
                }
            }
        }
        self.out.text += &laid_out(&[QUOTES]);
    }
}

/// Whether both sides changed an object, and one has a list where the other has keys.
fn is_list_against_map(entries: LineVersions<'_>) -> bool {
    let is_list = entries.map(|object| {
        object?.children().next()?;
        Some(object?.children().all(VersionLine::is_item))
    });
    is_list
        .ours
        .zip(is_list.theirs)
        .is_some_and(|(ours, theirs)| ours != theirs)
        && entries.map_present(VersionLine::meaning).winner().is_none()
}
