//! Brzozowski's algorithm.
//!
//! Determinizing the reverse of a reachable DFA gives the minimal DFA of the reversed language, so
//! doing it twice gives the minimal DFA. The machine in between can have 2ⁿ states.

use fa_convert::determinize;
use fa_model::engine::reverse;
use fa_model::{Dfa, LimitError, Limits, Nfa};

/// The minimal DFA without a trap.
pub(crate) fn minimal(nfa: &Nfa, limits: &Limits) -> Result<Dfa, LimitError> {
    let backwards = determinize(&reverse(nfa, limits)?, limits)?;
    determinize(&reverse(&backwards, limits)?, limits)
}

/// `dfa` must be trim, and numbered breadth-first.
pub(crate) fn refine(dfa: &Dfa, limits: &Limits) -> Result<Vec<u32>, LimitError> {
    let minimal = minimal(dfa, limits)?;
    // Both are trim, so a state and its image have moves on the same classes.
    let mut images = vec![0; dfa.state_count()];
    for state in dfa.states() {
        let image = minimal.moves(images[state.index()].into());
        for (target, &its_image) in dfa.moves(state).targets().iter().zip(image.targets()) {
            images[target.index()] = its_image.into();
        }
    }
    Ok(images)
}
