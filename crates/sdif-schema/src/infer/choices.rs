//! Whether some texts are a few values that repeat, and so an enum.

use sdif_lexer::spelling::is_key_char;

const MOST_CHOICES: usize = 12;
const LONGEST_CHOICE: usize = 32;
/// Fewer values than this say too little about which others are possible.
const FEWEST_VALUES: usize = 10;
/// How often a choice must occur on average.
const FEWEST_REPEATS: usize = 4;
/// The share of values that occur only once estimates how often the next one will be new. It may
/// be at most one in this many.
const VALUES_PER_SINGLE: usize = 20;

#[derive(Clone, Debug, Default)]
pub(super) struct Choices {
    seen: Vec<Choice>,
    is_ruled_out: bool,
}

#[derive(Clone, Debug)]
struct Choice {
    text: String,
    count: usize,
}

impl Choices {
    #[inline]
    pub(super) fn add(&mut self, text: &str) {
        if self.is_ruled_out {
            return;
        }
        if let Some(choice) = self.seen.iter_mut().find(|choice| choice.text == text) {
            choice.count += 1;
        } else if self.seen.len() < MOST_CHOICES && is_label(text) {
            let text = text.to_owned();
            self.seen.push(Choice { text, count: 1 });
        } else {
            self.rule_out();
        }
    }

    pub(super) fn rule_out(&mut self) {
        self.is_ruled_out = true;
        self.seen = Vec::new();
    }

    /// The values of the enum in sorted order, if there is enough to show that it is one.
    pub(super) fn listed(&self) -> Option<Vec<String>> {
        let values: usize = self.seen.iter().map(|choice| choice.count).sum();
        let singles = self.seen.iter().filter(|choice| choice.count == 1).count();
        // One value alone is more likely a coincidence of the sample than a constant.
        let is_enum = self.seen.len() > 1
            && values >= FEWEST_VALUES
            && values >= FEWEST_REPEATS * self.seen.len()
            && values >= VALUES_PER_SINGLE * singles;
        if !is_enum {
            return None;
        }
        let mut listed: Vec<_> = self.seen.iter().map(|choice| choice.text.clone()).collect();
        listed.sort();
        Some(listed)
    }
}

/// Whether `text` is a word or a short phrase, which stands in `Enum(…)` without quotes.
fn is_label(text: &str) -> bool {
    let is_label_char = |c: char| is_key_char(c) || matches!(c, ' ' | '/' | ':' | '+');
    (1..=LONGEST_CHOICE).contains(&text.len())
        && text.chars().all(is_label_char)
        && text.trim() == text
        // In an enum, this would give a bare `null` another meaning.
        && text != "null"
}
