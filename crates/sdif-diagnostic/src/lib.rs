//! The one diagnostic type of the SDIF toolchain: its codes, and how problems are collected,
//! located and shown.
//!
//! Code that finds a problem builds a [`Draft`], which knows only byte spans. A [`Sink`] keeps as many
//! drafts as the limit allows, and then finds all their lines and columns in one pass over the text.
//!
//! ```
//! use sdif_diagnostic::{Code, Draft};
//!
//! let problems = Draft::error(Code::Field, "no value").at(4..5).in_text("a 1\nb\n", None);
//! assert_eq!(problems[0].one_line(), "2:1: error: SDIF_FIELD: no value");
//! ```
//!
//! This crate is an internal part of `sdif`. Only what `sdif` re-exports is covered by its
//! compatibility promise.

mod code;
mod diagnostic;
mod draft;
#[cfg(feature = "draw")]
mod draw;
mod excerpt;
mod feedback;
mod ignored;
mod list;
mod location;
pub mod position;
mod report;
mod setting;
mod sink;
pub mod suggest;

pub use code::{Code, explain};
use diagnostic::Note;
pub use diagnostic::{Diagnostic, Edit, Fix, Severity};
pub use draft::Draft;
#[cfg(feature = "draw")]
pub use draw::draw;
pub use excerpt::{LONGEST_TO_TYPE, hint_with, printable, shown};
pub use ignored::{CodeSet, Ignored};
pub use list::Diagnostics;
pub use location::{Location, SourceFile, Sources};
pub use setting::Setting;
pub use sink::Sink;
