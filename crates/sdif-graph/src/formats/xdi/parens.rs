//! IRIs whose parentheses do not balance, inside cross-references.
//!
//! They are escaped by one level: `(` becomes `%28`, and `%28` becomes `%2528`. Only a text whose
//! escaped parentheses do not balance is read that way, so every other IRI stays as it is.

/// A parenthesis, at any level of escaping.
struct Paren {
    opens: bool,
    len: usize,
}

/// The parenthesis that `text` starts with: `(`, `%28`, `%2528` and so on, or their closing twins.
fn paren(text: &str) -> Option<Paren> {
    if text.starts_with(['(', ')']) {
        return Some(Paren {
            opens: text.starts_with('('),
            len: 1,
        });
    }
    let code = text.strip_prefix('%')?.trim_start_matches("25");
    let opens = code.starts_with("28");
    if !opens && !code.starts_with("29") {
        return None;
    }
    Some(Paren {
        opens,
        len: text.len() - code.len() + 2,
    })
}

/// `text`, with what `replace` makes of each parenthesis.
fn rewrite(text: &str, replace: impl Fn(&str) -> String) -> String {
    let mut out = String::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        if let Some(Paren { len, .. }) = paren(rest) {
            out += &replace(&rest[..len]);
            rest = &rest[len..];
        } else {
            out.push(first);
            rest = &rest[first.len_utf8()..];
        }
    }
    out
}

fn escaped_parens_balance(text: &str) -> bool {
    let mut depth = 0_usize;
    for (at, _) in text.match_indices('%') {
        match paren(&text[at..]) {
            Some(Paren { opens: true, .. }) => depth += 1,
            Some(_) if depth == 0 => return false,
            Some(_) => depth -= 1,
            None => {}
        }
    }
    depth == 0
}

pub(super) fn escape(iri: &str) -> String {
    rewrite(iri, |paren| match paren {
        "(" => "%28".to_owned(),
        ")" => "%29".to_owned(),
        _ => format!("%25{}", &paren[1..]),
    })
}

pub(super) fn unescape(text: &str) -> String {
    if text.contains(['(', ')']) || escaped_parens_balance(text) {
        return text.to_owned();
    }
    rewrite(text, |paren| match paren {
        "%28" => "(".to_owned(),
        "%29" => ")".to_owned(),
        _ => format!("%{}", &paren[3..]),
    })
}
