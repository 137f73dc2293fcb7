//! Distances to acceptance.

use fa_model::engine::{Lists, NONE};
use fa_model::{ClassId, Nfa, StateId};

/// For each state, the length of the shortest word that it accepts, or [`NONE`].
pub(crate) fn distances(nfa: &Nfa) -> Vec<u32> {
    let on_symbols = Lists::grouped(
        nfa.state_count(),
        nfa.table().moves().map(|(from, _, to)| (to.index(), from)),
    );
    let on_epsilon =
        Lists::grouped(nfa.state_count(), nfa.epsilon_pairs().map(|(from, to)| (to.index(), from)));
    let mut distance = vec![NONE; nfa.state_count()];
    let (mut layer, mut next): (Vec<_>, _) = (nfa.accepting_states().collect(), Vec::new());
    for length in 0.. {
        while let Some(state) = layer.pop() {
            if distance[state.index()] == NONE {
                distance[state.index()] = length;
                layer.extend(&on_epsilon[state.index()]);
                next.extend(
                    on_symbols[state.index()].iter().filter(|from| distance[from.index()] == NONE),
                );
            }
        }
        if next.is_empty() {
            break;
        }
        std::mem::swap(&mut layer, &mut next);
    }
    distance
}

/// A shortest word that is accepted from a live state.
pub(crate) fn way_to_accept(nfa: &Nfa, mut state: StateId, distance: &[u32]) -> Vec<ClassId> {
    let mut classes = Vec::new();
    while let Some((class, next)) =
        nfa.moves(state).into_iter().find(|m| distance[m.1.index()] < distance[state.index()])
    {
        classes.push(class);
        state = next;
    }
    classes
}
