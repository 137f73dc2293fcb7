//! The XML of JFLAP 4 to 8.

mod automaton;
mod declared;
mod elements;
mod label;
mod read;
mod write;

pub(crate) use read::read;
pub(crate) use write::write;
