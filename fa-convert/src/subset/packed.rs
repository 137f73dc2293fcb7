//! A bitset of any width, without its words that are zero.
//!
//! The other words follow each other in ascending order. A word with one bit is that bit's position,
//! and any other is three items: its index under [`WHOLE_WORD`], and its two halves. So a set takes
//! at most one and a half times the memory of a list or a bitset, whichever is smaller, and equal
//! sets have equal items.

use fa_model::engine::mix;

const WHOLE_WORD: u32 = 1 << 31;

/// With fewer states and words than this, positions and counts of items fit in 31 bits.
pub(super) const MAX_WORDS: usize = 1 << 29;
pub(super) const MAX_ITEMS_PER_WORD: usize = 3;

/// What is the same for all words with one index, worked out once.
#[derive(Clone, Copy)]
pub(super) struct WordPlace {
    first_position: u32,
    as_whole: u32,
    salt: u64,
}

impl WordPlace {
    pub fn new(index: u32) -> Self {
        Self {
            first_position: index * 64,
            as_whole: WHOLE_WORD | index,
            salt: mix(0, index.into()) | 1,
        }
    }

    /// The items of a word that is not zero, and how many of them count. It has no branch.
    #[inline]
    pub fn encode(self, word: u64) -> ([u32; MAX_ITEMS_PER_WORD], usize) {
        let is_single = word & word.wrapping_sub(1) == 0;
        let position = self.first_position + word.trailing_zeros();
        let first = std::hint::select_unpredictable(is_single, position, self.as_whole);
        ([first, word as u32, (word >> 32) as u32], MAX_ITEMS_PER_WORD - 2 * usize::from(is_single))
    }

    /// A set's hash is the sum of these, [mixed](finish_hash).
    #[inline]
    pub fn hash(self, word: u64) -> u64 {
        let product = u128::from(word) * u128::from(self.salt);
        product as u64 ^ (product >> 64) as u64
    }
}

#[inline]
pub(super) fn finish_hash(sum: u64) -> u64 {
    mix(0, sum)
}

pub(super) fn hash(set: &[u32]) -> u64 {
    let parts = words(set).map(|(index, word)| WordPlace::new(index as u32).hash(word));
    finish_hash(parts.fold(0, u64::wrapping_add))
}

/// The set of some ascending positions.
pub(super) fn from_ascending(positions: &[u32]) -> impl Iterator<Item = u32> {
    positions.chunk_by(|a, b| a / 64 == b / 64).flat_map(|near| {
        let word = near.iter().fold(0, |word, position| word | 1 << (position % 64));
        let (items, count) = WordPlace::new(near[0] / 64).encode(word);
        items.into_iter().take(count)
    })
}

/// The words that are not zero, each after its index.
#[inline]
pub(super) fn words(mut set: &[u32]) -> impl Iterator<Item = (usize, u64)> {
    std::iter::from_fn(move || match *set {
        [first, low, high, ref rest @ ..] if first >= WHOLE_WORD => {
            set = rest;
            Some(((first - WHOLE_WORD) as usize, u64::from(high) << 32 | u64::from(low)))
        }
        [position, ref rest @ ..] => {
            set = rest;
            Some((position as usize / 64, 1 << (position % 64)))
        }
        [] => None,
    })
}

/// The positions of the bits of one word.
#[inline]
pub(super) fn ones((index, mut word): (usize, u64)) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let position = (word != 0).then(|| index * 64 + word.trailing_zeros() as usize)?;
        word &= word - 1;
        Some(position)
    })
}

#[inline]
pub(super) fn positions(set: &[u32]) -> impl Iterator<Item = usize> {
    words(set).flat_map(ones)
}
