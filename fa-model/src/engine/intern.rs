//! Hash tables that give each distinct key a dense id.

use std::ops::Index;

use super::{LOOKAHEAD, Lists, Meter, NONE, mix, pack, prefetch};
use crate::LimitError;

/// An open-addressing index over keys that the caller stores.
///
/// A slot holds the top half of a hash and an id. Unlike a general hash map it can be prefetched,
/// and it grows in one sequential pass without touching a key.
#[derive(Clone, Debug)]
pub struct IdTable {
    slots: Vec<u64>,
    len: usize,
    shift: u32,
}

impl Default for IdTable {
    fn default() -> Self {
        Self::with_slots(16)
    }
}

impl IdTable {
    fn with_slots(count: usize) -> Self {
        Self { slots: vec![0; count], len: 0, shift: 64 - count.ilog2() }
    }

    /// Makes room for `more` keys. Must come before they are inserted.
    #[inline]
    pub fn reserve(&mut self, more: usize, meter: &Meter<'_>) -> Result<(), LimitError> {
        if (self.len + more) * 8 <= self.slots.len() * 5 { Ok(()) } else { self.grow(more, meter) }
    }

    #[cold]
    fn grow(&mut self, more: usize, meter: &Meter<'_>) -> Result<(), LimitError> {
        let count = ((self.len + more) * 8).div_ceil(5).next_power_of_two();
        meter.reserve(count * size_of::<u64>())?;
        let mut grown = Self { len: self.len, ..Self::with_slots(count) };
        for part in self.slots.chunks(1 << 20) {
            for &slot in part.iter().filter(|&&slot| slot != 0) {
                let mut at = grown.home(slot);
                while grown.slots[at] != 0 {
                    at = (at + 1) & (count - 1);
                }
                grown.slots[at] = slot;
            }
            meter.poll()?;
        }
        *self = grown;
        Ok(())
    }

    #[inline]
    fn home(&self, hash: u64) -> usize {
        ((hash >> 32 << 32) >> self.shift) as usize
    }

    #[inline]
    pub fn prefetch(&self, hash: u64) {
        prefetch(&self.slots, self.home(hash));
    }

    /// The id in the first slot that a look-up tries, so that its key can be prefetched too.
    #[inline]
    pub fn guess(&self, hash: u64) -> usize {
        (self.slots[self.home(hash)] as u32).saturating_sub(1) as usize
    }

    /// The id of the key with this hash for which `same` holds; else records and returns `fresh`.
    #[inline]
    pub fn intern(&mut self, hash: u64, fresh: u32, mut same: impl FnMut(usize) -> bool) -> u32 {
        let mut at = self.home(hash);
        loop {
            let slot = self.slots[at];
            if slot == 0 {
                self.slots[at] = pack((hash >> 32) as u32, fresh + 1);
                self.len += 1;
                return fresh;
            }
            if (slot ^ hash) >> 32 == 0 && same(slot as u32 as usize - 1) {
                return slot as u32 - 1;
            }
            at = (at + 1) & (self.slots.len() - 1);
        }
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.slots)
    }
}

/// Numbers distinct keys of `W` words in the order in which they are first seen, a batch at a
/// time so that the cache misses overlap.
#[derive(Clone, Debug, Default)]
pub struct WordInterner<const W: usize> {
    keys: Vec<[u64; W]>,
    table: IdTable,
    hashes: Vec<u64>,
}

impl<const W: usize> WordInterner<W> {
    /// Sets `ids` to the id of each key, or to [`NONE`] for a key that is all zeros.
    pub fn intern(
        &mut self,
        batch: &[[u64; W]],
        ids: &mut Vec<u32>,
        meter: &Meter<'_>,
    ) -> Result<(), LimitError> {
        let Self { keys, table, hashes } = self;
        table.reserve(batch.len(), meter)?;
        hashes.clear();
        hashes.extend(batch.iter().map(|key| key.iter().fold(0, |hash, &word| mix(hash, word))));
        ids.clear();
        ids.extend(batch.iter().enumerate().map(|(at, key)| {
            if let Some(&hash) = hashes.get(at + 2 * LOOKAHEAD) {
                table.prefetch(hash);
                prefetch(keys, table.guess(hashes[at + LOOKAHEAD]));
            }
            if *key == [0; W] {
                return NONE;
            }
            let fresh = keys.len() as u32;
            let id = table.intern(hashes[at], fresh, |known| keys[known] == *key);
            if id == fresh {
                keys.push(*key);
            }
            id
        }));
        Ok(())
    }

    #[inline]
    pub fn keys(&self) -> &[[u64; W]] {
        &self.keys
    }

    pub fn into_keys(self) -> Vec<[u64; W]> {
        self.keys
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.keys) + self.table.bytes()
    }
}

/// Numbers distinct slices in the order in which they are first seen.
#[derive(Clone, Debug, Default)]
pub struct SliceInterner<T> {
    slices: Lists<T>,
    table: IdTable,
}

impl<T: Copy + Eq + Into<u32>> SliceInterner<T> {
    #[inline]
    pub fn intern(&mut self, slice: &[T], meter: &Meter<'_>) -> Result<u32, LimitError> {
        self.table.reserve(1, meter)?;
        let hash = slice.iter().fold(0, |hash, &item| mix(hash, u64::from(item.into())));
        let fresh = self.slices.len() as u32;
        let id = self.table.intern(hash, fresh, |known| self.slices[known] == *slice);
        if id == fresh {
            self.slices.push(slice.iter().copied());
        }
        Ok(id)
    }

    pub fn slices(&self) -> &Lists<T> {
        &self.slices
    }

    pub fn bytes(&self) -> usize {
        self.slices.bytes() + self.table.bytes()
    }
}

impl<T> Index<u32> for SliceInterner<T> {
    type Output = [T];

    #[inline]
    fn index(&self, id: u32) -> &[T] {
        &self.slices[id as usize]
    }
}
