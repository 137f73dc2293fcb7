//! The formats, with their names and endings.

use std::path::Path;

#[cfg(feature = "regex")]
use fa_convert::regex::Syntax;
use fa_model::Kind;

/// A file format for machines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// `.fa`: one fact a line. Holds every kind.
    Fa,
    /// A transition table aligned with spaces.
    #[cfg(feature = "tables")]
    Table,
    /// A transition table split by commas or semicolons.
    #[cfg(feature = "tables")]
    Csv,
    /// A transition table split by tabs.
    #[cfg(feature = "tables")]
    Tsv,
    /// A transition table in Markdown.
    #[cfg(feature = "tables")]
    Markdown,
    /// Versioned JSON. Holds every kind.
    #[cfg(feature = "json")]
    Json,
    /// The AT&T text of OpenFst, foma and HFST.
    Att,
    /// The `.mata` files of Mata and nfa-bench.
    Mata,
    /// The XML of JFLAP 4 to 8.
    #[cfg(feature = "jflap")]
    Jflap,
    /// Graphviz.
    Dot,
    /// A right- or left-linear grammar.
    Grammar,
    /// The `.ba` files of RABIT, AutomataLib and Walnut, read as NFAs on finite words.
    Ba,
    /// The textbook's 5-tuple, with lines like `δ(q0, a) = q1`.
    Tuple,
    /// AT&T text as foma means it: `0` is a symbol, and a space is written as it is.
    Foma,
    /// Graphviz as AALpy loads it, with one symbol on an edge.
    Aalpy,
    /// The word automata of Timbuk and VATA.
    Timbuk,
    /// The text files of the Walnut prover.
    Walnut,
    /// An expression in the syntax of the `regex` crate, with look-around.
    #[cfg(feature = "regex")]
    Regex,
    /// An expression in the notation of lecture notes.
    #[cfg(feature = "regex")]
    Textbook,
    /// An expression for JavaScript's `RegExp`.
    #[cfg(feature = "regex")]
    JavaScript,
    /// An expression for Python's `re`.
    #[cfg(feature = "regex")]
    Python,
    /// An expression for PCRE2.
    #[cfg(feature = "regex")]
    Pcre,
}

/// Each format with its name and its endings. An ending that several have stands for the first.
const FORMATS: &[(Format, &str, &[&str])] = &[
    (Format::Fa, "fa", &["fa"]),
    #[cfg(feature = "tables")]
    (Format::Table, "table", &["txt"]),
    #[cfg(feature = "tables")]
    (Format::Csv, "csv", &["csv"]),
    #[cfg(feature = "tables")]
    (Format::Tsv, "tsv", &["tsv"]),
    #[cfg(feature = "tables")]
    (Format::Markdown, "markdown", &["md"]),
    #[cfg(feature = "json")]
    (Format::Json, "json", &["json"]),
    (Format::Att, "att", &["att"]),
    (Format::Mata, "mata", &["mata"]),
    #[cfg(feature = "jflap")]
    (Format::Jflap, "jflap", &["jff", "jflap"]),
    (Format::Dot, "dot", &["dot", "gv"]),
    (Format::Grammar, "grammar", &["grammar"]),
    (Format::Ba, "ba", &["ba"]),
    (Format::Tuple, "tuple", &["tuple"]),
    (Format::Foma, "foma", &["att"]),
    (Format::Aalpy, "aalpy", &["dot"]),
    (Format::Timbuk, "timbuk", &["tmb", "timbuk"]),
    (Format::Walnut, "walnut", &["txt"]),
    #[cfg(feature = "regex")]
    (Format::Regex, "re", &["re"]),
    #[cfg(feature = "regex")]
    (Format::Textbook, "textbook", &["re"]),
    #[cfg(feature = "regex")]
    (Format::JavaScript, "js", &["re"]),
    #[cfg(feature = "regex")]
    (Format::Python, "python", &["re"]),
    #[cfg(feature = "regex")]
    (Format::Pcre, "pcre", &["re"]),
];

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &{
        let (mut all, mut at) = ([Self::Fa; FORMATS.len()], 0);
        while at < all.len() {
            all[at] = FORMATS[at].0;
            at += 1;
        }
        all
    };

    /// The name that the command line uses.
    pub fn name(self) -> &'static str {
        FORMATS[self as usize].1
    }

    /// The usual file ending, without its dot.
    pub fn extension(self) -> &'static str {
        FORMATS[self as usize].2[0]
    }

    /// The format that a path's ending stands for, in any letter case.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        let ending = path.as_ref().extension()?;
        FORMATS
            .iter()
            .find(|entry| entry.2.iter().any(|known| ending.eq_ignore_ascii_case(known)))
            .map(|entry| entry.0)
            // Text need not be Walnut's, even where tables are switched off.
            .filter(|&format| format != Self::Walnut)
    }

    /// The syntax, if a file of this format is one expression.
    #[cfg(feature = "regex")]
    pub fn syntax(self) -> Option<Syntax> {
        match self {
            Self::Regex => Some(Syntax::Standard),
            Self::Textbook => Some(Syntax::Textbook),
            Self::JavaScript => Some(Syntax::JavaScript),
            Self::Python => Some(Syntax::Python),
            Self::Pcre => Some(Syntax::Pcre),
            _ => None,
        }
    }

    /// Whether the format is AT&T text, which may have a symbol table.
    pub(crate) fn is_att(self) -> bool {
        matches!(self, Self::Att | Self::Foma)
    }

    /// Whether the format holds machines of a kind.
    pub fn holds(self, kind: Kind) -> bool {
        match self {
            Self::Fa => true,
            #[cfg(feature = "json")]
            Self::Json => true,
            Self::Att
            | Self::Foma
            | Self::Mata
            | Self::Grammar
            | Self::Ba
            | Self::Tuple
            | Self::Timbuk => {
                matches!(kind, Kind::Dfa | Kind::Nfa)
            }
            #[cfg(feature = "regex")]
            _ if self.syntax().is_some() => matches!(kind, Kind::Dfa | Kind::Nfa),
            _ => kind != Kind::TwoWay,
        }
    }
}

fa_model::by_name!(Format);
