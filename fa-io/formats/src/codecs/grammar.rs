//! Grammars as text: `S -> aS | b | ε`.

mod read;
mod write;

#[cfg(feature = "jflap")]
pub(crate) use read::to_machine;
pub(crate) use read::{read, split_rule};
pub(crate) use write::write;
