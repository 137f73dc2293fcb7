//! The ways to write expressions.

/// A way to write expressions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Syntax {
    /// That of the `regex` crate, with look-ahead and look-behind besides.
    #[default]
    Standard,
    /// `+`, `|` or `∪` for union, `*`, parentheses, `ε` `λ` `Λ` for the empty word, and `∅`. Spaces
    /// are ignored. `\+` is the symbol `+`, and `"SYN"` a symbol with a longer name.
    ///
    /// The notation of lecture notes works too: `a^*`, `a⁺`, `a^3`, `a·b`, `{aa, b}`, `Σ`, `φ`, and
    /// LaTeX. A [`Parser`](super::Parser) can keep those characters as symbols.
    Textbook,
    /// JFLAP's: `+`, `*`, parentheses, `!` `λ` `ε` for the empty word, and all else a letter.
    /// It is only parsed, and prints as [`Textbook`](Self::Textbook).
    Jflap,
    /// That of `new RegExp(text)`, which reads units of UTF-16. Flags may come first, as in `(?iu)`.
    JavaScript,
    /// That of Python's `re`, on `str`.
    Python,
    /// That of PCRE2 in UTF mode, as in `grep -P`.
    Pcre,
    /// The extended one of POSIX, for lines of text, as in `grep -E`. It is only printed.
    Posix,
}

impl Syntax {
    /// Every syntax.
    pub const ALL: &[Self] = &[
        Self::Standard,
        Self::Textbook,
        Self::Jflap,
        Self::JavaScript,
        Self::Python,
        Self::Pcre,
        Self::Posix,
    ];

    /// The name that the command line uses.
    pub fn name(self) -> &'static str {
        match self {
            Self::Standard => "re",
            Self::Textbook => "textbook",
            Self::Jflap => "jflap",
            Self::JavaScript => "js",
            Self::Python => "python",
            Self::Pcre => "pcre",
            Self::Posix => "posix",
        }
    }
}

fa_model::by_name!(Syntax);
