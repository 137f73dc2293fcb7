//! The pairs of states that a search through two machines has seen.

use fa_model::engine::{Meter, pack};
use fa_model::{LimitError, Nfa, StateId};
use fixedbitset::FixedBitSet;
use hashbrown::HashSet;

/// A bit for every pair is taken once that needs at most this many for each pair seen.
const BITS_PER_PAIR: usize = 1 << 10;

/// The second state of a pair may have fallen off its machine.
pub(crate) struct PairSet {
    rows: usize,
    columns: usize,
    hashed: HashSet<u64>,
    /// Takes over from `hashed`.
    bits: Option<FixedBitSet>,
}

impl PairSet {
    pub fn new(a: &Nfa, b: &Nfa) -> Self {
        let (rows, columns) = (a.state_count(), b.state_count() + 1);
        Self { rows, columns, hashed: HashSet::new(), bits: None }
    }

    /// Returns whether the pair is new.
    #[inline]
    pub fn insert(
        &mut self,
        p: StateId,
        q: Option<StateId>,
        meter: &Meter<'_>,
    ) -> Result<bool, LimitError> {
        if self.bits.is_none() && self.hashed.len() == self.hashed.capacity() {
            self.make_room(meter)?;
        }
        let column = q.map_or(0, |q| u32::from(q) + 1);
        Ok(match &mut self.bits {
            Some(bits) => !bits.put(p.index() * self.columns + column as usize),
            None => self.hashed.insert(pack(p, column)),
        })
    }

    #[cold]
    fn make_room(&mut self, meter: &Meter<'_>) -> Result<(), LimitError> {
        let size = self.rows.saturating_mul(self.columns);
        // A large matrix must also be no larger than the table would become.
        if size / BITS_PER_PAIR > self.hashed.len() || size / 8 > (2 * self.bytes()).max(1 << 21) {
            return meter.reserve(2 * self.bytes());
        }
        meter.reserve(size / 8)?;
        let mut bits = FixedBitSet::with_capacity(size);
        for pair in std::mem::take(&mut self.hashed) {
            bits.insert((pair >> 32) as usize * self.columns + pair as u32 as usize);
        }
        self.bits = Some(bits);
        Ok(())
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        self.bits.as_ref().map_or_else(|| self.hashed.allocation_size(), |bits| bits.len() / 8)
    }
}
