//! A whole quad as segments, for both ways of writing XDI.

use sdif_diagnostic::Draft;

use super::segment;
use crate::dataset::{Dataset, Quad};
use crate::terms::Position;

pub(super) struct Segments {
    pub(super) subject: String,
    pub(super) predicate: String,
    pub(super) object: String,
}

/// The segments of `quad`, or the error that names it.
pub(super) fn segments_of(dataset: &Dataset, quad: &Quad) -> Result<Segments, Draft> {
    let spell = |id, position| {
        segment::from_term(dataset.term(id), position).ok_or_else(|| {
            let reason = "no address reads back as one of its terms";
            dataset.refuse(
                quad,
                "XDI",
                reason,
                "rename the term, or export to `nquads`",
            )
        })
    };
    Ok(Segments {
        subject: spell(quad.subject, Position::Name)?,
        predicate: spell(quad.predicate, Position::Name)?,
        object: spell(quad.object, Position::Object)?,
    })
}

/// The error for a quad whose named graph XDI cannot hold.
pub(super) fn refuse_graph(dataset: &Dataset, quad: &Quad) -> Draft {
    let reason = "its only named graphs are those nested in an arc";
    dataset.refuse(quad, "XDI", reason, "export to `nquads` or `trig`")
}
