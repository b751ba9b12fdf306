//! Linking and unlinking triples: one at a time, or all at once by the path `rel`.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use sdif_diagnostic::{Code, Diagnostics, Draft, shown};
use sdif_emit::{Term, Triple};
use sdif_parser::Value;
use sdif_parser::data::path::{Route, Step, follow_all};
use sdif_parser::data::{Aliases, Node, Shape};

use super::DocumentMut;
use super::given::Given;
use super::sections::Sections;
use crate::spell;
use crate::tree::{Gap, Kind, NodeId};

/// The terms of a triple, with the long name of its predicate.
pub(super) type Terms = [Term; 3];

impl DocumentMut {
    /// Adds a triple, unless the document has it.
    ///
    /// It goes to its sorted place, among the triples with the same subject and predicate; else in
    /// a group, labelled block or section whose triples all share its subject, or its predicate;
    /// else in the first `rel:` block, above any sections.
    ///
    /// ```
    /// let mut doc: sdif::DocumentMut = "@sdif 1.0\nrel:\n  a p b\n  c p d\n".parse()?;
    /// doc.link("b", "named", "Web team")?;
    /// assert_eq!(doc.to_string(), "@sdif 1.0\nrel:\n  a p b\n  b named \"Web team\"\n  c p d\n");
    /// # Ok::<(), sdif::Error>(())
    /// ```
    ///
    /// # Errors
    /// `SDIF_POLICY_STRING_LENGTH` for a term over the limit.
    pub fn link(
        &mut self,
        subject: impl Into<Term>,
        predicate: impl Into<Term>,
        object: impl Into<Term>,
    ) -> Result<(), Diagnostics> {
        let terms = self.meant([subject.into(), predicate.into(), object.into()]);
        for term in &terms {
            let checked = self.check_spelling(term.value().spelling());
            checked.map_err(|problem| self.report(problem))?;
        }
        self.begin_edit();
        self.link_terms(&terms);
        Ok(())
    }

    /// Removes a triple, from every line that has it. A block goes with its last triple.
    ///
    /// ```
    /// let mut doc: sdif::DocumentMut = "@sdif 1.0\nrel:\n  a p b\n".parse()?;
    /// doc.unlink("a", "p", "b")?;
    /// assert_eq!(doc.to_string(), "@sdif 1.0\n");
    /// # Ok::<(), sdif::Error>(())
    /// ```
    ///
    /// # Errors
    /// `SDIF_PATH_NOT_FOUND` if the document does not have it.
    pub fn unlink(
        &mut self,
        subject: impl Into<Term>,
        predicate: impl Into<Term>,
        object: impl Into<Term>,
    ) -> Result<(), Diagnostics> {
        let triple = triple(&self.meant([subject.into(), predicate.into(), object.into()]));
        self.begin_edit();
        if self.unlink_triple(&triple) {
            return Ok(());
        }
        let message = format!(
            "the document has no triple `{}`",
            shown(&triple.to_string())
        );
        let hint = "spell each term as the document does: `b` and `\"b\"` are different terms";
        Err(self.report(Draft::error(Code::PathNotFound, message).hint(hint)))
    }

    /// Whether the document has a triple.
    ///
    /// ```
    /// let doc: sdif::DocumentMut = "@sdif 1.0\nrel:\n  a hours 3\n".parse()?;
    /// assert!(doc.is_linked("a", "hours", 3) && !doc.is_linked("a", "hours", "3"));
    /// # Ok::<(), sdif::Error>(())
    /// ```
    pub fn is_linked(
        &self,
        subject: impl Into<Term>,
        predicate: impl Into<Term>,
        object: impl Into<Term>,
    ) -> bool {
        let triple = triple(&self.meant([subject.into(), predicate.into(), object.into()]));
        let mut index = self.index.lock();
        !index
            .sections(&self.tree, &self.names)
            .lines_of(&triple)
            .is_empty()
    }

    pub(super) fn sections(&mut self) -> &mut Sections {
        self.index.get().sections(&self.tree, &self.names)
    }

    /// `terms` with the long name, if the predicate is an alias.
    pub(super) fn meant(&self, [subject, predicate, object]: Terms) -> Terms {
        let predicate = term(self.names.meant(predicate.value().spelling()));
        [subject, predicate, object]
    }

