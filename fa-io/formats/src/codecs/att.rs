//! The AT&T text of OpenFst, foma and HFST.

mod conventions;
mod read;
mod write;

pub use conventions::table_beside;
pub(crate) use read::{SymbolTable, read};
pub(crate) use write::write;
