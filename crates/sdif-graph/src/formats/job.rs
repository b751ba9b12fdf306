//! What every codec is given.

use sdif_diagnostic::Sink;

use crate::options::Options;

/// What a codec has besides its data. Faults that it can read past go to `sink`; the rest it
/// returns.
pub(crate) struct Job<'a> {
    pub(crate) options: &'a Options,
    pub(crate) sink: &'a mut Sink,
}
