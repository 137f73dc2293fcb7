//! Graphviz files, as model learners and textbook tools write them.

mod graph;
mod lexer;
mod read;
mod write;

pub(crate) use read::read;
pub(crate) use write::write;
pub use write::{Highlights, highlighted_dot};
