//! Semantic tokens, which the editor colours the text by.

use std::ops::Range;

use gen_lsp_types as lsp;
use sdif::{Document, Object, Rule, Statement, Value, ValueKind};
use sdif_lexer::line::{lines_from, trim_start};
use sdif_parser::syntax::{Entries, Entry, Syntax, narrative_body};
use sdif_parser::{Limits, Span, rule};

use crate::failure::Failure;
use crate::workspace::Workspace;

/// The legend, in the order of [`Class`].
pub(crate) const TOKEN_TYPES: [&str; 8] = [
    "keyword", "property", "type", "string", "number", "variable", "function", "comment",
];

#[derive(Clone, Copy)]
enum Class {
    Keyword,
    Property,
    Type,
    String,
    Number,
    Variable,
    Function,
    Comment,
}

pub(crate) fn semantic_tokens(
    workspace: &Workspace,
    params: lsp::SemanticTokensParams,
) -> Result<lsp::SemanticTokens, Failure> {
    let buffer = workspace.buffer(&params.text_document.uri)?;
    let positions = workspace.positions(buffer.text());
    let mut data = Vec::new();
    let mut previous = lsp::Position::default();
    for Token { range, class } in classify(&buffer.doc) {
        // The protocol gives each position relative to the one before.
        let start = positions.position(range.start);
        let delta_start = if start.line == previous.line {
            start.character - previous.character
        } else {
            start.character
        };
        data.push(lsp::SemanticToken {
            delta_line: start.line - previous.line,
            delta_start,
            length: workspace.client.unit.len(&buffer.text()[range]) as u32,
            token_type: class as u32,
            token_modifiers_bitset: 0,
        });
        previous = start;
    }
    Ok(lsp::SemanticTokens {
        result_id: None,
        data,
    })
}

struct Token {
    range: Range<usize>,
    class: Class,
}

/// The tokens of `doc` in source order, none empty and none overlapping.
fn classify<'d>(doc: &'d Document<'d>) -> Vec<Token> {
    let mut classifier = Classifier {
        doc,
        tokens: Vec::new(),
    };
    classifier.object(doc.root());
    for comment in Syntax::of(doc).comments() {
        classifier.add(comment.range(), Class::Comment);
    }
    let mut tokens = classifier.tokens;
    tokens.sort_by_key(|token| token.range.start);
    tokens.dedup_by(|next, kept| next.range.start < kept.range.end);
    tokens
}

struct Classifier<'d> {
    doc: &'d Document<'d>,
    tokens: Vec<Token>,
}

impl<'d> Classifier<'d> {
    fn add(&mut self, range: Range<usize>, class: Class) {
        if !range.is_empty() {
            self.tokens.push(Token { range, class });
        }
    }

    /// Adds `part`, which is a slice of the source.
    fn add_slice(&mut self, part: &str, class: Class) {
        self.add(Span::of(part, self.doc.source()).range(), class);
    }

    /// `bare` is the class of a string without quotes, if it has one.
    fn value(&mut self, value: Value<'d>, bare: Option<Class>) {
        match value.kind() {
            ValueKind::List => {
                for item in value.items() {
                    self.value(item, bare);
                }
            }
            ValueKind::Number => self.add(value.span(), Class::Number),
            ValueKind::Null | ValueKind::Boolean => self.add(value.span(), Class::Keyword),
            _ if value.is_quoted() => self.add(value.span(), Class::String),
            _ => {
                if let Some(class) = bare {
                    self.add(value.span(), class);
                }
            }
        }
    }

    fn object(&mut self, object: Object<'d>) {
        for entry in Entries::of(object) {
            let class = match entry {
                Entry::Statement(Statement::Table(_)) => Class::Type,
                Entry::Statement(_) => Class::Property,
                _ => Class::Keyword,
            };
            self.add(entry.head().range(), class);
            match entry {
                Entry::Directive(directive) => {
                    for argument in directive.args() {
                        self.add_slice(argument, Class::String);
                    }
                }
                Entry::Statement(statement) => self.statement(statement),
                Entry::Relations(block) => {
                    for index in block.triples.range() {
                        let triple = Syntax::of(self.doc).triple(index);
                        self.add(triple.subject().span(), Class::Variable);
                        self.add(triple.predicate().span(), Class::Function);
                        self.value(triple.object(), Some(Class::Variable));
                    }
                }
                Entry::Rules(block) => {
                    for rule in block.rules() {
                        self.rule(rule);
                    }
                }
            }
        }
    }

    fn rule(&mut self, rule: Rule<'d>) {
        let Ok(expression) = rule::parse(rule.text(), Limits::MAX_DEPTH) else {
            return;
        };
        // After its parenthesis, a rule starts with `deny` or `warn`, which are equally long.
        let action = &trim_start(&rule.text()[1..])[.."deny".len()];
        self.add_slice(action, Class::Keyword);
        expression
            .condition
            .walk(&mut |call| self.add_slice(call.name, Class::Function));
    }

    fn statement(&mut self, statement: Statement<'d>) {
        match statement {
            Statement::Field(field) => self.value(field.value(), Some(Class::String)),
            Statement::Object(inner) => self.object(inner),
            Statement::Table(table) => {
                for column in table.columns() {
                    self.add(column.span(), Class::Property);
                }
                for row in table.rows() {
                    for cell in row.cells() {
                        self.value(cell, None);
                    }
                }
            }
            Statement::Narrative(narrative) => {
                let body = narrative_body(narrative);
                for line in lines_from(self.doc.source(), body.start()) {
                    if line.start > body.end() {
                        break;
                    }
                    self.add(line.content..line.end, Class::String);
                }
            }
            _ => {}
        }
    }
}
