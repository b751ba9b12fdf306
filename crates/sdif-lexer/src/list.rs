//! Inline lists. A quote opens a string only at the start of an item.

use crate::line::{is_blank, trim};
use crate::quote::closing_quote;

/// Whether `text` starts with `[` and ends with `]`. Canonical form copies such a value as it is.
#[inline]
pub fn is_bracketed(text: &str) -> bool {
    text.starts_with('[') && text.ends_with(']')
}

/// Whether `text` opens a list that nothing closes.
pub fn is_left_open(text: &str) -> bool {
    text.starts_with('[') && !text.contains(']')
}

/// A piece of a list's structure, at its offset.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    /// `[`
    Open,
    /// `]`
    Close,
    /// `,`
    Comma,
    /// The opening quote of an item. If nothing closes it, it is the last mark.
    Quote,
}

/// The brackets and commas of `text` that stand outside strings, and the start of each string.
pub fn marks(text: &str) -> impl Iterator<Item = (usize, Mark)> {
    let bytes = text.as_bytes();
    let mut next = 0;
    let mut at_item_start = true;
    std::iter::from_fn(move || {
        loop {
            let at = next;
            let byte = *bytes.get(at)?;
            next += 1;
            let mark = match byte {
                b'[' => Mark::Open,
                b']' => Mark::Close,
                b',' => Mark::Comma,
                b'"' if at_item_start => {
                    next = closing_quote(&text[at..]).map_or(bytes.len(), |close| at + close + 1);
                    Mark::Quote
                }
                _ => {
                    at_item_start &= is_blank(byte);
                    continue;
                }
            };
            at_item_start = mark == Mark::Comma || (mark == Mark::Open && at_item_start);
            return Some((at, mark));
        }
    })
}

/// The length and nesting depth of the list that `text` starts with, if it is closed.
pub fn measure(text: &str) -> Option<(usize, usize)> {
    if !text.starts_with('[') {
        return None;
    }
    let (mut depth, mut deepest) = (0, 0);
    for (at, mark) in marks(text) {
        match mark {
            Mark::Open => {
                depth += 1;
                deepest = deepest.max(depth);
            }
            Mark::Close if depth == 1 => return Some((at + 1, deepest)),
            Mark::Close => depth -= 1,
            Mark::Comma | Mark::Quote => {}
        }
    }
    None
}

/// The nesting depth of `text`, if it is exactly one list.
pub fn depth(text: &str) -> Option<usize> {
    measure(text).and_then(|(len, depth)| (len == text.len()).then_some(depth))
}

/// The items of a list, trimmed. `list` has a [`depth`].
pub fn items(list: &str) -> impl Iterator<Item = &str> {
    let is_empty = trim(&list[1..list.len() - 1]).is_empty();
    let mut marks = marks(list);
    let mut depth = 0;
    let mut item_start = 1;
    std::iter::from_fn(move || {
        if is_empty {
            return None;
        }
        for (at, mark) in marks.by_ref() {
            let ends_item = depth == 1 && matches!(mark, Mark::Comma | Mark::Close);
            match mark {
                Mark::Open => depth += 1,
                Mark::Close => depth -= 1,
                Mark::Comma | Mark::Quote => {}
            }
            if ends_item {
                let item = trim(&list[item_start..at]);
                item_start = at + 1;
                return Some(item);
            }
        }
        None
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn items_split_at_their_own_commas() {
        let found: Vec<_> = items(r#"[a, "b,]" ,[c,[d]],5",,x[0]]"#).collect();
        assert_eq!(found, ["a", r#""b,]""#, "[c,[d]]", "5\"", "", "x[0]"]);
        assert_eq!(items("[ ]").count(), 0);
    }

    #[test]
    fn only_one_balanced_list_has_a_depth() {
        assert_eq!(depth("[a,[b,[c]],[]]"), Some(3));
        for text in ["[a] [b]", "[[a]", "[\"a]", "a[b]"] {
            assert_eq!(depth(text), None, "{text}");
        }
    }
}
