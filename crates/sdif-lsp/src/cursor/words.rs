//! The words of each kind of line: the lexer's tokens, less the punctuation.

use sdif_lexer::Span;
use sdif_lexer::bracket::{BracketToken, bracket_tokens};
use sdif_lexer::token::{RuleToken, Token, tokens};

/// The first word of a statement, even if it is not a valid key.
pub(super) fn key(line: &str) -> Option<&str> {
    let punctuation = [Token::Space, Token::OpenBracket, Token::Colon];
    words(line, tokens(line), &punctuation).first().copied()
}

pub(super) fn of_rule(line: &str) -> Vec<&str> {
    let punctuation = [RuleToken::Open, RuleToken::Close, RuleToken::Comma];
    words(line, tokens(line), &punctuation)
}

/// The words of `rel[subject]:`.
pub(super) fn of_group_header(line: &str) -> Vec<&str> {
    words(line, bracket_tokens(line), &[BracketToken::Bracket])
}

pub(super) fn of_table_header(line: &str) -> Vec<&str> {
    let punctuation = [
        BracketToken::Bracket,
        BracketToken::Comma,
        BracketToken::Dollar,
    ];
    words(line, bracket_tokens(line), &punctuation)
}

/// The words of a field whose value is an inline list.
pub(super) fn of_list(line: &str) -> Vec<&str> {
    let punctuation = [BracketToken::Bracket, BracketToken::Comma];
    words(line, bracket_tokens(line), &punctuation)
}

/// Drops `punctuation` from the tokens of `line`, and joins those that touch, such as `"` and `ab`.
fn words<'a, T: PartialEq>(
    line: &'a str,
    tokens: impl Iterator<Item = (T, &'a str)>,
    punctuation: &[T],
) -> Vec<&'a str> {
    let mut spans: Vec<Span> = Vec::new();
    for (token, text) in tokens {
        if punctuation.contains(&token) {
            continue;
        }
        let span = Span::of(text, line);
        match spans.last_mut() {
            Some(last) if last.end() == span.start() => *last = Span::new(last.start(), span.end()),
            _ => spans.push(span),
        }
    }
    spans.into_iter().map(|span| span.slice(line)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_closed_string_is_one_word_whatever_it_holds() {
        assert_eq!(of_list(r#"tags ["a, b",c]"#), ["tags", r#""a, b""#, "c"]);
        assert_eq!(of_group_header(r#"rel["a b"]:"#), ["rel", r#""a b""#, ":"]);
        assert_eq!(of_rule(r#"(deny f("a (b)"))"#), ["deny", "f", r#""a (b)""#]);
    }

    #[test]
    fn half_typed_lines_have_words() {
        assert_eq!(key("  na?me: 1"), Some("na?me"));
        assert_eq!(key("  "), None);
        assert_eq!(of_table_header("tasks[id$, sta"), ["tasks", "id", "sta"]);
        assert_eq!(of_list(r#"tags [$1,"op"#), ["tags", "$1", "\"op"]);
        assert_eq!(of_rule(r#"(deny eq(a,"op"#), ["deny", "eq", "a", "\"op"]);
    }
}
