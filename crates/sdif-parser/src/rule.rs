//! The grammar of one rule.
//!
//! ```text
//! rule      = "(" ("deny" | "warn") condition ")"
//! condition = call | name argument*
//! call      = name "(" [argument ("," argument)*] ")" | "(" name argument* ")"
//! argument  = call | list | string | atom
//! ```

use std::iter::Peekable;

use sdif_lexer::token::{RuleToken as Token, tokens};
use sdif_lexer::{list, spelling};

use crate::Span;

/// A parsed rule. Its texts are slices of the rule's own.
#[derive(Debug)]
pub struct Expression<'a> {
    /// Whether the action is `deny`, not `warn`.
    pub denies: bool,
    /// What must not hold.
    pub condition: Call<'a>,
}

/// A function with its arguments, in any of the three spellings.
#[derive(Debug)]
pub struct Call<'a> {
    /// The function's name.
    pub name: &'a str,
    /// Its arguments.
    pub args: Vec<Argument<'a>>,
    /// Whether it is written `(f a b)`.
    pub is_parenthesized: bool,
}

/// An argument of a call.
#[derive(Debug)]
pub enum Argument<'a> {
    /// A name, number, list or quoted string, as written.
    Value(&'a str),
    /// A nested call.
    Call(Call<'a>),
}

impl<'a> Call<'a> {
    /// Calls `visit` with this call and then with each one inside it.
    pub fn walk(&self, visit: &mut impl FnMut(&Call<'a>)) {
        visit(self);
        for arg in &self.args {
            if let Argument::Call(inner) = arg {
                inner.walk(visit);
            }
        }
    }
}

/// Why a text is not a rule.
#[derive(Debug)]
pub enum Fault<'a> {
    /// The slice, empty at the end of the rule, is not what the words say was expected.
    Expected(&'static str, &'a str),
    /// The call with this name nests too deeply.
    TooDeep(&'a str),
}

/// Parses `text`, which has no comment.
pub fn parse(text: &str, max_depth: usize) -> Result<Expression<'_>, Fault<'_>> {
    let mut parser = RuleParser {
        text,
        tokens: tokens::<Token>(text).peekable(),
        max_depth,
    };
    parser.expect(Token::Open, "`(deny` or `(warn`")?;
    let denies = match parser.next() {
        (_, "deny") => true,
        (_, "warn") => false,
        (_, other) => return Err(Fault::Expected("`deny` or `warn`", other)),
    };
    let condition = parser.condition()?;
    parser.expect(Token::Close, "`)` after the one condition")?;
    match parser.next() {
        (None, _) => Ok(Expression { denies, condition }),
        (_, extra) => Err(Fault::Expected("the end of the line", extra)),
    }
}

struct RuleParser<'a, I: Iterator<Item = (Token, &'a str)>> {
    text: &'a str,
    tokens: Peekable<I>,
    max_depth: usize,
}

impl<'a, I: Iterator<Item = (Token, &'a str)> + Clone> RuleParser<'a, I> {
    fn next(&mut self) -> (Option<Token>, &'a str) {
        self.tokens
            .next()
            .map_or((None, &self.text[self.text.len()..]), |(token, text)| {
                (Some(token), text)
            })
    }

    fn eat(&mut self, wanted: Token) -> bool {
        self.tokens.next_if(|(token, _)| *token == wanted).is_some()
    }

    fn expect(&mut self, wanted: Token, what: &'static str) -> Result<(), Fault<'a>> {
        match self.next() {
            (Some(token), _) if token == wanted => Ok(()),
            (_, found) => Err(Fault::Expected(what, found)),
        }
    }

    /// Whether `(` follows `name` with no space between.
    fn opens_call(&self, name: &str) -> bool {
        self.text[Span::of(name, self.text).end()..].starts_with('(')
    }

    fn name(&mut self, depth: usize) -> Result<&'a str, Fault<'a>> {
        match self.next() {
            (Some(Token::Atom), name) if !spelling::is_typed_scalar(name) => {
                self.within(depth, name)
            }
            (_, found) => Err(Fault::Expected("the name of a function", found)),
        }
    }

    fn within(&self, depth: usize, name: &'a str) -> Result<&'a str, Fault<'a>> {
        if depth > self.max_depth {
            Err(Fault::TooDeep(name))
        } else {
            Ok(name)
        }
    }

    fn condition(&mut self) -> Result<Call<'a>, Fault<'a>> {
        if self.eat(Token::Open) {
            return self.parenthesized(1);
        }
        let name = self.name(1)?;
        // `f (a)` and `f (a,b)` are calls of `f`; `f (g a)` passes it a call.
        let mut ahead = self.tokens.clone().map(|(token, _)| token);
        let spaced = ahead.next() == Some(Token::Open)
            && matches!(ahead.nth(1), Some(Token::Comma | Token::Close));
        if spaced || self.opens_call(name) {
            return self.compact(name, 1);
        }
        Ok(Call {
            name,
            args: self.spaced_arguments(1)?,
            is_parenthesized: false,
        })
    }

    /// `name argument* ")"`
    fn parenthesized(&mut self, depth: usize) -> Result<Call<'a>, Fault<'a>> {
        let call = Call {
            name: self.name(depth)?,
            args: self.spaced_arguments(depth)?,
            is_parenthesized: true,
        };
        self.expect(Token::Close, "`)`")?;
        Ok(call)
    }

    fn spaced_arguments(&mut self, depth: usize) -> Result<Vec<Argument<'a>>, Fault<'a>> {
        let mut args = Vec::new();
        while self
            .tokens
            .peek()
            .is_some_and(|(token, _)| *token != Token::Close)
        {
            args.push(self.argument(depth)?);
        }
        Ok(args)
    }

    /// `"(" [argument ("," argument)*] ")"`
    fn compact(&mut self, name: &'a str, depth: usize) -> Result<Call<'a>, Fault<'a>> {
        self.expect(Token::Open, "`(`")?;
        let mut args = Vec::new();
        while !self.eat(Token::Close) {
            if !args.is_empty() {
                self.expect(Token::Comma, "`,` or `)`")?;
            }
            args.push(self.argument(depth)?);
        }
        Ok(Call {
            name,
            args,
            is_parenthesized: false,
        })
    }

    fn argument(&mut self, depth: usize) -> Result<Argument<'a>, Fault<'a>> {
        match self.next() {
            (Some(Token::Open), _) => self.parenthesized(depth + 1).map(Argument::Call),
            (Some(Token::Atom), start) if start.starts_with('[') => self.list(start),
            (Some(Token::Atom), name) if self.opens_call(name) => self
                .compact(self.within(depth + 1, name)?, depth + 1)
                .map(Argument::Call),
            (Some(Token::Atom | Token::Quoted), value) => Ok(Argument::Value(value)),
            (Some(Token::OpenQuote), quote) => {
                Err(Fault::Expected("a quote that closes this string", quote))
            }
            (_, found) => Err(Fault::Expected("an argument", found)),
        }
    }

    /// The list whose first token is `start`.
    fn list(&mut self, start: &'a str) -> Result<Argument<'a>, Fault<'a>> {
        let text = self.text;
        let from = Span::of(start, text).start();
        let (len, depth) = list::measure(&text[from..])
            .ok_or(Fault::Expected("a `]` that closes this list", start))?;
        self.within(depth, start)?;
        let mut last = start;
        while let Some((token, item)) = self
            .tokens
            .next_if(|(_, item)| Span::of(item, text).start() < from + len)
        {
            if matches!(token, Token::Open | Token::Close | Token::OpenQuote) {
                return Err(Fault::Expected("a list item", item));
            }
            last = item;
        }
        Ok(Argument::Value(&text[from..Span::of(last, text).end()]))
    }
}
