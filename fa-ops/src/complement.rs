//! Complement.

use fa_model::{Dfa, LimitError, Limits, Nfa};

use crate::as_dfa::as_dfa;

/// The complete DFA of the words over the machine's alphabet that it rejects.
///
/// A DFA keeps its states, and gains one if it is partial: O(nk). An NFA is determinized first.
///
/// # Errors
///
/// If a limit is reached.
///
/// ```
/// use fa_ops::{Limits, complement, fa_model::generate::Family};
///
/// let one_symbol = Family::Chain.generate(2, 2, 0, &Limits::none())?;
/// let others = complement(&one_symbol, &Limits::none())?;
/// assert!(others.accepts("") && !others.accepts("a") && others.accepts("ab"));
/// # Ok::<(), fa_ops::LimitError>(())
/// ```
#[expect(clippy::missing_panics_doc, reason = "no input can make it panic")]
pub fn complement(nfa: &Nfa, limits: &Limits) -> Result<Dfa, LimitError> {
    let complete = as_dfa(nfa, limits)?.completed(limits)?;
    let mut accepting = complete.accepting_bits().clone();
    accepting.toggle_range(..);
    Ok(Nfa::from(complete)
        .with_accepting(accepting)
        .to_dfa()
        .expect("the moves are those of a DFA"))
}
