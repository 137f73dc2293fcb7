//! Random machines: partial or complete, with dead and unreachable states and ε-cycles, over any
//! subset of `abc`, the empty one included.

use std::ops::RangeInclusive;

use fa_model::{Direction, Mealy, Moore, StateId, TapeEnd, TwoWay};
use proptest::collection::{btree_set, vec};
use proptest::prelude::*;
use proptest::sample::subsequence;
use proptest::test_runner::RngSeed;

use crate::Plain;

/// A fixed seed, so that a failure repeats. `PROPTEST_RNG_SEED` and `PROPTEST_CASES` try others.
pub fn config() -> ProptestConfig {
    let given = ProptestConfig::default();
    let rng_seed = if matches!(given.rng_seed, RngSeed::Random) {
        RngSeed::Fixed(1959)
    } else {
        given.rng_seed
    };
    ProptestConfig { rng_seed, failure_persistence: None, ..given }
}

fn alphabets() -> impl Strategy<Value = Vec<char>> {
    prop_oneof![Just(vec!['a', 'b']), subsequence(vec!['a', 'b', 'c'], 0..=3)]
}

/// NFAs of up to 7 states.
pub fn nfas() -> impl Strategy<Value = Plain> {
    nfas_of(1..=7)
}

/// NFAs of the given sizes.
pub fn nfas_of(states: RangeInclusive<usize>) -> impl Strategy<Value = Plain> {
    (states, alphabets(), any::<bool>()).prop_flat_map(|(n, alphabet, has_epsilon)| {
        let moves = vec((0..n, 0..7_usize, 0..n), 0..=4 * n);
        (btree_set(0..n, 1..=n.min(2)), btree_set(0..n, 0..=n.min(3)), moves).prop_map(
            move |(starts, accepting, moves)| {
                let symbol = |pick: usize| {
                    alphabet
                        .get(pick % alphabet.len().max(1))
                        .copied()
                        .filter(|_| pick < 6 || !has_epsilon)
                };
                let moves =
                    moves.into_iter().map(|(from, pick, to)| (from, symbol(pick), to)).collect();
                Plain {
                    states: n,
                    alphabet: alphabet.iter().copied().collect(),
                    starts,
                    accepting,
                    moves,
                }
            },
        )
    })
}

/// DFAs of up to 18 states: complete, partial or acyclic, and often with copies of each state.
pub fn dfas() -> impl Strategy<Value = Plain> {
    (1..=6_usize, 1..=3_usize, alphabets(), 0..4_usize).prop_flat_map(
        |(core, copies, alphabet, shape)| {
            let (n, k) = (core * copies, alphabet.len());
            let parts = (
                vec((0..core, 0..4), core * k),
                vec(0..copies, n * k),
                vec(any::<bool>(), core),
                0..n,
            );
            parts.prop_map(move |(cells, picks, finals, start)| {
                let moves = (0..n * k).filter_map(|at| {
                    let (from, (to, luck)) = (at / k, cells[at % (core * k)]);
                    let exists = [true, luck > 0, luck > 1, to > from % core][shape];
                    exists.then_some((from, Some(alphabet[at % k]), to + core * picks[at]))
                });
                Plain {
                    states: n,
                    alphabet: alphabet.iter().copied().collect(),
                    starts: [if shape == 3 { 0 } else { start }].into(),
                    accepting: (0..n).filter(|state| finals[state % core]).collect(),
                    moves: moves.collect(),
                }
            })
        },
    )
}

/// Moore machines on the moves of [`dfas`].
pub fn moores() -> impl Strategy<Value = Moore> {
    (dfas(), 0..18_usize).prop_map(|(plain, odd_one)| {
        let mut builder = Moore::builder();
        builder.add_states(plain.states).start(StateId::new(*plain.starts.first().unwrap()));
        for state in 0..plain.states {
            builder.output(StateId::new(state), output(&plain, state, state == odd_one));
        }
        for &(from, symbol, to) in &plain.moves {
            builder.add_move(StateId::new(from), symbol.unwrap(), StateId::new(to));
        }
        builder.build().unwrap()
    })
}

/// Mealy machines on the moves of [`dfas`].
pub fn mealys() -> impl Strategy<Value = Mealy> {
    (dfas(), 0..30_usize).prop_map(|(plain, odd_one)| {
        let mut builder = Mealy::builder();
        builder.add_states(plain.states).start(StateId::new(*plain.starts.first().unwrap()));
        for (at, &(from, symbol, to)) in plain.moves.iter().enumerate() {
            builder.add_move(
                StateId::new(from),
                symbol.unwrap(),
                output(&plain, to, at == odd_one),
                StateId::new(to),
            );
        }
        builder.build().unwrap()
    })
}

fn output(plain: &Plain, state: usize, is_odd: bool) -> &'static str {
    if is_odd { "z" } else { ["x", "y"][usize::from(plain.accepting.contains(&state))] }
}

/// Two-way machines of up to 5 states over `ab`, some of which loop.
pub fn two_ways() -> impl Strategy<Value = TwoWay> {
    (1..=5_usize).prop_flat_map(|n| {
        (vec((0..n, 0..10), 4 * n), btree_set(0..n, 0..=n.min(2))).prop_map(
            move |(cells, accepting)| {
                let mut builder = TwoWay::builder();
                builder.add_states(n).start(StateId::new(0)).alphabet('a'..='b');
                for &state in &accepting {
                    builder.accept(StateId::new(state));
                }
                for (at, &(to, luck)) in cells.iter().enumerate().filter(|(_, cell)| cell.1 > 0) {
                    let (from, to) = (StateId::new(at / 4), StateId::new(to));
                    let direction = if luck < 4 { Direction::Left } else { Direction::Right };
                    match at % 4 {
                        0 => builder.add_end_move(from, TapeEnd::Left, to),
                        1 => builder.add_end_move(from, TapeEnd::Right, to),
                        cell => builder.add_move(from, ['a', 'b'][cell - 2], to, direction),
                    };
                }
                builder.build().unwrap()
            },
        )
    })
}
