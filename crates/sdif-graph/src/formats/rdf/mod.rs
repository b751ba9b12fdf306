//! N-Triples, N-Quads, Turtle and TriG, through oxttl.

mod labels;
mod reader;
mod stand_in;
mod writer;

pub(super) use reader::{read_nquads, read_ntriples, read_trig, read_turtle};
pub(super) use writer::{write_nquads, write_ntriples, write_trig, write_turtle};
