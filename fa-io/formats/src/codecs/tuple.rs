//! A machine as the textbook defines it: `M = (Q, Σ, δ, q0, F)`, and then each part.

mod detect;
mod parts;
mod read;
mod statements;
mod write;

pub(crate) use detect::looks_like;
pub(crate) use read::read;
pub(crate) use statements::without_latex;
pub(crate) use write::write;