    pub(super) fn link_terms(&mut self, terms: &Terms) {
        let triple = triple(terms);
        if !self.sections().lines_of(&triple).is_empty() {
            return;
        }
        let [subject, mut predicate, object] = terms.each_ref().map(spelled);
        predicate = self.names.shorten(&predicate).to_owned();

        let sections = self.index.get().sections(&self.tree, &self.names);
        let fitting = sections.section_for(&triple, &self.tree);
        let section = match fitting.or(sections.plain_blocks.values().next().copied()) {
            Some(section) => section,
            None => self.insert_relation_block(&subject),
        };
        let block = self.sections().list[section].block;
        let line = spell::lines(|lines| match self.tree.group_subject(block) {
            Some(_) => lines.group_row(0, &predicate, &object),
            None => lines.triple(0, &subject, &predicate, &object),
        });
        let written = Triple::new(terms[0].clone(), term(&predicate), terms[2].clone());
        let line = self.insert_sorted(section, written, &line);
        let Self { tree, names, .. } = self;
        self.index
            .get()
            .sections(tree, names)
            .insert(line, section, tree, names);
    }

    /// Adds `rel:`, or a group for `subject` if the document has only groups. Returns its section.
    fn insert_relation_block(&mut self, subject: &str) -> usize {
        let last_group = self.sections().groups.last().copied();
        let header = spell::lines(|lines| match last_group {
            Some(group) => lines.group_header(0, self.tree.key(group), subject),
            None => lines.relation_header(0),
        });
        let mut earlier = self
            .tree
            .siblings_before(self.tree.gap_at_end(NodeId::ROOT));
        let is_before_rules = |kind: Kind| !kind.is_filler() && kind != Kind::Rules;
        let after =
            last_group.or_else(|| earlier.find(|&line| is_before_rules(self.tree.kind(line))));
        drop(earlier);
        let block = self.insert_line(NodeId::ROOT, after, Kind::Relations, &header);
        self.set_apart(block);
        if self.members(NodeId::ROOT).is_none() {
            self.index.get().forget(NodeId::ROOT);
        }
        let Self { tree, names, .. } = self;
        self.index
            .get()
            .sections(tree, names)
            .add_block(block, tree)
    }

    fn insert_sorted(&mut self, section: usize, written: Triple, line: &str) -> NodeId {
        let section = &self.index.get().sections(&self.tree, &self.names).list[section];
        let (block, is_headed) = (section.block, section.is_headed);
        let key = (Arc::new(written), NodeId::ROOT);
        let before = section.rows.range(..&key).next_back();
        let after = section.rows.range(&key..).next();
        let shares_subject =
            |other: &Triple| other.subject().spelling() == key.0.subject().spelling();
        // Where blank lines set subjects apart, the triple stays with its own.
        let next = after.filter(|(next, _)| {
            before.is_none_or(|(previous, _)| shares_subject(next) && !shares_subject(previous))
        });
        let is_first = before.is_none();
        match (before.map(|row| row.1), next.map(|row| row.1)) {
            (_, Some(next)) => {
                let gap = if is_first && is_headed {
                    self.tree.gap_before(next)
                } else {
                    self.gap_above_comments(next)
                };
                let text = self.laid_out(line, self.tree.indent(next));
                self.tree.insert(gap, Kind::Triple, text)
            }
            (Some(previous), None) => self.insert_line(block, Some(previous), Kind::Triple, line),
            (None, None) => {
                let new = self.insert_line(block, None, Kind::Triple, line);
                // A comment on the block's first line headed a section, and must go on doing so.
                if self.tree.is(self.tree.next(new), Kind::Comment) {
                    self.insert_blank_line(self.tree.gap_after(new));
                }
                new
            }
        }
    }

    /// The place before `row` and the comments directly above it, unless they head a section.
    fn gap_above_comments(&self, row: NodeId) -> Gap {
        let directly_above = self.tree.gap_before(row);
        let mut earlier = self.tree.siblings_before(directly_above);
        let after = earlier.find(|&line| self.tree.kind(line) != Kind::Comment);
        if self.tree.is(after, Kind::Blank) {
            return directly_above;
        }
        Gap {
            after,
            ..directly_above
        }
    }

