//! Moore's algorithm: refinement in rounds, at O(m) for each of up to n.
//!
//! After round r, two states share a block if no word of up to r symbols tells them apart. Here it is
//! as a textbook has it, for a complete DFA:
//!
//! ```
//! # use fa_minimize::fa_model::generate::Family;
//! # use fa_minimize::{Algorithm, Dfa, Limits, Options, StateId, minimize_with};
//! # use std::collections::HashMap;
//! fn plain(dfa: &Dfa) -> Vec<usize> {
//!     let mut blocks: Vec<usize> = dfa.states().map(|q| dfa.is_accepting(q).into()).collect();
//!     loop {
//!         // States stay together if they share a block, and so do their targets on each class.
//!         let (mut numbers, mut finer) = (HashMap::new(), Vec::new());
//!         for state in dfa.states() {
//!             let mut row = vec![blocks[state.index()]];
//!             for class in dfa.alphabet().classes() {
//!                 row.push(blocks[dfa.next(state, class).unwrap().index()]);
//!             }
//!             let fresh = numbers.len();
//!             finer.push(*numbers.entry(row).or_insert(fresh));
//!         }
//!         if finer == blocks {
//!             return blocks;
//!         }
//!         blocks = finer;
//!     }
//! }
//!
//! let limits = Limits::none();
//! for seed in 0..20 {
//!     let dfa = Family::Redundant.generate(40, 2, seed, &limits)?.to_dfa().unwrap();
//!     let (dfa, _) = dfa.completed(&limits)?.canonical(&limits)?;
//!     let tuned = minimize_with(&dfa, &Options::new().algorithm(Algorithm::Moore))?;
//!     let blocks: Vec<_> = dfa.states().map(|q| tuned.class_of(q).map(StateId::index).unwrap()).collect();
//!     assert_eq!(plain(&dfa), blocks);
//! }
//! # Ok::<(), fa_minimize::Error>(())
//! ```
//!
//! The code below departs from that in five steps.
//!
//! 1. A row is never stored, only its hash of 64 bits. So a round streams through the table, on all
//!    threads, and the map ([`regroup`]) has small keys.
//! 2. Two rows may share a hash. That can only leave states together, never part equivalent ones. So
//!    the last partition is checked exactly, and if it fails, Hopcroft's algorithm finishes the job.
//! 3. A state that is alone in its block stays so, and is left out of later rounds. The others are
//!    called *crowded*.
//! 4. A block is known by its first state and not by a fresh number, so the states that are left out
//!    keep a label that no other block can get.
//! 5. Moves may be missing, and a missing move differs from every move: the hash of a partial row
//!    takes in its classes too.
//!
//! [`Rounds`] goes a round at a time, so that [`auto`](crate::auto) can decide after each what to do.

use fa_model::LimitError;
use fa_model::engine::{Meter, NONE, mix, parallel};

use crate::partition::Coloured;
use crate::regroup::{Changes, regroup};
use crate::steps::Recorder;
use crate::{hopcroft, strides};

/// The states in one thread's task. The limits are checked after each.
const CHUNK: usize = 1 << 13;
/// Its block, its place among the crowded states, and its hash.
const BYTES_PER_STATE: usize = 16;
/// Comparing a row with that of its block's first state.
const WORK_PER_CHECK: usize = 4;
/// A split is even if at least one state in so many moves, and at least one in so many stays.
const EVEN_SHARE: usize = 32;

pub(crate) fn refine(
    machine: Coloured<'_>,
    meter: &mut Meter<'_>,
    steps: &mut Recorder,
) -> Result<Vec<u32>, LimitError> {
    let mut rounds = Rounds::new(machine, meter)?;
    while !rounds.crowded.is_empty() && rounds.advance(meter)? {
        steps.round(&rounds.blocks, meter)?;
    }
    rounds.finish(meter)
}

/// A partition in the course of its rounds.
pub(crate) struct Rounds<'a> {
    machine: Coloured<'a>,
    /// For each state, the first state of its block.
    blocks: Vec<u32>,
    block_count: usize,
    /// The states that share their block, ascending.
    crowded: Vec<u32>,
    /// One for each of those, in the round in hand.
    hashes: Vec<u64>,
    /// How many states there were whose block got another first state in the last round.
    moved: usize,
}

impl<'a> Rounds<'a> {
    /// The partition by colour.
    pub fn new(machine: Coloured<'a>, meter: &mut Meter<'_>) -> Result<Self, LimitError> {
        let states = machine.state_count();
        meter.reserve(BYTES_PER_STATE * states)?;
        // The first state of each colour. Colours are small numbers, but need not be dense.
        let mut firsts =
            vec![NONE; machine.colours.iter().max().map_or(0, |&most| most as usize + 1)];
        let first = |(state, &colour): (u32, &u32)| {
            let first = &mut firsts[colour as usize];
            if *first == NONE {
                *first = state;
            }
            *first
        };
        let blocks = (0..).zip(machine.colours).map(first).collect();
        let block_count = firsts.iter().filter(|&&first| first != NONE).count();
        Ok(Self {
            machine,
            blocks,
            block_count,
            crowded: (0..states as u32).collect(),
            hashes: Vec::new(),
            moved: 0,
        })
    }

