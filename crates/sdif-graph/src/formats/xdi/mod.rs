//! The XDI graph model of OASIS, as JSON and as statements.

mod address;
mod data_uri;
pub(super) mod graph;
mod parens;
mod quad;
mod segment;
pub(super) mod statements;
