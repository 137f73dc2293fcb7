//! Numbers the keys of a search in the order in which they are first seen.
//!
//! Nearly every look-up misses the cache, so keys come in batches, and the memory for each is asked
//! for a few keys before it is needed.

use super::{IdTable, Keys, LOOKAHEAD, Meter, NONE, prefetch};
use crate::LimitError;

/// An array of all possible keys is used once it has at most this many cells for each key found.
const CELLS_PER_KEY: usize = 32;

/// How to find a key again.
pub trait Locator<Key: ?Sized> {
    fn hash(&self, key: &Key) -> u64;

    /// The size of an array with a cell for each possible key, if there can be one. It spares hashing.
    fn cell_count(&self) -> Option<usize> {
        None
    }

    fn cell(&self, _key: &Key) -> usize {
        unreachable!("there are no cells")
    }
}

#[derive(Debug)]
enum Index {
    Hashed(IdTable),
    /// The id in each cell, or [`NONE`].
    Direct(Vec<u32>),
}

/// Keys to be looked up, with their hashes if the numbering needs those.
#[derive(Debug, Default)]
pub(super) struct Batch<K> {
    pub keys: K,
    pub hashes: Vec<u64>,
}

#[derive(Debug)]
pub(super) struct Numbering<K> {
    keys: K,
    index: Index,
}

impl<K: Keys> Numbering<K> {
    /// Takes distinct keys.
    pub fn new(
        keys: K,
        locator: &impl Locator<K::Key>,
        meter: &Meter<'_>,
    ) -> Result<Self, LimitError> {
        let mut table = IdTable::default();
        table.reserve(keys.count(), meter)?;
        for id in 0..keys.count() {
            table.intern(locator.hash(keys.key(id)), id as u32, |_| false);
        }
        Ok(Self { keys, index: Index::Hashed(table) })
    }

    pub fn keys(&self) -> &K {
        &self.keys
    }

    pub fn into_keys(self) -> K {
        self.keys
    }

    pub fn bytes(&self) -> usize {
        self.keys.bytes_held()
            + match &self.index {
                Index::Hashed(table) => table.bytes(),
                Index::Direct(cells) => size_of_val(cells.as_slice()),
            }
    }

    /// The number of cells, if an array of them would be small against the keys that were found.
    pub fn dense_cell_count(&self, locator: &impl Locator<K::Key>) -> Option<usize> {
        locator.cell_count().filter(|count| count / CELLS_PER_KEY <= self.keys.count())
    }

    pub fn stop_hashing_if_dense(
        &mut self,
        locator: &impl Locator<K::Key>,
        meter: &Meter<'_>,
    ) -> Result<(), LimitError> {
        if let (Index::Hashed(_), Some(count)) = (&self.index, self.dense_cell_count(locator)) {
            meter.reserve(count * size_of::<u32>())?;
            let mut cells = vec![NONE; count];
            for id in 0..self.keys.count() {
                cells[locator.cell(self.keys.key(id))] = id as u32;
            }
            self.index = Index::Direct(cells);
        }
        Ok(())
    }

    /// Adds the hashes that a batch lacks. Must come before it is looked up.
    pub fn hash(&self, locator: &impl Locator<K::Key>, batch: &mut Batch<K>) {
        let Batch { keys, hashes } = batch;
        if matches!(self.index, Index::Hashed(_)) {
            hashes.extend((hashes.len()..keys.count()).map(|at| locator.hash(keys.key(at))));
        }
    }

    /// Sets `ids` to the id of each key, or to [`NONE`] if it has none yet.
    pub fn look_up(&self, locator: &impl Locator<K::Key>, batch: &Batch<K>, ids: &mut Vec<u32>) {
        let (Self { keys, index }, places) = (self, 0..batch.keys.count());
        ids.clear();
        match index {
            Index::Direct(cells) => ids.extend(places.map(|at| {
                prefetch_cell(cells, locator, &batch.keys, at);
                cells[locator.cell(batch.keys.key(at))]
            })),
            Index::Hashed(table) => {
                guess(table, keys, &batch.hashes, ids);
                for at in places {
                    prefetch_guess(keys, ids, at);
                    let is_it = |id: usize| keys.key(id) == batch.keys.key(at);
                    if ids[at] == NONE || !is_it(ids[at] as usize) {
                        ids[at] = table.find(batch.hashes[at], is_it);
                    }
                }
            }
        }
    }

