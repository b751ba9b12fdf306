//! The three token sets: statement lines, relation rows and rules.
//!
//! The lexers read bytes. Every token boundary is an ASCII character, so spans never split one.

use logos::{Lexer, Logos};

use crate::line::{is_blank, trim_end};
use crate::quote::{closing_quote, closing_quote_in};

/// A token of a statement line.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(utf8 = false)]
pub enum Token {
    /// Spaces and tabs.
    #[regex(b"[ \t]+")]
    Space,
    /// What may be a key. The parser judges its non-ASCII characters.
    #[regex(br"[A-Za-z0-9_.\-\x80-\xFF]+")]
    Word,
    /// `"""`
    #[token(b"\"\"\"")]
    TripleQuote,
    /// `@`
    #[token(b"@")]
    At,
    /// `:`
    #[token(b":")]
    Colon,
    /// `=`
    #[token(b"=")]
    Equals,
    /// `[`
    #[token(b"[")]
    OpenBracket,
    /// Any other single character.
    #[regex(br"[\x00-\x7F]", priority = 0)]
    Other,
}

/// A token of a relation row. A term is a run of tokens with no `Space` between them.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(utf8 = false)]
pub enum TermToken {
    /// Spaces and tabs.
    #[regex(b"[ \t]+")]
    Space,
    /// Text outside quotes.
    #[regex(br#"[^ \t"]+"#)]
    Bare,
    /// A quoted string.
    Quoted,
    /// A quote that nothing on the line closes.
    #[token(b"\"", |lexer| string(lexer, TermToken::Quoted, TermToken::OpenQuote))]
    OpenQuote,
}

/// A token of a rule.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(utf8 = false, skip br"[ \t]+")]
pub enum RuleToken {
    /// `(`
    #[token(b"(")]
    Open,
    /// `)`
    #[token(b")")]
    Close,
    /// `,`
    #[token(b",")]
    Comma,
    /// A name, a number or any other bare text.
    #[regex(br#"[^ \t(),"]+"#)]
    Atom,
    /// A quoted string.
    Quoted,
    /// A quote that nothing closes.
    #[token(b"\"", |lexer| string(lexer, RuleToken::Quoted, RuleToken::OpenQuote))]
    OpenQuote,
}

/// After a quote: takes the rest of its string and gives `closed`, or takes nothing and gives `open`.
fn string<'a, T: Logos<'a, Source = [u8]>>(lexer: &mut Lexer<'a, T>, closed: T, open: T) -> T {
    let from_quote = &lexer.source()[lexer.span().start..];
    match closing_quote_in(from_quote) {
        Some(close) => {
            lexer.bump(close);
            closed
        }
        None => open,
    }
}

/// The tokens of `text`, each with the slice that it covers.
#[inline]
pub fn tokens<'a, T>(text: &'a str) -> impl Iterator<Item = (T, &'a str)> + Clone
where
    T: Logos<'a, Source = [u8], Extras = ()> + Clone,
{
    let mut lexer = T::lexer(text.as_bytes());
    // Each token set covers every byte, so the lexers never fail.
    std::iter::from_fn(move || Some((lexer.next()?.ok()?, &text[lexer.span()])))
}

/// The length of what stands in the place of a key, at the start of a statement line.
#[inline]
pub fn key_len(body: &str) -> usize {
    let mut len = 0;
    for (token, text) in tokens::<Token>(body) {
        match token {
            Token::Word | Token::Other | Token::At => len += text.len(),
            Token::Space
            | Token::Colon
            | Token::OpenBracket
            | Token::Equals
            | Token::TripleQuote => break,
        }
    }
    len
}

/// Where the comment on a line starts: at a `#` outside quotes, first or after white space.
pub fn comment_start(line: &str) -> Option<usize> {
    let bytes = line.as_bytes();
    let mut at = 0;
    loop {
        at += memchr::memchr2(b'#', b'"', &bytes[at..])?;
        if bytes[at] == b'"' {
            at += closing_quote(&line[at..])?;
        } else if at == 0 || is_blank(bytes[at - 1]) {
            return Some(at);
        }
        at += 1;
    }
}

/// A line as its code, less trailing white space, and its comment.
pub fn split_comment(line: &str) -> (&str, Option<&str>) {
    match comment_start(line) {
        Some(at) => (trim_end(&line[..at]), Some(&line[at..])),
        None => (trim_end(line), None),
    }
}

/// The words of a line that has no comment: what white space outside quotes separates.
pub fn words(line: &str) -> impl Iterator<Item = &str> + Clone {
    let mut rest = line;
    std::iter::from_fn(move || {
        rest = crate::line::trim_start(rest);
        let mut len = 0;
        for (token, text) in tokens::<TermToken>(rest) {
            match token {
                TermToken::Space => break,
                TermToken::OpenQuote => {
                    len = rest.len();
                    break;
                }
                _ => len += text.len(),
            }
        }
        let (word, after) = rest.split_at(len);
        rest = after;
        (!word.is_empty()).then_some(word)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_comment_needs_white_space_before_it_and_no_quotes_around_it() {
        assert_eq!(split_comment("a b # c"), ("a b", Some("# c")));
        assert_eq!(split_comment("a t#1"), ("a t#1", None));
        assert_eq!(
            split_comment(r#"a "b \" # c" #d"#),
            (r#"a "b \" # c""#, Some("#d"))
        );
        assert_eq!(split_comment("a 5\" # c"), ("a 5\" # c", None));
    }

    #[test]
    fn words_keep_quoted_text_whole() {
        let found: Vec<_> = words("a\t \"b c\"d  é \"e f").collect();
        assert_eq!(found, ["a", "\"b c\"d", "é", "\"e f"]);
    }

    #[test]
    fn every_character_is_some_token() {
        let text: String = (0..300).filter_map(char::from_u32).collect();
        let covered = |lens: Vec<usize>| lens.iter().sum::<usize>();
        assert_eq!(
            covered(tokens::<Token>(&text).map(|(_, s)| s.len()).collect()),
            text.len()
        );
        assert_eq!(
            covered(tokens::<TermToken>(&text).map(|(_, s)| s.len()).collect()),
            text.len()
        );
        assert_eq!(
            covered(tokens::<RuleToken>(&text).map(|(_, s)| s.len()).collect()),
            text.len() - 2
        );
    }
}
