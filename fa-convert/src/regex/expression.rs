//! An expression, once it has been parsed or made from a machine.

use std::borrow::Cow;
use std::sync::Arc;

use fa_model::SymbolSet;

use super::terms::{TermId, Terms};
use super::utf16;

/// A regular expression.
#[derive(Clone)]
pub struct Regex {
    pub(super) terms: Arc<Terms>,
    pub(super) root: TermId,
    /// Whether the alphabet is all of Unicode, and not just the symbols that it reads.
    pub(super) is_open: bool,
    /// Whether the terms read units of UTF-16, and surrogates among them.
    pub(super) is_utf16: bool,
}

impl Regex {
    pub(super) fn new(terms: Arc<Terms>, root: TermId) -> Self {
        Self { terms, root, is_open: false, is_utf16: false }
    }

    /// The sets that it reads, without surrogates.
    pub(super) fn sets(&self) -> impl Iterator<Item = Cow<'_, SymbolSet>> {
        let sets = self.terms.sets_read_by(self.root).into_iter();
        sets.map(
            |set| if self.is_utf16 { Cow::Owned(utf16::unpaired(set)) } else { Cow::Borrowed(set) },
        )
    }

    /// The symbols that the expression spells out, alone or in a class of up to 256. A larger class,
    /// such as `.` or `\d`, is taken to mean a kind of symbol.
    ///
    /// ```
    /// let regex: fa_convert::regex::Regex = r"[ab]c.\d".parse()?;
    /// assert!(regex.listed_symbols().iter().eq(["a", "b", "c"]));
    /// # Ok::<(), fa_convert::regex::Error>(())
    /// ```
    pub fn listed_symbols(&self) -> SymbolSet {
        const MAX_LISTED: u128 = 256;
        let sets: Vec<_> = self.sets().filter(|set| set.len() <= MAX_LISTED).collect();
        let symbols: Vec<_> = sets.iter().flat_map(|set| set.iter()).collect();
        symbols.iter().map(String::as_str).collect()
    }
}
