//! The XML of JFLAP 4 to 8.

mod automaton;
mod elements;
mod read;
mod write;

pub(crate) use read::read;
pub(crate) use write::write;
