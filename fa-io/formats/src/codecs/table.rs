//! Transition tables, as in a textbook or a spreadsheet.

mod acceptance;
mod answers;
mod cells;
mod finish;
mod heading;
mod listing;
mod markdown;
mod marks;
mod names;
mod page;
mod read;
mod shape;
mod write;

pub(crate) use page::read;
pub(crate) use write::write;
