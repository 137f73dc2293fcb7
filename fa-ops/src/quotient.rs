//! What may follow a word.

use fa_model::{Input, LimitError, Limits, Nfa, StateId, Word};

use crate::concat::side_by_side;
use crate::decide::are_equivalent;

/// L/x: the words y for which xy is accepted. It is the same states started where the word leads,
/// so a DFA stays one. If the word leads nowhere, a start without moves is added.
///
/// # Errors
///
/// If a limit is reached.
///
/// ```
/// use fa_ops::{Limits, fa_model::generate::Family, quotient};
///
/// let three = Family::Chain.generate(4, 2, 0, &Limits::none())?;
/// assert!(quotient(&three, "ab", &Limits::none())?.accepts("a"));
/// # Ok::<(), fa_ops::LimitError>(())
/// ```
pub fn quotient(nfa: &Nfa, word: impl Input, limits: &Limits) -> Result<Nfa, LimitError> {
    let starts = nfa.reach(nfa.starts(), word);
    if !starts.is_empty() {
        return Ok(nfa.clone().with_starts(starts));
    }
    let (mut parts, _) = side_by_side(&[nfa], limits)?;
    parts.accepting.union_with(nfa.accepting_bits());
    Ok(parts.into())
}

/// The words that are accepted from a state: the same machine, started there.
///
/// # Panics
///
/// If there is no such state.
///
/// ```
/// use fa_ops::fa_model::{StateId, generate::Family};
/// use fa_ops::{Limits, from_state};
///
/// let three = Family::Chain.generate(4, 1, 0, &Limits::none())?;
/// assert!(from_state(&three, StateId::new(2)).accepts("a"));
/// # Ok::<(), fa_ops::LimitError>(())
/// ```
pub fn from_state(nfa: &Nfa, state: StateId) -> Nfa {
    assert!(state.index() < nfa.state_count(), "the machine has no state {state}");
    nfa.clone().with_starts(vec![state])
}

/// A shortest suffix after which just one of two words is accepted, or `None` if they are in one
/// Myhill–Nerode class. Costs one [`are_equivalent`].
///
/// # Errors
///
/// If a limit is reached.
///
/// ```
/// use fa_ops::{Limits, distinguish, fa_model::generate::Family};
///
/// let second_last_is_a = Family::NthFromEnd.generate(3, 2, 0, &Limits::none())?;
/// let suffix = distinguish(&second_last_is_a, "a", "b", &Limits::none())?;
/// assert_eq!(suffix.unwrap().to_string(), "a");
/// # Ok::<(), fa_ops::LimitError>(())
/// ```
pub fn distinguish(
    nfa: &Nfa,
    x: impl Input,
    y: impl Input,
    limits: &Limits,
) -> Result<Option<Word>, LimitError> {
    Ok(are_equivalent(&quotient(nfa, x, limits)?, &quotient(nfa, y, limits)?, limits)?
        .witness()
        .cloned())
}
