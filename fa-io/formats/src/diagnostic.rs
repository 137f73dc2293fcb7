//! Errors and warnings that say where, why and what to do.

use std::fmt;

use fa_model::engine::fault::{Note, Remedy};

/// Characters of a long line that are shown on each side of the place.
const EXCERPT: usize = 60;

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
/// use fa_formats::{Error, ReadOptions, read};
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
    /// How to change the input.
    advice: Option<String>,
    remedy: Option<Remedy>,
    /// The advice, and then the remedy in some front end's words.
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
            advice: None,
            remedy: None,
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
        let located = Self::error(file, text, offset, note.cause);
        Self { severity, advice: note.hint, remedy: note.remedy, ..located }
            .reworded(|remedy| Some(remedy.on_command_line()))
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

    /// What to do about it. A [`remedy`](Self::remedy) appears in it as a flag of the `fa` command,
    /// unless it has been [`reworded`](Self::reworded).
    pub fn hint(&self) -> Option<&str> {
        self.hint.as_deref()
    }

    /// The setting that would resolve it, if there is one.
    pub fn remedy(&self) -> Option<Remedy> {
        self.remedy
    }

    /// Puts the remedy in a front end's own terms. `instruction` says how its users choose a setting,
    /// or gives `None` if they cannot. The hint then leaves the remedy out.
    ///
    /// ```
    /// use fa_formats::{Error, ReadOptions, Remedy, read};
    ///
    /// let result = read("digraph { p -> q [label=a] }".as_bytes(), &ReadOptions::new());
    /// let Err(Error::Invalid(diagnostic)) = result else { unreachable!() };
    /// assert_eq!(diagnostic.remedy(), Some(Remedy::Start));
    ///
    /// let shown = diagnostic.reworded(|remedy| (remedy == Remedy::Start).then_some("click on it"));
    /// assert!(shown.hint().unwrap().ends_with("; to name the start state, click on it"));
    /// ```
    #[must_use]
    pub fn reworded<S: fmt::Display>(self, instruction: impl FnOnce(Remedy) -> Option<S>) -> Self {
        let sentence =
            |remedy: Remedy| Some(format!("{}, {}", remedy.purpose(), instruction(remedy)?));
        let hint = match (&self.advice, self.remedy.and_then(sentence)) {
            (Some(advice), Some(remedy)) => Some(format!("{advice}; {remedy}")),
            (advice, remedy) => remedy.or_else(|| advice.clone()),
        };
        Self { hint, ..self }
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
