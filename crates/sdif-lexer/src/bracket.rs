//! The tokens of a line with brackets: a table's header, `rel[subject]:`, or an inline list.
//!
//! The brackets need not be closed, so an editor can use these on a line that is half typed.

use logos::Logos;

use crate::quote::closing_quote;

/// A token of a line with brackets.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(utf8 = false, skip br"[ \t]+")]
pub enum BracketToken {
    /// `[` or `]`
    #[token(b"[")]
    #[token(b"]")]
    Bracket,
    /// `,`
    #[token(b",")]
    Comma,
    /// `$`, which marks a column of strings.
    #[token(b"$")]
    Dollar,
    /// A quoted string, or a quote that nothing closes.
    #[token(b"\"")]
    Quoted,
    /// Any other text.
    #[regex(br#"[^ \t\[\],$"]+"#)]
    Bare,
}

/// The tokens of `line`, each with the slice that it covers. White space is left out.
pub fn bracket_tokens(line: &str) -> impl Iterator<Item = (BracketToken, &str)> {
    let mut lexer = BracketToken::lexer(line.as_bytes());
    std::iter::from_fn(move || {
        let token = lexer.next()?.ok()?;
        if token == BracketToken::Quoted
            && let Some(len) = closing_quote(&line[lexer.span().start..])
        {
            lexer.bump(len);
        }
        Some((token, &line[lexer.span()]))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_string_is_one_token_once_it_is_closed() {
        let texts: Vec<_> = bracket_tokens(r#"[é$, "a, \"]" ,"b c"#)
            .map(|(_, text)| text)
            .collect();
        assert_eq!(
            texts,
            ["[", "é", "$", ",", r#""a, \"]""#, ",", "\"", "b", "c"]
        );
    }
}
