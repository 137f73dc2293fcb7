//! Sets of states, kept for many tests of inclusion.
//!
//! A search meets few sets, and compares each very often. So all that speeds up a test is worked out
//! once: a signature that rules out most pairs, and a bitset if the set is not too sparse for one.

use fa_model::engine::{Meter, SliceInterner, mix};
use fa_model::{LimitError, StateId};

/// A set gets a bitset if that has at most this many words for each member.
const MAX_WORDS_PER_MEMBER: usize = 2;

/// A set, with what is needed to rule out most tests.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    /// A bit for each member, by its hash. A subset's bits are among its superset's.
    signature: u64,
    pub len: u32,
    set: u32,
}

pub(super) struct Store {
    /// Ascending.
    members: SliceInterner<StateId>,
    entries: Vec<Entry>,
    /// Where each set's bitset begins in `words`, if it has one.
    bitsets: Vec<Option<usize>>,
    words: Vec<u64>,
    words_per_set: usize,
}

impl Store {
    pub fn new(states: usize) -> Self {
        Self {
            members: SliceInterner::default(),
            entries: Vec::new(),
            bitsets: Vec::new(),
            words: Vec::new(),
            words_per_set: states.div_ceil(64),
        }
    }

    pub fn bytes(&self) -> usize {
        let lists = size_of_val(&*self.entries) + size_of_val(&*self.bitsets);
        self.members.bytes() + lists + size_of_val(&*self.words)
    }

    pub fn members(&self, set: u32) -> &[StateId] {
        &self.members[set]
    }

    #[inline]
    pub fn entry(&self, set: u32) -> Entry {
        self.entries[set as usize]
    }

    /// The id of some ascending states. New sets get the next one.
    pub fn intern(&mut self, states: &[StateId], meter: &Meter<'_>) -> Result<u32, LimitError> {
        let set = self.members.intern(states, meter)?;
        if set as usize == self.entries.len() {
            let bit = |state: &StateId| 1 << (mix(0, state.index() as u64) >> 58);
            let signature = states.iter().fold(0, |bits, state| bits | bit(state));
            self.entries.push(Entry { signature, len: states.len() as u32, set });
            let is_dense = self.words_per_set <= MAX_WORDS_PER_MEMBER * states.len();
            let first = self.words.len();
            self.bitsets.push(is_dense.then_some(first));
            if is_dense {
                self.words.resize(first + self.words_per_set, 0);
                for state in states.iter().map(|state| state.index()) {
                    self.words[first + state / 64] |= 1 << (state % 64);
                }
            }
        }
        Ok(set)
    }

    /// Adds a set to an antichain, ordered by size, unless a smaller one in it is a subset. Adds the
    /// comparisons that it makes to `work`.
    pub fn insert_minimal(&self, antichain: &mut Vec<Entry>, set: u32, work: &mut usize) -> bool {
        let new = self.entry(set);
        let mut smaller = antichain.iter().take_while(|old| old.len < new.len);
        if smaller.any(|&old| self.is_subset(old, new, work)) {
            return false;
        }
        let larger = antichain.partition_point(|old| old.len <= new.len);
        antichain.extract_if(larger.., |old| self.is_subset(new, *old, work)).for_each(drop);
        antichain.insert(larger, new);
        true
    }

    #[inline]
    fn is_subset(&self, small: Entry, large: Entry, work: &mut usize) -> bool {
        *work += 1;
        small.signature & !large.signature == 0 && self.has_all(large.set, small.set, work)
    }

    fn has_all(&self, large: u32, small: u32, work: &mut usize) -> bool {
        let bitset =
            |set: u32| Some(&self.words[self.bitsets[set as usize]?..][..self.words_per_set]);
        let mut members = self.members[small].iter();
        let (lacking, length) = match (bitset(small), bitset(large)) {
            (Some(few), Some(all)) => {
                (few.iter().zip(all).position(|(few, all)| few & !all != 0), few.len())
            }
            (_, Some(all)) => {
                let is_absent = |q: &StateId| all[q.index() / 64] >> (q.index() % 64) & 1 == 0;
                (members.position(is_absent), self.members[small].len())
            }
            _ => {
                let is_absent = |q| self.members[large].binary_search(q).is_err();
                (members.position(is_absent).map(|at| 8 * at), 8 * self.members[small].len())
            }
        };
        *work += 16 + lacking.unwrap_or(length);
        lacking.is_none()
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use fa_model::Stage;
    use proptest::collection::{btree_set, vec};
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(testkit::config())]

        /// With 400 states, a set has a bitset from four members on.
        #[test]
        fn an_antichain_keeps_the_least_sets(sets in vec(btree_set(0..7_usize, 0..7), 0..12)) {
            let (limits, mut store) = (testkit::free(), Store::new(400));
            let meter = Meter::new(&limits, Stage::Antichains);
            let (mut antichain, mut expected) = (Vec::new(), Vec::<BTreeSet<usize>>::new());
            let mut seen = BTreeSet::new();
            for set in sets.iter().filter(|&set| seen.insert(set)) {
                let states: Vec<_> = set.iter().map(|state| StateId::new(57 * state)).collect();
                let id = store.intern(&states, &meter).unwrap();
                let is_least = !expected.iter().any(|old| old.is_subset(set));
                prop_assert_eq!(store.insert_minimal(&mut antichain, id, &mut 0), is_least);
                if is_least {
                    expected.retain(|old| !set.is_subset(old));
                    expected.push(set.clone());
                }
                prop_assert_eq!(antichain.len(), expected.len());
            }
        }
    }
}
