//! Where subsets go on each class.

use fa_model::{ClassId, StateId};

use super::lanes::{LANES, Lanes};
use super::ranked::Ranked;
use super::sets::{self, Chunk, Marks, members};

/// The units of work for following one move of one subset.
const COST_OF_A_MOVE: usize = 3;

/// Room to work out successors in: [`spread`](Self::spread) some subsets, then
/// [`take`](Self::take) each class of each in turn.
pub(super) struct Successors<'a> {
    machine: &'a Ranked,
    lanes: Lanes,
    /// The total size of subsets from which on they are cheaper in lanes.
    dense_size: usize,
    uses_lanes: bool,
    /// Without lanes: the targets of one subset, by class.
    buckets: Vec<Vec<StateId>>,
    /// The successor last taken, without the members that others simulate.
    pub set: Vec<Chunk>,
    /// That successor with all that it simulates.
    pub covered: Marks,
    /// The units of work since the caller last reset it.
    pub work: usize,
}

impl<'a> Successors<'a> {
    pub fn new(machine: &'a Ranked) -> Self {
        let nfa = &machine.nfa;
        let cost_of_a_member = COST_OF_A_MOVE * nfa.move_count() / nfa.state_count() + 1;
        Self {
            machine,
            lanes: Lanes::default(),
            dense_size: Lanes::cost(machine) / cost_of_a_member,
            uses_lanes: false,
            buckets: vec![Vec::new(); nfa.alphabet().class_count()],
            set: Vec::new(),
            covered: Marks::new(nfa.state_count()),
            work: 0,
        }
    }

    /// How many subsets of about this size are best spread together.
    pub fn batch_size(&self, size: usize) -> usize {
        if size * LANES > 2 * self.dense_size { LANES } else { 1 }
    }

    /// Takes at most [`LANES`] subsets.
    pub fn spread(&mut self, sets: &[&[Chunk]]) {
        self.uses_lanes = sets.len() > 1
            && sets.iter().map(|set| sets::size(set)).sum::<usize>() > self.dense_size;
        if self.uses_lanes {
            self.lanes.spread(self.machine, sets);
            self.work += Lanes::cost(self.machine);
        }
    }

    /// Must come before the classes of each subset that was spread are taken.
    pub fn turn_to(&mut self, set: &[Chunk]) {
        if self.uses_lanes {
            return;
        }
        self.buckets.iter_mut().for_each(Vec::clear);
        for state in members(set) {
            for (class, target) in self.machine.nfa.moves(state) {
                self.buckets[class.index()].push(target);
            }
        }
    }

    /// The successor of the subset at `lane` among those that were spread.
    pub fn take(&mut self, lane: usize, class: ClassId) {
        self.covered.clear();
        if self.uses_lanes {
            self.covered.insert(sets::from_words(self.lanes.covered(lane, class)));
            self.set.clear();
            self.set.extend(sets::from_words(self.lanes.greatest(lane, class)));
            self.work += self.machine.nfa.state_count() / 16 + 8;
            return;
        }
        let bucket = &self.buckets[class.index()];
        self.covered.insert_states(bucket);
        self.covered.copy_to(&mut self.set);
        self.work += COST_OF_A_MOVE * bucket.len() + 8;
        self.work += self.machine.keep_greatest(&mut self.set, &mut self.covered);
    }

    pub fn bytes(&self) -> usize {
        self.lanes.bytes()
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::{btree_set, vec};
    use proptest::prelude::*;
    use testkit::{free, nfas_of};

    use super::*;
    use crate::nfa::pace::{Pace, Task};

    proptest! {
        #![proptest_config(ProptestConfig { cases: 60, ..testkit::config() })]

        #[test]
        fn lanes_give_what_single_subsets_do(
            plain in prop_oneof![nfas_of(2..=9), nfas_of(150..=250)],
            picks in vec(btree_set(0..250_usize, 0..40), 2..=LANES),
        ) {
            let limits = free();
            let nfa = &fa_convert::remove_epsilon(&plain.nfa(), &limits).unwrap();
            let task = Task::new(&limits, async |mut pace: Pace<'_>| Ranked::new(nfa, usize::MAX, &mut pace).await);
            let machine = task.run().unwrap();
            let subset = |pick: &testkit::Set| {
                sets::from_ascending(pick.range(..machine.nfa.state_count()).copied().map(StateId::new))
            };
            let subsets: Vec<_> = picks.iter().map(subset).collect();
            let [alone, together] = [usize::MAX, 0].map(|dense_size| {
                let mut successors = Successors { dense_size, ..Successors::new(&machine) };
                successors.spread(&subsets.iter().map(Vec::as_slice).collect::<Vec<_>>());
                let mut found = Vec::new();
                for (lane, set) in subsets.iter().enumerate() {
                    successors.turn_to(set);
                    for class in nfa.alphabet().classes() {
                        successors.take(lane, class);
                        let mut covered = Vec::new();
                        successors.covered.copy_to(&mut covered);
                        found.push((successors.set.clone(), covered));
                    }
                }
                found
            });
            prop_assert_eq!(alone, together);
        }
    }
}
