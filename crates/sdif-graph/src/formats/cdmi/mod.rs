//! The `rel` field of SNIA's CDMI graph relationships extension.

mod names;
mod reader;
mod target;
mod writer;

pub(super) use names::{are_keys_of_an_object, is_whole_object};
pub(super) use reader::read;
pub(crate) use target::Target;
pub(super) use writer::write;
