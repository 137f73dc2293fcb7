//! From text to an expression, through the reader of its syntax.

use std::sync::Arc;

use fa_model::engine::Meter;
use fa_model::{Limits, Stage, SymbolSet};

use super::dialect::{self, Dialect};
use super::parsed::Parsed;
use super::terms::{Term, Terms};
use super::{Error, Regex, Syntax, Warning, standard, textbook, token, utf16};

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
    is_search: bool,
    is_token: bool,
    limits: Limits,
}

impl Parser {
    /// A parser that knows of no symbols.
    pub fn new(syntax: Syntax) -> Self {
        Self {
            syntax,
            declared: SymbolSet::default(),
            alphabet: SymbolSet::default(),
            is_search: false,
            is_token: false,
            limits: Limits::none(),
        }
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

    /// Sets whether the language is that of the texts that contain a match, as in grep and JSON Schema,
    /// and not that of the words that match as a whole. The alphabet is then all of Unicode.
    ///
    /// ```
    /// use fa_convert::regex::{Parser, Syntax};
    ///
    /// let (regex, _) = Parser::new(Syntax::JavaScript).search(true).parse(r"^ab|\bcd")?;
    /// let nfa = regex.to_nfa(&fa_convert::Limits::none())?;
    /// assert!(nfa.accepts("abx") && nfa.accepts("x cdx") && !nfa.accepts("xabcd"));
    /// # Ok::<(), fa_convert::regex::Error>(())
    /// ```
    #[must_use]
    pub fn search(self, is_search: bool) -> Self {
        Self { is_search, ..self }
    }

    /// Sets whether the expression is a [lexer](crate::lexer)'s rule. It then gets a warning for what the
    /// longest match ignores: a lazy repeat, and the text around the token.
    ///
    /// ```
    /// use fa_convert::regex::{Parser, Syntax};
    ///
    /// let (_, warnings) = Parser::new(Syntax::Standard).token(true).parse("'.*?'")?;
    /// assert_eq!(warnings[0].span, 2..4);
    /// # Ok::<(), fa_convert::regex::Error>(())
    /// ```
    #[must_use]
    pub fn token(self, is_token: bool) -> Self {
        Self { is_token, ..self }
    }

    /// Sets the limits. Parsing is cheap for each byte, unless the text is full of Unicode classes.
    ///
    /// ```
    /// use fa_convert::Limits;
    /// use fa_convert::regex::{Error, Parser, Syntax};
    ///
    /// let parser = Parser::new(Syntax::Python).limits(&Limits::none().max_bytes(1 << 20));
    /// let class = format!("[{}]", r"\w".repeat(1000));
    /// assert!(matches!(parser.parse(&class), Err(Error::Limit(_))));
    /// ```
    #[must_use]
    pub fn limits(self, limits: &Limits) -> Self {
        Self { limits: limits.clone(), ..self }
    }

    /// The expression, and what may not be as its author meant.
    ///
    /// # Errors
    ///
    /// As for [`Regex::parse`], and [`Error::Limit`] at a limit.
    pub fn parse(&self, text: &str) -> Result<(Regex, Vec<Warning>), Error> {
        let (mut terms, limits) = (Terms::new(), &self.limits);
        let meter = &mut Meter::new(limits, Stage::Reading);
        let mut parsed = match self.syntax {
            Syntax::Standard => standard::parse(text, !self.is_search, &mut terms, meter)?,
            Syntax::JavaScript => dialect::parse(text, Dialect::JavaScript, &mut terms, limits)?,
            Syntax::Python => dialect::parse(text, Dialect::Python, &mut terms, limits)?,
            Syntax::Pcre => dialect::parse(text, Dialect::Pcre, &mut terms, limits)?,
            Syntax::Posix => {
                let message =
                    "POSIX expressions are only printed; PCRE's syntax reads most of them".into();
                return Err(Error::Parse { message, span: 0..text.len() });
            }
            Syntax::Jflap => Parsed::new(textbook::parse_jflap(text, &mut terms, meter)?),
            Syntax::Textbook => {
                let (root, warnings) =
                    textbook::parse(text, &self.declared, &self.alphabet, &mut terms, meter)?;
                Parsed { warnings, ..Parsed::new(root) }
            }
        };
        if self.is_token {
            token::warn(&mut parsed, &terms);
        }
        if self.is_search {
            let sets = terms.sets_read_by(parsed.root).into_iter().chain([&self.alphabet]);
            let names = sets.flat_map(SymbolSet::names).map(String::as_str).collect();
            let base = terms.symbols(SymbolSet::union([&SymbolSet::unicode(), &names])?);
            let any_text = terms.add(Term::Repeat { base, min: 0, max: None });
            parsed.root = terms.sequence(&[any_text, parsed.root, any_text]);
        }
        let Parsed { root, is_open, warnings, .. } = parsed;
        let is_utf16 =
            parsed.is_utf16 && terms.sets_read_by(root).into_iter().any(utf16::has_surrogates);
        Ok((Regex { terms: Arc::new(terms), root, is_open, is_utf16 }, warnings))
    }

    /// The symbols of a textbook expression, which can be told before its `Σ` has a meaning.
    #[doc(hidden)]
    pub fn textbook_symbols(&self, text: &str) -> SymbolSet {
        textbook::symbols(text, &self.declared, &mut Meter::new(&self.limits, Stage::Reading))
    }
}
