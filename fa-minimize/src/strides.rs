//! Looks infinitely far ahead along one path from each state.
//!
//! Equivalent states see the same blocks b₀, b₁, … when each keeps taking its first move. Modulo a
//! prime, the series b₀ + b₁x + b₂x² + … has a sum, because the path ends in a cycle: there it is
//! geometric. Each state's sum then follows from its successor's. So one pass separates what takes
//! Moore n rounds and Hopcroft log n passes of cache misses, if the machine is built around long
//! cycles.

use std::collections::HashMap;

use fa_model::LimitError;
use fa_model::engine::{Meter, Table};

const PRIME: u64 = (1 << 61) - 1;
/// A primitive root, so that no cycle's length makes a power of it 1.
const X: u64 = 0x0d6e_8feb_8665_9fe5;

/// In place of a sum: the state has not been reached, or is on the path in hand.
const UNSEEN: u64 = u64::MAX;
const ON_PATH: u64 = u64::MAX - 1;
/// Its sum, and its place on the path.
const BYTES_PER_STATE: usize = 12;

/// A hash for each state on which equivalent states agree, given that they share a block.
pub(crate) fn path_hashes(
    table: &Table,
    blocks: &[u32],
    meter: &mut Meter<'_>,
) -> Result<Vec<u64>, LimitError> {
    meter.reserve(BYTES_PER_STATE * blocks.len())?;
    let next =
        |state: u32| table.row(state as usize).targets().first().map_or(state, |&to| to.into());
    let sum_before = |sum: u64, &state: &u32| multiply_add(sum, X, blocks[state as usize].into());
    let (mut sums, mut path) = (vec![UNSEEN; blocks.len()], Vec::new());
    let mut series_by_length = HashMap::new();
    for mut state in 0..blocks.len() as u32 {
        while sums[state as usize] == UNSEEN {
            sums[state as usize] = ON_PATH;
            path.push(state);
            state = next(state);
        }
        let mut sum = sums[state as usize];
        if sum == ON_PATH {
            let cycle = &path[path.iter().rposition(|&other| other == state).unwrap_or(0)..];
            let series =
                series_by_length.entry(cycle.len()).or_insert_with(|| geometric(cycle.len()));
            sum = multiply_add(cycle.iter().rfold(0, sum_before), *series, 0);
        }
        meter.tick(8 * path.len() + 1)?;
        for state in path.drain(..).rev() {
            sum = sum_before(sum, &state);
            sums[state as usize] = sum;
        }
    }
    Ok(sums)
}

/// 1 + xⁿ + x²ⁿ + … = 1 / (1 − xⁿ). By Fermat, dividing is raising to the power p − 2.
fn geometric(n: usize) -> u64 {
    power((PRIME + 1 - power(X, n as u64)) % PRIME, PRIME - 2)
}

fn power(base: u64, exponent: u64) -> u64 {
    (0..u64::BITS).rev().fold(1, |result, bit| {
        let square = multiply_add(result, result, 0);
        if exponent >> bit & 1 == 1 { multiply_add(square, base, 0) } else { square }
    })
}

/// ab + c, for numbers below the prime. The bits from the 61st on count as ones, since 2⁶¹ is 1.
#[inline]
fn multiply_add(a: u64, b: u64, c: u64) -> u64 {
    let whole = u128::from(a) * u128::from(b) + u128::from(c);
    let folded = (whole as u64 & PRIME) + (whole >> 61) as u64;
    if folded >= PRIME { folded - PRIME } else { folded }
}

#[cfg(test)]
mod tests {
    use fa_model::Stage;
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn x_is_a_primitive_root() {
        let factors = [2, 3, 3, 5, 5, 7, 11, 13, 31, 41, 61, 151, 331, 1321];
        assert_eq!(factors.iter().product::<u64>(), PRIME - 1);
        assert!(factors.iter().all(|factor| power(X, (PRIME - 1) / factor) != 1));
    }

    proptest! {
        #![proptest_config(testkit::config())]

        #[test]
        fn hashes_agree_just_where_paths_do(plain in testkit::dfas()) {
            let (dfa, limits) = (plain.dfa(), testkit::free());
            let blocks: Vec<u32> = dfa.states().map(|state| dfa.is_accepting(state).into()).collect();
            let meter = &mut Meter::new(&limits, Stage::Minimization);
            let hashes = path_hashes(dfa.table(), &blocks, meter).unwrap();
            let path = |from| {
                let next = |&state: &_| Some(*dfa.moves(state).targets().first().unwrap_or(&state));
                let states = std::iter::successors(Some(from), next).take(2 * blocks.len());
                states.map(|state| blocks[state.index()])
            };
            for (p, q) in dfa.states().flat_map(|p| dfa.states().map(move |q| (p, q))) {
                prop_assert_eq!(hashes[p.index()] == hashes[q.index()], path(p).eq(path(q)));
            }
        }
    }
}
