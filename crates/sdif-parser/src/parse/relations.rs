//! Relation blocks: `rel:`, `label rel:` and `rel[subject]:`.

use sdif_diagnostic::{Code, Draft};
use sdif_lexer::line::Line;
use sdif_lexer::quote::is_quoted;
use sdif_lexer::spelling::is_bare_term;
use sdif_lexer::token::words;

use super::chunks::scan_lines;
use super::statement::Head;
use super::triple_scan::{Block, scan_triples};
use super::{Mistake, Parsed, Parser};
use crate::fault::FaultKind;
use crate::tree::{Indices, NodeKind};

impl<'t> Parser<'t> {
    /// `group = "rel[" term "]:" (term term)+`
    pub(super) fn group(&mut self, head: Head<'t>, subject: &'t str) -> Parsed {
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
    ) -> Parsed {
        let first = self.tree.triples.len();
        self.scan_rows(head, subject);
        if self.tree.triples.len() == first && !self.has_children(head.indent) {
            self.empty_block(head, subject.is_some());
        }
        while let Some(line) = self.next_row(head.indent) {
            self.triple(line, subject)?;
            self.scan_rows(head, subject);
        }
        self.expansion += subject.map_or(0, str::len) * (self.tree.triples.len() - first);
        let kind = NodeKind::Relations {
            subject: subject.map(|text| self.span(text)),
            labelled,
            triples: Indices::new(first, self.tree.triples.len()),
        };
        self.push_node(head.key, kind);
        Ok(())
    }

    /// The fast path: takes the well-formed rows ahead.
    fn scan_rows(&mut self, head: Head<'t>, subject: Option<&'t str>) {
        if !self.fast_paths {
            return;
        }
        let text = self.text;
        let block = Block {
            indent: head.indent,
            subject: subject.map(|subject| self.span(subject)),
            max_len: self.limits.max_string,
        };
        self.pos = scan_lines(
            text,
            self.pos,
            &mut self.tree.triples,
            |range, rows| scan_triples(text, range, block, rows),
            |rows, mut more| rows.append(&mut more),
        );
    }

    fn triple(&mut self, line: Line, group_subject: Option<&'t str>) -> Parsed {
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
        let spans = terms.map(|term| self.span(term));
        self.tree.push_triple(spans, self.text);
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
