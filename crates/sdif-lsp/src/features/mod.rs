//! One module for each thing that an editor can ask.

mod commands;
mod completion;
mod diagnostics;
mod edits;
mod navigation;
mod symbols;
mod tokens;

pub(crate) use commands::{APPLY_FIX, edit_of_command};
pub(crate) use completion::completion;
pub(crate) use diagnostics::diagnostics;
pub(crate) use edits::{code_actions, formatting};
pub(crate) use navigation::{definition, hover, references};
pub(crate) use symbols::symbols;
pub(crate) use tokens::{TOKEN_TYPES, semantic_tokens};