    /// Tells whether the document had the triple.
    pub(super) fn unlink_triple(&mut self, triple: &Arc<Triple>) -> bool {
        let lines = self.sections().lines_of(triple);
        for &line in &lines {
            let is_last = self.forget_triple(line);
            self.remove_line(if is_last {
                self.tree.parent(line)
            } else {
                line
            });
        }
        !lines.is_empty()
    }

    fn forget_triple(&mut self, line: NodeId) -> bool {
        let Self { tree, names, .. } = self;
        self.index
            .get()
            .sections(tree, names)
            .remove(line, tree, names)
    }

    /// Runs `edit`, which drops all that is under `node`, and links the triples among that again.
    pub(super) fn keeping_triples_of(&mut self, node: NodeId, edit: impl FnOnce(&mut Self)) {
        let mut lines: Vec<_> = self.tree.descendants(node).collect();
        lines.retain(|&line| self.tree.kind(line) == Kind::Triple);
        let mut kept = Vec::new();
        for line in lines {
            let [subject, predicate, object] = self.tree.terms(line);
            kept.push([subject, self.names.resolve(predicate), object].map(term));
            self.forget_triple(line);
        }
        edit(self);
        for terms in kept {
            self.link_terms(&terms);
        }
    }
}

pub(super) fn triple(terms: &Terms) -> Arc<Triple> {
    let [subject, predicate, object] = terms.clone();
    Arc::new(Triple::new(subject, predicate, object))
}

/// The term that is spelled so, or else the one with this text.
pub(super) fn term(spelling: &str) -> Term {
    Term::parse(spelling).unwrap_or_else(|| spelling.into())
}

/// `term` with its control characters as escapes, where canonical form has them raw.
fn spelled(term: &Term) -> String {
    let value: Value<'_> = term.value();
    spell::string(&value.text(), value.is_quoted())
}

impl DocumentMut {
    /// Makes `given` the relation set, if that is what `route` goes on to from `holder`.
    pub(super) fn set_triples(
        &mut self,
        holder: NodeId,
        given: &Given,
        route: Route<'_>,
    ) -> Result<bool, Draft> {
        if holder != NodeId::ROOT || route.step() != Some(&Step::Key("rel".into())) {
            return Ok(false);
        }
        let new = match triples_in(given.node()) {
            Some(new) if route.steps().len() == 1 => new,
            // Until there are triples, `rel` is a key like any other.
            _ if self.sections().by_triple.is_empty() => return Ok(false),
            _ => {
                let problem = route.advanced().refusal("is the set of triples");
                return Err(problem.hint("link and unlink triples, or give a list of them all"));
            }
        };
        let new: Vec<Terms> = new.into_iter().map(|terms| self.meant(terms)).collect();
        for terms in &new {
            self.link_terms(terms);
        }
        self.keep_only(&new.iter().map(triple).collect());
        Ok(true)
    }

    /// Removes `rel`, or some triples of it.
    pub(super) fn remove_triples(&mut self, route: Route<'_>) -> Result<(), Draft> {
        let triples = self.walking(route, |_, start, rest, naming| {
            let mut triples = Vec::new();
            for node in follow_all(start, rest, naming)? {
                match node {
                    Node::Relations(doc) => triples.extend(doc.relations().map(Triple::from)),
                    Node::Triple(one) => triples.push(Triple::from(one)),
                    _ => {
                        let message = "a triple cannot do without one of its terms";
                        return Err(Draft::error(Code::Edit, message));
                    }
                }
            }
            Ok(triples)
        })?;
        for triple in triples {
            self.unlink_triple(&Arc::new(triple));
        }
        Ok(())
    }

