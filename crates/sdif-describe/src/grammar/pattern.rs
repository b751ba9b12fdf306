//! A grammar as data, and its text in each dialect.
//!
//! ```text
//! Lark   ROW: "  " INTEGER "\n"       INTEGER: /0|[1-9][0-9]{0,19}/
//! GBNF   row ::= "  " integer "\n"    integer ::= "0" | [1-9] [0-9]{0,19}
//! ```

use std::ops::RangeInclusive;

use foldhash::HashMap;

/// A language for grammars.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// For llguidance and OpenAI's custom tools.
    Lark,
    /// For llama.cpp and xgrammar.
    Gbnf,
}

/// A set of texts. The functions below build one, and keep it free of parts that match nothing.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Pattern {
    Text(String),
    /// One character that is in one of the ranges, or if it `is_negated` in none.
    Class {
        is_negated: bool,
        ranges: Vec<RangeInclusive<char>>,
    },
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Repeat(Box<Pattern>, usize, Option<usize>),
    /// A rule, by its position.
    Named(usize),
}

/// The empty text.
pub(super) const EMPTY: Pattern = Pattern::Sequence(Vec::new());
/// No text at all.
pub(super) const NEVER: Pattern = Pattern::Choice(Vec::new());

pub(super) fn text(text: impl Into<String>) -> Pattern {
    Some(text.into())
        .filter(|text| !text.is_empty())
        .map_or(EMPTY, Pattern::Text)
}

pub(super) fn class(ranges: impl IntoIterator<Item = RangeInclusive<char>>) -> Pattern {
    let ranges: Vec<_> = ranges
        .into_iter()
        .filter(|range| !range.is_empty())
        .collect();
    match &ranges[..] {
        [] => NEVER,
        [only] if only.start() == only.end() => text(*only.start()),
        _ => Pattern::Class {
            is_negated: false,
            ranges,
        },
    }
}

pub(super) fn sequence(parts: impl IntoIterator<Item = Pattern>) -> Pattern {
    let mut joined = Vec::new();
    for part in parts {
        let pieces = match part {
            Pattern::Sequence(pieces) => pieces,
            never if never == NEVER => return NEVER,
            single => vec![single],
        };
        for piece in pieces {
            match (joined.last_mut(), piece) {
                (Some(Pattern::Text(before)), Pattern::Text(more)) => before.push_str(&more),
                (_, piece) => joined.push(piece),
            }
        }
    }
    if joined.len() == 1 {
        joined.remove(0)
    } else {
        Pattern::Sequence(joined)
    }
}

pub(super) fn choice(options: impl IntoIterator<Item = Pattern>) -> Pattern {
    let (mut kept, mut may_be_empty) = (Vec::new(), false);
    for option in options {
        match option {
            Pattern::Choice(inner) => kept.extend(inner),
            empty if empty == EMPTY => may_be_empty = true,
            other => kept.push(other),
        }
    }
    kept.dedup();
    let one = if kept.len() == 1 {
        kept.remove(0)
    } else {
        Pattern::Choice(kept)
    };
    if may_be_empty { optional(one) } else { one }
}

pub(super) fn optional(pattern: Pattern) -> Pattern {
    repeat(pattern, 0, Some(1))
}

pub(super) fn only_if(condition: bool, pattern: Pattern) -> Pattern {
    if condition { pattern } else { NEVER }
}

pub(super) fn repeat(pattern: Pattern, min: usize, max: Option<usize>) -> Pattern {
    if max.is_some_and(|max| max < min) {
        NEVER
    } else if pattern == NEVER || pattern == EMPTY || max == Some(0) {
        only_if(min == 0 || pattern == EMPTY, EMPTY)
    } else if (min, max) == (1, Some(1)) {
        pattern
    } else {
        Pattern::Repeat(Box::new(pattern), min, max)
    }
}

/// Whether a rule matches part or all of one line, and so is a terminal in Lark.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Extent {
    Line,
    Lines,
}

struct Rule {
    name: String,
    extent: Extent,
    pattern: Pattern,
}

pub(super) struct Rules {
    dialect: Dialect,
    rules: Vec<Rule>,
    positions: HashMap<(Pattern, Extent), usize>,
    uses_of_names: HashMap<String, usize>,
}

/// How tightly the place of a pattern binds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Choice,
    Sequence,
    Repeat,
}

impl Rules {
    pub(super) fn new(dialect: Dialect) -> Self {
        Self {
            dialect,
            rules: Vec::new(),
            positions: HashMap::default(),
            uses_of_names: HashMap::default(),
        }
    }

