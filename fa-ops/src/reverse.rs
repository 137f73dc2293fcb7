//! Reversal.

use fa_model::{LimitError, Limits, Nfa};

/// An NFA for the words read backwards, on the same states. If none accepts, a start is added. O(m).
///
/// # Errors
///
/// If a limit is reached.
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
