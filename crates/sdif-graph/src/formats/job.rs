//! What every codec is given.

use sdif_diagnostic::Sink;
use sdif_parser::Document;
use sdif_schema::Schema;

use crate::options::Options;

/// What a codec has besides its data. Faults that it can read past go to `sink`; the rest it
/// returns.
pub(crate) struct Job<'a> {
    pub(crate) options: &'a Options,
    /// The document that is being exported.
    pub(crate) documents: &'a [(&'a Document<'a>, Option<&'a Schema>)],
    pub(crate) sink: &'a mut Sink,
}
