//! The first word that tells two states of a DFA apart.

use std::collections::HashSet;

use fa_model::engine::SearchTree;
use fa_model::{Dfa, StateId, Word};

/// Searches breadth-first, through the pairs of states that `differ`, for one of which just one
/// state accepts. A missing move leads to `trap`.
pub(crate) fn separating_word(
    dfa: &Dfa,
    trap: Option<StateId>,
    (p, q): (StateId, StateId),
    differ: impl Fn(StateId, StateId) -> bool,
) -> Option<Word> {
    let (mut seen, mut tree) = (HashSet::from([(p, q)]), SearchTree::new());
    let mut at = tree.add_root((p, q));
    while let Some((x, y)) = tree.get(at) {
        if dfa.is_accepting(x) != dfa.is_accepting(y) {
            return Some(dfa.alphabet().spell(tree.path(at)));
        }
        for class in dfa.alphabet().classes() {
            let (x, y) = (dfa.next(x, class).or(trap)?, dfa.next(y, class).or(trap)?);
            if differ(x, y) && seen.insert((x, y)) {
                tree.add((x, y), at, class);
            }
        }
        at += 1;
    }
    None
}
