//! Moore's algorithm: refinement in rounds.
//!
//! After round r, two states share a block if no word of up to r symbols tells them apart. A round
//! hashes the row of each state that is not yet alone, and regroups the states by hash: O(m), and
//! up to n rounds. A collision can only leave states together, so the result counts once an exact
//! check finds it stable.

use fa_model::LimitError;
use fa_model::engine::{
    IdTable, LOOKAHEAD, Meter, NONE, bits_where, mix, pack, parallel, prefetch,
};

use crate::partition::Coloured;
use crate::steps::Recorder;
use crate::{hopcroft, strides};

const CHUNK: usize = 1 << 13;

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
    hashes: Vec<u64>,
    /// The states whose block got another first state in the last round.
    moved: usize,
}

impl<'a> Rounds<'a> {
    /// The partition by colour.
    pub fn new(machine: Coloured<'a>, meter: &mut Meter<'_>) -> Result<Self, LimitError> {
        let states = machine.state_count();
        meter.reserve(16 * states)?;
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
        let work = crowded.len() * (1 + machine.table.targets().len() / blocks.len());
        let chunks = crowded.chunks(CHUNK).zip(hashes.chunks_mut(CHUNK));
        let hashed = parallel::map(chunks, work, |(states, hashes): (&[u32], &mut [u64])| {
            for (at, (&state, hash)) in states.iter().zip(hashes).enumerate() {
                machine.prefetch_targets(states, at, blocks);
                *hash = machine.hash_row(state as usize, blocks[state as usize], blocks);
            }
            meter.poll()
        });
        hashed.into_iter().collect::<Result<(), _>>()?;
        self.regroup(meter)
    }

    /// Splits the blocks by [`strides`], in place of a round.
    pub fn leap(&mut self, meter: &mut Meter<'_>) -> Result<bool, LimitError> {
        let paths = strides::path_hashes(self.machine.table, &self.blocks, meter)?;
        let hash =
            |&state: &u32| mix(0, pack(self.blocks[state as usize], paths[state as usize].0));
        self.hashes.clear();
        self.hashes.extend(self.crowded.iter().map(hash));
        drop(paths);
        self.regroup(meter)
    }

    /// Whether the last round split blocks into parts of like size, and did not just peel a few
    /// states off. Only such splits make Hopcroft's algorithm pay its factor log n.
    pub fn split_evenly(&self) -> bool {
        (1..31).contains(&(32 * self.moved / self.blocks.len()))
    }

    /// Makes a block of the crowded states with each hash.
    fn regroup(&mut self, meter: &mut Meter<'_>) -> Result<bool, LimitError> {
        let Self { blocks, crowded, hashes, .. } = self;
        let mut index = IdTable::default();
        let mut has_company = bits_where(crowded.len(), |_| false);
        let (mut splits, mut moved) = (0, 0);
        for start in (0..crowded.len()).step_by(CHUNK) {
            let end = crowded.len().min(start + CHUNK);
            // When most states so far were new, the rest will be, so grow once and not by doubling.
            let expected = if start > 0 && splits * 8 > start * 7 { crowded.len() } else { end };
            index.reserve(expected - start, meter)?;
            for at in start..end {
                if let Some(&hash) = hashes.get(at + 2 * LOOKAHEAD) {
                    index.prefetch(hash);
                    prefetch(hashes, at.min(index.guess(hashes[at + LOOKAHEAD]) as usize));
                }
                let first = index.intern(hashes[at], at as u32, |other| hashes[other] == hashes[at])
                    as usize;
                let state = crowded[at] as usize;
                if first == at {
                    splits += usize::from(blocks[state] as usize != state);
                } else {
                    has_company.insert(first);
                    has_company.insert(at);
                }
                moved += usize::from(blocks[state] != crowded[first]);
                blocks[state] = crowded[first];
            }
            meter.tick(end - start)?;
        }
        if !has_company.is_full() {
            *crowded = has_company.ones().map(|at| crowded[at]).collect();
        }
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
            && !parallel::map(chunks, 4 * self.crowded.len(), all_agree).contains(&false)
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
