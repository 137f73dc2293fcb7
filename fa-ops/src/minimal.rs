//! Boolean operations where only the minimal DFA of the result is wanted.

use fa_minimize::{Error, Options, Trap, minimize_nfa};
use fa_model::{Dfa, LimitError, Limits, Nfa};

use crate::many::join_all;
use crate::{Operation, nfa_intersection, nfa_union, product};

/// Where there is another way, a DFA on the way to the result may have this many states.
const MAX_PARTIAL_RESULT: usize = 1 << 22;

/// The minimal DFA of an operation on the machines, applied from left to right.
///
/// Each operand and each product is minimized before the next product, so nothing is larger than it
/// has to be. If one of them is huge all the same, a union or an intersection is built as an NFA
/// and minimized whole.
///
/// # Errors
///
/// If a limit is reached.
///
/// # Panics
///
/// If there is no machine.
///
/// ```
/// use fa_ops::{Limits, Operation, fa_minimize::Trap, fa_model::generate::Family, minimal_product};
///
/// // The first alone has a minimal DFA of 2⁴⁰ states.
/// let limits = Limits::none().max_states(10_000);
/// let fortieth_last = Family::NthFromEnd.generate(41, 2, 0, &limits)?;
/// let length_40 = Family::Chain.generate(41, 2, 0, &limits)?;
/// let both = minimal_product(&[&fortieth_last, &length_40], Operation::Intersection, Trap::Partial, &limits)?;
/// assert_eq!(both.state_count(), 41);
/// # Ok::<(), fa_ops::LimitError>(())
/// ```
pub fn minimal_product(
    machines: &[&Nfa],
    operation: Operation,
    trap: Trap,
    limits: &Limits,
) -> Result<Dfa, LimitError> {
    let as_nfa = match operation {
        _ if machines.len() <= 2 && machines.iter().all(|nfa| nfa.is_deterministic()) => None,
        Operation::Union => Some(nfa_union as fn(&[&Nfa], &Limits) -> _),
        Operation::Intersection => Some(nfa_intersection as _),
        _ => None,
    };
    let Some(as_nfa) = as_nfa else {
        return by_products(machines, operation, trap, limits, limits);
    };
    let modest = limits.clone().lower_max_states(MAX_PARTIAL_RESULT);
    match by_products(machines, operation, trap, &modest, limits) {
        Err(error) if error.is_about_size() => minimal(&as_nfa(machines, limits)?, trap, limits),
        other => other,
    }
}

/// `on_the_way` holds for all but the last product.
fn by_products(
    machines: &[&Nfa],
    operation: Operation,
    trap: Trap,
    on_the_way: &Limits,
    limits: &Limits,
) -> Result<Dfa, LimitError> {
    let dfa_of =
        |nfa: &Nfa| nfa.to_dfa().map_or_else(|| minimal(nfa, Trap::Partial, on_the_way), Ok);
    let [earlier @ .., _, last] = machines else { return minimal(machines[0], trap, limits) };
    let operands = machines[..=earlier.len()].iter().map(|nfa| dfa_of(nfa));
    let result = join_all(operands, operation, on_the_way, |a, b, limits| {
        minimal(product(a, b, operation, limits)?.dfa(), Trap::Partial, limits)
    })?;
    minimal(&product(&result, &*dfa_of(last)?, operation, limits)?.into_dfa(), trap, limits)
}

pub(crate) fn minimal(nfa: &Nfa, trap: Trap, limits: &Limits) -> Result<Dfa, LimitError> {
    minimize_nfa(nfa, &Options::new().trap(trap).limits(limits)).map_err(|error| match error {
        Error::Limit(limit) => limit,
        other => unreachable!("the default algorithm takes every machine: {other}"),
    })
}
