use std::ops::Range;

use gen_lsp_types as lsp;
use sdif::{Document, Object, Statement, Value, ValueKind};
use sdif_lexer::line::lines_from;
use sdif_parser::syntax::{Entries, Entry, Syntax, narrative_body};
use sdif_parser::{Limits, Span, rule};

use crate::server::Failure;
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
    let (buffer, positions) = workspace.buffer(&params.text_document.uri)?;
    let mut painter = Painter {
        doc: &buffer.doc,
        tokens: Vec::new(),
    };
    painter.object(buffer.doc.root());
    painter.tokens.extend(
        Syntax::of(&buffer.doc)
            .comments()
            .iter()
            .map(|comment| (comment.range(), Class::Comment)),
    );
    painter.tokens.retain(|(range, _)| !range.is_empty());
    painter.tokens.sort_by_key(|(range, _)| range.start);
    painter
        .tokens
        .dedup_by(|(next, _), (kept, _)| next.start < kept.end);
    let mut last = lsp::Position::default();
    let encode = |(range, class): (Range<usize>, Class)| {
        let start = positions.position(range.start);
        let before = std::mem::replace(&mut last, start);
        lsp::SemanticToken {
            delta_line: start.line - before.line,
            delta_start: start.character
                - if start.line == before.line {
                    before.character
                } else {
                    0
                },
            length: workspace.unit.len(&buffer.text()[range]) as u32,
            token_type: class as u32,
            token_modifiers_bitset: 0,
        }
    };
    Ok(lsp::SemanticTokens {
        result_id: None,
        data: painter.tokens.into_iter().map(encode).collect(),
    })
}

struct Painter<'d> {
    doc: &'d Document<'d>,
    tokens: Vec<(Range<usize>, Class)>,
}

impl<'d> Painter<'d> {
    /// `bare` is the class of a string without quotes, if it has one.
    fn value(&mut self, value: Value<'d>, bare: Option<Class>) {
        let class = match value.kind() {
            ValueKind::List => return value.items().for_each(|item| self.value(item, bare)),
            ValueKind::Number => Some(Class::Number),
            ValueKind::Null | ValueKind::Boolean => Some(Class::Keyword),
            _ if value.is_quoted() => Some(Class::String),
            _ => bare,
        };
        self.tokens.extend(class.map(|class| (value.span(), class)));
    }

    fn object(&mut self, object: Object<'d>) {
        let text = self.doc.source();
        for entry in Entries::of(object) {
            let class = match entry {
                Entry::Statement(Statement::Table(_)) => Class::Type,
                Entry::Statement(_) => Class::Property,
                _ => Class::Keyword,
            };
            self.tokens.push((entry.head().range(), class));
            match entry {
                Entry::Directive(directive) => self.tokens.extend(
                    directive
                        .args()
                        .map(|arg| (Span::of(arg, text).range(), Class::String)),
                ),
                Entry::Statement(statement) => self.statement(statement),
                Entry::Relations(block) => {
                    for triple in block
                        .triples
                        .range()
                        .map(|index| Syntax::of(self.doc).triple(index))
                    {
                        self.tokens.extend([
                            (triple.subject().span(), Class::Variable),
                            (triple.predicate().span(), Class::Function),
                        ]);
                        self.value(triple.object(), Some(Class::Variable));
                    }
                }
                Entry::Rules(block) => {
                    for (rule, expression) in block.rules().filter_map(|rule| {
                        Some((rule, rule::parse(rule.text(), Limits::MAX_DEPTH).ok()?))
                    }) {
                        let action = sdif_lexer::line::trim_start(&rule.text()[1..]);
                        self.tokens
                            .push((Span::of(&action[..4], text).range(), Class::Keyword));
                        expression.condition.walk(&mut |call| {
                            self.tokens
                                .push((Span::of(call.name, text).range(), Class::Function))
                        });
                    }
                }
            }
        }
    }

    fn statement(&mut self, statement: Statement<'d>) {
        match statement {
            Statement::Field(field) => self.value(field.value(), Some(Class::String)),
            Statement::Object(inner) => self.object(inner),
            Statement::Table(table) => {
                self.tokens.extend(
                    table
                        .columns()
                        .map(|column| (column.span(), Class::Property)),
                );
                table
                    .rows()
                    .flat_map(|row| row.cells())
                    .for_each(|cell| self.value(cell, None));
            }
            Statement::Narrative(narrative) => {
                let body = narrative_body(narrative);
                let lines = lines_from(self.doc.source(), body.start())
                    .take_while(|line| line.start <= body.end());
                self.tokens
                    .extend(lines.map(|line| (line.content..line.end, Class::String)));
            }
            _ => {}
        }
    }
}
