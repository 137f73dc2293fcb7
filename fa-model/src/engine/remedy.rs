//! The settings that a diagnostic can recommend.

/// A setting of the reader that would resolve a diagnostic.
///
/// It is data, because each front end has its own way to choose the setting: a flag, a key in a file
/// or a checkbox.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Remedy {
    /// Read a JFLAP label like `a,b` as a choice.
    CommaLists,
    /// Read every label as one symbol.
    LiteralLabels,
    /// Name the start state.
    Start,
    /// Name the accepting states.
    Accept,
    /// Name the format of the file.
    Format,
    /// Read AT&T text as foma means it.
    FomaFormat,
    /// Put the symbol in the alphabet.
    Alphabet,
    /// Keep the whitespace at the ends of lines.
    KeepBlanks,
}

impl Remedy {
    /// What the setting achieves, as the first half of a sentence.
    pub fn purpose(self) -> &'static str {
        match self {
            Self::CommaLists => "to read such labels as choices",
            Self::LiteralLabels => "to read every label as one symbol",
            Self::Start => "to name the start state",
            Self::Accept => "to name the accepting states",
            Self::Format => "to name the format",
            Self::FomaFormat => "to read the labels as foma means them",
            Self::Alphabet => "to keep the symbol",
            Self::KeepBlanks => "to keep the whitespace",
        }
    }

    /// The second half of that sentence, for a user of the `fa` command.
    pub fn on_command_line(self) -> &'static str {
        match self {
            Self::CommaLists => "pass --comma-lists",
            Self::LiteralLabels => "pass --literal-labels",
            Self::Start => "pass --start",
            Self::Accept => "pass --accept",
            Self::Format => "pass --from",
            Self::FomaFormat => "pass --from foma",
            Self::Alphabet => "list it in --alphabet",
            Self::KeepBlanks => "pass --keep-blanks",
        }
    }
}
