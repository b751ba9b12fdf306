//! Numbers in fixed point, for working out which of them lie between two bounds.

use sdif_schema::Bounds;

/// How many digits are kept behind the point.
pub(crate) const PLACES: usize = 17;
/// The number 1.
pub(crate) const ONE: i128 = 10i128.pow(PLACES as u32);
/// The greatest number, with as many digits before the point as any `u64` has.
pub(crate) const LIMIT: i128 = 10i128.pow(20) * ONE - 1;

/// The least and the greatest multiple of `step` within `bounds` and the [`LIMIT`]. If there is none,
/// the first is the greater.
pub(crate) fn range(bounds: &Bounds, step: i128) -> (i128, i128) {
    let low = bounds.min.as_deref().map_or(-LIMIT, |min| -floor(min, -1));
    let high = bounds.max.as_deref().map_or(LIMIT, |max| floor(max, 1));
    (
        -(-low.max(-LIMIT)).div_euclid(step) * step,
        high.min(LIMIT).div_euclid(step) * step,
    )
}

/// The number `digits` times `sign`, rounded down. A huge one comes out just past the limit.
fn floor(digits: &str, sign: i128) -> i128 {
    let sign = if digits.starts_with('-') { -sign } else { sign };
    let digits = digits.trim_start_matches(['+', '-']);
    let (mantissa, exponent) = digits.split_once(['e', 'E']).unwrap_or((digits, "0"));
    let point = mantissa.find('.').unwrap_or(mantissa.len());
    let exponent = exponent.parse::<f64>().unwrap_or(0.0);
    let kept = (point as f64 + PLACES as f64 + exponent).clamp(0.0, (mantissa.len() + 40) as f64);

    let mut digits = mantissa.bytes().filter(u8::is_ascii_digit);
    let mut magnitude = 0;
    for _ in 0..kept as usize {
        let digit = digits.next().map_or(0, |digit| digit - b'0');
        magnitude = (magnitude * 10 + i128::from(digit)).min(LIMIT + 1);
    }
    let has_more = digits.any(|digit| digit != b'0');
    sign * magnitude - i128::from(sign < 0 && has_more)
}

/// The digits of `number` behind the point, up to the last that is not zero.
pub(crate) fn fraction(number: i128) -> String {
    let digits = format!("{:0PLACES$}", number.abs() % ONE);
    digits.trim_end_matches('0').to_owned()
}

/// `number` as SDIF spells it.
pub(crate) fn spelled(number: i128) -> String {
    let sign = if number < 0 { "-" } else { "" };
    let text = format!("{sign}{}.{}", number.abs() / ONE, fraction(number));
    text.trim_end_matches('.').to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bounds_are_rounded_inward() {
        let within = |min: &str, max: &str, step| {
            let (min, max) = (Some(min.to_owned()), Some(max.to_owned()));
            let (low, high) = range(&Bounds { min, max }, step);
            format!("{} {}", spelled(low), spelled(high))
        };
        assert_eq!(within("-2.5", "+1.5e1", ONE), "-2 15");
        assert_eq!(within("0.5", "25e-1", ONE), "1 2");
        assert_eq!(within("1e-99", "0.25", 1), "0.00000000000000001 0.25");
        assert_eq!(within("-1e999", "-1e-99", ONE), "-99999999999999999999 -1");
    }
}
