//! The savings of the AI view, and where each one reverses exactly.

mod aliases;
mod tables;

pub(crate) use aliases::{Aliases, names_in};
pub(crate) use tables::{can_unindent, columns_worth_marking, without_quotes};
