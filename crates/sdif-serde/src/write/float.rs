//! Floats, spelled exactly as `{:?}` spells them. Hashes of written data depend on that.
//!
//! The `zmij` crate finds the same shortest digits several times faster. It differs in how it
//! writes an exponent and in how it breaks a tie, so those rare cases are left to `{:?}`.

use std::fmt::{Debug, Write};

/// A float's type, with the magnitudes for which neither way writes an exponent or pads with zeros.
pub(super) trait Float: zmij::Float + Debug + Copy + Into<f64> {
    const ORDINARY: std::ops::Range<f64>;
}

impl Float for f32 {
    const ORDINARY: std::ops::Range<f64> = 1e-3..1e7;
}

impl Float for f64 {
    const ORDINARY: std::ops::Range<f64> = 1e-3..1e15;
}

/// Appends `value`, which is finite.
pub(super) fn push_float<F: Float>(out: &mut String, value: F) {
    let wide: f64 = value.into();
    if wide == 0.0 || F::ORDINARY.contains(&wide.abs()) {
        let mut buffer = zmij::Buffer::new();
        let digits = buffer.format_finite(value);
        if !may_be_tie(wide, digits) {
            return out.push_str(digits);
        }
    }
    // Writing to a `String` cannot fail.
    let _ = write!(out, "{value:?}");
}

/// Whether `value` may lie halfway between `digits` and the next spelling of that length.
///
/// It then has exactly one more decimal place, a 5. A float has as many decimal places as binary
/// ones: 0.375 is 0.011 in binary.
fn may_be_tie(value: f64, digits: &str) -> bool {
    const MANTISSA_BITS: u32 = f64::MANTISSA_DIGITS - 1;
    const EXPONENT_BIAS: u32 = f64::MAX_EXP as u32 - 1;

    let bits = value.abs().to_bits();
    let biased_exponent = (bits >> MANTISSA_BITS) as u32;
    let used_bits = MANTISSA_BITS.saturating_sub(bits.trailing_zeros());
    let binary_places = (used_bits + EXPONENT_BIAS).saturating_sub(biased_exponent);
    let places = digits
        .bytes()
        .rev()
        .take_while(|&byte| byte != b'.')
        .count();
    binary_places as usize == places + 1
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_same_as_debug(value: impl Float) {
        let mut text = String::new();
        push_float(&mut text, value);
        assert_eq!(text, format!("{value:?}"));
    }

    #[test]
    fn floats_are_spelled_as_debug_spells_them() {
        for value in [0.0, -0.0, 1.0, 0.001, 1e15, 1e16, 1e-7, f64::MAX, 5e-324] {
            assert_same_as_debug(value);
        }
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..200_000 {
            // Few binary places make ties likely.
            let mantissa = random.i64(..) >> random.u32(10..60);
            let value = mantissa as f64 / 2_f64.powi(random.i32(0..60));
            assert_same_as_debug(value);
            assert_same_as_debug(value as f32);
        }
    }
}
