//! What a piece of text looks like to a reader, whatever the grammar makes of it.

pub(crate) mod prose;
pub(crate) mod quotes;
pub(crate) mod row;
pub(crate) mod triple;
pub(crate) mod yaml;

/// Whether every bracket, parenthesis and brace that `text` opens or closes has its partner.
pub(crate) fn has_balanced_brackets(text: &str) -> bool {
    let count = |bracket| text.matches(bracket).count();
    count('[') == count(']') && count('(') == count(')') && count('{') == count('}')
}
