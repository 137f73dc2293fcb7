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
mod error;
mod print;
mod simplify;
mod standard;
mod syntax;
mod terms;
mod textbook;

use std::sync::Arc;

use fa_model::SymbolSet;

pub use eliminate::{Bypass, Elimination, EliminationStep, Vertex, eliminate_states};
pub use error::Error;
pub use syntax::Syntax;
use terms::{TermId, Terms};

/// A regular expression.
#[derive(Clone)]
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
    ///
    /// # Errors
    ///
    /// [`Error::Parse`], with its place, if the text is malformed or asks for what is not supported.
    pub fn parse(text: &str, syntax: Syntax) -> Result<Self, Error> {
        let mut terms = Terms::new();
        let (root, alphabet) = match syntax {
            Syntax::Standard => standard::parse(text, &mut terms)?,
            _ => (textbook::parse(text, syntax, &mut terms)?, None),
        };
        Ok(Self { terms: Arc::new(terms), root, alphabet })
    }
}
