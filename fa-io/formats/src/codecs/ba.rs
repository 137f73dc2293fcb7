//! The BA format of RABIT, AutomataLib and Walnut's export, as an NFA on finite words.
//!
//! The start comes first, then moves like `a,[p]->[q]`, then the accepting states, a line each.

mod marks;
mod read;
mod write;

pub(crate) use read::{looks_like, read};
pub(crate) use write::write;