    /// Gives some subjects and objects other terms. `changes` has the lines, with the new term for
    /// each of the two that gets one. In a sorted section a line moves, and its comments with it.
    pub(super) fn respell_triples(&mut self, changes: &[(NodeId, [Option<Term>; 2])]) {
        let mut is_sorted = HashMap::default();
        let mut headers = HashMap::default();
        let mut in_place = Vec::new();
        for (line, [subject, object]) in changes {
            let (line, block) = (*line, self.tree.parent(*line));
            let mut text = self.tree.text(line).to_owned();
            let [old_subject, _, old_object] = self.tree.terms(line);
            if let Some(new) = object {
                text.replace_range(self.tree.range_of(line, old_object), &spelled(new));
            }
            match subject {
                Some(new) if self.tree.group_subject(block).is_some() => {
                    headers.insert(block, spelled(new));
                }
                Some(new) => {
                    text.replace_range(self.tree.range_of(line, old_subject), &spelled(new))
                }
                None => {}
            }
            let old = Arc::new(self.tree.triple(line, &self.names));
            let sections = self.index.get().sections(&self.tree, &self.names);
            let section = sections.by_triple[&(old, line)];
            let stays_sorted = *is_sorted.entry(section).or_insert_with(|| {
                let in_text = self.tree.entries(block);
                let sorted = Vec::from_iter(sections.list[section].rows.iter().map(|row| row.1));
                let from_first = in_text.skip_while(|it| Some(it) != sorted.first());
                from_first.take(sorted.len()).eq(sorted.iter().copied())
            });
            if stays_sorted {
                self.move_triple(line, section, text);
            } else {
                in_place.push((line, text));
            }
        }
        for (line, text) in in_place {
            self.tree.splice(line, 0..self.tree.text(line).len(), &text);
        }
        for (block, subject) in headers {
            let old = self.tree.group_subject(block).unwrap_or("");
            self.tree
                .splice(block, self.tree.range_of(block, old), &subject);
        }
        self.index.get().forget_sections();
    }

    /// Replaces `line` with `text`, at the sorted place of that in `section`.
    fn move_triple(&mut self, line: NodeId, section: usize, text: String) {
        let old = &self.index.get().sections(&self.tree, &self.names).list[section];
        let is_under_heading = old.is_headed && old.rows.first().is_some_and(|row| row.1 == line);
        let top = self.gap_above_comments(line).after;
        let above = self.tree.siblings_before(self.tree.gap_before(line));
        let comments = Vec::from_iter(above.take_while(|&it| Some(it) != top && !is_under_heading));

        self.forget_triple(line);
        self.tree.splice(line, 0..self.tree.text(line).len(), &text);
        let written = self.tree.triple(line, &Aliases::default());
        let rows = &self.index.get().sections(&self.tree, &self.names).list[section].rows;
        let twin = (Arc::new(written.clone()), NodeId::ROOT)..;
        let is_repeated = rows.range(twin).next().is_some_and(|row| *row.0 == written);
        if is_repeated && comments.is_empty() && self.tree.tail(line).is_empty() {
            return self.remove_line(line);
        }
        let mut moved = line;
        if !rows.is_empty() {
            moved = self.insert_sorted(section, written, "s p o\n");
            self.tree
                .splice(moved, 0..self.tree.text(moved).len(), &text);
            for &comment in comments.iter().rev() {
                let text = self.tree.text(comment).to_owned();
                self.tree
                    .insert(self.tree.gap_before(moved), Kind::Comment, text);
                self.tree.remove(comment);
            }
            self.remove_line(line);
        }
        let Self { tree, names, .. } = self;
        self.index
            .get()
            .sections(tree, names)
            .insert(moved, section, tree, names);
    }

    fn keep_only(&mut self, kept: &HashSet<Arc<Triple>>) {
        let all: Vec<_> = self.sections().by_triple.keys().cloned().collect();
        for (triple, _) in all {
            if !kept.contains(&triple) {
                self.unlink_triple(&triple);
            }
        }
    }
}

/// The triples, if `list` is a sequence of nothing else.
fn triples_in(list: Node<'_>) -> Option<Vec<Terms>> {
    let Shape::Sequence(items) = list.shape() else {
        return None;
    };
    let mut triples = Vec::new();
    for item in items {
        let Shape::Map(members) = item.shape() else {
            return None;
        };
        let mut terms = [None, None, None];
        for member in members {
            let names = ["subject", "predicate", "object"];
            let position = names.iter().position(|name| *name == member.key)?;
            let Node::Value(value) = member.value else {
                return None;
            };
            terms[position] = Some(term(value.spelling()));
        }
        let [subject, predicate, object] = terms;
        triples.push([subject?, predicate?, object?]);
    }
    Some(triples)
}
