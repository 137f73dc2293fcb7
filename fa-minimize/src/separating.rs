//! The first word that tells two states of a deterministic machine apart.

use std::collections::HashSet;

use fa_model::engine::SearchTree;
use fa_model::{Dfa, Machine, StateId, Word};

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

/// The same for a machine with output, whose moves are those of `domain`. A missing move differs from
/// every move.
pub(crate) fn separating_input(
    machine: &Machine,
    domain: &Dfa,
    (p, q): (StateId, StateId),
) -> Option<Word> {
    if matches!(machine, Machine::Moore(moore) if moore.output(p) != moore.output(q)) {
        return Some(Word::default());
    }
    let (mut seen, mut tree) = (HashSet::from([(p, q)]), SearchTree::new());
    let mut at = tree.add_root((p, q));
    while let Some((x, y)) = tree.get(at) {
        for class in domain.alphabet().classes() {
            if machine.move_output(x, class) != machine.move_output(y, class) {
                return Some(domain.alphabet().spell(tree.path(at).into_iter().chain([class])));
            }
            let next = domain.next(x, class).zip(domain.next(y, class));
            if let Some(next) = next.filter(|&next| next.0 != next.1 && seen.insert(next)) {
                tree.add(next, at, class);
            }
        }
        at += 1;
    }
    None
}
