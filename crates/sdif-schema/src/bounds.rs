//! The `min` and `max` of a declaration, and what they measure.

use std::cmp::Ordering;

use sdif_diagnostic::suggest::counted;
use sdif_lexer::spelling::is_number;
use sdif_parser::data::{Node, Shape};

use crate::types::Type;

/// The least and the most that is allowed. Each is a number, as the schema writes it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Bounds {
    /// The `min` cell.
    pub min: Option<String>,
    /// The `max` cell.
    pub max: Option<String>,
}

/// What the bounds of a field or a column apply to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    /// A number's value.
    Value,
    /// A text's length, in Unicode scalar values.
    Characters,
    /// A list's length.
    Items,
}

impl Measure {
    /// The measure of every value of the type. With no type, each value goes by its spelling.
    pub fn of(wanted: &Type) -> Option<Self> {
        match wanted {
            Type::Any | Type::Null | Type::Boolean | Type::Object => None,
            Type::Integer | Type::Decimal => Some(Self::Value),
            Type::Enum(choices) if choices.are_numbers() => Some(Self::Value),
            Type::List(_) => Some(Self::Items),
            _ => Some(Self::Characters),
        }
    }
}

impl Bounds {
    /// Whether there is either bound.
    #[inline]
    pub fn is_set(&self) -> bool {
        self.min.is_some() || self.max.is_some()
    }

    /// `min`, where it bounds a length or a count.
    pub fn min_count(&self) -> Option<usize> {
        self.min.as_ref()?.parse().ok()
    }

    /// `max`, where it bounds a length or a count.
    pub fn max_count(&self) -> Option<usize> {
        self.max.as_ref()?.parse().ok()
    }

    /// Whether they allow `text`, a single value of the type `wanted`.
    pub fn allow(&self, text: &str, wanted: &Type) -> bool {
        match Measure::of(wanted) {
            Some(Measure::Value) => self.broken_by_number(text).is_none(),
            _ => self.broken_by_count(text.chars().count()).is_none(),
        }
    }

    /// The bound that `count` breaks, in words such as `at most 3`.
    pub(crate) fn broken_by_count(&self, count: usize) -> Option<String> {
        let is_low = self.min_count().is_some_and(|min| count < min);
        let is_high = self.max_count().is_some_and(|max| count > max);
        self.in_words(is_low, is_high)
    }

    fn broken_by_number(&self, number: &str) -> Option<String> {
        let is = |bound: &Option<String>, order| {
            bound
                .as_ref()
                .is_some_and(|bound| compare_numbers(number, bound) == order)
        };
        self.in_words(
            is(&self.min, Ordering::Less),
            is(&self.max, Ordering::Greater),
        )
    }

    fn in_words(&self, is_low: bool, is_high: bool) -> Option<String> {
        match (&self.min, &self.max) {
            (Some(min), Some(max)) if min == max && (is_low || is_high) => {
                Some(format!("exactly {min}"))
            }
            (Some(min), _) if is_low => Some(format!("at least {min}")),
            (_, Some(max)) if is_high => Some(format!("at most {max}")),
            _ => None,
        }
    }

    /// What `node` measures and the bound that this breaks, if it does. It has the type `wanted`.
    pub(crate) fn broken_by(&self, node: Node<'_>, wanted: &Type) -> Option<(String, String)> {
        let measure = Measure::of(wanted).or_else(|| match node.shape() {
            Shape::Number(_) => Some(Measure::Value),
            Shape::String(_) => Some(Measure::Characters),
            Shape::Sequence(_) => Some(Measure::Items),
            _ => None,
        })?;
        let text = || match node {
            Node::Value(value) => Some(value.text()),
            _ => node.text(),
        };
        let (count, noun) = match measure {
            Measure::Value => {
                let number = text().filter(|text| is_number(text))?;
                let bound = self.broken_by_number(&number)?;
                return Some((format!("is {}", sdif_diagnostic::shown(&number)), bound));
            }
            Measure::Characters => (text()?.chars().count(), "character"),
            Measure::Items => (node.items().count(), "item"),
        };
        let bound = self.broken_by_count(count)?;
        Some((format!("has {}", counted(count, noun)), bound))
    }
}

/// Compares two numbers by their digits, since a float would round those of a long one.
pub(crate) fn compare_numbers(left: &str, right: &str) -> Ordering {
    let (left, right) = (Digits::of(left), Digits::of(right));
    if left.sign != right.sign || left.sign == 0 {
        return left.sign.cmp(&right.sign);
    }
    let by_digits = || left.significant().cmp(right.significant());
    let by_size = left.magnitude.cmp(&right.magnitude).then_with(by_digits);
    if left.sign < 0 {
        by_size.reverse()
    } else {
        by_size
    }
}

/// Whether `node` is a number, or a list of them, that has the type by its value, however spelled.
pub(crate) fn fits_by_value(node: Node<'_>, wanted: &Type) -> bool {
    match (node.shape(), wanted) {
        (Shape::Number(number), Type::Integer) => {
            let digits = Digits::of(number);
            digits.sign == 0 || digits.significant().count() as i64 <= digits.magnitude
        }
        (Shape::Number(number), Type::Enum(choices)) if choices.are_numbers() => choices
            .listed
            .iter()
            .any(|listed| compare_numbers(listed, number).is_eq()),
        (Shape::Sequence(mut items), Type::List(item)) => {
            items.all(|each| fits_by_value(each, item))
        }
        _ => false,
    }
}

/// A number as `0.DIGITS` times ten to the `magnitude`.
struct Digits<'t> {
    sign: i8,
    magnitude: i64,
    /// With no zero at either end, and perhaps a point inside.
    digits: &'t str,
}

impl<'t> Digits<'t> {
    fn of(number: &'t str) -> Self {
        let unsigned = number.trim_start_matches(['+', '-']);
        let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let huge = if exponent.starts_with('-') {
            i64::MIN
        } else {
            i64::MAX
        };
        let from_first = mantissa.trim_start_matches(['0', '.']);
        let first = (mantissa.len() - from_first.len()) as i64;
        let point = mantissa.find('.').unwrap_or(mantissa.len()) as i64;
        let shift = point - first + i64::from(first > point);
        Self {
            sign: match from_first {
                "" => 0,
                _ if number.starts_with('-') => -1,
                _ => 1,
            },
            magnitude: exponent.parse().unwrap_or(huge).saturating_add(shift),
            digits: from_first.trim_end_matches(['0', '.']),
        }
    }

    fn significant(&self) -> impl Iterator<Item = u8> {
        self.digits.bytes().filter(|&byte| byte != b'.')
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_compare_by_value() {
        let rising: &[&[&str]] = &[
            &["-1e99999999999999999999"],
            &["-10", "-1e1", "-10.0"],
            &["-0.5"],
            &["0", "-0", "0.00", "0e9"],
            &["0.05", "5e-2"],
            &["0.5", "0.50", "+0.5"],
            &["1"],
            &["10.01", "1001E-2"],
            &["100", "1e+2"],
            &["9007199254740992"],
            &["9007199254740993"],
        ];
        let ranked = || {
            rising
                .iter()
                .enumerate()
                .flat_map(|(rank, all)| all.iter().map(move |text| (rank, *text)))
        };
        for (left_rank, left) in ranked() {
            for (right_rank, right) in ranked() {
                assert_eq!(
                    compare_numbers(left, right),
                    left_rank.cmp(&right_rank),
                    "{left} and {right}"
                );
            }
        }
    }
}
