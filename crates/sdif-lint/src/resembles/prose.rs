//! Telling prose from data. Nearly any sentence is a valid field, with its first word as the key.

use sdif_lexer::line::trim;
use sdif_lexer::narrative::QUOTES;
use sdif_lexer::spelling::{is_key, is_typed_scalar};
use sdif_lexer::token::{key_len, split_comment};

/// Words that start the sentences around a reply, and that are unlikely as keys. They are sorted.
const OPENERS: [&str; 62] = [
    "absolutely",
    "all",
    "alright",
    "also",
    "and",
    "anything",
    "apologies",
    "as",
    "below",
    "best",
    "but",
    "certainly",
    "cheers",
    "enjoy",
    "feel",
    "glad",
    "good",
    "got",
    "great",
    "happy",
    "have",
    "hello",
    "here",
    "hey",
    "hi",
    "hope",
    "hopefully",
    "however",
    "i",
    "if",
    "it",
    "just",
    "let",
    "many",
    "my",
    "no",
    "not",
    "nothing",
    "of",
    "ok",
    "okay",
    "please",
    "see",
    "so",
    "sorry",
    "sure",
    "take",
    "thank",
    "thanks",
    "that",
    "the",
    "there",
    "these",
    "this",
    "unable",
    "unfortunately",
    "we",
    "well",
    "would",
    "yes",
    "you",
    "your",
];

/// Courtesies of two words, which have no punctuation to give them away.
const COURTESIES: [(&str, &str); 12] = [
    ("All", "done"),
    ("Best", "regards"),
    ("Best", "wishes"),
    ("Good", "luck"),
    ("Got", "it"),
    ("Kind", "regards"),
    ("Many", "thanks"),
    ("No", "problem"),
    ("Of", "course"),
    ("Sure", "thing"),
    ("Thank", "you"),
    ("Thanks", "again"),
];

const SENTENCE_ENDS: [char; 12] = [
    '.', '!', '?', ':', '…', '。', '！', '？', '：', '।', '؟', '۔',
];

pub(crate) fn is_capitalized(key: &str) -> bool {
    key.starts_with(char::is_uppercase)
}

/// Whether `key` is a word that starts sentences, in any case.
pub(crate) fn is_opener(key: &str) -> bool {
    let word = key.trim_end_matches('.').to_ascii_lowercase();
    OPENERS.binary_search(&word.as_str()).is_ok()
}

pub(crate) fn ends_like_a_sentence(text: &str) -> bool {
    text.ends_with(SENTENCE_ENDS)
}

/// Whether `key` is in a script that has no capitals to mark the start of a sentence.
pub(crate) fn is_caseless(key: &str) -> bool {
    key.starts_with(|first: char| {
        first.is_alphabetic() && !first.is_lowercase() && !first.is_uppercase()
    })
}

/// Whether `key` and the one word `value` are a courtesy such as `Thank you`.
#[inline]
pub(crate) fn is_courtesy(key: &str, value: &str) -> bool {
    key.as_bytes().first().is_some_and(u8::is_ascii_uppercase)
        && COURTESIES
            .iter()
            .any(|(first, second)| key == *first && value.eq_ignore_ascii_case(second))
}

/// Whether the field of `key` and the bare `value` reads as a sentence.
pub(crate) fn is_sentence(key: &str, value: &str) -> bool {
    if value.starts_with(['"', '[']) {
        return false;
    }
    if value.contains([' ', '\t']) {
        // `hello Big World` may well be a field, where `hello there friend` is not.
        return is_capitalized(key) || (is_opener(key) && !is_capitalized(value));
    }
    let word = value.trim_end_matches(SENTENCE_ENDS);
    let is_emoji = |character: char| character >= '\u{1F300}' && !character.is_alphanumeric();
    if is_courtesy(key, word)
        || (value.starts_with(is_emoji) && is_capitalized(key) && is_opener(key))
    {
        return true;
    }
    if word.len() == value.len() || word.is_empty() || !word.chars().all(char::is_alphabetic) {
        return false;
    }
    // One word and a full stop or a colon is often data: `Suffix Jr.`, `Drive C:`.
    is_capitalized(key) && (!value.ends_with(['.', ':']) || is_opener(key))
}

/// A line as a key and what follows it, less any `:` or `=` between them.
struct Pair<'a> {
    key: &'a str,
    value: &'a str,
    is_header: bool,
}

impl<'a> Pair<'a> {
    fn of(body: &'a str) -> Option<Self> {
        let (code, _) = split_comment(body);
        let (key, rest) = code.split_at(key_len(code));
        if !is_key(key) {
            return None;
        }
        let is_header = rest.starts_with('[') && rest.ends_with([']', ':']);
        let value = trim(trim(rest).trim_start_matches([':', '=']));
        Some(Self {
            key,
            value,
            is_header,
        })
    }

    /// Whether the value is spelled as only data is.
    fn has_typed_value(&self) -> bool {
        let is_enclosed = |open, close| self.value.starts_with(open) && self.value.ends_with(close);
        is_typed_scalar(self.value) || is_enclosed('"', '"') || is_enclosed('[', ']')
    }
}

/// Whether the line `body` shows that its text is meant as a document, slips and all.
pub(crate) fn shows_a_document(body: &str) -> bool {
    if body.starts_with('@') {
        return true;
    }
    let Some(pair) = Pair::of(body) else {
        return false;
    };
    if pair.is_header || pair.has_typed_value() || pair.value.starts_with(QUOTES) {
        return true;
    }
    if is_capitalized(pair.key) || is_opener(pair.key) || pair.key == "-" {
        return false;
    }
    // In a script without capitals, only its end tells a sentence from a field.
    pair.key.starts_with(char::is_lowercase) || !ends_like_a_sentence(pair.value)
}

/// Whether the line `body`, which stands outside a document, may have been meant as part of it.
pub(crate) fn may_be_data(body: &str) -> bool {
    const MOST_WORDS: usize = 3;
    if body.starts_with('@') || body.contains('\t') || body == "rel:" || body == "rules:" {
        return true;
    }
    let Some(pair) = Pair::of(body) else {
        return false;
    };
    if pair.is_header {
        return true;
    }
    if !pair.key.starts_with(char::is_lowercase) || is_opener(pair.key) {
        return false;
    }
    let is_short = (1..=MOST_WORDS).contains(&pair.value.split_whitespace().count());
    pair.has_typed_value() || (is_short && !ends_like_a_sentence(pair.value))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_openers_can_be_searched() {
        assert!(OPENERS.is_sorted());
    }

    #[test]
    fn an_abbreviation_is_not_the_end_of_a_sentence() {
        assert!(is_sentence("Thank", "you."));
        assert!(is_sentence("Happy", "hacking!"));
        assert!(!is_sentence("Suffix", "Jr."));
        assert!(!is_sentence("greeting", "hello!"));
    }
}