    pub fn block_count(&self) -> usize {
        self.block_count
    }

    pub fn crowded_count(&self) -> usize {
        self.crowded.len()
    }

    /// Runs a round, and tells whether it split a block.
    pub fn advance(&mut self, meter: &mut Meter<'_>) -> Result<bool, LimitError> {
        let Self { machine, blocks, crowded, hashes, .. } = self;
        hashes.resize(crowded.len(), 0);
        // The hashes are all made from the old blocks, before any of those changes.
        let work = crowded.len() * (1 + machine.table.targets().len() / blocks.len());
        let chunks = crowded.chunks(CHUNK).zip(hashes.chunks_mut(CHUNK));
        let hashed = parallel::map(chunks, work, |(states, hashes): (&[u32], &mut [u64])| {
            machine.hash_rows(states, blocks, hashes);
            meter.poll()
        });
        hashed.into_iter().collect::<Result<(), _>>()?;
        self.regroup(meter)
    }

    /// Splits the blocks by [`strides`], in place of a round.
    pub fn leap(&mut self, meter: &mut Meter<'_>) -> Result<bool, LimitError> {
        // The old hashes go first, so that two arrays of them are never held.
        self.hashes = Vec::new();
        let paths = strides::path_hashes(self.machine.table, &self.blocks, meter)?;
        // A path begins with its state's own block, so its hash stands for that too.
        self.hashes = paths;
        // The crowded states ascend, so no hash is overwritten before it is read.
        for (at, &state) in self.crowded.iter().enumerate() {
            self.hashes[at] = mix(0, self.hashes[state as usize]);
        }
        self.hashes.truncate(self.crowded.len());
        self.regroup(meter)
    }

    /// Whether the last round split blocks into parts of like size, and did not just peel a few
    /// states off. Only such splits make Hopcroft's algorithm pay its factor log n.
    pub fn split_evenly(&self) -> bool {
        (1..EVEN_SHARE - 1).contains(&(EVEN_SHARE * self.moved / self.blocks.len()))
    }

    /// Makes a block of the crowded states with each hash.
    fn regroup(&mut self, meter: &mut Meter<'_>) -> Result<bool, LimitError> {
        let Changes { splits, moved } =
            regroup(&mut self.crowded, &mut self.hashes, &mut self.blocks, meter)?;
        (self.block_count, self.moved) = (self.block_count + splits, moved);
        Ok(splits > 0)
    }

    /// Whether every state has exactly the row of the first in its block.
    pub fn is_stable(&self) -> bool {
        let Self { machine, blocks, .. } = self;
        let all_agree = |states: &[u32]| {
            states.iter().enumerate().all(|(at, &state)| {
                machine.prefetch_targets(states, at, blocks);
                let first = blocks[state as usize];
                first == state || machine.same_row(state as usize, first as usize, blocks)
            })
        };
        // A partition that is not stable nearly always shows it at once.
        let mut chunks = self.crowded.rchunks(CHUNK);
        chunks.next().is_none_or(all_agree)
            && !parallel::map(chunks, WORK_PER_CHECK * self.crowded.len(), all_agree)
                .contains(&false)
    }

    /// The blocks, unchecked.
    pub fn into_blocks(self) -> Vec<u32> {
        self.blocks
    }

    /// The stable partition: this one if it is, else what Hopcroft's algorithm makes of it.
    pub fn finish(self, meter: &mut Meter<'_>) -> Result<Vec<u32>, LimitError> {
        if self.is_stable() {
            return Ok(self.blocks);
        }
        let Self { machine, blocks, crowded, hashes, .. } = self;
        // Only a collision can put two colours in a block, and Hopcroft would not part them.
        let is_sound = crowded
            .iter()
            .all(|&q| machine.colours[q as usize] == machine.colours[blocks[q as usize] as usize]);
        drop((crowded, hashes));
        // Starting from the blocks so far spares it the splits that the rounds have made.
        let colours = if is_sound { &blocks } else { machine.colours };
        hopcroft::refine(Coloured { colours, ..machine }, meter, &mut Recorder::off())
    }
}

#[cfg(test)]
mod tests {
    use fa_model::generate::Family;
    use fa_model::{Limits, Stage};

    use super::*;
    use crate::partition::Partition;

    #[test]
    fn colliding_hashes_do_not_merge_states() {
        let limits = Limits::none();
        let mut meter = Meter::new(&limits, Stage::Minimization);
        let cycle = Family::Fibonacci.generate(13, 1, 0, &limits).unwrap();
        let colours: Vec<_> =
            cycle.states().map(|state| u32::from(cycle.is_accepting(state))).collect();
        let mut rounds =
            Rounds::new(Coloured { table: cycle.table(), colours: &colours }, &mut meter).unwrap();
        rounds.hashes = vec![7; 13];
        rounds.regroup(&mut meter).unwrap();
        assert_eq!(Partition::new(rounds.finish(&mut meter).unwrap()).firsts.len(), 13);
    }
}
