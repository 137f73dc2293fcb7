//! An expression as an operand.

use fa_convert::regex::{self, Parser, Syntax};
use fa_model::{Limits, SymbolSet};

use super::operand::Operand;
use crate::codecs::expression::{doubts, pattern};
use crate::read::Source;
use crate::syntax::expression::{regex_fault, regex_note};
use crate::text::typography;
use crate::{Diagnostic, Error, Form, Severity};

/// An expression's text, and where that is from.
pub(super) struct Expression {
    pub name: String,
    pub text: String,
    pub syntax: Syntax,
    /// Those about the file that it is in.
    warnings: Vec<Diagnostic>,
}

impl Expression {
    pub fn typed(text: &str, syntax: Syntax) -> Self {
        let name = String::from("expression");
        // A programmer's pattern may well be about such characters.
        let pasted = typography::warning(text, |_| syntax != Syntax::Textbook);
        let warnings = pasted.map(|note| Diagnostic::of_note(note, Severity::Warning, &name, text));
        Self { name, text: text.to_owned(), syntax, warnings: Vec::from_iter(warnings) }
    }

    pub fn of_file(source: Source, syntax: Syntax) -> Self {
        let (name, text) = (source.name, pattern(&source.text).to_owned());
        let located = doubts(&text, syntax)
            .map(|note| Diagnostic::of_note(note, Severity::Warning, &name, &text));
        let warnings = source.guess.into_iter().chain(located).collect();
        Self { name, text, syntax, warnings }
    }

    /// Its machine, and the symbols that it spells out.
    pub fn read(&self, parser: &Parser, limits: &Limits) -> Result<(Operand, SymbolSet), Error> {
        let Self { name, text, .. } = self;
        let (regex, warnings) =
            parser.clone().limits(limits).parse(text).map_err(|fault| self.refusal(fault))?;
        let locate =
            |warning| Diagnostic::of_note(regex_note(warning, text), Severity::Warning, name, text);
        let warnings = self.warnings.iter().cloned().chain(warnings.into_iter().map(locate));
        Ok((
            Operand::unnamed(
                regex.to_nfa(limits)?.into(),
                Form::Expression(regex.clone()),
                warnings.collect(),
            ),
            regex.listed_symbols(),
        ))
    }

    /// Reports the faults of a textbook expression that no company could mend.
    pub fn check_textbook(&self, limits: &Limits) -> Result<(), Error> {
        let every = SymbolSet::from_iter(self.text.chars());
        let parse = |declared| {
            Parser::new(Syntax::Textbook)
                .alphabet(every.clone())
                .declared(declared)
                .limits(limits)
                .parse(&self.text)
        };
        match parse(SymbolSet::default()) {
            Err(fault) if parse(every.clone()).is_err() => Err(self.refusal(fault)),
            _ => Ok(()),
        }
    }

    fn refusal(&self, fault: regex::Error) -> Error {
        Error::of_fault(regex_fault(fault, &self.text), &self.name, &self.text)
    }
}
