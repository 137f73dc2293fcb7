//! Regular expressions: from text to an NFA, and from a machine back to text.
//!
//! ```
//! use fa_convert::Limits;
//! use fa_convert::regex::{Regex, Syntax};
//!
//! let limits = Limits::none();
//! let nfa = Regex::parse("(a + b)*ab", Syntax::Textbook)?.to_nfa(&limits)?;
//! assert!(nfa.accepts("bab"));
//!
//! let regex = Regex::from_nfa(&nfa, Syntax::Standard, &limits)?;
//! assert_eq!(regex.to_text(Syntax::Standard, &limits)?, "[ab]*ab");
//! # Ok::<(), fa_convert::regex::Error>(())
//! ```

mod compile;
mod eliminate;
mod print;
mod simplify;
mod standard;
mod terms;
mod textbook;

use std::ops::Range;
use std::sync::Arc;

use fa_model::{LimitError, SymbolSet};

pub use eliminate::{Bypass, Elimination, EliminationStep, Vertex, eliminate_states};
use terms::{TermId, Terms};

/// A way to write expressions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Syntax {
    /// That of the `regex` crate, matching whole words. `^` and `$` may stand at the ends.
    #[default]
    Standard,
    /// `+`, `|` or `∪` for union, `*`, parentheses, `ε` `λ` `Λ` for the empty word, and `∅`. Spaces
    /// are ignored. `\+` is the symbol `+`, and `"SYN"` a symbol with a longer name.
    Textbook,
    /// JFLAP's: `+`, `*`, parentheses, `!` `λ` `ε` for the empty word, and all else a letter.
    /// It is only parsed, and prints as [`Textbook`](Self::Textbook).
    Jflap,
}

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

/// A regular expression.
#[derive(Clone, Debug)]
pub struct Regex {
    terms: Arc<Terms>,
    root: TermId,
    /// The alphabet, if it is more than the symbols used.
    alphabet: Option<SymbolSet>,
}

/// Parses [`Syntax::Standard`].
impl std::str::FromStr for Regex {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::parse(text, Syntax::Standard)
    }
}

impl Regex {
    /// Parses text. Counted repeats are not yet expanded, so the cost follows its length.
    pub fn parse(text: &str, syntax: Syntax) -> Result<Self, Error> {
        let mut terms = Terms::new();
        let (root, alphabet) = match syntax {
            Syntax::Standard => standard::parse(text, &mut terms)?,
            _ => (textbook::parse(text, syntax, &mut terms)?, None),
        };
        Ok(Self { terms: Arc::new(terms), root, alphabet })
    }
}
