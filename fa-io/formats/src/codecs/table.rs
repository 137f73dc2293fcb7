//! Transition tables, as in a textbook or a spreadsheet.

mod cells;
mod marks;
mod read;
mod shape;
mod write;

pub(crate) use read::read;
pub(crate) use write::write;
