//! Writing files without losing any.

mod atomic;
pub(crate) mod identity;
pub(crate) mod unfinished;

pub use atomic::AtomicFile;
pub use unfinished::abandon_unfinished_files;
