//! Exact counts. In a DFA each word is one path, so counting words is counting paths.

use fa_minimize::{DfaSearch, Trap};
use fa_model::engine::Meter;
use fa_model::graph::Bidirectional;
use fa_model::{Dfa, LimitError, Limits, Nfa, Stage, StateId};
use hashbrown::HashMap;
use num_bigint::BigUint;
use petgraph::algo::toposort;

use crate::minimal::minimal;

/// From this many passes over an NFA's DFA on, it pays to minimize that first.
const MANY_PASSES: usize = 16;

/// A DFA of a machine, for some passes over it, with the number of symbols in each class.
pub(super) fn weighted(
    nfa: &Nfa,
    passes: usize,
    limits: &Limits,
) -> Result<(Dfa, Vec<u128>), LimitError> {
    let useful = nfa.trimmed().0;
    let dfa = match useful.to_dfa() {
        Some(dfa) => dfa,
        None if passes >= MANY_PASSES => minimal(&useful, Trap::Partial, limits)?,
        None => DfaSearch::run(&useful, limits)?,
    };
    let sizes = dfa.alphabet().classes().map(|class| dfa.alphabet().symbols(class).len()).collect();
    Ok((dfa, sizes))
}

pub(super) fn bytes(number: &BigUint) -> usize {
    64 + (number.bits() / 8) as usize
}

/// The number of accepted words, or `None` if it is infinite. O(m) additions on the DFA; an NFA
/// is determinized only if its language is finite.
///
/// # Errors
///
/// If a limit is reached.
///
/// ```
/// use fa_ops::{BigUint, Limits, count, fa_model::generate::Family};
///
/// let hundred_bits = Family::Chain.generate(101, 2, 0, &Limits::none())?;
/// assert_eq!(count(&hundred_bits, &Limits::none())?, Some(BigUint::from(1_u128 << 100)));
/// # Ok::<(), fa_ops::LimitError>(())
/// ```
pub fn count(nfa: &Nfa, limits: &Limits) -> Result<Option<BigUint>, LimitError> {
    let mut meter = Meter::new(limits, Stage::Counting);
    let order = |nfa: &Nfa| toposort(&Bidirectional::new(nfa), None).ok();
    let useful = fa_convert::remove_epsilon(nfa, limits)?.trimmed().0;
    if !useful.is_deterministic() && order(&useful).is_none() {
        return Ok(None);
    }
    let (dfa, sizes) = weighted(&useful, 1, limits)?;
    let Some(order) = order(&dfa) else { return Ok(None) };
    // A state's paths are handed on and dropped, so a chain holds one number at a time.
    let mut paths = vec![BigUint::ZERO; dfa.state_count()];
    paths[dfa.start().index()] = 1_u8.into();
    let (mut total, mut held) = (BigUint::ZERO, bytes(&BigUint::ZERO) * paths.len());
    for state in order {
        let here = std::mem::take(&mut paths[state.index()]);
        for (class, next) in dfa.moves(state) {
            let there = &mut paths[next.index()];
            held -= bytes(there);
            *there += &here * sizes[class.index()];
            held += bytes(there);
            meter.hold(held);
            meter.tick(bytes(there) / 4)?;
        }
        held -= bytes(&here) - bytes(&BigUint::ZERO);
        if dfa.is_accepting(state) {
            total += here;
        }
    }
    Ok(Some(total))
}

/// The number of accepted words of one length. O(m) additions for each symbol, on the DFA.
///
/// # Errors
///
/// If a limit is reached.
///
/// ```
/// use fa_ops::{Limits, count_of_length, fa_model::generate::Family};
///
/// let ends_in_a = Family::NthFromEnd.generate(2, 2, 0, &Limits::none())?;
/// assert_eq!(count_of_length(&ends_in_a, 11, &Limits::none())?, 1024_u32.into());
/// # Ok::<(), fa_ops::LimitError>(())
/// ```
pub fn count_of_length(nfa: &Nfa, length: usize, limits: &Limits) -> Result<BigUint, LimitError> {
    let mut meter = Meter::new(limits, Stage::Counting);
    let (dfa, sizes) = weighted(nfa, length, limits)?;
    let mut paths: HashMap<StateId, BigUint> = [(dfa.start(), 1_u8.into())].into_iter().collect();
    for _ in 0..length {
        let mut longer = HashMap::<StateId, BigUint>::with_capacity(paths.len());
        let largest = paths.values().map(bytes).max();
        let Some(largest) = largest else { break };
        for (&state, here) in &paths {
            for (class, next) in dfa.moves(state) {
                *longer.entry(next).or_default() += here * sizes[class.index()];
            }
            meter.hold(largest * (paths.len() + longer.len()));
            meter.tick(largest / 4 * (dfa.moves(state).len() + 1))?;
        }
        paths = longer;
    }
    Ok(paths
        .into_iter()
        .filter(|(state, _)| dfa.is_accepting(*state))
        .map(|(_, paths)| paths)
        .sum())
}
