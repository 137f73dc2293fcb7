//! The AT&T text of OpenFst, foma and HFST.

mod conventions;
mod labels;
mod read;
mod table;
mod write;

pub use conventions::table_beside;
pub(crate) use read::read;
pub(crate) use table::SymbolTable;
pub(crate) use write::write;