    /// `pattern` as a rule that is called something like `name`. Equal patterns share one.
    pub(super) fn name(&mut self, name: &str, extent: Extent, pattern: Pattern) -> Pattern {
        if pattern == NEVER || pattern == EMPTY || matches!(pattern, Pattern::Named(_)) {
            return pattern;
        }
        let next = self.rules.len();
        let position = *self
            .positions
            .entry((pattern.clone(), extent))
            .or_insert(next);
        if position == next {
            // With no digits of its own, a name cannot be taken for a numbered one.
            let words = name.split(|c: char| !c.is_ascii_alphabetic());
            let words: Vec<_> = words.filter(|word| !word.is_empty()).take(5).collect();
            let mut name = words.join("-").to_ascii_lowercase();
            let uses = self.uses_of_names.entry(name.clone()).or_default();
            *uses += 1;
            if *uses > 1 {
                name += &format!("-{uses}");
            }
            self.rules.push(Rule {
                name,
                extent,
                pattern,
            });
        }
        Pattern::Named(position)
    }

    /// `pattern`, from `min` to `max` times.
    ///
    /// OpenAI's Lark counts only inside a regex, and llama.cpp only up to a limit. Elsewhere a count
    /// is made of rules that double: five `x` are `xx xx x`.
    pub(super) fn times(
        &mut self,
        pattern: Pattern,
        extent: Extent,
        min: usize,
        max: Option<usize>,
    ) -> Pattern {
        let most_counted = match (self.dialect, extent) {
            (Dialect::Lark, Extent::Line) => u32::MAX as usize / 2,
            (Dialect::Lark, Extent::Lines) => 1,
            (Dialect::Gbnf, _) => 500,
        };
        if max.unwrap_or(min) <= most_counted || max.is_some_and(|max| max < min) {
            return repeat(pattern, min, max);
        }
        let one = self.name("once", extent, pattern);
        let two = self.name("twice", extent, sequence([one.clone(), one.clone()]));
        match max {
            _ if min > 0 => sequence([
                self.times(two, extent, min / 2, Some(min / 2)),
                repeat(one.clone(), min % 2, Some(min % 2)),
                self.times(one, extent, 0, max.map(|max| max - min)),
            ]),
            Some(even) if even % 2 == 0 => optional(sequence([
                one.clone(),
                self.times(one, extent, 0, Some(even - 1)),
            ])),
            odd => sequence([
                self.times(two, extent, 0, odd.map(|odd| odd / 2)),
                optional(one),
            ]),
        }
    }

    /// The grammar of `start`, with the rules that it uses.
    pub(super) fn print(&self, start: &Pattern) -> String {
        let (first, is) = match self.dialect {
            Dialect::Lark => ("start", ":"),
            Dialect::Gbnf => ("root", " ::="),
        };
        let mut used = Vec::new();
        let mut out = format!(
            "{first}{is} {}\n",
            self.written(start, Binding::Choice, &mut used)
        );
        let mut is_printed = vec![false; self.rules.len()];
        let mut next = 0;
        while let Some(&position) = used.get(next) {
            next += 1;
            if !std::mem::replace(&mut is_printed[position], true) {
                let body = self.written(&self.rules[position].pattern, Binding::Choice, &mut used);
                out += &format!("{}{is} {body}\n", self.name_of(position));
            }
        }
        out
    }

    fn name_of(&self, position: usize) -> String {
        let Rule { name, extent, .. } = &self.rules[position];
        match (self.dialect, extent) {
            (Dialect::Gbnf, _) => name.clone(),
            (Dialect::Lark, Extent::Lines) => name.replace('-', "_"),
            (Dialect::Lark, Extent::Line) => name.replace('-', "_").to_ascii_uppercase(),
        }
    }

    /// `pattern` as part of a rule. The rules that it names are added to `used`.
    fn written(&self, pattern: &Pattern, binding: Binding, used: &mut Vec<usize>) -> String {
        if self.dialect == Dialect::Lark && wants_regex(pattern) {
            return format!("/{}/", self.regex(pattern, Binding::Choice));
        }
        match pattern {
            Pattern::Text(text) => {
                let escaped = text.chars().map(|character| match character {
                    '"' | '\\' => format!("\\{character}"),
                    // Lark's strings are JSON's, which has no `\U`.
                    '\u{10000}'.. if self.dialect == Dialect::Lark => character.into(),
                    _ => escaped(character),
                });
                format!("\"{}\"", escaped.collect::<String>())
            }
            Pattern::Named(position) => {
                used.push(*position);
                self.name_of(*position)
            }
            // xgrammar would let the halves of a surrogate pair through, which are not UTF-8.
            Pattern::Class {
                is_negated: true, ..
            } => {
                let class = composite(pattern, binding, "", |_, _| String::new());
                class.replacen("[^", "[^\\uD800-\\uDFFF", 1)
            }
            _ => composite(pattern, binding, " ", |part, binding| {
                self.written(part, binding, used)
            }),
        }
    }

