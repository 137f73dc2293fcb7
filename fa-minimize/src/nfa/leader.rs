//! The subset construction, as it runs in the race.

use std::sync::atomic::Ordering::Relaxed;

use fa_convert::{Extent, SubsetSearch};
use fa_model::engine::Threads;
use fa_model::{LimitError, Limits, Nfa, Resource};

use super::clock::Clock;
use super::evidence::Evidence;
use super::guessing::useful_part;
use super::pace::{Pace, Task};
use super::ranked::Ranked;

/// It is held up by at most the time that it is expected to need, over this.
const TIME_DIVISOR: u64 = 12;
/// Its time on bitsets counts this many times. They rush through the explosion that earns the
/// guessers their turns, and an easy NFA gains far more from them than those turns cost it.
const BITSET_WEIGHT: u64 = 5;
/// While it explodes, it is expected to come to this many times its present size. A short explosion
/// is weak evidence, so the factor rises by one for every so many nanoseconds.
const EXPLOSION: u64 = 12;
const TIME_FOR_A_FACTOR: u64 = 8_000_000;
/// It explodes while the subsets found grow like those expanded to at least this power.
const EXPLOSIVE_PACE: f64 = 0.87;
/// Up to these sizes successors come from tables, and a subset costs the same however full it is.
const MAX_SATURATED_STATES: usize = 256;
const MAX_SATURATED_CELLS: usize = 4096;
const TIME_FOR_SIMULATION: u64 = 3_000_000;
/// With more pairs for each state than this, saturating is dear, and guessing will win anyway.
const MAX_PAIRS_FOR_EACH_STATE: usize = 8;

pub(super) struct Leader<'a> {
    search: SubsetSearch<'a>,
    /// The NFA whose saturation the search is on, if it is not on the given one.
    reduced: Option<Ranked>,
    pub spent: u64,
    /// The same, weighted.
    earned: u64,
    pub held_up: u64,
    /// Its extent a little while ago, and whether it was exploding up to then.
    earlier: Extent,
    is_exploding: bool,
}

impl<'a> Leader<'a> {
    pub fn new(nfa: &Nfa, limits: &'a Limits) -> Result<Self, LimitError> {
        let search = SubsetSearch::new(nfa, limits)?;
        Ok(Self {
            earlier: search.extent(),
            search,
            reduced: None,
            spent: 0,
            earned: 0,
            held_up: 0,
            is_exploding: false,
        })
    }

    pub fn extent(&self) -> Extent {
        self.search.extent()
    }

    /// Returns whether it is complete.
    pub fn take_turn(
        &mut self,
        clock: Clock,
        length: u64,
        threads: Threads,
    ) -> Result<bool, LimitError> {
        let step = |search: &mut SubsetSearch<'_>| match search.advance(threads) {
            Ok(()) => search.extent().is_complete().then_some(Ok(true)),
            Err(error) => Some(Err(error)),
        };
        let (result, taken) = clock.turn(length, &mut self.search, SubsetSearch::work, step);
        self.spent += taken;
        let (now, earlier) = (self.extent(), self.earlier);
        self.earned += if now.has_sped_up { BITSET_WEIGHT * taken } else { taken };
        if now.expanded > earlier.expanded + earlier.expanded / 2 {
            // Long before its end, subsets are found more slowly than they are expanded.
            let growth = |now: usize, then: usize| (now as f64 / then.max(1) as f64).ln();
            self.is_exploding = now.found > now.expanded + now.expanded / 16
                && growth(now.found, earlier.found)
                    > EXPLOSIVE_PACE * growth(now.expanded, earlier.expanded);
            self.earlier = now;
        }
        result.unwrap_or(Ok(false))
    }

    /// How many times its present size it is expected to reach, given that it repeats itself. Subsets
    /// that are nearly all different, as for "the nth from the end", can stop growing at any moment.
    pub fn growth_if_redundant(&self) -> usize {
        if self.is_exploding {
            (self.earned / TIME_FOR_A_FACTOR).clamp(1, EXPLOSION) as usize
        } else {
            1
        }
    }

    /// The memory that it is sure to need, once the subsets found so far have their rows.
    pub fn bytes_needed(&self) -> usize {
        let Extent { found, expanded, bytes, row_bytes, .. } = self.extent();
        bytes + row_bytes / expanded.max(1) * (found - expanded)
    }

    /// Whether it can be held up some more, if it is to grow `growth` times as large.
    pub fn can_wait(&self, growth: usize) -> bool {
        let Extent { found, expanded, .. } = self.extent();
        let needed = self.earned as f64 * (growth * found) as f64 / expanded.max(1) as f64;
        self.held_up * TIME_DIVISOR < needed as u64
    }

    /// Begins again on the saturated NFA, if it is small and most of the work still lies ahead. That
    /// never has more subsets, and often far fewer. It helps where the answer is too large to guess.
    pub fn saturate(&mut self, nfa: &Nfa, limits: &'a Limits) -> Result<(), LimitError> {
        let (states, Extent { found, expanded, .. }) = (nfa.state_count(), self.extent());
        if states > MAX_SATURATED_STATES
            || states * nfa.alphabet().class_count() > MAX_SATURATED_CELLS
            || found < 2 * expanded
        {
            return Ok(());
        }
        let mut task = Task::new(limits, async |mut pace: Pace<'_>| {
            Ranked::new(&useful_part(nfa, &mut pace).await?, usize::MAX, &mut pace).await
        });
        let work = |task: &Task<'_, Ranked>| task.report.work.load(Relaxed);
        // Work is counted, so that a hitch in the clock cannot cost a long job its shortcut.
        let (result, taken) = Clock::Work
            .turn(TIME_FOR_SIMULATION, &mut task, work, |task| task.resume().transpose());
        self.held_up += taken;
        match result {
            Some(Ok(machine))
                if (1..=MAX_PAIRS_FOR_EACH_STATE * states).contains(&machine.pair_count) =>
            {
                self.search = SubsetSearch::new(&machine.saturated(), limits)?;
                (self.earlier, self.reduced) = (self.extent(), Some(machine));
                self.held_up += std::mem::take(&mut self.spent);
                self.earned = 0;
            }
            Some(Err(error)) if !matches!(error.resource(), Resource::Bytes(_)) => {
                return Err(error);
            }
            _ => {}
        }
        Ok(())
    }

    pub fn finish(self) -> Evidence {
        match self.reduced {
            Some(machine) => Evidence::Saturated(machine, self.search.finish()),
            None => Evidence::Subsets(self.search.finish()),
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use testkit::{free, nfas_of};

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { cases: 600, ..testkit::config() })]

        #[test]
        fn saturating_keeps_the_language_and_adds_no_subset(plain in nfas_of(1..=10)) {
            let (nfa, limits) = (fa_convert::remove_epsilon(&plain.nfa(), &free()).unwrap(), free());
            let mut leader = Leader::new(&nfa, &limits).unwrap();
            leader.saturate(&nfa, &limits).unwrap();
            while !leader.take_turn(Clock::Work, 1, Threads::One).unwrap() {}
            let evidence = leader.finish();
            prop_assert!(evidence.holds_for(&nfa, &limits).unwrap());
            let dfa = evidence.into_dfa();
            plain.assert_same_language(&dfa);
            prop_assert!(dfa.state_count() <= fa_convert::determinize(&nfa, &limits).unwrap().state_count());
        }
    }
}
