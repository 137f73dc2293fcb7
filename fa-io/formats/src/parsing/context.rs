//! What a parser is given besides its text, and what it warns of.

use fa_model::Limits;
use fa_model::engine::fault::{Note, Place};

use crate::{Diagnostic, Severity};

/// What every parser is given besides its text.
pub(crate) struct Context<'a> {
    pub limits: &'a Limits,
    pub warnings: Warnings,
    #[cfg_attr(not(feature = "jflap"), expect(dead_code))]
    pub comma_lists: bool,
}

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
