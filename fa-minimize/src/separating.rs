//! The first word that tells two states of a DFA apart.

use std::collections::HashSet;

use fa_model::{ClassId, Dfa, StateId, Word};

/// Searches breadth-first, through the pairs of states that `differ`, for one of which just one
/// state accepts. A missing move leads to `trap`.
pub(crate) fn separating_word(
    dfa: &Dfa,
    trap: Option<StateId>,
    (p, q): (StateId, StateId),
    differ: impl Fn(StateId, StateId) -> bool,
) -> Option<Word> {
    let mut seen = HashSet::from([(p, q)]);
    let mut queue = vec![(p, q, 0, ClassId::default())];
    for at in 0.. {
        let &(x, y, ..) = queue.get(at)?;
        if dfa.is_accepting(x) != dfa.is_accepting(y) {
            let path = std::iter::successors(Some(at), |&step| Some(queue[step].2))
                .take_while(|&step| step > 0);
            let classes: Vec<_> = path.map(|step| queue[step].3).collect();
            return Some(dfa.alphabet().spell(classes.into_iter().rev()));
        }
        for class in dfa.alphabet().classes() {
            let (x, y) = (dfa.next(x, class).or(trap)?, dfa.next(y, class).or(trap)?);
            if differ(x, y) && seen.insert((x, y)) {
                queue.push((x, y, at, class));
            }
        }
    }
    None
}
