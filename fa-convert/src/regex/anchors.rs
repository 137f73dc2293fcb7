//! `^`, `$` and `\b` as the short look-arounds that they are.

use fa_model::SymbolSet;

use super::terms::{Side, Term, TermId, Terms};

impl Terms {
    /// Holds where the symbol on that side is in the set.
    pub fn next_to(&mut self, side: Side, set: SymbolSet) -> TermId {
        let body = self.symbols(set);
        self.add(Term::Look { side, is_negated: false, body })
    }

    /// Holds where the symbol on that side is not in the set, or there is none.
    pub fn not_next_to(&mut self, side: Side, set: SymbolSet) -> TermId {
        let body = self.symbols(set);
        self.add(Term::Look { side, is_negated: true, body })
    }

    /// Holds where the text ends on that side.
    pub fn text_edge(&mut self, side: Side) -> TermId {
        self.line_edge(side, "")
    }

    /// Holds where the text ends on that side, or has one of these characters.
    pub fn line_edge(&mut self, side: Side, line_ends: &str) -> TermId {
        self.not_next_to(side, SymbolSet::unicode().without(&line_ends.chars().collect()))
    }

    /// Holds at the end, and before a `\n` that ends the text.
    pub fn end_or_last_line_end(&mut self) -> TermId {
        let (line_end, end) = (self.symbols('\n'), self.text_edge(Side::Ahead));
        let optional = self.choice(&[TermId::EMPTY, line_end]);
        let body = self.sequence(&[optional, end]);
        self.add(Term::Look { side: Side::Ahead, is_negated: false, body })
    }

    /// Holds where it is as given whether the symbols before and after are in `word`.
    pub fn between(&mut self, word: &SymbolSet, are_in_word: [bool; 2]) -> TermId {
        let look = |(side, is_in_word)| {
            if is_in_word {
                self.next_to(side, word.clone())
            } else {
                self.not_next_to(side, word.clone())
            }
        };
        let looks: Vec<_> =
            [Side::Behind, Side::Ahead].into_iter().zip(are_in_word).map(look).collect();
        self.sequence(&looks)
    }

    /// `\b`, or `\B` if it `is_negated`.
    pub fn word_boundary(&mut self, word: &SymbolSet, is_negated: bool) -> TermId {
        let ways = [false, true].map(|before| self.between(word, [before, before == is_negated]));
        self.choice(&ways)
    }
}
