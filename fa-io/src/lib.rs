//! Reads, writes, draws and explains finite automata.
//!
//! ```
//! use fa_io::{Format, ReadOptions, WriteOptions, read, write};
//!
//! let text = "start: p\naccept: q\np a,b q\n";
//! let loaded = read(text.as_bytes(), &ReadOptions::new())?;
//! assert!(loaded.machine.graph().accepts("b"));
//!
//! let mut att = Vec::new();
//! write(&mut att, &loaded.machine, &loaded.names, Format::Att, &WriteOptions::new())?;
//! assert_eq!(att, b"0\t1\ta\ta\n0\t1\tb\tb\n1\n");
//! # Ok::<(), fa_io::Error>(())
//! ```
//!
//! Every reader takes UTF-8, UTF-16 and Windows-1252 with any line ends. Errors and warnings are
//! [`Diagnostic`] values. Reading and writing take time linear in the text.
//!
//! # Features
//!
//! `.fa`, AT&T, `.mata`, Graphviz and grammars are always there. All but the last of these are default:
//!
//! - `tables`: transition tables as text, CSV, TSV and Markdown.
//! - `json`, `jflap`: those formats.
//! - `draw`: the `draw` module, for SVG, TikZ and Mermaid.
//! - `rules`: files of lexer rules.
//! - `explain`: the `explain` module, for worked steps.
//! - `batch`: the `batch` module, for one job on many files.

mod atomic;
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
mod state_table;
mod syntax;
mod write;

pub use atomic::AtomicFile;
pub use diagnostic::{Diagnostic, Error, Severity};
pub use fa_convert;
pub use fa_model::{self, LimitError, Limits, Machine, StateNames};
pub use format::Format;
pub use lists::{Text, parse_alphabet};
pub use read::{Loaded, ReadOptions, read, read_file};
pub use write::{WriteOptions, write, write_file};
