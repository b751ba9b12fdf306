//! N-Triples, N-Quads, Turtle and TriG, mostly through oxttl.

mod labels;
mod lines;
mod reader;
mod scan;
mod stand_in;
mod writer;

pub(super) use lines::{read_nquads, read_ntriples};
pub(super) use reader::{read_trig, read_turtle};
pub(super) use writer::{write_nquads, write_ntriples, write_trig, write_turtle};
