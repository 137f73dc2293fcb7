//! The text files of the Walnut prover.
//!
//! The first line names the digits of each track. Then each state has a line with its number and its
//! output, and below that its moves, like `0 1 -> 3`. The first state is the start.

mod read;
mod tracks;
mod write;

pub(crate) use read::{looks_like, read, tracks_line};
pub(crate) use write::write;
