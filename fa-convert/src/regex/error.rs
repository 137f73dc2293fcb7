//! What can go wrong with an expression.

use std::ops::Range;

use fa_model::LimitError;

/// Why an expression cannot be read or written.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text is malformed, or asks for what is not supported.
    #[error("{message}")]
    #[non_exhaustive]
    Parse {
        /// The cause.
        message: String,
        /// The bytes of the text that it is about.
        span: Range<usize>,
    },
    /// The syntax cannot express the expression; the text says why.
    #[error("{0}")]
    Unprintable(String),
    /// A limit was reached.
    #[error(transparent)]
    Limit(#[from] LimitError),
}
