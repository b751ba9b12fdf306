//! Relation blocks: `rel:`, `label rel:` and `rel[subject]:`.

use sdif_diagnostic::{Code, Draft};
use sdif_lexer::line::Line;
use sdif_lexer::quote::is_quoted;
use sdif_lexer::spelling::is_bare_term;
use sdif_lexer::token::words;

use super::chunks::scan_lines;
use super::plain_triples::plain_triples;
use super::statement::Head;
use super::{Mistake, Parser, Step};
use crate::fault::FaultKind;
use crate::tree::{Indices, NodeKind, TripleRow};

impl<'t> Parser<'t> {
    /// `group = "rel[" term "]:" (term term)+`
    pub(super) fn group(&mut self, head: Head<'t>, subject: &'t str) -> Step {
        if !self.is_surely_ai() {
            let hint = "write `rel:` with the subject on each row, or change the header to \
                        `@sdif.ai 1.0`";
            let problem = Draft::error(
                Code::AiRelSubject,
                "`rel[subject]:` belongs to the AI profile",
            )
            .at(head.line.content..self.span(subject).end() + "]:".len())
            .hint(hint);
            self.error_unless_ai(head.line, problem.into());
        }
        self.check_len(subject)?;
        if !self.may_be_ai() {
            self.skip_children(head.indent);
            return Ok(());
        }
        let Some(mistake) = self.subject_mistake(subject) else {
            return self.relations(head, Some(subject), false);
        };
        self.error(head.line, mistake);

        // The rows are read for their own mistakes, but without a subject they are not triples.
        let node_count = self.tree.nodes.len();
        let triple_count = self.tree.triples.len();
        self.relations(head, Some(&subject[..0]), false)?;
        self.tree.nodes.truncate(node_count);
        self.tree.triples.truncate(triple_count);
        Ok(())
    }

    fn subject_mistake(&self, subject: &str) -> Option<Mistake> {
        if !subject.is_empty() {
            return self.term_mistake(subject);
        }
        let problem = Draft::error(Code::RelArity, "a group needs a subject")
            .at(self.span(subject))
            .hint("write `rel[subject]:`");
        Some(problem.into())
    }

    /// `relations = [key] "rel:" (term term term)+`, or the rows of the group of `subject`.
    pub(super) fn relations(
        &mut self,
        head: Head<'t>,
        subject: Option<&'t str>,
        labelled: bool,
    ) -> Step {
        let first = self.tree.triples.len();
        if !self.has_children(head.indent) {
            self.empty_block(head, subject.is_some());
        }
        loop {
            if self.fast_paths && subject.is_none() {
                self.take_plain_triples(head.indent);
            }
            match self.next_row(head.indent) {
                Some(line) => self.triple(line, subject)?,
                None => break,
            }
        }
        let kind = NodeKind::Relations {
            subject: subject.map(|text| self.span(text)),
            labelled,
            triples: Indices::new(first, self.tree.triples.len()),
        };
        self.push_node(head.key, kind);
        Ok(())
    }

    fn take_plain_triples(&mut self, parent: usize) {
        let text = self.text;
        let max_len = self.limits.max_string;
        let triples = &mut self.tree.triples;
        self.pos = scan_lines(
            text,
            self.pos,
            |range| plain_triples(text, range, parent, max_len),
            |rows| triples.extend(rows),
        );
    }

    fn triple(&mut self, line: Line, group_subject: Option<&'t str>) -> Step {
        let code = self.code(line);
        let mut found = words(code);
        let subject = group_subject.or_else(|| found.next());
        let (Some(subject), Some(predicate), Some(object), None) =
            (subject, found.next(), found.next(), found.next())
        else {
            self.error(line, self.arity_mistake(code, group_subject.is_some()));
            return Ok(());
        };
        let terms = [subject, predicate, object];
        // A group's subject was checked in its header.
        let own_terms = if group_subject.is_some() {
            &terms[1..]
        } else {
            &terms[..]
        };
        for term in own_terms {
            self.check_len(term)?;
            if let Some(mistake) = self.term_mistake(term) {
                self.error(line, mistake);
                return Ok(());
            }
        }
        self.expansion += group_subject.map_or(0, str::len);
        self.tree
            .triples
            .push(TripleRow::loose(self.tree.loose_terms.len()));
        self.tree
            .loose_terms
            .push(terms.map(|term| self.span(term)));
        Ok(())
    }

    fn empty_block(&mut self, head: Head<'t>, is_group: bool) {
        let arity = if is_group { 2 } else { 3 };
        let level_rows = self.skip_level_lines(head.indent, |code| has_shape_of_row(code, arity));
        let problem = Draft::error(Code::RelEmpty, "this relation block has no rows")
            .at(head.line.content..head.line.end)
            .label("no indented rows follow");
        let kind = FaultKind::EmptyRelations {
            is_group,
            level_rows,
        };
        self.error(head.line, Mistake::new(problem, kind));
    }
}

/// Whether `code` is `arity` words, all but the last well-formed terms, and opens no block.
fn has_shape_of_row(code: &str, arity: usize) -> bool {
    let is_term = |word| is_bare_term(word) || is_quoted(word);
    let opens_block = code.ends_with("\"\"\"") || code.ends_with(':');
    words(code).count() == arity && words(code).take(arity - 1).all(is_term) && !opens_block
}
