//! Text from a document, made short and safe to print.

use std::ops::Range;

use sdif_lexer::line::BOM;

/// The most characters shown before the highlight, and inside it.
const MOST_BEFORE: usize = 56;
const MOST_HIGHLIGHTED: usize = 56;
/// What follows the highlight fills the line to this width, but has `LEAST_AFTER` in any case.
const WIDTH: usize = 100;
const LEAST_AFTER: usize = 28;

/// A line of a source, cut to fit a terminal.
pub(crate) struct Excerpt {
    pub(crate) line: String,
    /// The bytes of `line` that are meant.
    pub(crate) highlight: Range<usize>,
}

impl Excerpt {
    /// The line of `text` in which `range` starts.
    pub(crate) fn of(text: &str, range: Range<usize>) -> Self {
        let mut line = start_of_line(&text[..range.start]);
        let before = line.chars().count();
        let mut highlight = line.len()..line.len();
        let mut inside = 0;
        let mut after = 0;
        for (at, character) in text[range.start..].char_indices() {
            if is_line_break(character) {
                break;
            }
            let is_inside = at < range.len();
            if is_inside {
                inside += 1;
            } else {
                after += 1;
            }
            let most_after = WIDTH.saturating_sub(before + inside).max(LEAST_AFTER);
            let is_cut = inside > MOST_HIGHLIGHTED || after > most_after;
            line.push(if is_cut { '…' } else { visible(character) });
            if is_inside {
                highlight.end = line.len();
            }
            if is_cut {
                break;
            }
        }
        // A mark past the last character needs something to stand under.
        if highlight.start == line.len() {
            line.push(' ');
        }
        Self { line, highlight }
    }
}

/// What is shown of the last line of `text`.
fn start_of_line(text: &str) -> String {
    let mut backwards = Vec::new();
    for character in text.strip_prefix(BOM).unwrap_or(text).chars().rev() {
        if is_line_break(character) {
            break;
        }
        if backwards.len() == MOST_BEFORE {
            backwards.push('…');
            break;
        }
        backwards.push(visible(character));
    }
    backwards.into_iter().rev().collect()
}

fn is_line_break(character: char) -> bool {
    matches!(character, '\n' | '\r')
}

/// A stand-in for a character that is invisible, or that a terminal would obey.
fn visible(character: char) -> char {
    match character {
        '\t' => '→',
        '\0'..='\x1f' => {
            char::from_u32(0x2400 + u32::from(character)).unwrap_or(char::REPLACEMENT_CHARACTER)
        }
        '\u{a0}' | '\u{202f}' => '⍽',
        '\x7f'..='\u{9f}'
        | '\u{61c}'
        | '\u{200b}'
        | '\u{200e}'
        | '\u{200f}'
        | '\u{2028}'..='\u{202e}'
        | '\u{2066}'..='\u{2069}'
        | '\u{feff}' => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}

/// `text` with stand-ins for the characters that are invisible, or that a terminal would obey.
pub fn printable(text: &str) -> String {
    text.chars().map(visible).collect()
}

/// `text` cut to a length that suits a message. For what a hint says to type, see [`hint_with`].
pub fn shown(text: &str) -> String {
    const LONGEST: usize = 72;
    match text.char_indices().nth(LONGEST) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.to_owned(),
    }
}

/// The longest text that a hint spells out, in bytes.
pub const LONGEST_TO_TYPE: usize = 1000;

/// A hint such as "write `name Ada`": `verb`, and then all of `to_type`.
///
/// Part of it would be of no use, so when it is too long to show, the hint is `in_words`.
pub fn hint_with(verb: &str, to_type: &str, in_words: &str) -> String {
    if to_type.len() > LONGEST_TO_TYPE {
        return in_words.to_owned();
    }
    format!("{verb} `{to_type}`")
}
