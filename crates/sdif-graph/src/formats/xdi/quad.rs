//! The terms of a quad as segments, for both ways of writing XDI.

use sdif_diagnostic::Draft;

use super::segment;
use crate::dataset::{Dataset, Quad};
use crate::interner::Id;
use crate::terms::Position;

/// The segment for the `term` of `quad`, or the error that names `quad`.
pub(super) fn segment_of(
    dataset: &Dataset,
    quad: &Quad,
    term: Id,
    position: Position,
) -> Result<String, Draft> {
    segment::from_term(dataset.term(term), position).ok_or_else(|| {
        let reason = "no address reads back as one of its terms";
        let hint = "rename the term, or export to `nquads`";
        dataset.refuse(quad, "XDI", reason, hint)
    })
}

/// The error for a quad whose named graph XDI cannot hold.
pub(super) fn refuse_graph(dataset: &Dataset, quad: &Quad) -> Draft {
    let reason = "its only named graphs are those nested in an arc";
    dataset.refuse(quad, "XDI", reason, "export to `nquads` or `trig`")
}
