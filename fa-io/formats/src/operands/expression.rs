//! An expression as an operand.

use fa_convert::regex::{self, Parser, Syntax};
use fa_model::{Limits, SymbolSet};

use super::operand::Operand;
use crate::syntax::expression::{regex_fault, regex_note};
use crate::{Diagnostic, Error, Severity};

/// What diagnostics call an expression.
pub(super) const NAME: &str = "expression";

/// An expression's machine, and the symbols that it spells out.
pub(super) fn read(
    parser: &Parser,
    text: &str,
    limits: &Limits,
) -> Result<(Operand, SymbolSet), Error> {
    let (regex, warnings) = parser.parse(text).map_err(|fault| refusal(fault, text))?;
    let located = warnings.into_iter().map(|warning| {
        Diagnostic::of_note(regex_note(warning, text), Severity::Warning, NAME, text)
    });
    Ok((Operand::unnamed(regex.to_nfa(limits)?.into(), located.collect()), regex.listed_symbols()))
}

/// Reports the faults of a textbook expression that no company could mend.
pub(super) fn check_textbook(text: &str) -> Result<(), Error> {
    let every = SymbolSet::from_iter(text.chars());
    let parse = |declared| {
        Parser::new(Syntax::Textbook).alphabet(every.clone()).declared(declared).parse(text)
    };
    match parse(SymbolSet::default()) {
        Err(fault) if parse(every.clone()).is_err() => Err(refusal(fault, text)),
        _ => Ok(()),
    }
}

fn refusal(fault: regex::Error, text: &str) -> Error {
    Error::of_fault(regex_fault(fault, text), NAME, text)
}
