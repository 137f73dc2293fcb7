//! What is wrong with some text, and where. It lies this low because formulas and serde need it.

pub use super::remedy::Remedy;
use crate::LimitError;

/// A place in the input: the address of a slice of it, so that parsers need not count lines.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Place(usize);

impl Place {
    /// The input as a whole.
    pub const FILE: Self = Self(0);

    /// How far it lies after the beginning of `text`.
    pub fn offset_in(self, text: &str) -> Option<usize> {
        self.0.checked_sub(text.as_ptr().addr())
    }
}

impl From<&str> for Place {
    #[inline]
    fn from(slice: &str) -> Self {
        Self(slice.as_ptr().addr())
    }
}

/// A diagnostic that does not yet know its line.
#[derive(Clone, Debug)]
pub struct Note {
    pub place: Place,
    pub cause: String,
    /// How to change the text.
    pub hint: Option<String>,
    /// How to read the text differently.
    pub remedy: Option<Remedy>,
}

impl Note {
    #[cold]
    pub fn new(place: impl Into<Place>, cause: impl Into<String>) -> Self {
        Self { place: place.into(), cause: cause.into(), hint: None, remedy: None }
    }

    pub fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }

    pub fn remedy(self, remedy: Remedy) -> Self {
        Self { remedy: Some(remedy), ..self }
    }

    /// Moves a note about a copy of some text to the place of the original.
    pub fn at(self, place: impl Into<Place>) -> Self {
        Self { place: place.into(), ..self }
    }
}

/// Why a parser stopped.
#[derive(Debug)]
pub enum Fault {
    Invalid(Box<Note>),
    Limit(LimitError),
}

pub type Parsed<T> = Result<T, Fault>;

impl Fault {
    /// See [`Note::at`].
    pub fn at(self, place: impl Into<Place>) -> Self {
        match self {
            Self::Invalid(note) => note.at(place).into(),
            limit => limit,
        }
    }

    /// See [`Note::remedy`].
    pub fn remedy(self, remedy: Remedy) -> Self {
        match self {
            Self::Invalid(note) => note.remedy(remedy).into(),
            limit => limit,
        }
    }
}

impl From<Note> for Fault {
    fn from(note: Note) -> Self {
        Self::Invalid(Box::new(note))
    }
}

impl From<LimitError> for Fault {
    fn from(limit: LimitError) -> Self {
        Self::Limit(limit)
    }
}

/// Returns an error at a place, with an optional hint after a semicolon.
#[doc(hidden)]
#[macro_export]
macro_rules! refuse {
    ($place:expr, $($cause:expr),+ $(; $($hint:expr),+)?) => {
        return Err($crate::engine::fault::Note::new($place, format!($($cause),+))$(.hint(format!($($hint),+)))?.into())
    };
}

pub use refuse;
