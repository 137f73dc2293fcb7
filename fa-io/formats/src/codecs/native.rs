//! `.fa`: one fact a line.

mod keys;
mod read;
mod write;

pub(crate) use keys::has_keys;
pub(crate) use read::read;
pub(crate) use write::write;
