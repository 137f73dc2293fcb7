//! Products of many machines.
//!
//! From left to right, a result that grows with each operand is built again for each, at a cost of
//! n². So small operands are first joined with each other, until they are about as large as the
//! result so far. The states are the reachable tuples in any order of joining.

use fa_model::{Dfa, LimitError, Limits, Nfa};

use crate::as_dfa::as_dfa;
use crate::{Operation, Product, product};

/// A product of later operands is given up beyond this many times the states of the result so far.
/// In an intersection, that result may rule out nearly all of them.
const MAX_DETOUR: usize = 4;

/// The DFA that [`product`] gives when it is applied from left to right.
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
/// use fa_ops::{Limits, Operation, fa_model::generate::Family, product_of_all};
///
/// let limits = Limits::none();
/// let [a, b, c] = [2, 4, 6].map(|n| Family::Chain.generate(n, 1, 0, &limits).unwrap());
/// let odd = product_of_all(&[&a, &b, &c], Operation::Union, &limits)?;
/// assert!(odd.accepts("aaa") && !odd.accepts("aaaa"));
/// # Ok::<(), fa_ops::LimitError>(())
/// ```
pub fn product_of_all(
    machines: &[&Nfa],
    operation: Operation,
    limits: &Limits,
) -> Result<Dfa, LimitError> {
    let operands = machines.iter().map(|nfa| as_dfa(nfa, limits));
    join_all(operands, operation, limits, |a, b, limits| {
        product(a, b, operation, limits).map(Product::into_dfa)
    })
}

/// Applies `join`, which must give the language of `operation`, to at least one operand.
pub(crate) fn join_all(
    mut operands: impl Iterator<Item = Result<Dfa, LimitError>>,
    operation: Operation,
    limits: &Limits,
    join: impl Fn(&Dfa, &Dfa, &Limits) -> Result<Dfa, LimitError>,
) -> Result<Dfa, LimitError> {
    let mut result = operands.next().expect("a product needs a machine")?;
    // Products of the operands after those in `result`, each less than half as large as the last.
    let mut waiting: Vec<Dfa> = Vec::new();
    let is_small_beside = |small: &Dfa, large: &Dfa| 2 * small.state_count() < large.state_count();
    for operand in operands {
        waiting.push(operand?);
        let mut is_due = operation == Operation::Difference;
        while let [.., before, last] = waiting.as_slice()
            && !is_small_beside(last, before)
            && !is_due
        {
            let modest = limits.clone().lower_max_states(MAX_DETOUR * result.state_count());
            match join(before, last, &modest) {
                Ok(both) => {
                    waiting.truncate(waiting.len() - 2);
                    waiting.push(both);
                }
                Err(error) if error.is_about_size() => is_due = true,
                Err(error) => return Err(error),
            }
        }
        if is_due || !is_small_beside(&waiting[0], &result) {
            result = waiting.drain(..).try_fold(result, |all, next| join(&all, &next, limits))?;
        }
    }
    waiting.into_iter().try_fold(result, |all, next| join(&all, &next, limits))
}
