//! The first word that reaches each state.

use super::SearchTree;
use crate::{Alphabet, Dfa, StateId, Word};

/// The breadth-first tree of a DFA that is numbered breadth-first.
#[derive(Clone, Debug)]
pub struct FirstWords {
    alphabet: Alphabet,
    /// A state's node has its number.
    tree: SearchTree<()>,
}

impl FirstWords {
    pub fn new(dfa: &Dfa) -> Self {
        let mut tree = SearchTree::new();
        tree.add_root(());
        for (from, class, to) in dfa.table().moves() {
            // In this numbering, a move finds a state just if it leads to the next number.
            if to.index() == tree.len() {
                tree.add((), from.index(), class);
            }
        }
        Self { alphabet: dfa.alphabet().clone(), tree }
    }

    pub fn get(&self, state: StateId) -> Word {
        self.alphabet.spell(self.tree.path(state.index()))
    }
}
