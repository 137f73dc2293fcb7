//! What the printers of sets have in common.

use fa_model::SymbolSet;

use crate::regex::error::Error;

/// The most symbols that are listed one by one, where a syntax has no range for them.
pub(super) const MAX_LISTED: u128 = 1000;

/// How tightly text binds, from a union up to what a star can follow.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Binding {
    Union,
    Concat,
    Repeat,
    Atom,
}

/// A set as text, and how that binds.
pub(super) type Spelling = Result<(String, Binding), Error>;

pub(super) fn is_visible(c: char) -> bool {
    c.is_ascii_graphic() || !c.is_whitespace() && c.escape_debug().len() == 1
}

pub(super) fn require_characters(set: &SymbolSet) -> Result<(), Error> {
    if set.names().is_empty() && set.vectors().is_none() {
        return Ok(());
    }
    let name = set
        .iter()
        .find(|symbol| symbol.chars().nth(1).is_some())
        .or(set.first())
        .unwrap_or_default();
    Err(Error::Unprintable(format!(
        "the symbol `{name}` is not one character, which only the textbook syntax allows"
    )))
}
