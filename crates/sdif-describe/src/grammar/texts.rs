//! Text of a bounded length as a pattern, in quotes or as a bare cell.
//!
//! A bare cell must not be `null` or its like, and a grammar cannot look ahead. So the words to avoid
//! are walked as a trie: a cell is a letter that starts none of them and then anything; or `n`, and
//! then nothing, or anything but `u`; or `nu`, and so on, down to `null` and then at least one more.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use super::pattern::{
    EMPTY, Extent, NEVER, Pattern, Rules, choice, class, only_if, optional, repeat, sequence, text,
};

type Ranges = &'static [RangeInclusive<char>];

const IN_IDENTIFIER: Ranges = &['-'..=':', 'A'..='Z', '_'..='_', 'a'..='z'];
const ASCII_LETTERS: Ranges = &['A'..='Z', 'a'..='z'];
/// Latin, Greek, Cyrillic, Hebrew, Arabic, kana, Han and Hangul. Other text can start in quotes.
const OTHER_LETTERS: Ranges = &[
    'À'..='Ö',
    'Ø'..='ö',
    'ø'..='ʯ',
    'Α'..='Ρ',
    'Σ'..='ω',
    'Ѐ'..='ҁ',
    '\u{5d0}'..='\u{5ea}',
    '\u{621}'..='\u{64a}',
    'ぁ'..='ゖ',
    'ァ'..='ヺ',
    '\u{4e00}'..='\u{9fff}',
    '가'..='힣',
];
const NOT_IN_QUOTES: Ranges = &['\0'..='\x1f', '"'..='"', '\\'..='\\', '\x7f'..='\u{9f}'];
/// Controls, backticks, and white space other than a plain space.
const NOT_IN_CELL: Ranges = &[
    '\0'..='\x1f',
    '`'..='`',
    '\x7f'..='\u{a0}',
    '\u{1680}'..='\u{1680}',
    '\u{2000}'..='\u{200a}',
    '\u{2028}'..='\u{202f}',
    '\u{205f}'..='\u{205f}',
    '\u{3000}'..='\u{3000}',
];
/// At the end of a cell, these look left over from another format.
const SEPARATORS: &str = ",;，；";

/// Text of `min` to `max` characters.
#[derive(Clone, Copy)]
pub(super) struct Text {
    pub(super) is_identifier: bool,
    pub(super) min: usize,
    pub(super) max: Option<usize>,
}

fn none_of(ranges: Ranges, more: &str) -> Pattern {
    let more = more.chars().map(|each| each..=each);
    Pattern::Class {
        is_negated: true,
        ranges: ranges.iter().cloned().chain(more).collect(),
    }
}

/// The ASCII `ranges` without the characters of `taken`.
fn without(ranges: Ranges, taken: &str) -> Vec<RangeInclusive<char>> {
    let mut kept: Vec<RangeInclusive<char>> = Vec::new();
    for each in ranges
        .iter()
        .cloned()
        .flatten()
        .filter(|&c| !taken.contains(c))
    {
        match kept.last_mut() {
            Some(run) if u32::from(*run.end()) + 1 == u32::from(each) => *run = *run.start()..=each,
            _ => kept.push(each..=each),
        }
    }
    kept
}

impl Text {
    /// Nothing more, if the text may end after `len` characters.
    fn end(self, len: usize) -> Pattern {
        only_if(
            self.min <= len && self.max.is_none_or(|max| len <= max),
            EMPTY,
        )
    }

    /// As many of `character` as make the text long enough, given `len` others.
    fn fill(self, character: Pattern, len: usize, rules: &mut Rules) -> Pattern {
        if self.max.is_some_and(|max| max < len) {
            return NEVER;
        }
        let (min, max) = (self.min.saturating_sub(len), self.max.map(|max| max - len));
        rules.times(character, Extent::Line, min, max)
    }

