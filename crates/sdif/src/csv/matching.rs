//! Which row of a returned sheet is which row of the table, and which of its cells were changed.
//!
//! Rows are paired in rounds, each among those that are still single, and in order where several
//! are alike: equal rows; rows with one key; and both again, but for what a spreadsheet rewrites. A row with no
//! key is then paired by any one cell that only it has, or by its place, if half of its cells agree.
//!
//! ```text
//! table        sheet
//! Ada  1.50    Bob  3       the second row, by `Bob`
//! Bob  2       Ada  1.5     the first row, rewritten
//! ```

use std::borrow::Cow;
use std::collections::VecDeque;
use std::hash::Hash;

use foldhash::HashMap;
use sdif_serde::csv::parts::guarded;

/// `text` as it is in common to all the ways in which a spreadsheet saves it, if nobody touches it.
pub(super) fn essence(text: &str) -> Cow<'_, str> {
    if let Some(figure) = Figure::of(text) {
        figure.rounded(figure.digits.len()).into()
    } else if text.eq_ignore_ascii_case("true") || text.eq_ignore_ascii_case("false") {
        text.to_ascii_lowercase().into()
    } else if text.contains('\r') {
        guarded(&text.replace("\r\n", "\n").replace('\r', "\n"))
            .into_owned()
            .into()
    } else {
        guarded(text)
    }
}

/// Whether `new` is `old` as it was exported, with its guards or without.
pub(super) fn is_same(old: &str, new: &str) -> bool {
    old == new || guarded(old) == guarded(new)
}

/// Whether `new` is what a spreadsheet makes of `old` by itself: `1.1` of `1.10`, `7` of `007`,
/// `TRUE` of `true`, or `1.23457E+17` of a long number.
pub(super) fn is_rewritten(old: &str, new: &str) -> bool {
    /// A spreadsheet keeps this many digits.
    const KEPT_DIGITS: usize = 15;
    let (Some(before), Some(after)) = (Figure::of(old), Figure::of(new)) else {
        let is_its_spelling = matches!(new, "TRUE" | "FALSE") || old.contains('\r');
        return is_its_spelling && essence(old) == essence(new);
    };
    let has_exponent = new.contains("E+") || new.contains("E-");
    let unsigned = new.trim_start_matches('-');
    let is_padded = matches!(
        unsigned.as_bytes(),
        [b'+' | b'.' | b',', ..] | [b'0', b'0'..=b'9', ..]
    ) || (new.contains(['.', ',']) && new.ends_with('0'))
        || new.contains('e');
    // With an exponent it shows three digits or more, of which the last may be zeros.
    let kept = if has_exponent {
        after.digits.len().max(3)
    } else {
        KEPT_DIGITS.max(after.digits.len())
    };
    let is_respelled = old.contains(',') && new.contains('.');
    (has_exponent || !is_padded)
        && !is_respelled
        && before.rounded(kept) == after.rounded(after.digits.len())
}

/// What a spreadsheet reads as a number.
struct Figure {
    is_negative: bool,
    /// With no zeros at either end.
    digits: String,
    /// The value is `0.digits` times ten to this power.
    exponent: i64,
}

impl Figure {
    fn of(text: &str) -> Option<Self> {
        let text = text.trim_matches(' ');
        let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
        let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let (whole, fraction) = mantissa.split_once(['.', ',']).unwrap_or((mantissa, ""));
        let all = [whole, fraction].concat();
        if all.is_empty() || !all.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let leading_zeros = all.len() - all.trim_start_matches('0').len();
        Some(Self {
            is_negative: text.starts_with('-'),
            digits: all.trim_matches('0').to_owned(),
            exponent: i64::from(exponent.parse::<i32>().ok()?) + whole.len() as i64
                - leading_zeros as i64,
        })
    }

    /// The value with at most `count` digits, in a spelling that equal values share.
    fn rounded(&self, count: usize) -> String {
        let mut digits: Vec<u8> = self.digits.bytes().take(count).collect();
        let mut exponent = self.exponent;
        if self
            .digits
            .as_bytes()
            .get(count)
            .is_some_and(|&next| next >= b'5')
        {
            while digits.pop_if(|digit| *digit == b'9').is_some() {}
            match digits.last_mut() {
                Some(last) => *last += 1,
                None => (digits, exponent) = (vec![b'1'], exponent + 1),
            }
        }
        match String::from_utf8_lossy(&digits).trim_end_matches('0') {
            "" => "0".to_owned(),
            digits => format!(
                "{}0.{digits}e{exponent}",
                if self.is_negative { "-" } else { "" }
            ),
        }
    }
}

