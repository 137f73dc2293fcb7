#![doc = include_str!("../README.md")]

#[cfg(feature = "batch")]
pub mod batch;
mod decode;
mod diagnostic;
mod draft;
#[cfg(feature = "draw")]
pub mod draw;
mod edges;
#[cfg(feature = "explain")]
pub mod explain;
mod files;
mod format;
mod formats;
#[cfg(feature = "tables")]
mod grid;
mod lists;
#[cfg(any(feature = "tables", feature = "draw"))]
mod markup;
#[cfg(feature = "explain")]
mod page;
mod read;
mod sink;
mod state_table;
mod syntax;
mod write;

pub use diagnostic::{Diagnostic, Error, Severity};
pub use fa_convert;
pub use fa_model::{self, LimitError, Limits, Machine, StateNames};
pub use files::{AtomicFile, Claims, OutputId, abandon_unfinished_files};
pub use format::Format;
pub use lists::{Text, parse_alphabet};
pub use read::{Loaded, ReadOptions, read, read_file, symbol_table};
pub use write::{WriteOptions, write, write_file};
