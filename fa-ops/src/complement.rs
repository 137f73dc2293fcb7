//! Complement and reversal.

use fa_model::{Dfa, LimitError, Limits, Nfa};

/// The complete DFA of the words over the machine's alphabet that it rejects.
///
/// A DFA keeps its states, and gains one if it is partial: O(nk). An NFA is determinized first.
///
/// ```
/// use fa_ops::{Limits, complement, fa_model::generate::Family};
///
/// let one_symbol = Family::Chain.generate(2, 2, 0, &Limits::none())?;
/// let others = complement(&one_symbol, &Limits::none())?;
/// assert!(others.accepts("") && !others.accepts("a") && others.accepts("ab"));
/// # Ok::<(), fa_ops::LimitError>(())
/// ```
pub fn complement(nfa: &Nfa, limits: &Limits) -> Result<Dfa, LimitError> {
    let complete = crate::as_dfa(nfa, limits)?.completed(limits)?;
    let mut accepting = complete.accepting_bits().clone();
    accepting.toggle_range(..);
    Ok(Nfa::from(complete)
        .with_accepting(accepting)
        .to_dfa()
        .expect("the moves are those of a DFA"))
}

/// An NFA for the words read backwards, on the same states. If none accepts, a start is added. O(m).
///
/// ```
/// use fa_ops::{Limits, fa_model::generate::Family, reverse};
///
/// let ends_in_a = Family::NthFromEnd.generate(2, 2, 0, &Limits::none())?;
/// assert!(reverse(&ends_in_a, &Limits::none())?.accepts("abb"));
/// # Ok::<(), fa_ops::LimitError>(())
/// ```
pub fn reverse(nfa: &Nfa, limits: &Limits) -> Result<Nfa, LimitError> {
    fa_model::engine::reverse(nfa, limits)
}
