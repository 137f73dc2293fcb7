//! What a parser is given besides its text, and what it warns of.

use fa_model::engine::fault::{Note, Place};
use fa_model::{Limits, SymbolSet};
use hashbrown::HashSet;

use crate::form::Form;
use crate::{Diagnostic, Severity};

/// What every parser is given besides its text.
pub(crate) struct Context<'a> {
    pub limits: &'a Limits,
    pub warnings: Warnings,
    #[cfg_attr(not(feature = "jflap"), expect(dead_code))]
    pub comma_lists: bool,
    pub literal_labels: bool,
    /// The name of the start, should the file mark none.
    pub start: Option<&'a str>,
    /// The names of the accepting states, should the file mark none.
    pub accept: &'a [String],
    /// Whether the format was detected from the content, and not named by an option or an extension.
    pub is_detected: bool,
    /// The symbols that are declared outside the file.
    pub declared: &'a SymbolSet,
    pub dependence: Dependence,
    pub form: Form,
}

impl Context<'_> {
    /// Whether some text is declared as a symbol outside the file.
    pub fn declares(&mut self, text: &str) -> bool {
        let is_declared = self.declared.contains(text);
        if !is_declared {
            self.dependence.undeclared.get_or_insert_with(text, str::to_owned);
        }
        is_declared
    }

    /// What "any other symbol" stands for in a file that names `own`.
    pub fn symbols_besides(&mut self, own: &SymbolSet) -> SymbolSet {
        self.dependence.has_wildcard = true;
        let names = self.declared.names().iter().map(String::as_str).collect();
        // Only sets of bit vectors can fail to unite.
        SymbolSet::union([&SymbolSet::unicode(), &names]).unwrap_or_default().without(own)
    }
}

/// How the reading of a file rests on what is declared outside it.
#[derive(Debug, Default)]
pub(crate) struct Dependence {
    /// The texts that would have been symbols, had they been declared.
    undeclared: HashSet<String>,
    has_wildcard: bool,
}

impl Dependence {
    pub fn is_none(&self) -> bool {
        self.undeclared.is_empty() && !self.has_wildcard
    }

    /// Whether the file reads differently once these symbols are declared too.
    pub fn is_affected_by(&self, declared: &SymbolSet) -> bool {
        self.has_wildcard && !declared.names().is_empty()
            || self.undeclared.iter().any(|text| declared.contains(text))
    }
}

/// A parser's warnings. A cause is reported once, and a flood is cut short.
#[derive(Clone, Debug, Default)]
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

    pub fn locate(self, file: &str, text: &str) -> Vec<Diagnostic> {
        self.0
            .into_iter()
            .map(|note| Diagnostic::of_note(note, Severity::Warning, file, text))
            .collect()
    }
}
