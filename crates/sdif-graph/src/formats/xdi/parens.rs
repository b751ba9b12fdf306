//! IRIs whose parentheses do not balance, inside cross-references.
//!
//! They are escaped by one level: `(` becomes `%28`, and `%28` becomes `%2528`. Only a text whose
//! escaped parentheses do not balance is read that way, so every other IRI stays as it is.

/// The parenthesis that `text` starts with, at any level of escaping: whether it opens, and its length.
fn paren(text: &str) -> Option<(bool, usize)> {
    if let Some(raw @ (b'(' | b')')) = text.bytes().next() {
        return Some((raw == b'(', 1));
    }
    let code = text.strip_prefix('%')?.trim_start_matches("25");
    ["28", "29"]
        .iter()
        .position(|digits| code.starts_with(digits))
        .map(|which| (which == 0, text.len() - code.len() + 2))
}

fn rewrite(text: &str, replace: impl Fn(&str) -> String) -> String {
    let (mut out, mut rest) = (String::new(), text);
    while let Some(first) = rest.chars().next() {
        let len = paren(rest).map(|(_, len)| len);
        let (piece, after) = rest.split_at(len.unwrap_or(first.len_utf8()));
        if len.is_some() {
            out += &replace(piece)
        } else {
            out += piece
        }
        rest = after;
    }
    out
}

pub(super) fn escape(iri: &str) -> String {
    rewrite(iri, |paren| match paren {
        "(" => "%28".to_owned(),
        ")" => "%29".to_owned(),
        _ => format!("%25{}", &paren[1..]),
    })
}

pub(super) fn unescape(text: &str) -> String {
    let mut opens = text
        .match_indices('%')
        .filter_map(|(at, _)| paren(&text[at..]))
        .map(|(opens, _)| opens);
    let depth = opens.try_fold(0_usize, |depth, opens| {
        if opens {
            Some(depth + 1)
        } else {
            depth.checked_sub(1)
        }
    });
    if depth == Some(0) || text.contains(['(', ')']) {
        return text.to_owned();
    }
    rewrite(text, |paren| match paren {
        "%28" => "(".to_owned(),
        "%29" => ")".to_owned(),
        _ => format!("%{}", &paren[3..]),
    })
}
