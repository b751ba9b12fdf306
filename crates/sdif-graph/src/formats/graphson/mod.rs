//! A property graph in GraphSON, as DRAS-TIC lays RDF out: literals are properties, the rest edges.

mod names;
mod reader;
mod tinkerpop3;
mod writer;

pub(super) use reader::read;
pub(super) use writer::write;
