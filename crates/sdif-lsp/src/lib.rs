//! The SDIF language server: a thin layer between the protocol and the `sdif` library.
//!
//! This crate is an internal part of `sdif-cli`, and makes no compatibility promise of its own.

mod buffer;
mod capabilities;
mod client;
mod cursor;
mod failure;
mod features;
mod positions;
mod server;
mod surrogates;
mod sync;
mod transport;
mod uri;
mod workspace;

pub use server::serve;
pub use workspace::Settings;
