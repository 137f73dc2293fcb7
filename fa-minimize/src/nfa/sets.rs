//! Sets of NFA states, as the words of a bitset that are not zero.
//!
//! Real sets range from a handful of states to nearly all. This one form is within a small factor
//! of a list for the first kind, and of a bitset for the second.

use std::ops::Index;

use fa_model::engine::{IdTable, Lists, Meter, mix};
use fa_model::{LimitError, StateId};

/// Some of 64 neighbouring states. A set is a slice of these, ascending and none of them empty.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C, packed(4))]
pub(super) struct Chunk {
    pub bits: u64,
    pub index: u32,
}

impl Chunk {
    #[inline]
    pub fn of(state: StateId) -> Self {
        Self { bits: 1 << (state.index() % 64), index: u32::from(state) / 64 }
    }

    #[inline]
    pub fn states(self) -> impl Iterator<Item = StateId> + Clone {
        let (first, mut rest) = (self.index * 64, self.bits);
        std::iter::from_fn(move || {
            let state = (rest != 0).then(|| StateId::from(first + rest.trailing_zeros()))?;
            rest &= rest - 1;
            Some(state)
        })
    }
}

/// The states of a set, ascending.
#[inline]
pub(super) fn members(set: &[Chunk]) -> impl Iterator<Item = StateId> + Clone {
    set.iter().flat_map(|chunk| chunk.states())
}

#[inline]
pub(super) fn size(set: &[Chunk]) -> usize {
    set.iter().map(|chunk| chunk.bits.count_ones() as usize).sum()
}

/// Adds a state that is above all those in the set.
#[inline]
pub(super) fn push(set: &mut Vec<Chunk>, state: StateId) {
    let chunk = Chunk::of(state);
    match set.last_mut() {
        Some(last) if last.index == chunk.index => last.bits |= chunk.bits,
        _ => set.push(chunk),
    }
}

/// The set with the bits of a plain bitset.
#[inline]
pub(super) fn from_words(words: impl IntoIterator<Item = u64>) -> impl Iterator<Item = Chunk> {
    words
        .into_iter()
        .zip(0..)
        .map(|(bits, index)| Chunk { bits, index })
        .filter(|chunk| chunk.bits != 0)
}

pub(super) fn from_ascending(states: impl IntoIterator<Item = StateId>) -> Vec<Chunk> {
    let mut set = Vec::new();
    states.into_iter().for_each(|state| push(&mut set, state));
    set
}

pub(super) fn contains(set: &[Chunk], state: StateId) -> bool {
    let found = set.binary_search_by_key(&(u32::from(state) / 64), |chunk| chunk.index);
    found.is_ok_and(|at| set[at].bits >> (state.index() % 64) & 1 == 1)
}

/// Whether two sets share a state.
pub(super) fn meet(mut a: &[Chunk], mut b: &[Chunk]) -> bool {
    while let (Some(x), Some(y)) = (a.first(), b.first()) {
        if x.index == y.index && x.bits & y.bits != 0 {
            return true;
        }
        a = &a[usize::from(x.index <= y.index)..];
        b = &b[usize::from(y.index <= x.index)..];
    }
    false
}

/// A plain bitset to work in, which is cleared at the cost of what was put in.
pub(super) struct Marks {
    words: Vec<u64>,
    /// The words that are not zero, in any order, and a spare place.
    touched: Vec<u32>,
    touched_count: usize,
}

impl Marks {
    pub fn new(states: usize) -> Self {
        let words = states.div_ceil(64);
        Self { words: vec![0; words], touched: vec![0; words + 1], touched_count: 0 }
    }

    #[inline]
    pub fn word(&self, index: u32) -> u64 {
        self.words[index as usize]
    }

    #[inline]
    pub fn contains(&self, state: StateId) -> bool {
        self.words[state.index() / 64] >> (state.index() % 64) & 1 == 1
    }

    #[inline]
    pub fn contains_all(&self, set: &[Chunk]) -> bool {
        set.iter().all(|chunk| chunk.bits & !self.word(chunk.index) == 0)
    }

    /// No chunk may be empty.
    #[inline]
    pub fn insert(&mut self, chunks: impl IntoIterator<Item = Chunk>) {
        let (words, touched, mut count) =
            (&mut *self.words, &mut *self.touched, self.touched_count);
        for chunk in chunks {
            let word = &mut words[chunk.index as usize];
            // Written before it is known to be new, which spares an unpredictable branch.
            touched[count] = chunk.index;
            count += usize::from(*word == 0);
            *word |= chunk.bits;
        }
        self.touched_count = count;
    }

    #[inline]
    pub fn insert_states(&mut self, states: &[StateId]) {
        self.insert(states.iter().copied().map(Chunk::of));
    }

    #[inline]
    pub fn insert_all(&mut self, set: &[Chunk]) {
        self.insert(set.iter().copied());
    }

    pub fn size(&self) -> usize {
        let touched = &self.touched[..self.touched_count];
        touched.iter().map(|&index| self.word(index).count_ones() as usize).sum()
    }

    /// Makes `set` the marked states.
    pub fn copy_to(&mut self, set: &mut Vec<Chunk>) {
        set.clear();
        // Reading all the words is quicker than sorting, unless few are used.
        if self.touched_count * 16 >= self.words.len() {
            set.extend(from_words(self.words.iter().copied()));
        } else {
            let touched = &mut self.touched[..self.touched_count];
            touched.sort_unstable();
            set.extend(
                touched.iter().map(|&index| Chunk { bits: self.words[index as usize], index }),
            );
        }
    }

    #[inline]
    pub fn clear(&mut self) {
        for &index in &self.touched[..self.touched_count] {
            self.words[index as usize] = 0;
        }
        self.touched_count = 0;
    }
}

/// Numbers distinct sets in the order in which they are first seen.
#[derive(Default)]
pub(super) struct Pool {
    sets: Lists<Chunk>,
    index: IdTable,
}

impl Pool {
    pub fn intern(&mut self, set: &[Chunk], meter: &Meter<'_>) -> Result<u32, LimitError> {
        self.intern_if(set, |_| true, meter)
    }

    /// Like [`intern`](Self::intern), but an equal set counts only if its id `is_fit`.
    pub fn intern_if(
        &mut self,
        set: &[Chunk],
        is_fit: impl Fn(usize) -> bool,
        meter: &Meter<'_>,
    ) -> Result<u32, LimitError> {
        self.index.reserve(1, meter)?;
        // A sum, so that the terms need not wait for each other.
        let term = |chunk: &Chunk| {
            mix(u64::from(chunk.index).wrapping_mul(0x9e37_79b9_7f4a_7c15), chunk.bits)
        };
        let hash = mix(set.iter().map(term).fold(0, u64::wrapping_add), 0);
        let fresh = self.sets.len() as u32;
        let id = self.index.intern(hash, fresh, |known| is_fit(known) && self.sets[known] == *set);
        if id == fresh {
            self.sets.push(set.iter().copied());
        }
        Ok(id)
    }

    pub fn len(&self) -> usize {
        self.sets.len()
    }

    pub fn bytes(&self) -> usize {
        self.sets.bytes() + self.index.bytes()
    }
}

impl Index<u32> for Pool {
    type Output = [Chunk];

    #[inline]
    fn index(&self, id: u32) -> &[Chunk] {
        &self.sets[id as usize]
    }
}
