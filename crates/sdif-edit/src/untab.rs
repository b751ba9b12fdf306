//! Respelling a line without tabs, so that a table above it does not take it for a row.

use sdif_lexer::line::trim_start;
use sdif_lexer::quote::closing_quote;
use sdif_lexer::token::key_len;

use crate::spell;
use crate::tree::Kind;

/// The line of `kind` that is made of `code` and `tail`, with the same meaning and no tab.
pub(crate) fn without_tabs(kind: Kind, code: &str, tail: &str) -> String {
    let tail = tail.replace('\t', " ");
    if kind != Kind::Field {
        return code_without_tabs(code) + &tail;
    }
    let (key, rest) = code.split_at(key_len(code));
    let value = trim_start(rest);
    match spell::field(key, spell::read(value)) {
        Some(respelled) if value.contains('\t') => format!("{key} {respelled}{tail}"),
        _ => format!("{key} {value}{tail}"),
    }
}

/// `code` with each tab as a space, or inside a string as its escape.
fn code_without_tabs(mut code: &str) -> String {
    let mut mended = String::new();
    while let Some(open) = code.find('"')
        && let Some(len) = closing_quote(&code[open..])
    {
        mended += &code[..open].replace('\t', " ");
        mended += &code[open..=open + len].replace('\t', "\\t");
        code = &code[open + len + 1..];
    }
    mended + &code.replace('\t', " ")
}
