//! What an expression may not mean as its author did.

use std::fmt;
use std::ops::Range;

/// A part of an expression that has another likely reading. It prints as its message and its hint.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// How the part was read, and how it was not.
    pub message: String,
    /// How to write each reading.
    pub hint: String,
    /// The bytes of the text that it is about.
    pub span: Range<usize>,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}; {}", self.message, self.hint)
    }
}
