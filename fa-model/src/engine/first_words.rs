//! The first word that reaches each state.

use crate::{Alphabet, ClassId, Dfa, StateId, Word};

/// The breadth-first tree of a DFA that is numbered breadth-first.
#[derive(Clone, Debug)]
pub struct FirstWords {
    alphabet: Alphabet,
    parents: Vec<Option<(StateId, ClassId)>>,
}

impl FirstWords {
    pub fn new(dfa: &Dfa) -> Self {
        let mut parents = vec![None; dfa.state_count()];
        for (from, class, to) in dfa.table().moves().filter(|&(_, _, to)| to != dfa.start()) {
            parents[to.index()].get_or_insert((from, class));
        }
        Self { alphabet: dfa.alphabet().clone(), parents }
    }

    pub fn get(&self, state: StateId) -> Word {
        let steps = std::iter::successors(self.parents[state.index()], |(from, _)| {
            self.parents[from.index()]
        });
        let classes: Vec<_> = steps.map(|(_, class)| class).collect();
        self.alphabet.spell(classes.into_iter().rev())
    }
}
