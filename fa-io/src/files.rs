//! Writing files without losing any.

mod atomic;
mod claims;
pub(crate) mod crash;
pub(crate) mod identity;
pub(crate) mod unfinished;

pub use atomic::AtomicFile;
pub use claims::{Claims, OutputId};
pub use unfinished::abandon_unfinished_files;
