//! The successors of up to 64 dense subsets at once.
//!
//! Each NFA state gets a word, with a bit, or *lane*, for each subset. One OR then follows a move for
//! all of them, so a batch costs one pass over the NFA where each subset alone would cost most of one.

use fa_model::ClassId;
use fa_model::engine::{Square, transpose};

use super::ranked::Ranked;
use super::sets::{Chunk, members};

pub(super) const LANES: usize = 64;

/// A square has a word for each of 64 neighbouring states, or after [`transpose`] one for each lane.
#[derive(Default)]
pub(super) struct Lanes {
    sources: Vec<Square>,
    /// By class: the targets that no other target simulates, and all that are targets or simulated.
    greatest: Vec<Square>,
    covered: Vec<Square>,
}

impl Lanes {
    /// The units of work for a batch.
    pub fn cost(machine: &Ranked) -> usize {
        let (nfa, classes) = (&machine.nfa, machine.nfa.alphabet().class_count());
        let squares = nfa.state_count().div_ceil(64);
        nfa.move_count() + classes.saturating_mul(machine.pair_count + 8 * 64 * squares)
    }

    pub fn spread(&mut self, machine: &Ranked, sets: &[&[Chunk]]) {
        let (nfa, squares) = (&machine.nfa, machine.nfa.state_count().div_ceil(64));
        let (stride, total) = (64 * squares, squares * nfa.alphabet().class_count());
        for (array, len) in
            [(&mut self.sources, squares), (&mut self.greatest, total), (&mut self.covered, total)]
        {
            array.clear();
            array.resize(len, [0; LANES]);
        }
        for (lane, set) in sets.iter().enumerate() {
            set.iter().for_each(|chunk| self.sources[chunk.index as usize][lane] = chunk.bits);
        }
        self.sources.iter_mut().for_each(transpose);

        let (targets, simulated) =
            (self.greatest.as_flattened_mut(), self.covered.as_flattened_mut());
        for (row, &lanes) in nfa.table().rows().zip(self.sources.as_flattened()) {
            for (class, target) in row {
                targets[class.index() * stride + target.index()] |= lanes;
            }
        }
        for upper in nfa.states() {
            members(machine.below(upper)).for_each(|lower| {
                for first in (0..targets.len()).step_by(stride) {
                    simulated[first + lower.index()] |= targets[first + upper.index()];
                }
            });
        }
        for (target, simulated) in targets.iter_mut().zip(simulated) {
            (*target, *simulated) = (*target & !*simulated, *target | *simulated);
        }
        self.greatest.iter_mut().chain(&mut self.covered).for_each(transpose);
    }

    /// The words of one successor, without the members that others simulate.
    pub fn greatest(&self, lane: usize, class: ClassId) -> impl Iterator<Item = u64> {
        self.words(&self.greatest, lane, class)
    }

    /// The words of one successor with all that it simulates.
    pub fn covered(&self, lane: usize, class: ClassId) -> impl Iterator<Item = u64> {
        self.words(&self.covered, lane, class)
    }

    fn words(&self, array: &[Square], lane: usize, class: ClassId) -> impl Iterator<Item = u64> {
        let squares = self.sources.len();
        array[class.index() * squares..][..squares].iter().map(move |square| square[lane])
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.sources) + 2 * size_of_val(&*self.greatest)
    }
}
