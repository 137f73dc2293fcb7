//! Subsets of up to 256 states, as one to four words.
//!
//! `W` is their number. Being a constant, it lets a subset stay in registers.

use std::ops::Range;

use fa_model::engine::{
    Lists, Locator, Meter, Search, Space, Successors, Threads, bits_where_in_parallel, mix,
};
use fa_model::{ClassId, Dfa, LimitError, Nfa, StateId};

use super::explorer::{Explorer, Extent, Members};
use super::packed;

const MAX_STATES: usize = 256;
const MAX_CLASSES: usize = 256;
const WORK_PER_MOVE: usize = 8;
/// What a member costs beside its masks, and how many subsets are looked at to add that up.
const WORK_PER_MEMBER: usize = 3;
const SAMPLE: usize = 16;
/// Up to here a subset can be its own index. A larger array would be no quicker than hashing.
const MAX_INDEXED_STATES: usize = 22;
/// Larger tables would miss the cache more often than following the members does.
const MAX_BYTE_TABLES: usize = 1 << 22;

/// Every subset costs a mask for each class, so very many classes are better off as lists.
pub(super) fn fits(nfa: &Nfa) -> bool {
    nfa.state_count() <= MAX_STATES && (1..=MAX_CLASSES).contains(&nfa.alphabet().class_count())
}

pub(super) fn start(nfa: Nfa, meter: &mut Meter<'_>) -> Result<Box<dyn Explorer>, LimitError> {
    Ok(match nfa.state_count().div_ceil(64) {
        1 => Box::new(Narrow::<1>::new(nfa, meter)?),
        2 => Box::new(Narrow::<2>::new(nfa, meter)?),
        3 => Box::new(Narrow::<3>::new(nfa, meter)?),
        _ => Box::new(Narrow::<4>::new(nfa, meter)?),
    })
}

struct Narrow<const W: usize> {
    nfa: Nfa,
    search: Search<Masks<W>>,
}

impl<const W: usize> Narrow<W> {
    fn new(nfa: Nfa, meter: &Meter<'_>) -> Result<Self, LimitError> {
        let start = mask(nfa.closure(nfa.starts()));
        let width = nfa.alphabet().class_count();
        Ok(Self { search: Search::new(Masks::new(&nfa), vec![start], width, meter)?, nfa })
    }
}

impl<const W: usize> Explorer for Narrow<W> {
    fn expand(&mut self, threads: Threads, meter: &mut Meter<'_>) -> Result<(), LimitError> {
        let (masks, subsets) = self.search.space_and_keys();
        masks.tabulate_if_worthwhile(subsets);
        self.search.advance(threads, meter)
    }

    fn extent(&self) -> Extent {
        Extent::of(&self.search)
    }

    fn finish(self: Box<Self>) -> (Dfa, Members) {
        let (nfa, (_, subsets, table)) = (self.nfa, self.search.finish());
        let finals: [u64; W] = mask(nfa.accepting_states());
        let accepts = |id: usize| (0..W).any(|word| subsets[id][word] & finals[word] != 0);
        let accepting = bits_where_in_parallel(subsets.len(), accepts);
        let dfa = Dfa::from_table(nfa.alphabet().clone(), table, StateId::new(0), accepting);
        (dfa, Members::Bits(subsets.into_flattened()))
    }
}

impl<const W: usize> Locator<[u64; W]> for Masks<W> {
    #[inline]
    fn hash(&self, subset: &[u64; W]) -> u64 {
        subset.iter().fold(0, |hash, &word| mix(hash, word))
    }

    fn cell_count(&self) -> Option<usize> {
        (self.by_state.len() <= MAX_INDEXED_STATES).then(|| 1 << self.by_state.len())
    }

    #[inline]
    fn cell(&self, subset: &[u64; W]) -> usize {
        subset[0] as usize
    }
}

impl<const W: usize> Space for Masks<W> {
    type Keys = Vec<[u64; W]>;
    type Scratch = ();

    fn expand(
        &self,
        keys: &Self::Keys,
        states: Range<usize>,
        (): &mut (),
        out: &mut Successors<'_, Self::Keys>,
    ) {
        let (subsets, successors) = (&keys[states], &mut *out.keys);
        successors.resize(subsets.len() * self.width, [0; W]);
        out.work = WORK_PER_MOVE * successors.len();
        for (subset, row) in subsets.iter().zip(successors.chunks_exact_mut(self.width)) {
            self.add(subset, row);
        }
        // The empty subset is no state, but a missing move. Usually there is none, and no list of classes.
        if !successors.contains(&[0; W]) {
            return out.shape.set_full(subsets.len());
        }
        for row in successors.chunks_exact(self.width) {
            for class in (0..self.width).filter(|&class| row[class] != [0; W]) {
                out.shape.push(ClassId::new(class));
            }
            out.shape.end_row();
        }
        successors.retain(|&subset| subset != [0; W]);
    }
}

