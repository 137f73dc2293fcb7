//! The symbols that some operands bring to the reading of another.

use fa_model::{Alphabet, LimitError, SymbolSet};

pub(super) struct Company {
    /// Those that they single out, and which so stay symbols.
    pub declared: SymbolSet,
    /// What `Σ` stands for.
    pub all: SymbolSet,
}

impl Company {
    pub fn of(symbols: SymbolSet) -> Self {
        Self { all: symbols.clone(), declared: symbols }
    }

    pub fn of_machine(alphabet: &Alphabet) -> Result<Self, LimitError> {
        Ok(Self { declared: alphabet.listed_symbols(), all: alphabet.union(alphabet.classes())? })
    }

    pub fn joint<'a>(all: impl Iterator<Item = &'a Self> + Clone) -> Result<Self, LimitError> {
        Ok(Self {
            declared: SymbolSet::union(all.clone().map(|one| &one.declared))?,
            all: SymbolSet::union(all.map(|one| &one.all))?,
        })
    }
}
