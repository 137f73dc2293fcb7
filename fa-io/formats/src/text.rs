//! From bytes to text, and the inputs that are not machines.

pub(crate) mod alphabet;
pub(crate) mod bytes;
pub(crate) mod decode;
pub(crate) mod lines;
#[cfg(feature = "rules")]
mod rules;
pub(crate) mod typography;
mod verdicts;
