//! The walk through three documents that writes their merge.

use sdif_lexer::keys::{ITEM, VALUE};
use sdif_schema::Schema;

use super::aliases::Aliases;
use super::children::{arranged, is_emptied_list};
use super::comments::{lines_above, merged_tail};
use super::entry::{Entry, Version};
use super::level::{Entries, Level};
use super::output::{Output, push_line};
use super::slots::Slot;
use super::tally::Tally;
use super::three::{Side, Three};
use super::triples::Triples;
use crate::DataPath;
use crate::tree::{Kind, NodeId};

pub(super) struct Walk<'v> {
    pub(super) out: Output,
    pub(super) schema: Option<&'v Schema>,
    pub(super) is_ai: bool,
    /// The path of the object that is being written.
    pub(super) path: DataPath,
    /// There are none if every version has the same.
    pub(super) aliases: Option<Aliases>,
    /// Whether a name could not be written under the merged aliases.
    pub(super) has_lost_a_name: bool,
    pub(super) triples: Triples<'v>,
}

/// The merge of the versions, unless a name cannot be written in it. The base may be absent.
pub(super) fn merge_versions(
    versions: Three<Option<&Version>>,
    schema: Option<&Schema>,
) -> Option<Output> {
    let is_ai = versions.preferred_by(|version| version.is_ai)?.is_ai;
    let trees = versions.map_present(|version| &version.tree);
    let line_break = trees.preferred_by(|tree| tree.line_break)?.line_break;
    let byte_order_mark = trees.map(|tree| tree.map_or("", |tree| tree.text(NodeId::ROOT)));
    let lacks_final_break = trees.map(|tree| tree.is_some_and(|tree| tree.lacks_final_break));

    let mut walk = Walk {
        out: Output {
            text: byte_order_mark.preferred().to_owned(),
            line_break,
            open_table: None,
            problems: Vec::new(),
            conflicts: 0,
        },
        schema,
        is_ai,
        path: DataPath::new(),
        aliases: Aliases::merged(versions, is_ai),
        has_lost_a_name: false,
        triples: Triples::of(versions),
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

impl<'v> Walk<'v> {
    /// Writes the document, or an object with its header.
    pub(super) fn object(&mut self, headers: Entries<'v>, indent: usize) {
        let Some(header) = headers.either() else {
            return;
        };
        let is_root = header.kind() == Kind::Root;
        let level = Level::under(headers, indent, is_root);
        let slots = arranged(&level);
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
        let path = header.path_in(&self.path);
        let outer = std::mem::replace(&mut self.path, path);
        self.members(level, &slots);
        self.path = outer;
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
            for rule in blocks.flat_map(Entry::children) {
                rules.count(header.version.side, rule.meaning());
            }
        }
        for group in slots.chunk_by(|a, b| a.is_tangled && b.is_tangled) {
            let entries = level.entries(&group[0]);
            match entries.either().map(Entry::kind) {
                _ if group[0].is_tangled => self.tangle(group, &level, &self.path.clone()),
                Some(Kind::Relations | Kind::Rules) => {
                    self.set_block(entries, &mut level, &mut rules)
                }
                _ => self.statement(entries, &mut level),
            }
        }
        self.closing_fillers(&mut level);
    }

    pub(super) fn path_of(&self, entries: Entries<'_>) -> DataPath {
        entries
            .either()
            .map(|entry| entry.path_in(&self.path))
            .unwrap_or_default()
    }

    /// Writes one conflict for all of `slots`, with each side as it stands.
    pub(super) fn tangle(&mut self, slots: &[Slot], level: &Level<'v>, path: &DataPath) {
        let [ours, theirs] = [Side::Ours, Side::Theirs].map(|side| {
            let mut text = String::new();
            for entry in slots.iter().filter_map(|slot| level.entries(slot)[side]) {
                for line in lines_above(entry) {
                    text += &self.out.copy_of(line, level.shifted(line));
                }
                text += &self.out.copy_of(entry, level.indent);
            }
            text
        });
        self.out.conflict(path, &ours, &theirs);
    }

    /// Writes a conflict between the whole of what each side has.
    pub(super) fn collide(&mut self, entries: Entries<'v>, indent: usize) {
        self.collide_under("", entries, indent);
    }

    /// Likewise, where each side that has anything starts with `comments`.
    pub(super) fn collide_under(&mut self, comments: &str, entries: Entries<'v>, indent: usize) {
        let [ours, theirs] = [entries.ours, entries.theirs].map(|entry| match entry {
            Some(entry) => comments.to_owned() + &self.out.copy_of(entry, indent),
            None => String::new(),
        });
        let path = self.path_of(entries);
        self.out.conflict(&path, &ours, &theirs);
    }
}
