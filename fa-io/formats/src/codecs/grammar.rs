//! Grammars as text: `S -> aS | b | ε`.

mod body;
mod detect;
mod lines;
mod punctuation;
mod read;
mod remarks;
mod sets;
mod write;

pub(crate) use detect::{has_only_rules, looks_like, without_latex};
pub(crate) use read::read;
#[cfg(feature = "jflap")]
pub(crate) use read::to_machine;
pub(crate) use write::write;
