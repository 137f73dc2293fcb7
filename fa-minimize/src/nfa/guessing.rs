//! Guess, then prove: the minimal DFA without most of the subsets.
//!
//! 1. Reduce the NFA by its simulation ([`Ranked`]), and collect some [`Suffixes`].
//! 2. Build a [`Guess`], with one subset for each signature.
//! 3. Prove that the NFA accepts [`no_more`] than the guess, and [`no_less`].
//! 4. Each failure of a proof yields suffixes that split a state. Go back to 2.
//!
//! Every round adds a state, and no guess has more than the minimal DFA, so the rounds end.
//!
//! Backwards, the same is done for the reversed NFA. The subset construction on the reverse of that
//! result is minimal, as in Brzozowski's algorithm. Often just one of the directions is easy.

use std::sync::atomic::Ordering::Relaxed;

use fa_convert::{SubsetSearch, remove_epsilon};
use fa_model::engine::{Threads, reverse};
use fa_model::{LimitError, Limits, Nfa, Resource, Stage};

use super::evidence::{Evidence, Proof};
use super::guess::Guess;
use super::no_less::{self, Outcome};
use super::no_more;
use super::pace::{Pace, Part, Task};
use super::ranked::Ranked;
use super::suffixes::{BLOCK_BITS, Suffixes};

/// Subsets of this many states cost less than the states of any guess.
const NARROW: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Direction {
    Forwards,
    Backwards,
}

/// None of these changes the result. Tests make them tiny, so that small machines need refining.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tuning {
    pub first_suffixes: usize,
    /// A round learns from this many failures, or from a quarter as many as there are suffixes.
    pub failures: usize,
    pub simulation_bytes: usize,
}

impl Tuning {
    pub const USUAL: Self =
        Self { first_suffixes: BLOCK_BITS, failures: 64, simulation_bytes: 256 << 20 };
}

/// About the memory that a copy of an NFA takes.
pub(super) fn bytes_of_copy(nfa: &Nfa) -> usize {
    8 * (nfa.move_count() + nfa.state_count())
}

pub(super) fn start<'a>(
    nfa: &Nfa,
    direction: Direction,
    tuning: Tuning,
    limits: &'a Limits,
) -> Task<'a, Evidence> {
    let nfa = nfa.clone();
    Task::new(limits, move |mut pace| async move {
        let pace = &mut pace;
        let mut useful = useful_part(&nfa, pace).await?;
        if direction == Direction::Backwards {
            useful = reverse(&useful, limits)?;
        }
        let proof = guess_and_prove(useful, tuning, pace).await?;
        if direction == Direction::Forwards {
            return Ok(Evidence::Forwards(proof));
        }
        pace.report.is_finishing.store(proof.dfa.state_count() <= NARROW, Relaxed);
        pace.hold(Part::Suffixes, 0);
        pace.hold(Part::Guess, proof.cover.subsets.bytes());
        let mut search = SubsetSearch::new(&reverse(&proof.dfa.trimmed().0, limits)?, limits)?;
        while !search.extent().is_complete() {
            let before = search.work();
            search.advance(Threads::One)?;
            pace.hold(Part::Search, search.extent().bytes);
            pace.report.states.store(search.extent().found, Relaxed);
            pace.tick((search.work() - before) as usize).await?;
        }
        Ok(Evidence::Backwards(proof, search.finish()))
    })
}

/// The NFA without ε-moves and useless states. Removing ε-moves can square the moves and cannot
/// pause, so it is tried in more and more memory.
pub(super) async fn useful_part(nfa: &Nfa, pace: &mut Pace<'_>) -> Result<Nfa, LimitError> {
    // Trimming, reversing and merging states each make a copy.
    let mut bytes =
        3 * bytes_of_copy(nfa) + if nfa.has_epsilon_moves() { 96 * nfa.state_count() } else { 0 };
    loop {
        pace.reserve(Part::Machine, bytes).await?;
        let own_share = pace.meter.limits().clone().memory_gauge(|| 0).max_bytes(bytes);
        let result = remove_epsilon(nfa, &own_share);
        pace.tick(bytes / 4).await?;
        match result {
            Err(error) if matches!(error.resource(), Resource::Bytes(_)) => bytes *= 2,
            other => return Ok(other?.trimmed().0),
        }
    }
}

