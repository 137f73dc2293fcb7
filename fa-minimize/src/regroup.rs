//! Makes a block of the states with each hash.
//!
//! Early rounds have few blocks, and then the table of them stays in the cache. In late ones nearly
//! every state is alone, and a table of all would not. So there a filter first lets through only
//! the hashes that may occur twice.

use fa_model::LimitError;
use fa_model::engine::{IdTable, LOOKAHEAD, Meter, NONE, prefetch};

const CHUNK: usize = 1 << 13;
/// With more blocks than this, they are prefetched.
const CACHED_BLOCKS: usize = 1 << 14;
/// The filter has this many cells for each state, and lets about one in so many through in vain.
const CELLS_PER_STATE: usize = 8;

/// What a regrouping did.
#[derive(Default)]
pub(crate) struct Changes {
    /// How many more blocks there are.
    pub splits: usize,
    /// The states whose block has another first state now.
    pub moved: usize,
}

/// Takes ascending `states` with their `hashes`. It sets each one's entry in `blocks` to the first
/// with the same hash, and keeps in `states` only those that are not alone.
pub(crate) fn regroup(
    states: &mut Vec<u32>,
    hashes: &mut Vec<u64>,
    blocks: &mut [u32],
    meter: &mut Meter<'_>,
) -> Result<Changes, LimitError> {
    let mut changes = Changes::default();
    if states.len() > CACHED_BLOCKS && are_mostly_distinct(hashes, meter)? {
        drop_lone_states(states, hashes, blocks, &mut changes, meter)?;
    }
    let mut groups = Groups::default();
    for (states, hashes) in states.chunks(CHUNK).zip(hashes.chunks(CHUNK)) {
        groups.index.reserve(states.len(), meter)?;
        let is_large = groups.all.len() > CACHED_BLOCKS;
        for (at, (&state, &hash)) in states.iter().zip(hashes).enumerate() {
            if is_large {
                groups.prefetch(hashes, at);
            }
            let first = groups.first_with(hash, state);
            let old = std::mem::replace(&mut blocks[state as usize], first);
            // A state that is first of its group, and was not first before, heads a new block.
            changes.splits += usize::from(first == state && old != state);
            changes.moved += usize::from(old != first);
        }
        meter.tick(states.len())?;
    }
    // Groups are in the order of their first states.
    let mut lone = groups.all.iter().filter(|group| !group.has_company).peekable();
    if lone.peek().is_some() {
        states.retain(|&state| lone.next_if(|group| group.first == state).is_none());
    }
    Ok(changes)
}

#[derive(Default)]
struct Groups {
    all: Vec<Group>,
    index: IdTable,
}

struct Group {
    hash: u64,
    first: u32,
    has_company: bool,
}

impl Group {
    #[inline]
    fn join(&mut self) -> u32 {
        self.has_company = true;
        self.first
    }
}

impl Groups {
    /// Adds a state to the group with its hash, and returns that group's first state.
    #[inline(always)]
    fn first_with(&mut self, hash: u64, state: u32) -> u32 {
        match self.all.get_mut(self.index.guess(hash) as usize) {
            Some(group) if group.hash == hash => group.join(),
            _ => self.look_further(hash, state),
        }
    }

    fn look_further(&mut self, hash: u64, state: u32) -> u32 {
        let (all, fresh) = (&self.all, self.all.len() as u32);
        let id = self.index.intern(hash, fresh, |id| all[id].hash == hash);
        if id != fresh {
            return self.all[id as usize].join();
        }
        self.all.push(Group { hash, first: state, has_company: false });
        state
    }

    #[inline]
    fn prefetch(&self, hashes: &[u64], at: usize) {
        if let Some(&hash) = hashes.get(at + 2 * LOOKAHEAD) {
            self.index.prefetch(hash);
            let id = self.index.guess(hashes[at + LOOKAHEAD]);
            prefetch(&self.all, if id == NONE { 0 } else { id as usize });
        }
    }
}

/// Judges by the hashes that end in some zeros, a sample in which all copies of a hash are or none.
fn are_mostly_distinct(hashes: &[u64], meter: &Meter<'_>) -> Result<bool, LimitError> {
    const ONE_IN: u64 = 256;
    let mut groups = Groups::default();
    let mut count = 0;
    for &hash in hashes.iter().filter(|&hash| hash % ONE_IN == 0) {
        groups.index.reserve(1, meter)?;
        groups.first_with(hash, 0);
        count += 1;
    }
    let lone = groups.all.iter().filter(|group| !group.has_company).count();
    Ok(2 * lone > count.max(hashes.len() / ONE_IN as usize))
}

/// Gives a block of its own to most states whose hash occurs once, and takes them off the lists.
fn drop_lone_states(
    states: &mut Vec<u32>,
    hashes: &mut Vec<u64>,
    blocks: &mut [u32],
    changes: &mut Changes,
    meter: &mut Meter<'_>,
) -> Result<(), LimitError> {
    // A cell is two bits: seen once, and seen again.
    let words = (CELLS_PER_STATE * hashes.len()).div_ceil(32);
    meter.reserve(words * size_of::<u64>())?;
    // The top of a hash picks the word, by scaling and not by division, and its bottom the cell there.
    let cell = |hash: u64| ((((hash >> 32) * words as u64) >> 32) as usize, 2 * (hash % 32));
    let mut filter = vec![0_u64; words];
    for &hash in hashes.iter() {
        let (word, bit) = cell(hash);
        // Sets "once", and copies its old value into "again".
        filter[word] |= 1 << bit | (filter[word] & 1 << bit) << 1;
    }
    let mut kept = 0;
    for at in 0..states.len() {
        let (state, hash) = (states[at], hashes[at]);
        let (word, bit) = cell(hash);
        if filter[word] >> bit & 2 == 0 {
            let is_split = std::mem::replace(&mut blocks[state as usize], state) != state;
            changes.splits += usize::from(is_split);
            changes.moved += usize::from(is_split);
        } else {
            (states[kept], hashes[kept]) = (state, hash);
            kept += 1;
        }
    }
    states.truncate(kept);
    hashes.truncate(kept);
    meter.poll()
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use fa_model::engine::mix;
    use fa_model::{Limits, Stage};

    use super::*;

    #[test]
    fn blocks_are_those_of_a_map_however_many() {
        const STATES: u32 = 100_000;
        let limits = Limits::none();
        for kinds in [3, 30_000, 500_000] {
            let hash = |state: u32| mix(1, mix(0, state.into()) % kinds);
            let mut members: HashMap<u64, Vec<u32>> = HashMap::new();
            (0..STATES).for_each(|state| members.entry(hash(state)).or_default().push(state));

            let (mut states, mut hashes) = (0..STATES).map(|state| (state, hash(state))).unzip();
            let (mut blocks, mut meter) =
                (vec![0; STATES as usize], Meter::new(&limits, Stage::Minimization));
            let changes = regroup(&mut states, &mut hashes, &mut blocks, &mut meter).unwrap();
            assert!((0..STATES).map(|state| members[&hash(state)][0]).eq(blocks));
            assert!((0..STATES).filter(|&state| members[&hash(state)].len() > 1).eq(states));
            assert_eq!(changes.splits + 1, members.len());
            assert_eq!(changes.moved + members[&hash(0)].len(), STATES as usize);
        }
    }
}
