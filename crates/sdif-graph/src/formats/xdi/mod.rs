//! The XDI graph model of OASIS, as JSON and as statements.

mod address;
pub(super) mod graph;
mod parens;
mod segment;
pub(super) mod statements;

use sdif_diagnostic::Draft;

use crate::dataset::{Dataset, Quad};

/// The three segments of `quad`, or the error that names it.
fn segments_of(dataset: &Dataset, quad: &Quad) -> Result<[String; 3], Draft> {
    let spell = |id, is_object| segment::from_term(dataset.term(id), is_object);
    match (
        spell(quad.subject, false),
        spell(quad.predicate, false),
        spell(quad.object, true),
    ) {
        (Some(subject), Some(predicate), Some(object)) => Ok([subject, predicate, object]),
        _ => Err(dataset.refuse(
            quad,
            "XDI",
            "no address reads back as one of its terms",
            "rename the term, or export to `nquads`",
        )),
    }
}

fn refuse_graph(dataset: &Dataset, quad: &Quad) -> Draft {
    dataset.refuse(
        quad,
        "XDI",
        "its only named graphs are those nested in an arc",
        "export to `nquads` or `trig`",
    )
}
