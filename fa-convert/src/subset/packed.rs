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

/// The items of a word that is not zero, and how many of them count. It has no branch.
#[inline]
pub(super) fn encode(index: u32, word: u64) -> ([u32; MAX_ITEMS_PER_WORD], usize) {
    let is_single = word & word.wrapping_sub(1) == 0;
    let position = index * 64 + word.trailing_zeros();
    let first = std::hint::select_unpredictable(is_single, position, WHOLE_WORD | index);
    ([first, word as u32, (word >> 32) as u32], MAX_ITEMS_PER_WORD - 2 * usize::from(is_single))
}

/// A set's hash is the sum of these.
#[inline]
pub(super) fn hash_word(index: u32, word: u64) -> u64 {
    mix(u64::from(index).wrapping_mul(0xd6e8_feb8_6659_fd93), word)
}

pub(super) fn hash(set: &[u32]) -> u64 {
    words(set).fold(0, |sum, (index, word)| sum.wrapping_add(hash_word(index as u32, word)))
}

/// The set of some ascending positions.
pub(super) fn from_ascending(positions: &[u32]) -> impl Iterator<Item = u32> {
    positions.chunk_by(|a, b| a / 64 == b / 64).flat_map(|near| {
        let word = near.iter().fold(0, |word, position| word | 1 << (position % 64));
        let (items, count) = encode(near[0] / 64, word);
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
