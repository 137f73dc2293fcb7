//! Grammars as text: `S -> aS | b | ε`.

mod body;
mod read;
mod write;

#[cfg(feature = "jflap")]
pub(crate) use read::to_machine;
pub(crate) use read::{read, split_rule, statements};
pub(crate) use write::write;
