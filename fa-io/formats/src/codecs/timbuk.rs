//! The Timbuk format of VATA and its benchmarks, for tree automata whose trees are words.
//!
//! A symbol has one child, as in `a(p) -> q`. One without any marks a start, as in `x -> p`.

mod read;
mod write;

pub(crate) use read::{looks_like, read};
pub(crate) use write::write;
