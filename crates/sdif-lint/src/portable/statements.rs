//! Names, values and headers that the reference reads differently.

use std::ops::Range;

use sdif_lexer::line::{Line, line_end};
use sdif_lexer::quote;
use sdif_lexer::spelling::{canonical_name, is_number, is_pinned_alphanumeric};
use sdif_lexer::token::comment_start;
use sdif_parser::rule::{self, Call};
use sdif_parser::syntax::{
    Entries, Entry, RelationBlock, Syntax, Written, narrative_body, written_terms,
};
use sdif_parser::{Directive, Limits, Narrative, Object, Rule, Span, Statement, Table, Value};

use super::{Report, is_python_space};

const LONGEST_STRING: usize = 65_536;

fn is_ascii_name(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
        && name
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-'))
}

fn is_odd_space(character: char) -> bool {
    is_python_space(character) && !matches!(character, ' ' | '\t')
}

fn has_hash_after_odd_space(text: &str) -> bool {
    text.match_indices('#')
        .any(|(at, _)| text[..at].ends_with(is_odd_space))
}

fn has_odd_edge(text: &str) -> bool {
    text.starts_with(is_odd_space) || text.ends_with(is_odd_space) || has_hash_after_odd_space(text)
}

impl<'d> Report<'d, '_> {
    pub(super) fn spellings(&mut self, object: Object<'d>, depth: usize) {
        for entry in Entries::of(object) {
            let head = entry.head();
            match entry {
                Entry::Directive(directive) => self.directive(directive),
                Entry::Relations(block) => self.relation_header(head, block, depth),
                Entry::Rules(block) => block.rules().for_each(|rule| self.rule(rule)),
                Entry::Statement(Statement::Field(field)) => self.value(field.value()),
                Entry::Statement(statement) => {
                    if !is_ascii_name(statement.written()) {
                        self.warn(
                            head.range(),
                            "refuses or misreads this name for a block",
                            "use ASCII letters, digits, `_` and `-`, starting with a letter",
                        );
                    }
                    match statement {
                        Statement::Object(inner) => {
                            if depth == 16 {
                                self.warn(
                                    head.range(),
                                    "refuses objects nested deeper than 16",
                                    "flatten the data",
                                );
                            }
                            self.spellings(inner, depth + 1);
                        }
                        Statement::Table(table) => self.table(head, table),
                        Statement::Narrative(narrative) => self.narrative(head, narrative),
                        _ => {}
                    }
                }
            }
        }
    }

    fn odd_space(&mut self, at: Range<usize>) {
        self.warn(
            at,
            "treats a no-break or other Unicode space here as white space",
            "remove it, or write it as a `\\u` escape in quotes",
        );
    }

    fn length(&mut self, text: &str, at: Range<usize>) {
        if text.len() > LONGEST_STRING && text.chars().count() > LONGEST_STRING {
            self.warn(
                at,
                "refuses a text of more than 65,536 characters",
                "split it",
            );
        }
    }

    fn directive(&mut self, directive: Directive<'d>) {
        let written = &self.text[directive.span()];
        if directive.name() == "alias" {
            if written.contains([' ', '\t'])
                || !directive
                    .args()
                    .flat_map(|entry| entry.split('='))
                    .all(is_ascii_name)
            {
                self.warn(
                    directive.span(),
                    "misreads this alias header",
                    "write no spaces in it, and only ASCII names without dots",
                );
            }
        } else if written.contains(is_odd_space)
            || directive
                .args()
                .any(|arg| arg.contains('\t') || arg.contains("  "))
        {
            self.warn(
                directive.span(),
                "changes the white space inside this argument",
                "write single, ordinary spaces",
            );
        }
    }

    fn value(&mut self, value: Value<'d>) {
        let (written, text) = (value.spelling(), value.text());
        self.length(&text, value.span());
        if !value.is_quoted() {
            if is_number(written) && written.contains('+') {
                self.warn(
                    value.span(),
                    "quotes a number with `+`, which makes it a string",
                    "leave the `+` out",
                );
            } else if has_odd_edge(written) {
                self.odd_space(value.span());
            }
        } else if !written.is_ascii() {
            self.warn(
                value.span(),
                "garbles non-ASCII text in quotes",
                "write each such character as `\\uXXXX` or `\\UXXXXXXXX`",
            );
        } else if text.contains('\r') {
            self.warn(
                value.span(),
                "writes `\\r` as a raw line break",
                "leave the carriage return out",
            );
        } else if has_surrogate_escape(written) {
            self.warn(
                value.span(),
                "fails on a surrogate pair",
                "write the character as `\\UXXXXXXXX`",
            );
        }
    }

    fn table(&mut self, head: Span, table: Table<'d>) {
        table
            .columns()
            .filter(|column| has_odd_edge(column.written()))
            .for_each(|column| self.odd_space(column.span()));
        if table.row_count() > 10_000 {
            self.warn(
                head.range(),
                "refuses a table of more than 10,000 rows",
                "split the table",
            );
        }
        for row in table.rows() {
            let written = row.written();
            if written.starts_with('\t') {
                self.warn(row.span(), "refuses an empty first cell", "write `\"\"`");
            } else if comment_start(written).is_some() {
                self.warn(
                    row.span(),
                    "miscounts this row's quotes, and refuses its `#`",
                    "quote the cell that holds a lone `\"`",
                );
            } else if has_hash_after_odd_space(written) || written.chars().all(is_python_space) {
                self.odd_space(row.span());
            } else if written.len() > LONGEST_STRING {
                row.cells()
                    .for_each(|cell| self.length(cell.spelling(), cell.span()));
            }
        }
    }

    fn narrative(&mut self, head: Span, narrative: Narrative<'d>) {
        let opening = &self.text[head.end()..line_end(self.text, head.end())];
        if opening.starts_with('"') || sdif_lexer::line::trim_start(opening) != "\"\"\"" {
            self.warn(
                head.range(),
                "refuses this opening of a narrative",
                "write a space before `\"\"\"`, and nothing after it",
            );
        }
        let close = Line::at(self.text, narrative_body(narrative).end());
        if close.body(self.text) != "\"\"\"" {
            self.warn(
                close.content..close.end,
                "refuses white space after a closing `\"\"\"`",
                "`sdif fmt` removes it",
            );
        }
        if narrative
            .lines()
            .any(|line| line.trim_matches(is_python_space) == "\"\"\"")
        {
            self.odd_space(head.range());
        }
        self.length(&narrative.text(), head.range());
    }

    fn relation_header(&mut self, head: Span, block: RelationBlock<'d>, depth: usize) {
        let is_misread = |subject: &str| {
            let span = Span::of(subject, self.text);
            subject.contains(']')
                || span.start() != head.end() + 1
                || !self.text[span.end()..].starts_with(']')
        };
        if depth > 0 {
            self.warn(
                head.range(),
                "leaves a nested relation block where it stands",
                "move it to the top level",
            );
        } else if block.labelled {
            self.warn(
                head.range(),
                "refuses a label before `rel:`",
                "make the label a comment",
            );
        } else if block.subject.is_some_and(is_misread) {
            self.warn(
                head.range(),
                "misreads a group's subject that holds `]`, or has spaces around it",
                "write these triples under `rel:`",
            );
        } else if block.subject.is_some()
            && head.start() < Syntax::of(self.doc).header().start()
            && Syntax::of(self.doc).file_ranges().count() == 1
        {
            self.warn(
                head.range(),
                "refuses a group before the header",
                "move `@sdif.ai 1.0` to the top",
            );
        }
    }

    pub(super) fn triple_spellings(&mut self) {
        let mut last_subject = 0..0;
        for [subject, predicate, object] in self.doc.relations().map(written_terms) {
            let is_new = std::mem::replace(&mut last_subject, subject.span()) != subject.span();
            for name in is_new.then_some(subject).into_iter().chain([predicate]) {
                if canonical_name(name.spelling()) != name.spelling() {
                    self.warn(
                        name.span(),
                        "keeps the escapes of a quoted subject or predicate",
                        "write the characters themselves",
                    );
                }
            }
            self.value(object);
        }
    }

    fn rule(&mut self, rule: Rule<'d>) {
        let Ok(expression) = rule::parse(rule.text(), Limits::MAX_DEPTH) else {
            return;
        };
        let name = expression.condition.name;
        let is_word = name
            .chars()
            .all(|c| is_pinned_alphanumeric(c) || "_-./:[]".contains(c));
        let mut is_refused = !is_word
            || name
                .chars()
                .all(|c| c.is_ascii_digit() || c == '-' || c == '.');
        expression.condition.walk(&mut |call: &Call<'_>| {
            is_refused |= call.is_parenthesized && !call.name.chars().all(is_pinned_alphanumeric)
        });
        if is_refused {
            self.warn(
                rule.span(),
                "refuses this function name",
                "write `name(a,b)`; in `(name a b)` it takes only letters and digits",
            );
        } else if has_hash_after_odd_space(rule.text()) {
            self.odd_space(rule.span());
        }
    }
}

fn has_surrogate_escape(quoted: &str) -> bool {
    let mut at = 0;
    while let Some(len) = quoted[at..].find('\\') {
        let Ok((_, end)) = quote::escape(quoted, at + len) else {
            break;
        };
        // No single escape is longer than `\UXXXXXXXX`.
        if end - (at + len) > 10 {
            return true;
        }
        at = end;
    }
    false
}