    fn regex(&self, pattern: &Pattern, binding: Binding) -> String {
        match pattern {
            Pattern::Text(text) => {
                let escaped = text.chars().map(|character| match character {
                    _ if "\\.+*?()|[]{}^$/".contains(character) => format!("\\{character}"),
                    _ => escaped(character),
                });
                let is_several = text.chars().nth(1).is_some();
                grouped(escaped.collect(), is_several && binding == Binding::Repeat)
            }
            Pattern::Named(position) => self.regex(&self.rules[*position].pattern, binding),
            _ => composite(pattern, binding, "", |part, binding| {
                self.regex(part, binding)
            }),
        }
    }
}

/// Whether Lark can say `pattern` only as a regex, or says it best so.
fn wants_regex(pattern: &Pattern) -> bool {
    fn any_part(pattern: &Pattern, test: fn(&Pattern) -> bool) -> bool {
        test(pattern)
            || match pattern {
                Pattern::Sequence(parts) | Pattern::Choice(parts) => {
                    parts.iter().any(|part| any_part(part, test))
                }
                Pattern::Repeat(part, ..) => any_part(part, test),
                _ => false,
            }
    }
    matches!(pattern, Pattern::Repeat(_, min, max) if max.unwrap_or(*min) > 1)
        || (any_part(pattern, |part| matches!(part, Pattern::Class { .. }))
            && !any_part(pattern, |part| matches!(part, Pattern::Named(_))))
}

/// What regexes and rules write alike, but for the `space` between parts.
fn composite(
    pattern: &Pattern,
    binding: Binding,
    space: &str,
    mut write: impl FnMut(&Pattern, Binding) -> String,
) -> String {
    match pattern {
        Pattern::Class { is_negated, ranges } => {
            let end = |character: char| match character {
                _ if "\\[]^-&~/".contains(character) => format!("\\u{:04X}", u32::from(character)),
                _ => escaped(character),
            };
            let ranges = ranges.iter().map(|range| match range.clone().into_inner() {
                (first, last) if first == last => end(first),
                (first, last) => format!("{}-{}", end(first), end(last)),
            });
            let not = if *is_negated { "^" } else { "" };
            format!("[{not}{}]", ranges.collect::<String>())
        }
        Pattern::Sequence(parts) => {
            let parts: Vec<_> = parts
                .iter()
                .map(|part| write(part, Binding::Sequence))
                .collect();
            grouped(parts.join(space), binding > Binding::Sequence)
        }
        Pattern::Choice(parts) => {
            let parts: Vec<_> = parts
                .iter()
                .map(|part| write(part, Binding::Choice))
                .collect();
            grouped(
                parts.join(&format!("{space}|{space}")),
                binding > Binding::Choice,
            )
        }
        Pattern::Repeat(part, min, max) => {
            let count = match (min, max) {
                (0, Some(1)) => "?".to_owned(),
                (0, None) => "*".to_owned(),
                (1, None) => "+".to_owned(),
                (min, None) => format!("{{{min},}}"),
                (min, Some(max)) if min == max => format!("{{{min}}}"),
                (min, Some(max)) => format!("{{{min},{max}}}"),
            };
            grouped(
                write(part, Binding::Repeat) + &count,
                binding == Binding::Repeat,
            )
        }
        Pattern::Text(_) | Pattern::Named(_) => write(pattern, binding),
    }
}

fn grouped(text: String, needs_group: bool) -> String {
    if needs_group {
        format!("({text})")
    } else {
        text
    }
}

/// Never `\xHH`: xgrammar would take the digits that follow as part of it.
fn escaped(character: char) -> String {
    match character {
        '\n' => "\\n".to_owned(),
        '\t' => "\\t".to_owned(),
        ' '..='~' => character.into(),
        '\u{10000}'.. => format!("\\U{:08X}", u32::from(character)),
        _ => format!("\\u{:04X}", u32::from(character)),
    }
}
