//! Words, and how text is split into them.

use std::borrow::Cow;
use std::fmt;
use std::hash::{Hash, Hasher};

use super::quoting::{
    quote_symbol, quote_word, symbol_needs_quotes, unquote_symbol, unquote_word, word_needs_quotes,
};
use super::{Alphabet, only_char};

/// A sequence of symbols. It prints on one line, and so that [`parse`](Self::parse) reads it back.
///
/// The empty word is `ε`. Symbols have spaces between them unless all of the alphabet are
/// characters, and one with a blank in it is then quoted. A word of characters is quoted as in bash
/// if it has a line end, a control character or a blank at an end, or is the letter ε. With `{:#}`
/// any blank is reason enough, which suits a word in a sentence.
///
/// ```
/// use fa_model::Word;
///
/// assert_eq!(Word::from_iter(["a", "b"]).to_string(), "ab");
/// assert_eq!(Word::from_iter(["SYN", "ACK"]).to_string(), "SYN ACK");
/// assert_eq!(Word::from_iter(["New York", "x"]).to_string(), r#""New York" x"#);
/// assert_eq!(Word::from_iter(["a", "\n"]).to_string(), r"$'a\n'");
/// assert_eq!(Word::default().to_string(), "ε");
/// ```
#[derive(Clone, Default)]
pub struct Word {
    symbols: Vec<String>,
    spaced: bool,
    /// The alphabet, if it has names: one of them may be spelled like several symbols in a row.
    names: Option<Alphabet>,
}

impl Word {
    /// A word that prints so that [`parse`](Self::parse) reads it back over `alphabet`.
    pub fn over<S: Into<String>>(
        alphabet: &Alphabet,
        symbols: impl IntoIterator<Item = S>,
    ) -> Self {
        let mut word = Self::from_iter(symbols);
        if !alphabet.is_characters() {
            word.spaced = true;
            word.names = Some(alphabet.clone());
        }
        word
    }

    /// Reads a word as a person types it, or as it prints.
    ///
    /// `ε` is the empty word, and `$'…'` is the characters in the quotes. Over an alphabet of
    /// characters, other text splits into those, unless it holds whitespace and none of that is a
    /// symbol. Else it splits at whitespace, and a symbol may stand in double quotes.
    pub fn parse(text: &str, alphabet: &Alphabet) -> Self {
        if text == "ε" {
            return Self::default();
        }
        if let Some(characters) = unquote_word(text) {
            return Self::over(alphabet, characters.chars());
        }
        let is_symbol = |text: &str| alphabet.class_of(text).is_some();
        let mut blanks = text.matches(char::is_whitespace).peekable();
        if alphabet.is_characters() && (blanks.peek().is_none() || blanks.any(is_symbol)) {
            return Self::over(alphabet, text.chars());
        }
        let symbols = split_at_blanks(text, is_symbol);
        let is_quoted = text.contains('"') && symbols.iter().all(|symbol| is_symbol(symbol));
        if is_symbol(text) && !is_quoted {
            Self::over(alphabet, [text])
        } else {
            Self::over(alphabet, symbols)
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
        Self {
            symbols: self.symbols[range].to_vec(),
            spaced: self.spaced,
            names: self.names.clone(),
        }
    }

    fn spaced_text(&self) -> String {
        let joined = |always_quotes: bool| {
            let printed = self.symbols.iter().map(|symbol| {
                if always_quotes || symbol_needs_quotes(symbol) {
                    Cow::from(quote_symbol(symbol))
                } else {
                    Cow::from(symbol)
                }
            });
            printed.collect::<Vec<_>>().join(" ")
        };
        let text = joined(false);
        let spells_a_name = self.len() > 1
            && self.names.as_ref().is_some_and(|alphabet| alphabet.class_of(&text).is_some());
        if spells_a_name { joined(true) } else { text }
    }
}

/// The symbols between blanks. Quotes are themselves where only that reading gives a symbol.
fn split_at_blanks(text: &str, is_symbol: impl Fn(&str) -> bool) -> Vec<String> {
    let (mut symbols, mut rest) = (Vec::new(), text.trim_start());
    while let Some(bare) = rest.split_whitespace().next() {
        let quoted = unquote_symbol(rest).filter(|(symbol, after)| {
            after.chars().next().is_none_or(char::is_whitespace)
                && !symbol.is_empty()
                && (is_symbol(symbol) || !is_symbol(bare))
        });
        let (symbol, after) = quoted.unwrap_or_else(|| (bare.to_owned(), &rest[bare.len()..]));
        symbols.push(symbol);
        rest = after.trim_start();
    }
    symbols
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

impl fmt::Debug for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Word").field(&self.symbols).finish()
    }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_empty() {
            return f.pad("ε");
        }
        if self.spaced {
            return f.pad(&self.spaced_text());
        }
        let text = self.symbols.concat();
        if word_needs_quotes(&text) || f.alternate() && text.contains(' ') {
            f.pad(&quote_word(&text))
        } else {
            f.pad(&text)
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
