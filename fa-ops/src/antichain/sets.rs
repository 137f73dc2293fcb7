//! The part of a subset construction that a search has needed, without dead states.

use fa_model::engine::{Meter, NONE, SliceInterner, bits_where, mix, pack};
use fa_model::{ClassId, LimitError, Nfa, StateId};
use fixedbitset::FixedBitSet;
use hashbrown::HashMap;

use crate::distance::distances;

/// A set in an antichain, with what is needed to rule out most subset tests.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    /// A bit for each member, by its hash. A subset's bits are among its superset's.
    signature: u64,
    len: u32,
    set: u32,
}

pub(super) struct Sets<'a> {
    nfa: &'a Nfa,
    state_distance: Vec<u32>,
    /// Ascending.
    members: SliceInterner<StateId>,
    set_distance: Vec<u32>,
    /// The successor for each set and class so far.
    known: HashMap<u64, u32>,
    /// The successors of the set last expanded, by class. `NONE` marks one that is being gathered.
    row: Vec<u32>,
    buckets: Vec<Vec<StateId>>,
    scratch: Vec<StateId>,
    /// Clear between calls.
    is_member: FixedBitSet,
}

impl<'a> Sets<'a> {
    pub fn new(nfa: &'a Nfa) -> Self {
        let width = nfa.alphabet().class_count();
        Self {
            nfa,
            state_distance: distances(nfa),
            members: SliceInterner::default(),
            set_distance: Vec::new(),
            known: HashMap::new(),
            row: vec![0; width],
            buckets: vec![Vec::new(); width],
            scratch: Vec::new(),
            is_member: bits_where(nfa.state_count(), |_| false),
        }
    }

    pub fn bytes(&self) -> usize {
        self.members.bytes() + size_of_val(&*self.set_distance) + self.known.allocation_size()
    }

    pub fn len(&self, set: u32) -> usize {
        self.members[set].len()
    }

    /// The least distance from a member to acceptance.
    pub fn distance(&self, set: u32) -> u32 {
        self.set_distance[set as usize]
    }

    /// The id of the live part of the closure of `states`.
    pub fn number(&mut self, states: &[StateId], meter: &mut Meter<'_>) -> Result<u32, LimitError> {
        let Self { nfa, state_distance, scratch, is_member, .. } = self;
        let mut is_new = |state: &&StateId| {
            state_distance[state.index()] != NONE && !is_member.put(state.index())
        };
        scratch.clear();
        scratch.extend(states.iter().filter(&mut is_new));
        let mut closed = if nfa.has_epsilon_moves() { 0 } else { scratch.len() };
        while let Some(&state) = scratch.get(closed) {
            scratch.extend(nfa.epsilon_moves(state).iter().filter(&mut is_new));
            closed += 1;
        }
        // Reading the bits back is quicker than sorting, unless they are very sparse.
        if is_member.len() <= 256 * scratch.len() {
            scratch.clear();
            scratch.extend(is_member.ones().map(StateId::new));
            is_member.clear();
        } else {
            scratch.iter().for_each(|state| is_member.remove(state.index()));
            scratch.sort_unstable();
        }
        meter.tick(states.len() + 4 * scratch.len())?;
        let id = self.members.intern(scratch, meter)?;
        if id as usize == self.set_distance.len() {
            self.set_distance.push(
                scratch.iter().map(|state| state_distance[state.index()]).min().unwrap_or(NONE),
            );
        }
        Ok(id)
    }

    /// Finds a set's successors on just these ascending classes, for [`successor`](Self::successor).
    pub fn expand(
        &mut self,
        set: u32,
        classes: impl Iterator<Item = ClassId>,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        let mut missing = Vec::new();
        for class in classes {
            self.row[class.index()] = self.known.get(&pack(set, class)).copied().unwrap_or(NONE);
            missing.extend(
                (self.row[class.index()] == NONE && missing.last() != Some(&class))
                    .then_some(class),
            );
        }
        if missing.is_empty() {
            return Ok(());
        }
        if self.known.capacity() - self.known.len() < missing.len() {
            meter.reserve(2 * self.known.allocation_size())?;
        }
        let mut buckets = std::mem::take(&mut self.buckets);
        for &state in &self.members[set] {
            let wanted = self
                .nfa
                .moves(state)
                .into_iter()
                .filter(|(class, _)| self.row[class.index()] == NONE);
            wanted.for_each(|(class, target)| buckets[class.index()].push(target));
        }
        for class in missing {
            self.row[class.index()] = self.number(&buckets[class.index()], meter)?;
            self.known.insert(pack(set, class), self.row[class.index()]);
            buckets[class.index()].clear();
        }
        self.buckets = buckets;
        Ok(())
    }

    pub fn successor(&self, class: ClassId) -> u32 {
        self.row[class.index()]
    }

    /// Adds a set to an antichain, ordered by size, unless a smaller one in it is a subset.
    pub fn insert_minimal(
        &mut self,
        antichain: &mut Vec<Entry>,
        set: u32,
        meter: &mut Meter<'_>,
    ) -> Result<bool, LimitError> {
        let Self { members, is_member, .. } = self;
        let own = &members[set];
        let signature =
            own.iter().fold(0, |bits, state| bits | 1 << (mix(0, state.index() as u64) >> 58));
        let len = own.len() as u32;
        // The rival's turns go by this count, so it follows the comparisons that are really made.
        let mut work = 3 * own.len();
        is_member.extend(own.iter().map(|state| state.index()));
        let is_inside = |old: &Entry| {
            work += 1;
            if old.signature & !signature != 0 {
                return false;
            }
            let lacking =
                members[old.set].iter().position(|state| !is_member.contains(state.index()));
            work += lacking.unwrap_or(old.len as usize);
            lacking.is_none()
        };
        let is_subsumed = antichain.iter().take_while(|old| old.len < len).any(is_inside);
        own.iter().for_each(|state| is_member.remove(state.index()));
        if !is_subsumed {
            let larger = antichain.partition_point(|old| old.len <= len);
            let is_around = |old: &mut Entry| {
                work += 1;
                if signature & !old.signature != 0 {
                    return false;
                }
                let lacking =
                    own.iter().position(|state| members[old.set].binary_search(state).is_err());
                work += 8 * lacking.unwrap_or(own.len());
                lacking.is_none()
            };
            antichain.extract_if(larger.., is_around).for_each(drop);
            antichain.insert(larger, Entry { signature, len, set });
        }
        meter.tick(work)?;
        Ok(!is_subsumed)
    }
}
