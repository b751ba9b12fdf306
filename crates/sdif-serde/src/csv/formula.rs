//! Text that a spreadsheet would run.

use sdif_lexer::spelling::is_number;

/// Whether a spreadsheet could take `text` for a formula. A signed number or a lone dash is none.
pub(super) fn is_formula(text: &str) -> bool {
    // Some programs trim a cell first, and some take full-width signs for the ordinary ones.
    let trimmed = text.trim_start();
    if let Some(unsigned) = trimmed.strip_prefix(['+', '-']) {
        let is_figure = |byte: u8| byte.is_ascii_digit() || matches!(byte, b'.' | b',' | b'%');
        return !is_number(trimmed) && !unsigned.bytes().all(is_figure);
    }
    trimmed.starts_with(['=', '@', '＝', '＋', '－', '＠']) || text.starts_with(['\t', '\r'])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn signed_figures_are_no_formulas() {
        for text in [
            "=1+1", "+A1", "-2+3", "@SUM(A1)", " =1", "\tx", "＝1", "- item",
        ] {
            assert!(is_formula(text), "{text:?}");
        }
        for text in ["", "-", "-5", "+1e-5", "-1,5", "-007", "-5%", "a=b", "'=1"] {
            assert!(!is_formula(text), "{text:?}");
        }
    }
}