    /// Sets `ids` to the id of each key, and gives the next ids to those that are new. After an
    /// error nothing has changed.
    pub fn number(
        &mut self,
        locator: &impl Locator<K::Key>,
        batch: &Batch<K>,
        ids: &mut Vec<u32>,
        meter: &Meter<'_>,
    ) -> Result<(), LimitError> {
        let (Self { keys, index }, places) = (self, 0..batch.keys.count());
        ids.clear();
        match index {
            Index::Direct(cells) => {
                // Whether a key is new cannot be predicted, so each is noted without a branch.
                let mut news = vec![0_u32; places.len() + 1];
                let (first, mut count) = (keys.count(), 0);
                ids.extend(places.map(|at| {
                    prefetch_cell(cells, locator, &batch.keys, at);
                    let cell = &mut cells[locator.cell(batch.keys.key(at))];
                    let is_new = *cell == NONE;
                    *cell = (*cell).min((first + count) as u32);
                    news[count] = at as u32;
                    count += usize::from(is_new);
                    *cell
                }));
                news[..count].iter().for_each(|&at| keys.add(batch.keys.key(at as usize)));
            }
            Index::Hashed(table) => {
                table.reserve(places.len(), meter)?;
                guess(table, keys, &batch.hashes, ids);
                for at in places {
                    prefetch_guess(keys, ids, at);
                    let (key, fresh) = (batch.keys.key(at), keys.count() as u32);
                    if ids[at] == NONE || keys.key(ids[at] as usize) != key {
                        ids[at] = table.intern(batch.hashes[at], fresh, |id| keys.key(id) == key);
                        if ids[at] == fresh {
                            keys.add(key);
                        }
                    }
                }
            }
        }
        Ok(())
    }
}

impl<K: Keys> Batch<K> {
    pub fn clear(&mut self) {
        self.keys.remove_all();
        self.hashes.clear();
    }

    /// Becomes the keys of `whole` at some places.
    pub fn select(&mut self, whole: &Self, places: &[u32]) {
        self.clear();
        places.iter().for_each(|&at| self.keys.add(whole.keys.key(at as usize)));
        if !whole.hashes.is_empty() {
            self.hashes.extend(places.iter().map(|&at| whole.hashes[at as usize]));
        }
    }
}

/// Adds to `ids` the likely id for each hash, or [`NONE`]. No key is read.
#[inline]
fn guess(table: &IdTable, keys: &impl Keys, hashes: &[u64], ids: &mut Vec<u32>) {
    ids.extend(hashes.iter().enumerate().map(|(at, &hash)| {
        if let Some(&ahead) = hashes.get(at + 2 * LOOKAHEAD) {
            table.prefetch(ahead);
        }
        let id = table.guess(hash);
        keys.prefetch_place(or_first(id));
        id
    }));
}

#[inline]
fn prefetch_guess(keys: &impl Keys, guesses: &[u32], at: usize) {
    if let Some(&ahead) = guesses.get(at + LOOKAHEAD) {
        keys.prefetch_key(or_first(ahead));
    }
}

/// Prefetching the first key again costs nothing, where an address outside memory costs a page walk.
#[inline]
fn or_first(id: u32) -> usize {
    if id == NONE { 0 } else { id as usize }
}

#[inline]
fn prefetch_cell<K: Keys>(cells: &[u32], locator: &impl Locator<K::Key>, batch: &K, at: usize) {
    if at + 2 * LOOKAHEAD < batch.count() {
        prefetch(cells, locator.cell(batch.key(at + 2 * LOOKAHEAD)));
    }
}
