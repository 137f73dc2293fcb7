//! What the text around a transition table says about its machine, as in `F = {q1}`.

use fa_model::SymbolSet;
use fa_model::engine::fault::Place;

use crate::syntax::label::Dialect;

/// The names of some states, and where they are listed.
#[derive(Default)]
pub(crate) struct Listed {
    pub names: Vec<String>,
    pub place: Place,
}

#[derive(Default)]
pub(crate) struct Preamble<'t> {
    pub starts: Listed,
    pub accepting: Option<Listed>,
    pub alphabet: Option<SymbolSet>,
    /// The lines that say all this, in order. They are no rows of the table.
    pub lines: Vec<&'t str>,
}

impl Preamble<'_> {
    /// How the labels of its table are read.
    pub fn dialect(&self) -> Dialect {
        Dialect { is_informal: true, alphabet: self.alphabet.clone(), ..Dialect::default() }
    }

    /// Whether a place is in one of its lines.
    pub fn contains(&self, place: Place) -> bool {
        let begun = self.lines.partition_point(|line| place.offset_in(line).is_some());
        self.lines[..begun].last().is_some_and(|line| place.offset_in(line) < Some(line.len()))
    }
}
