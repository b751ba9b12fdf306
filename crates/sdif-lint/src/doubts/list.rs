//! Doubts about inline lists.

use sdif_diagnostic::{Code, Draft, hint_with};
use sdif_lexer::quote::{Escapes, quoted};
use sdif_lexer::spelling::is_number;
use sdif_lexer::{Span, list};

use super::value::number_meant;
use crate::resembles::quotes::inside_foreign_quotes;
use crate::resembles::row::is_ellipsis;

/// A quick test on the first byte, which is `'` or starts a curly quote in UTF-8.
#[inline]
pub(crate) fn may_be_in_foreign_quotes(item: &str) -> bool {
    matches!(item.as_bytes().first(), Some(b'\'' | 0xE2))
}

/// Whether `item` starts as `{id:1}` does.
#[inline]
pub(crate) fn opens_a_map(item: &str) -> bool {
    item.starts_with('{') && item.contains(':')
}

/// Whether `item` is words with another mark than `,` between them. Alone in a list, that is a doubt.
pub(crate) fn has_foreign_commas(item: &str) -> bool {
    const MARKS: [char; 4] = [';', '，', '、', '；'];
    let is_word =
        |piece: &str| !piece.is_empty() && piece.trim().chars().all(char::is_alphanumeric);
    item.contains(MARKS) && item.split(MARKS).all(is_word)
}

/// The first doubt about `written`, a list that is a slice of `text`.
pub(super) fn check(written: &str, text: &str) -> Option<Draft> {
    if let Some(meant) = without_thousands_marks(written) {
        let write = hint_with("write", &meant, "remove those commas");
        let message = "every comma separates items, even one that seems to mark thousands";
        let doubt = Draft::warning(Code::ListItem, message).at(Span::of(written, text));
        return Some(doubt.hint(format!(
            "{write}; if each is an item, space the commas alike"
        )));
    }
    let mut items = list::items(written).peekable();
    let mut is_first = true;
    while let Some(item) = items.next() {
        let is_alone = is_first && items.peek().is_none();
        is_first = false;
        let doubt = if item.starts_with('"') {
            None
        } else if list::depth(item).is_some() {
            check(item, text)
        } else {
            bare_item(item, is_alone).map(|doubt| doubt.at(Span::of(item, text)))
        };
        if doubt.is_some() {
            return doubt;
        }
    }
    None
}

/// `[1200,3400]` for `[1,200, 3,400]`, whose spacing shows that it has two kinds of comma.
fn without_thousands_marks(written: &str) -> Option<String> {
    if !written.contains(", ") {
        return None;
    }
    let mut numbers = Vec::new();
    let mut has_marks = false;
    for item in written[1..written.len() - 1].split(", ").map(str::trim) {
        has_marks |= item.contains(',');
        numbers.push(if is_number(item) {
            item.to_owned()
        } else {
            number_meant(item)?
        });
    }
    has_marks.then(|| format!("[{}]", numbers.join(",")))
}

fn bare_item(item: &str, is_alone: bool) -> Option<Draft> {
    let warning = |message: &str| Draft::warning(Code::ListItem, message);
    if item.is_empty() {
        let hint = "remove the extra comma, or write `\"\"` for an empty string";
        return Some(
            warning("this list has an empty item")
                .label("an empty string")
                .hint(hint),
        );
    }
    if may_be_in_foreign_quotes(item)
        && let Some(inner) = inside_foreign_quotes(item)
    {
        let hint = hint_with(
            "write",
            &quoted(inner, Escapes::Controls),
            "write `\"` in their place",
        );
        return Some(warning("only `\"` is a quote: these marks are part of the item").hint(hint));
    }
    if is_ellipsis(item) {
        let hint = "write out the items that it stands for; if it is one, put it in quotes";
        return Some(warning("these dots are read as an item").hint(hint));
    }
    if opens_a_map(item) {
        let hint = "for a list of objects, write a table; if this is text, put it in quotes";
        return Some(warning("braces make no object: this item is a string").hint(hint));
    }
    if is_alone && has_foreign_commas(item) {
        let hint = "put `,` between the items; if this is one item, put it in quotes";
        return Some(warning("only `,` separates items: this is one item").hint(hint));
    }
    if !item.contains([' ', '\t']) {
        return None;
    }
    // Among other items, `New York` is one item. With no comma in sight, it may be two.
    let lacks_commas =
        is_alone || item.contains(['"', '[']) || item.split_whitespace().all(is_number);
    if !lacks_commas {
        return None;
    }
    let hint = "put commas between the items; if this is one item, put it in quotes";
    Some(warning("spaces do not separate items: this is one item").hint(hint))
}
