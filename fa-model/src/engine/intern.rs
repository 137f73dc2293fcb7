//! Hash tables that give each distinct key a dense id.

use std::ops::Index;

use super::{Lists, Meter, NONE, mix, prefetch};
use crate::LimitError;

const SLOTS: usize = 8;
/// The table grows when its buckets hold more than this on average.
const MAX_LOAD: usize = 6;
const BUCKETS_PER_POLL: usize = 1 << 15;

/// One cache line of slots, filled from the first.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
struct Bucket {
    /// The top half of each hash, made odd so that 0 is an empty slot.
    tags: [u32; SLOTS],
    ids: [u32; SLOTS],
}

impl Bucket {
    /// A bit for each slot with this tag. The compiler makes four times as many instructions of the
    /// plain loop.
    #[inline]
    #[allow(unsafe_code)]
    fn matches(&self, tag: u32) -> u32 {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: SSE2 is part of every x86-64, and any bits are a valid vector.
        unsafe {
            use std::arch::x86_64::*;
            let halves: [__m128i; 2] = std::mem::transmute(self.tags);
            let [low, high] = halves.map(|tags| _mm_cmpeq_epi32(tags, _mm_set1_epi32(tag as i32)));
            let bytes = _mm_packs_epi16(_mm_packs_epi32(low, high), _mm_setzero_si128());
            _mm_movemask_epi8(bytes) as u32
        }
        #[cfg(not(target_arch = "x86_64"))]
        (0..SLOTS).fold(0, |bits, slot| bits | u32::from(self.tags[slot] == tag) << slot)
    }

    #[inline]
    fn find(&self, tag: u32, same: &mut impl FnMut(usize) -> bool) -> Option<u32> {
        let mut slots = self.matches(tag);
        while slots != 0 {
            let id = self.ids[first_slot(slots)];
            if same(id as usize) {
                return Some(id);
            }
            slots &= slots - 1;
        }
        None
    }

    #[inline]
    fn has_room(&self) -> bool {
        self.tags[SLOTS - 1] == 0
    }

    #[inline]
    fn insert(&mut self, tag: u32, id: u32) {
        let slot = first_slot(self.matches(0));
        (self.tags[slot], self.ids[slot]) = (tag, id);
    }
}

/// An open-addressing index over keys that the caller stores.
///
/// Unlike a general hash map it can be prefetched, a look-up nearly always reads one cache line,
/// and it grows in one sequential pass without touching a key.
#[derive(Clone, Debug)]
pub struct IdTable {
    buckets: Vec<Bucket>,
    len: usize,
}

impl Default for IdTable {
    fn default() -> Self {
        Self { buckets: vec![Bucket::default(); 2], len: 0 }
    }
}

impl IdTable {
    /// Makes room for `more` keys. Must come before they are inserted.
    #[inline]
    pub fn reserve(&mut self, more: usize, meter: &Meter<'_>) -> Result<(), LimitError> {
        if self.len + more <= self.buckets.len() * MAX_LOAD {
            Ok(())
        } else {
            self.grow(more, meter)
        }
    }

    #[cold]
    fn grow(&mut self, more: usize, meter: &Meter<'_>) -> Result<(), LimitError> {
        let count = (self.len + more).div_ceil(MAX_LOAD).max(2 * self.buckets.len());
        meter.reserve(count * size_of::<Bucket>())?;
        let mut grown = Self { buckets: Vec::with_capacity(count), len: self.len };
        while grown.buckets.len() < count {
            let part = count.min(grown.buckets.len() + BUCKETS_PER_POLL);
            grown.buckets.resize(part, Bucket::default());
            meter.poll()?;
        }
        // Counting is quicker than reading a bucket that has just been written.
        let mut filled = vec![0_u8; count];
        for part in self.buckets.chunks(BUCKETS_PER_POLL) {
            let slots = part.iter().flat_map(|bucket| bucket.tags.into_iter().zip(bucket.ids));
            slots.filter(|&(tag, _)| tag != 0).for_each(|(tag, id)| {
                let mut at = grown.home(tag);
                while usize::from(filled[at]) == SLOTS {
                    at = grown.after(at);
                }
                let (bucket, slot) = (&mut grown.buckets[at], usize::from(filled[at]));
                (bucket.tags[slot], bucket.ids[slot]) = (tag, id);
                filled[at] += 1;
            });
            meter.poll()?;
        }
        *self = grown;
        Ok(())
    }

    /// Tags are spread over the buckets in order, whatever their number.
    #[inline]
    fn home(&self, tag: u32) -> usize {
        ((u64::from(tag) * self.buckets.len() as u64) >> 32) as usize
    }

    #[inline]
    fn after(&self, bucket: usize) -> usize {
        if bucket + 1 == self.buckets.len() { 0 } else { bucket + 1 }
    }

    #[inline]
    pub fn prefetch(&self, hash: u64) {
        prefetch(&self.buckets, self.home(tag_of(hash)));
    }

    /// The first id that a look-up tries, so that its key can be prefetched too; or [`NONE`].
    #[inline]
    pub fn guess(&self, hash: u64) -> u32 {
        let tag = tag_of(hash);
        let bucket = &self.buckets[self.home(tag)];
        let slots = bucket.matches(tag);
        let id = bucket.ids[first_slot(slots)];
        std::hint::select_unpredictable(slots == 0, NONE, id)
    }

    /// The id of the key with this hash for which `same` holds, or [`NONE`].
    #[inline]
    pub fn find(&self, hash: u64, same: impl FnMut(usize) -> bool) -> u32 {
        self.probe(tag_of(hash), same).unwrap_or(NONE)
    }

    /// The id of the key with this hash for which `same` holds; else records and returns `fresh`.
    #[inline]
    pub fn intern(&mut self, hash: u64, fresh: u32, same: impl FnMut(usize) -> bool) -> u32 {
        self.probe(tag_of(hash), same).unwrap_or_else(|with_room| {
            self.buckets[with_room].insert(tag_of(hash), fresh);
            self.len += 1;
            fresh
        })
    }

    /// The id, or else the bucket where it would go.
    #[inline]
    fn probe(&self, tag: u32, mut same: impl FnMut(usize) -> bool) -> Result<u32, usize> {
        let mut at = self.home(tag);
        loop {
            let bucket = &self.buckets[at];
            match bucket.find(tag, &mut same) {
                Some(id) => return Ok(id),
                None if bucket.has_room() => return Err(at),
                None => at = self.after(at),
            }
        }
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.buckets)
    }
}

/// The first slot among some [matches](Bucket::matches), or 0 if there is none.
#[inline]
fn first_slot(matches: u32) -> usize {
    matches.trailing_zeros() as usize % SLOTS
}

#[inline]
fn tag_of(hash: u64) -> u32 {
    (hash >> 32) as u32 | 1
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