    /// In a field, `"C:\new"` is doubted as a Windows path, so there it has a way of its own.
    pub(super) fn quoted(self, is_field: bool, rules: &mut Rules) -> Pattern {
        let character = |but: &str, escapes: &str| {
            let escape = sequence([text("\\"), class(escapes.chars().map(|c| c..=c))]);
            choice([none_of(NOT_IN_QUOTES, but), escape])
        };
        let (all_escapes, drives) = ("\"\\nt", "CDEFGH");
        let any = rules.name("character", Extent::Line, character("", all_escapes));
        let inside = if self.is_identifier {
            self.fill(class(IN_IDENTIFIER.iter().cloned()), 0, rules)
        } else if is_field {
            let mut then = |first: Pattern, len: usize| {
                let more = sequence([first, self.fill(any.clone(), len + 1, rules)]);
                choice([self.end(len), more])
            };
            let after_colon = sequence([text(":"), then(character("", "\"\\"), 2)]);
            let after_drive = choice([then(character(":", all_escapes), 1), after_colon]);
            choice([
                then(character(drives, all_escapes), 0),
                sequence([class(['C'..='H']), after_drive]),
            ])
        } else {
            self.fill(any, 0, rules)
        };
        let name = if self.is_identifier {
            "identifier"
        } else {
            "text"
        };
        rules.name(
            name,
            Extent::Line,
            sequence([text("\""), inside, text("\"")]),
        )
    }

    /// A cell with no quotes, which is none of `words` in any case. They are of ASCII key characters.
    ///
    /// Free text cannot be counted as well, so with bounds it always has quotes.
    pub(super) fn bare(self, words: &[&str], rules: &mut Rules) -> Pattern {
        if !self.is_identifier && (self.min > 1 || self.max.is_some()) {
            return NEVER;
        }
        let words: Vec<_> = words.iter().map(|word| word.to_ascii_lowercase()).collect();
        let words: Vec<_> = words.iter().map(String::as_str).collect();
        let cell = self.avoiding(&words, 0, rules);
        rules.name("bare", Extent::Line, cell)
    }

    /// What may follow `len` characters, where `words` must not.
    fn avoiding(self, words: &[&str], len: usize, rules: &mut Rules) -> Pattern {
        let mut starts: BTreeSet<_> = words
            .iter()
            .filter_map(|word| word.chars().next())
            .collect();
        starts.retain(|start| len > 0 || start.is_ascii_alphabetic());
        let cases = |start: char| BTreeSet::from([start.to_ascii_uppercase(), start]);
        let taken: String = starts.iter().flat_map(|&start| cases(start)).collect();

        let may_end = len > 0 && !words.contains(&"");
        let mut options = vec![
            only_if(may_end, self.end(len)),
            self.leaving(&taken, len, rules),
        ];
        for start in starts {
            let rests: Vec<_> = words
                .iter()
                .filter_map(|word| word.strip_prefix(start))
                .collect();
            let first = class(cases(start).into_iter().map(|each| each..=each));
            options.push(sequence([first, self.avoiding(&rests, len + 1, rules)]));
        }
        choice(options)
    }

    /// One or more characters after `len` others, of which the first is none of `taken`.
    fn leaving(self, taken: &str, len: usize, rules: &mut Rules) -> Pattern {
        if self.is_identifier {
            let first = without(
                if len == 0 {
                    ASCII_LETTERS
                } else {
                    IN_IDENTIFIER
                },
                taken,
            );
            let rest = self.fill(class(IN_IDENTIFIER.iter().cloned()), len + 1, rules);
            return sequence([class(first), rest]);
        }
        let all_but = |more: &str| none_of(NOT_IN_CELL, &format!("{more}{taken}"));
        let (first, only) = if len == 0 {
            let letters = without(ASCII_LETTERS, taken).into_iter();
            let letter = class(letters.chain(OTHER_LETTERS.iter().cloned()));
            (letter.clone(), letter)
        } else {
            (all_but("#"), all_but(&format!(" {SEPARATORS}")))
        };
        // Behind a space, `#`, `//` and `/*` would start a comment, of this language or another.
        let marks = repeat(class(['#'..='#', '/'..='/']), 0, None);
        let solid = none_of(NOT_IN_CELL, &format!(" #/{SEPARATORS}"));
        let gap = class(format!(" {SEPARATORS}").chars().map(|each| each..=each));
        let gaps = repeat(choice([gap, text(" / ")]), 0, None);
        let rest = repeat(sequence([gaps, solid, marks.clone()]), 1, None);
        let rest = rules.name("rest", Extent::Line, rest);
        if len == 0 {
            return sequence([first, marks, optional(rest)]);
        }
        choice([sequence([only, marks]), sequence([first, rest])])
    }
}
