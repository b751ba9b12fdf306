//! XDI's JSON serialization: `"subject/predicate": [objects]`.

mod arcs;
mod reader;
mod writer;

pub(in crate::formats) use reader::read;
pub(in crate::formats) use writer::write;
