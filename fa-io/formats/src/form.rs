//! What an operand was written as.

use std::sync::Arc;

use fa_convert::grammar::Grammar;

/// What an [`Operand`](crate::Operand) was before it became a machine.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub enum Form {
    /// States and moves.
    #[default]
    Machine,
    /// A regular expression, by itself or in a JFLAP file.
    #[cfg(feature = "regex")]
    Expression(fa_convert::regex::Regex),
    /// A linear grammar.
    Grammar(Arc<Grammar>),
    /// A list of words.
    Words,
    /// A list of keywords, a line each.
    Keywords(Arc<str>),
}
