//! "Did you mean".

/// The candidate that `word` most likely misspells.
pub fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // Bounds on the work, since a document may hold many long, wrong words.
    const LONGEST: usize = 64;
    const MOST_CANDIDATES: usize = 1000;
    if word.len() > LONGEST {
        return None;
    }
    let lower = word.to_lowercase();
    let allowed = match word.chars().count() {
        0..=2 => 0,
        3..=5 => 1,
        _ => 2,
    };
    candidates
        .into_iter()
        .take(MOST_CANDIDATES)
        .filter(|candidate| {
            *candidate != word && candidate.len().abs_diff(word.len()) <= allowed * 2
        })
        .map(|candidate| {
            (
                strsim::osa_distance(&lower, &candidate.to_lowercase()),
                candidate,
            )
        })
        .filter(|(distance, _)| *distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate)
}

/// A hint that offers the closest candidate.
pub fn did_you_mean<'a>(
    word: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<String> {
    closest(word, candidates).map(|found| format!("did you mean `{found}`?"))
}

/// A name for a character that is hard to see or to tell from another.
pub fn describe(character: char) -> String {
    let name = match character {
        '\t' => return "a tab".to_owned(),
        ' ' => return "a space".to_owned(),
        '\u{a0}' | '\u{202f}' => "a no-break space",
        '\u{feff}' => "a byte order mark",
        '\u{200b}'..='\u{200f}' | '\u{2060}' => "an invisible character",
        _ if sdif_lexer::spelling::is_curly_quote(character) => "a curly quote",
        _ if character.is_control() => "a control character",
        _ if character.is_whitespace() => "a Unicode space",
        _ => return format!("`{character}`"),
    };
    format!("{name} (U+{:04X})", u32::from(character))
}

/// `count` and its noun, as in "1 cell" and "2 cells".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
