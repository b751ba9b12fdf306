//! The lexical layer of SDIF: lines, tokens, and how a value is spelled, in both directions.
//!
//! Nothing here allocates a token stream. The parser cuts a line with [`line`](mod@line), and then
//! asks for what that kind of line needs: its words from logos ([`token`]), its [`cells`], or the
//! items of a [`list`]. Each answer is a slice of the source.
//!
//! ```
//! let cells: Vec<_> = sdif_lexer::cells::cells("T1\t[a,b]").collect();
//! assert!(sdif_lexer::list::items(cells[1]).eq(["a", "b"]));
//! assert!(sdif_lexer::spelling::is_number("1.50") && !sdif_lexer::spelling::is_number("007"));
//! ```
//!
//! This crate is an internal part of `sdif`. Only what `sdif` re-exports is covered by its
//! compatibility promise.

pub mod bracket;
mod byte_masks;
pub mod cells;
pub mod keys;
pub mod line;
pub mod list;
pub mod narrative;
pub mod ordinary_rows;
pub mod quote;
pub mod row;
mod span;
pub mod spelling;
pub mod token;
pub mod window;

pub use span::Span;
