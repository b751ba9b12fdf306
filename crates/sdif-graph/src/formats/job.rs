//! What every codec is given.

use sdif_diagnostic::Sink;
use sdif_parser::Document;

use crate::options::Options;

/// What a codec has besides its data. Faults that it can read past go to `sink`; the rest it
/// returns.
pub(crate) struct Job<'a> {
    pub(crate) options: &'a Options,
    /// The document that is being exported.
    pub(crate) document: Option<&'a Document<'a>>,
    pub(crate) sink: &'a mut Sink,
}