async fn guess_and_prove(
    nfa: Nfa,
    tuning: Tuning,
    pace: &mut Pace<'_>,
) -> Result<Proof, LimitError> {
    let machine = Ranked::new(&nfa, tuning.simulation_bytes, pace).await?;
    drop(nfa);
    pace.hold(Part::Machine, machine.bytes());
    pace.enter(Stage::Guessing);
    let mut suffixes = Suffixes::seeded(&machine.nfa, tuning.first_suffixes, pace).await?;
    let (mut guess, mut first_new) = (Guess::new(&machine, pace)?, 0);
    loop {
        pace.hold(Part::Search, 0);
        guess.update(&suffixes, first_new, pace).await?;
        pace.report.has_closed.store(true, Relaxed);
        let (dfa, enough) = (guess.to_dfa(), tuning.failures.max(suffixes.len() / 4));
        let mut failures =
            no_more::failures(&machine, &suffixes, &guess, &dfa, enough, pace).await?;
        if failures.is_empty() {
            match no_less::prove(&machine, &suffixes, &guess, &dfa, enough, pace).await? {
                Outcome::Proved(cover) => return Ok(Proof { machine, cover, dfa }),
                Outcome::Failed(found) => failures = found,
            }
        }
        let known = suffixes.len();
        for failure in failures {
            guess.learn_from(failure, &mut suffixes, pace).await?;
        }
        assert!(suffixes.len() > known, "a failure always yields a new suffix");
        first_new = suffixes.update_masks(pace).await?;
    }
}

#[cfg(test)]
mod tests {
    use fa_model::{BitVectors, StateId};
    use proptest::prelude::*;
    use testkit::{Plain, free, nfas_of};

    use super::*;
    use crate::{Options, Trap, minimize_with};

    /// The same moves on overlapping sets of bit vectors.
    fn over_bits(plain: &Plain) -> Nfa {
        let space = BitVectors::all(["x", "y"]).unwrap();
        let [x, y] = ["x", "y"].map(|name| space.variable(name).unwrap());
        let label = |symbol| match symbol {
            'a' => x.clone(),
            'b' => x.complement(),
            _ => y.clone(),
        };
        let mut builder = Nfa::builder();
        builder.add_states(plain.states);
        plain.starts.iter().for_each(|&state| _ = builder.start(StateId::new(state)));
        plain.accepting.iter().for_each(|&state| _ = builder.accept(StateId::new(state)));
        for &(from, symbol, to) in &plain.moves {
            builder.add_word(StateId::new(from), symbol.map(label), StateId::new(to));
        }
        builder.build().unwrap()
    }

    fn tunings() -> impl Strategy<Value = Tuning> {
        (prop_oneof![Just(0), 0..8_usize], 1..3_usize, prop_oneof![Just(0), Just(usize::MAX)])
            .prop_map(|(first_suffixes, failures, simulation_bytes)| Tuning {
                first_suffixes,
                failures,
                simulation_bytes,
            })
    }

    /// The result must be minimal as it comes, and its evidence must hold.
    fn assert_solves(nfa: &Nfa, tuning: Tuning) {
        let (limits, partial) = (free(), Options::new().trap(Trap::Partial));
        let subsets = fa_convert::determinize(nfa, &limits).unwrap();
        let expected = minimize_with(&subsets, &partial).unwrap().into_machine();
        for direction in [Direction::Forwards, Direction::Backwards] {
            let evidence = start(nfa, direction, tuning, &limits).run().unwrap();
            assert!(evidence.holds_for(nfa, &limits).unwrap(), "{direction:?}");
            let dfa = evidence.into_dfa();
            assert_eq!(dfa.state_count(), expected.state_count(), "{direction:?}");
            assert_eq!(dfa.canonical(&limits).unwrap().0, expected, "{direction:?}");
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 1500, ..testkit::config() })]

        #[test]
        fn few_suffixes_are_refined_to_the_minimal_dfa(plain in nfas_of(1..=14), tuning in tunings()) {
            assert_solves(&plain.nfa(), tuning);
            assert_solves(&over_bits(&plain), tuning);
        }
    }

    #[test]
    fn refining_goes_past_one_block_of_suffixes() {
        let tuning = Tuning { first_suffixes: 0, ..Tuning::USUAL };
        let family = |family: fa_model::generate::Family, states, seed| {
            family.generate(states, 2, seed, &free()).unwrap()
        };
        assert_solves(&family(fa_model::generate::Family::Chain, 3 * BLOCK_BITS, 0), tuning);
        (0..4).for_each(|seed| {
            assert_solves(&family(fa_model::generate::Family::RandomNfa, 36, seed), tuning)
        });
    }
}
