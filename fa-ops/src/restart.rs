//! A machine of any kind, started in another state.

use fa_model::{Machine, StateId};

use crate::outputs::Printer;
use crate::quotient::from_state;

/// [`from_state`] for a machine of any kind. A two-way machine gives `None`, since a state does not
/// say where its head is.
///
/// # Panics
///
/// If there is no such state.
///
/// ```
/// use fa_ops::fa_model::{Machine, StateId, generate::Family};
/// use fa_ops::{Limits, started_at};
///
/// let three = Machine::from(Family::Chain.generate(4, 1, 0, &Limits::none())?);
/// assert!(started_at(&three, StateId::new(3)).unwrap().graph().accepts(""));
/// # Ok::<(), fa_ops::LimitError>(())
/// ```
pub fn started_at(machine: &Machine, state: StateId) -> Option<Machine> {
    match machine {
        Machine::Acceptor(nfa) => Some(from_state(nfa, state).into()),
        _ => Some(Printer::of(machine)?.started_at(state)),
    }
}
