//! The one place that knows how a value is spelled: what may stand bare, and what it then means.

mod ascii_set;
mod canonical;
mod dates;
mod names;
mod needs_quotes;
mod numbers;

pub use canonical::{canonical_name, canonical_value, is_pinned_alphanumeric, stays_bare};
pub use dates::{is_date, is_date_time};
pub use names::{is_bare_term, is_key, is_key_char, is_term_char};
pub use needs_quotes::{Place, is_curly_quote, needs_quotes, push_string};
pub use numbers::{NumberForm, is_number, is_typed_scalar, number_form};
