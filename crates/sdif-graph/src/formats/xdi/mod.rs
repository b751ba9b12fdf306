//! The XDI graph model of OASIS, as JSON and as statements.

mod address;
pub(super) mod graph;
mod parens;
mod quad;
mod segment;
pub(super) mod statements;
