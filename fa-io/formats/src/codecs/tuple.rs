//! A machine as the textbook defines it: `M = (Q, Σ, δ, q0, F)`, and then each part.

#[cfg(feature = "tables")]
mod around_table;
mod detect;
mod parts;
mod prose;
mod read;
mod statements;
#[cfg(feature = "tables")]
mod with_table;
mod write;

#[cfg(feature = "tables")]
pub(crate) use around_table::preamble;
pub(crate) use detect::looks_like;
pub(crate) use read::read;
pub(crate) use statements::without_latex;
pub(crate) use write::write;
