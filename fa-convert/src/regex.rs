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
mod warning;

use std::sync::Arc;

use fa_model::SymbolSet;

pub use eliminate::{Bypass, Elimination, EliminationStep, Vertex, eliminate_states};
pub use error::Error;
pub use syntax::Syntax;
use terms::{Term, TermId, Terms};
pub use warning::Warning;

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
        Ok(Parser::new(syntax).parse(text)?.0)
    }

    /// The symbols that the expression spells out, alone or in a class of up to 256. A larger class,
    /// such as `.` or `\d`, is taken to mean a kind of symbol.
    ///
    /// ```
    /// let regex: fa_convert::regex::Regex = r"[ab]c.\d".parse()?;
    /// assert!(regex.listed_symbols().iter().eq(["a", "b", "c"]));
    /// # Ok::<(), fa_convert::regex::Error>(())
    /// ```
    pub fn listed_symbols(&self) -> SymbolSet {
        const MAX_LISTED: u128 = 256;
        let sets = self.terms.iter().filter_map(|term| match term {
            Term::Symbols(set) if set.len() <= MAX_LISTED => Some(set),
            _ => None,
        });
        let symbols: Vec<_> = sets.flat_map(|set| set.iter()).collect();
        symbols.iter().map(String::as_str).collect()
    }
}

/// [`Regex::parse`] for an expression that has company, and with its warnings.
///
/// ```
/// use fa_convert::regex::{Parser, Syntax};
/// use fa_convert::{Limits, fa_model::SymbolSet};
///
/// let parser = Parser::new(Syntax::Textbook).alphabet(SymbolSet::from_iter("ab".chars()));
/// let (regex, warnings) = parser.parse("Σ^2 a?")?;
/// assert!(regex.to_nfa(&Limits::none())?.accepts("bba?"));
/// assert!(warnings[0].message.starts_with("`?` is read as the symbol"));
/// # Ok::<(), fa_convert::regex::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Parser {
    syntax: Syntax,
    declared: SymbolSet,
    alphabet: SymbolSet,
}

impl Parser {
    /// A parser that knows of no symbols.
    pub fn new(syntax: Syntax) -> Self {
        Self { syntax, declared: SymbolSet::default(), alphabet: SymbolSet::default() }
    }

    /// Sets what the textbook's `Σ` stands for, besides the symbols of the expression itself.
    #[must_use]
    pub fn alphabet(self, alphabet: SymbolSet) -> Self {
        Self { alphabet, ..self }
    }

    /// Sets the symbols that stay symbols in the textbook syntax, without a warning, though they
    /// look like its signs: `^`, `{` or `Σ`. That is not so for `+ | ∪ * ( ) ε ϵ λ Λ ∅`.
    #[must_use]
    pub fn declared(self, declared: SymbolSet) -> Self {
        Self { declared, ..self }
    }

    /// The expression, and what may not be as its author meant.
    ///
    /// # Errors
    ///
    /// As for [`Regex::parse`].
    pub fn parse(&self, text: &str) -> Result<(Regex, Vec<Warning>), Error> {
        let (mut terms, mut alphabet, mut warnings) = (Terms::new(), None, Vec::new());
        let root;
        match self.syntax {
            Syntax::Standard => (root, alphabet) = standard::parse(text, &mut terms)?,
            Syntax::Jflap => root = textbook::parse_jflap(text, &mut terms)?,
            Syntax::Textbook => {
                (root, warnings) =
                    textbook::parse(text, &self.declared, &self.alphabet, &mut terms)?
            }
        }
        Ok((Regex { terms: Arc::new(terms), root, alphabet }, warnings))
    }

    /// The symbols of a textbook expression, which can be told before its `Σ` has a meaning.
    #[doc(hidden)]
    pub fn textbook_symbols(&self, text: &str) -> SymbolSet {
        textbook::symbols(text, &self.declared)
    }
}
