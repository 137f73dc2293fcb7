//! What the user typed. Nothing here does any work.

pub mod batch;
pub mod command;
pub mod grade;
pub mod help;
pub mod idle;
pub mod line;
pub mod options;
pub mod source;
