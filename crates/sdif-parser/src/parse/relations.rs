//! Relation blocks: `rel:`, `label rel:` and `rel[subject]:`.

use sdif_diagnostic::{Code, Draft, shown};
use sdif_lexer::line::{Line, lines_from};
use sdif_lexer::quote::is_quoted;
use sdif_lexer::spelling::is_bare_term;
use sdif_lexer::token::words;

use super::plain_triples::plain_triples;
use super::speculate::scan_lines;
use super::statement::Head;
use super::{Parser, Step};

use crate::tree::{Indices, NodeKind, TripleRow};

impl<'t> Parser<'t> {
    /// `group = "rel[" term "]:" (term term)+`
    pub(super) fn group(&mut self, head: Head<'t>, subject: &'t str) -> Step {
        let problem = Draft::error(
            Code::AiRelSubject,
            "`rel[subject]:` belongs to the AI profile",
        )
        .at(self.span(head.key).start()..self.span(subject).end() + 2)
        .hint("write `rel:` with the subject on each row, or change the header to `@sdif.ai 1.0`");
        self.ai_only(problem);
        self.check_len(subject)?;
        if !self.may_be_ai() {
            self.file.faulty_line = Some(head.line.start);
            self.skip_children(head.indent);
            return Ok(());
        }
        let problem = match subject {
            "" => Some(
                Draft::error(Code::RelArity, "a group needs a subject")
                    .at(self.span(subject))
                    .hint("write `rel[subject]:`"),
            ),
            _ => self.term_problem(subject),
        };
        let Some(problem) = problem else {
            return self.relations(head, Some(subject), false);
        };
        self.error(head.line, problem);
        let (nodes, triples) = (self.tree.nodes.len(), self.tree.triples.len());
        self.relations(head, Some(&subject[..0]), false)?;
        self.tree.nodes.truncate(nodes);
        self.tree.triples.truncate(triples);
        Ok(())
    }

    /// `relations = [key] "rel:" (term term term)+`, or the rows of a group.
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
            if subject.is_none() {
                self.take_plain_triples(head.indent);
            }
            let Some((line, indent)) = self.next_child(Some(head.indent)) else {
                break;
            };
            self.file.last_space_indent = head.indent;
            self.check_tab(line, indent);
            self.triple(line, subject)?;
        }
        let triples = Indices::new(first, self.tree.triples.len());
        self.push_node(
            head.key,
            NodeKind::Relations {
                subject: subject.map(|text| self.span(text)),
                labelled,
                triples,
            },
        );
        Ok(())
    }

    fn take_plain_triples(&mut self, parent: usize) {
        let (text, max_len, triples) = (self.text, self.limits.max_string, &mut self.tree.triples);
        self.pos = scan_lines(
            text,
            self.pos,
            |range| plain_triples(text, range, parent, max_len),
            |rows| triples.extend(rows),
        );
    }

    fn triple(&mut self, line: Line, subject: Option<&'t str>) -> Step {
        let code = self.code(line);
        let mut terms = subject.into_iter().chain(words(code));
        let (Some(first), Some(second), Some(third), None) =
            (terms.next(), terms.next(), terms.next(), terms.next())
        else {
            self.error(line, self.arity_problem(code, subject.is_some()));
            return Ok(());
        };
        let terms = [first, second, third];
        for term in &terms[usize::from(subject.is_some())..] {
            self.check_len(term)?;
            if let Some(problem) = self.term_problem(term) {
                self.error(line, problem);
                return Ok(());
            }
        }
        self.expansion += subject.map_or(0, str::len);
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
        let is_row = |code: &str| {
            words(code).count() == arity
                && words(code)
                    .take(arity - 1)
                    .all(|term| is_bare_term(term) || is_quoted(term))
        };
        let empty = || {
            Draft::error(Code::RelEmpty, "this relation block has no rows")
                .at(head.line.content..head.line.end)
                .label("no indented rows follow")
        };
        let start = self.pos;
        let (problem, adopted) = self.adopt(empty(), head.indent, |code| {
            is_row(code) && !code.ends_with("\"\"\"") && !code.ends_with(':')
        });
        let rows = lines_from(&self.text[..self.pos], start);
        // A row can look just like a field, so one that may well be a field is left to the author.
        let mut doubtful = rows
            .skip_while(Line::is_blank)
            .scan(false, |after_blank, line| {
                let key = words(line.body(self.text)).next();
                let is_doubtful = (is_group && matches!(key, Some("kind" | "id" | "schema")))
                    || (*after_blank && key.is_some() && !line.is_comment(self.text));
                *after_blank |= line.is_blank();
                Some(is_doubtful)
            });
        let problem = match adopted {
            0 => problem.hint(format!(
                "add an indented row such as `{}`, or remove `{}`",
                &"subject predicate object"[if is_group { 8 } else { 0 }..],
                shown(head.line.body(self.text))
            )),
            _ if doubtful.any(|is_doubtful| is_doubtful) => {
                empty().hint("indent the lines below that are its rows")
            }
            _ => problem.hint("the next line looks like a triple: indent it by two more spaces"),
        };
        self.error(head.line, problem);
    }
}