/// The ε-closed successors of each state, and later of each byte of a subset.
struct Masks<const W: usize> {
    width: usize,
    /// For each state, the classes that it has moves on, each with its successors.
    by_state: Lists<(usize, [u64; W])>,
    /// For each two classes, and then each place of a byte. Empty until it pays.
    by_byte: Vec<ByteTable<W>>,
}

/// The successors on two classes for each value of a byte. Two fill about a cache line, and their
/// sums still fit in registers.
type ByteTable<const W: usize> = [[[u64; W]; 2]; 256];

impl<const W: usize> Masks<W> {
    fn new(nfa: &Nfa) -> Self {
        let closure = |state| {
            if nfa.has_epsilon_moves() { mask(nfa.closure(&[state])) } else { mask([state]) }
        };
        let closures: Vec<[u64; W]> = nfa.states().map(closure).collect();
        let (mut by_state, mut row) = (Lists::default(), Vec::<(usize, [u64; W])>::new());
        for moves in nfa.table().rows() {
            // Moves come ordered by class, so those on one class are neighbours.
            for (class, target) in moves {
                match row.last_mut() {
                    Some((last, all)) if *last == class.index() => {
                        *all = union(*all, &closures[target.index()]);
                    }
                    _ => row.push((class.index(), closures[target.index()])),
                }
            }
            by_state.push(row.drain(..));
        }
        Self { width: nfa.alphabet().class_count(), by_state, by_byte: Vec::new() }
    }

    fn bytes_per_subset(&self) -> usize {
        self.by_state.len().div_ceil(8)
    }

    /// Builds the byte tables once `subsets` have cost about as much as they will, unless those have
    /// so few members that following each is quicker.
    fn tabulate_if_worthwhile(&mut self, subsets: &[[u64; W]]) {
        let (places, pairs) = (self.bytes_per_subset(), self.width.div_ceil(2));
        let tables = places * pairs;
        if !self.by_byte.is_empty()
            || subsets.len() < 256 * places
            || tables * size_of::<ByteTable<W>>() > MAX_BYTE_TABLES
        {
            return;
        }
        let sample = subsets.iter().rev().take(SAMPLE).flat_map(|subset| ones(subset));
        let work: usize = sample.map(|state| WORK_PER_MEMBER + self.by_state[state].len()).sum();
        if work < SAMPLE * tables {
            return;
        }
        self.by_byte = vec![[[[0; W]; 2]; 256]; tables];
        // First the bytes with one bit, which are single states.
        for (state, moves) in self.by_state.iter().enumerate() {
            for &(class, targets) in moves {
                self.by_byte[class / 2 * places + state / 8][1 << (state % 8)][class % 2] = targets;
            }
        }
        // Any other byte is its lowest bit and the rest, which are both smaller and so done.
        for table in &mut self.by_byte {
            for byte in 1..256_usize {
                let (lowest, others) =
                    (table[byte & byte.wrapping_neg()], table[byte & (byte - 1)]);
                table[byte] = [0, 1].map(|side| union(lowest[side], &others[side]));
            }
        }
    }

    /// Adds to `row` the successors of `subset` on each class.
    #[inline]
    fn add(&self, subset: &[u64; W], row: &mut [[u64; W]]) {
        if self.by_byte.is_empty() {
            for word in subset.iter().copied().enumerate() {
                for state in packed::ones(word) {
                    for (class, targets) in &self.by_state[state] {
                        row[*class] = union(row[*class], targets);
                    }
                }
            }
            return;
        }
        let bytes = subset.map(u64::to_le_bytes);
        for (both, tables) in
            row.chunks_mut(2).zip(self.by_byte.chunks_exact(self.bytes_per_subset()))
        {
            let [mut first, mut second] = [[0; W]; 2];
            for (table, &byte) in tables.iter().zip(bytes.as_flattened()) {
                let entry = &table[usize::from(byte)];
                (first, second) = (union(first, &entry[0]), union(second, &entry[1]));
            }
            both[0] = first;
            // With an odd number of classes the last table has only one.
            if let Some(odd) = both.get_mut(1) {
                *odd = second;
            }
        }
    }
}

fn mask<const W: usize>(states: impl IntoIterator<Item = StateId>) -> [u64; W] {
    let mut words = [0; W];
    states.into_iter().for_each(|state| words[state.index() / 64] |= 1 << (state.index() % 64));
    words
}

#[inline]
fn union<const W: usize>(some: [u64; W], more: &[u64; W]) -> [u64; W] {
    std::array::from_fn(|word| some[word] | more[word])
}

#[inline]
pub(super) fn ones(words: &[u64]) -> impl Iterator<Item = usize> {
    words.iter().copied().enumerate().flat_map(packed::ones)
}
