//! Transition tables, as in a textbook or a spreadsheet.

mod cells;
mod heading;
mod markdown;
mod marks;
mod page;
mod read;
mod shape;
mod write;

pub(crate) use page::read;
pub(crate) use write::write;
