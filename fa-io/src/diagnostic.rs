//! Errors and warnings that say where, why and what to do.

use std::fmt;
use std::io;
use std::path::{Path, PathBuf};

use fa_model::LimitError;
use fa_model::engine::fault::{Fault, Note, Place};

use crate::Format;

/// Characters of a long line that are shown on each side of the place.
const EXCERPT: usize = 60;

/// Why a machine could not be read, written or drawn.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input is malformed or ambiguous.
    #[error("{0}")]
    Invalid(Box<Diagnostic>),
    /// The format cannot hold the machine.
    #[error("the {format} format cannot hold {what}")]
    #[non_exhaustive]
    Unsupported {
        /// The format.
        format: Format,
        /// What it cannot hold.
        what: String,
    },
    /// A file or stream failed.
    #[error("{}{cause}", path.as_ref().map_or(String::new(), |path| format!("{}: ", path.display())))]
    #[non_exhaustive]
    Io {
        /// The file, if it is known.
        path: Option<PathBuf>,
        /// The system's error.
        cause: io::Error,
    },
    /// The minimizer that was to be explained does not apply.
    #[cfg(feature = "explain")]
    #[error(transparent)]
    Minimize(fa_minimize::Error),
    /// A limit was reached.
    #[error(transparent)]
    Limit(#[from] LimitError),
}

impl Error {
    pub(crate) fn unsupported(format: Format, what: impl Into<String>) -> Self {
        Self::Unsupported { format, what: what.into() }
    }

    /// A fault in `text`, which came from `file`.
    pub(crate) fn of_fault(fault: Fault, file: &str, text: &str) -> Self {
        match fault {
            Fault::Invalid(note) => Diagnostic::of_note(*note, Severity::Error, file, text).into(),
            Fault::Limit(limit) => limit.into(),
        }
    }

    /// A file that cannot be used as asked, though the system would allow it.
    pub(crate) fn refusal(file: &Path, cause: String) -> Self {
        Self::from(io::Error::new(io::ErrorKind::InvalidInput, cause)).in_file(file)
    }

    /// Names the file in an I/O error that does not name one yet.
    #[must_use]
    pub fn in_file(self, file: &Path) -> Self {
        match self {
            Self::Io { path: None, cause } => Self::Io { path: Some(file.to_owned()), cause },
            other => other,
        }
    }
}

impl From<io::Error> for Error {
    fn from(cause: io::Error) -> Self {
        Self::Io { path: None, cause }
    }
}

#[cfg(feature = "explain")]
impl From<fa_minimize::Error> for Error {
    fn from(error: fa_minimize::Error) -> Self {
        if let fa_minimize::Error::Limit(limit) = error {
            limit.into()
        } else {
            Self::Minimize(error)
        }
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Invalid(Box::new(diagnostic))
    }
}

/// Whether reading went on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// It went on, but the result may not be what the author meant.
    Warning,
    /// It stopped.
    Error,
}

/// A message about some input.
///
/// It prints as `file:line:column: cause`, then the line with a mark, then the hint. With `{:#}`
/// it is one line.
///
/// ```
/// use fa_io::{Error, ReadOptions, read};
///
/// let result = read("start: p\np a\n".as_bytes(), &ReadOptions::new().name("m.fa"));
/// let Err(Error::Invalid(diagnostic)) = result else { unreachable!() };
/// assert_eq!(diagnostic.position(), Some((2, 1)));
/// assert!(diagnostic.to_string().starts_with("m.fa:2:1: a move needs"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    severity: Severity,
    file: String,
    position: Option<(usize, usize)>,
    /// The line before the place, and from it on.
    excerpt: [String; 2],
    cause: String,
    hint: Option<String>,
}

impl Diagnostic {
    /// An error at a byte of `text`, which came from `file`.
    pub fn error(file: &str, text: &str, offset: Option<usize>, cause: impl Into<String>) -> Self {
        let mut diagnostic = Self {
            severity: Severity::Error,
            file: file.to_owned(),
            position: None,
            excerpt: Default::default(),
            cause: cause.into(),
            hint: None,
        };
        if let Some((before, after)) = offset.and_then(|offset| text.split_at_checked(offset)) {
            let head = &before[before.rfind('\n').map_or(0, |at| at + 1)..];
            let column = head.chars().count();
            diagnostic.position =
                Some((memchr::memchr_iter(b'\n', before.as_bytes()).count() + 1, column + 1));
            let shown = |c: char| if c.is_control() { ' ' } else { c };
            diagnostic.excerpt = [
                head.chars().skip(column.saturating_sub(EXCERPT)).map(shown).collect(),
                after.chars().take_while(|&c| c != '\n').take(EXCERPT).map(shown).collect(),
            ];
        }
        diagnostic
    }

    pub(crate) fn of_note(note: Note, severity: Severity, file: &str, text: &str) -> Self {
        let offset = note.place.offset_in(text);
        Self { severity, hint: note.hint, ..Self::error(file, text, offset, note.cause) }
    }

    /// Whether it is an error or a warning.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// The name of the input.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line and the column in characters, both from 1, unless it is about the whole input.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.position
    }

    /// The line itself, or the part of a long one around the place.
    pub fn line_text(&self) -> Option<String> {
        self.position.map(|_| self.excerpt.concat())
    }

    /// What is wrong.
    pub fn cause(&self) -> &str {
        &self.cause
    }

    /// What to do about it.
    pub fn hint(&self) -> Option<&str> {
        self.hint.as_deref()
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.file)?;
        if let Some((line, column)) = self.position {
            write!(f, ":{line}:{column}")?;
        }
        // The cause may quote the input, which must not steer a terminal.
        write!(f, ": {}", self.cause.replace(char::is_control, "\u{fffd}"))?;
        if let Some(line) = self.line_text().filter(|_| !f.alternate()) {
            write!(f, "\n  | {line}\n  | {:1$}^", "", self.excerpt[0].chars().count())?;
        }
        match &self.hint {
            Some(hint) if f.alternate() => write!(f, "; {hint}"),
            Some(hint) => write!(f, "\n  hint: {hint}"),
            None => Ok(()),
        }
    }
}

impl std::error::Error for Diagnostic {}

/// A parser's warnings. A cause is reported once, and a flood is cut short.
#[derive(Debug, Default)]
pub(crate) struct Warnings(Vec<Note>);

impl Warnings {
    const MOST: usize = 20;

    pub fn add(&mut self, note: Note) {
        if self.0.len() <= Self::MOST && self.0.iter().all(|known| known.cause != note.cause) {
            let is_last = self.0.len() == Self::MOST;
            self.0.push(if is_last {
                Note::new(Place::FILE, "further warnings are left out")
            } else {
                note
            });
        }
    }

    #[cfg(feature = "tables")]
    pub fn append(&mut self, others: Self) {
        others.0.into_iter().for_each(|note| self.add(note));
    }

    pub fn locate(self, file: &str, text: &str) -> Vec<Diagnostic> {
        self.0
            .into_iter()
            .map(|note| Diagnostic::of_note(note, Severity::Warning, file, text))
            .collect()
    }
}
