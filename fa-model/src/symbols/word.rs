//! Words, and how text is split into them.

use std::fmt;
use std::hash::{Hash, Hasher};

use super::{Alphabet, only_char};

/// A sequence of symbols. It prints as `ε` when empty, and with spaces between the symbols unless
/// all of its alphabet are characters.
///
/// ```
/// use fa_model::Word;
///
/// assert_eq!(Word::from_iter(["a", "b"]).to_string(), "ab");
/// assert_eq!(Word::from_iter(["SYN", "ACK"]).to_string(), "SYN ACK");
/// assert_eq!(Word::default().to_string(), "ε");
/// ```
#[derive(Clone, Debug, Default)]
pub struct Word {
    symbols: Vec<String>,
    spaced: bool,
}

impl Word {
    /// A word that prints so that [`parse`](Self::parse) reads it back over `alphabet`.
    pub fn over<S: Into<String>>(
        alphabet: &Alphabet,
        symbols: impl IntoIterator<Item = S>,
    ) -> Self {
        let mut word = Self::from_iter(symbols);
        word.spaced |= !alphabet.is_characters();
        word
    }

    /// Reads a word as a person types it.
    ///
    /// `ε` is the empty word. Other text splits at whitespace if it holds some and none of that is
    /// a symbol; else into characters if all symbols are characters; else it is one symbol.
    pub fn parse(text: &str, alphabet: &Alphabet) -> Self {
        let is_symbol = |c| alphabet.class_of_char(c).is_some();
        let mut blanks = text.chars().filter(|c| c.is_whitespace()).peekable();
        if text == "ε" {
            Self::default()
        } else if alphabet.class_of(text).is_some() {
            Self::over(alphabet, [text])
        } else if blanks.peek().is_some() && !blanks.any(is_symbol) {
            Self::over(alphabet, text.split_whitespace())
        } else {
            Self::over(alphabet, text.split_over(alphabet))
        }
    }

    /// The symbols.
    pub fn symbols(&self) -> &[String] {
        &self.symbols
    }

    /// The number of symbols.
    pub fn len(&self) -> usize {
        self.symbols.len()
    }

    /// Whether this is ε.
    pub fn is_empty(&self) -> bool {
        self.symbols.is_empty()
    }

    /// A part of the word, which prints in the same way.
    #[must_use]
    pub fn slice(&self, range: std::ops::Range<usize>) -> Self {
        Self { symbols: self.symbols[range].to_vec(), spaced: self.spaced }
    }
}

impl<S: Into<String>> FromIterator<S> for Word {
    fn from_iter<I: IntoIterator<Item = S>>(symbols: I) -> Self {
        let mut word = Self::default();
        word.extend(symbols);
        word
    }
}

impl<S: Into<String>> Extend<S> for Word {
    fn extend<I: IntoIterator<Item = S>>(&mut self, symbols: I) {
        let known = self.len();
        self.symbols.extend(symbols.into_iter().map(Into::into));
        self.spaced |= self.symbols[known..].iter().any(|symbol| only_char(symbol).is_none());
    }
}

impl PartialEq for Word {
    fn eq(&self, other: &Self) -> bool {
        self.symbols == other.symbols
    }
}

impl Eq for Word {}

impl Hash for Word {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.symbols.hash(state);
    }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.symbols.as_slice() {
            [] => f.pad("ε"),
            symbols => f.pad(&symbols.join(if self.spaced { " " } else { "" })),
        }
    }
}

/// What a machine can be run on: a [`Word`], or text.
///
/// Text is taken character by character where all symbols are characters, and is otherwise split
/// at whitespace.
pub trait Input {
    /// The text of each symbol.
    fn split_over(&self, alphabet: &Alphabet) -> impl Iterator<Item = &str>;
}

impl Input for str {
    fn split_over(&self, alphabet: &Alphabet) -> impl Iterator<Item = &str> {
        let (by_character, mut rest) = (alphabet.is_characters(), self);
        std::iter::from_fn(move || {
            let end = if by_character {
                rest.chars().next()?.len_utf8()
            } else {
                rest = rest.trim_start();
                rest.split_whitespace().next()?.len()
            };
            let symbol;
            (symbol, rest) = rest.split_at(end);
            Some(symbol)
        })
    }
}

impl Input for String {
    fn split_over(&self, alphabet: &Alphabet) -> impl Iterator<Item = &str> {
        self.as_str().split_over(alphabet)
    }
}

impl Input for Word {
    fn split_over(&self, _: &Alphabet) -> impl Iterator<Item = &str> {
        self.symbols.iter().map(String::as_str)
    }
}

impl<T: Input + ?Sized> Input for &T {
    fn split_over(&self, alphabet: &Alphabet) -> impl Iterator<Item = &str> {
        (**self).split_over(alphabet)
    }
}