/// For each `new` row, the `old` one that it is. Both have the same columns, in the same order,
/// and those at the positions `key` identify a row.
pub(super) fn match_rows(
    old: &[Vec<&str>],
    new: &[Vec<&str>],
    key: &[usize],
) -> Vec<Option<usize>> {
    let mut pairs = Pairs {
        old,
        new,
        partners: vec![None; new.len()],
        is_taken: vec![false; old.len()],
    };
    let has_key = |row: &[&str]| !key.is_empty() && key.iter().all(|&at| !row[at].is_empty());
    let any = |_: &[&str], _: &[&str]| true;
    pairs.by(
        |row| Some(row.iter().map(|cell| guarded(cell)).collect::<Vec<_>>()),
        any,
    );
    pairs.by(
        |row| has_key(row).then(|| key.iter().map(|&at| guarded(row[at])).collect::<Vec<_>>()),
        any,
    );
    pairs.by(
        |row| Some(row.iter().map(|cell| essence(cell)).collect::<Vec<_>>()),
        any,
    );
    pairs.by(
        |row| has_key(row).then(|| key.iter().map(|&at| essence(row[at])).collect::<Vec<_>>()),
        any,
    );

    let is_kept = |old: &str, new: &str| is_same(old, new) || is_rewritten(old, new);
    let are_alike = |old: &[&str], new: &[&str]| {
        let have_other_keys =
            has_key(old) && has_key(new) && !key.iter().all(|&at| is_kept(old[at], new[at]));
        let agreeing = old.iter().zip(new).filter(|(old, new)| is_kept(old, new));
        !have_other_keys && agreeing.count() * 2 >= old.len()
    };
    for column in 0..old.first().map_or(0, Vec::len) {
        let mut counts: HashMap<_, usize> = HashMap::default();
        for (row, _) in old
            .iter()
            .zip(&pairs.is_taken)
            .filter(|(_, is_taken)| !**is_taken)
        {
            *counts.entry(essence(row[column])).or_default() += 1;
        }
        pairs.by(
            |row| Some(essence(row[column])).filter(|cell| counts.get(cell) == Some(&1)),
            are_alike,
        );
    }
    let mut next = 0;
    for (row, partner) in new.iter().zip(&mut pairs.partners) {
        if partner.is_none()
            && pairs.is_taken.get(next) == Some(&false)
            && are_alike(&old[next], row)
        {
            (*partner, pairs.is_taken[next]) = (Some(next), true);
        }
        next = partner.map_or(next, |index| index + 1);
    }
    pairs.partners
}

struct Pairs<'r> {
    old: &'r [Vec<&'r str>],
    new: &'r [Vec<&'r str>],
    partners: Vec<Option<usize>>,
    is_taken: Vec<bool>,
}

impl<'r> Pairs<'r> {
    /// Pairs single rows that have the same `mark`, if they `fit`.
    fn by<M: Hash + Eq>(
        &mut self,
        mark: impl Fn(&'r [&'r str]) -> Option<M>,
        fit: impl Fn(&[&str], &[&str]) -> bool,
    ) {
        let mut waiting: HashMap<M, VecDeque<usize>> = HashMap::default();
        for (index, row) in self.old.iter().enumerate() {
            if !self.is_taken[index]
                && let Some(mark) = mark(row)
            {
                waiting.entry(mark).or_default().push_back(index);
            }
        }
        for (row, partner) in self.new.iter().zip(&mut self.partners) {
            if partner.is_none()
                && let Some(queue) = mark(row).and_then(|mark| waiting.get_mut(&mark))
                && let Some(&index) = queue.front().filter(|&&index| fit(&self.old[index], row))
            {
                queue.pop_front();
                (*partner, self.is_taken[index]) = (Some(index), true);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_spreadsheets_doing_is_told_from_a_persons() {
        for (old, new) in [
            ("1.10", "1.1"),
            ("007", "7"),
            ("-0.0", "0"),
            ("12E45", "1.20E+46"),
            ("123456789012345678", "1.23457E+17"),
            ("0.9999999999951", "1.00E+00"),
            ("0.12345678901234567", "0.123456789012346"),
            ("true", "TRUE"),
        ] {
            assert!(is_rewritten(old, new), "{old} {new}");
        }
        for (old, new) in [
            ("1.1", "1.10"),
            ("7", "007"),
            ("1,5", "1.5"),
            ("3.14159", "3.14"),
            ("1234", "1E+03"),
            ("1234567891", "1234567890"),
            ("1234567891", "1234567892"),
            ("1.5", "-1.5"),
            ("TRUE", "true"),
        ] {
            assert!(!is_rewritten(old, new), "{old} {new}");
        }
    }
}
