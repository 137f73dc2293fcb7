//! `.fa`: one fact a line.

mod beside_table;
mod keys;
mod moves;
mod read;
mod write;

pub(crate) use beside_table::is_table_with_keys;
pub(crate) use keys::{declares_type, has_keys};
pub(crate) use read::read;
pub(crate) use write::write;
