//! One bit for each unordered pair of states.

use std::ops::Range;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use bitvec::vec::BitVec;
use fa_model::LimitError;
use fa_model::engine::{Meter, bits_where, parallel};

const BITS: usize = usize::BITS as usize;
/// Rows in one task.
const BAND: usize = 64;

/// Row p has the pairs (p, q) for q ≤ p, padded with marks to whole words.
///
/// So threads that write different rows never share a word, and plain loads and stores suffice.
/// The words are atomic only so that other threads may read them meanwhile. Marks are never taken
/// back, so a stale read merely leaves a pair to the next pass.
#[derive(Debug)]
pub(crate) struct Triangle {
    bits: BitVec<AtomicUsize>,
    states: usize,
}

/// The index of a row's first word. The 64 rows from 64b on have b + 1 words each, so before them lie
/// 64 · b(b + 1)/2.
#[inline]
fn row_start(p: usize) -> usize {
    let band = p / BITS;
    (band + 1) * (p - band * (BITS / 2))
}

impl Triangle {
    pub fn bytes(states: usize) -> usize {
        row_start(states).saturating_mul(size_of::<usize>())
    }

    /// The table that marks the states whose keys differ. Two keys differ if one of their bits does.
    /// So with a *plane* for each bit, which has that bit of every key, a row takes one XOR for each.
    pub fn of_differing(keys: &[u32], meter: &Meter<'_>) -> Result<Self, LimitError> {
        let states = keys.len();
        let key_bits =
            keys.iter().max().and_then(|most| most.checked_ilog2()).map_or(0, |top| top + 1);
        let planes: Vec<_> =
            (0..key_bits).map(|bit| bits_where(states, |q| keys[q] >> bit & 1 == 1)).collect();
        let mut words = vec![0_usize; row_start(states)];
        // Each band gets its own part of the words, so that threads can fill them.
        let mut rest = words.as_mut_slice();
        let bands = bands(states).map(|rows| {
            let own = rest.split_off_mut(..row_start(rows.end) - row_start(rows.start));
            (rows, own.unwrap_or_default())
        });
        let filled = parallel::map(bands, row_start(states), |(rows, mut words)| {
            meter.poll()?;
            for p in rows {
                let row;
                (row, words) = words.split_at_mut(p / BITS + 1);
                // Writing before reading spares each fresh page a second fault.
                row.fill(0);
                for (bit, plane) in planes.iter().enumerate() {
                    let own = if keys[p] >> bit & 1 == 1 { usize::MAX } else { 0 };
                    row.iter_mut()
                        .zip(plane.as_slice())
                        .for_each(|(word, other)| *word |= own ^ other);
                }
                row[p / BITS] |= padding(p);
            }
            Ok(())
        });
        filled.into_iter().collect::<Result<(), LimitError>>()?;
        Ok(Self {
            bits: BitVec::from_vec(words.into_iter().map(AtomicUsize::new).collect()),
            states,
        })
    }

    pub fn snapshot(&self) -> Self {
        let words =
            self.bits.as_raw_slice().iter().map(|word| AtomicUsize::new(word.load(Relaxed)));
        Self { bits: BitVec::from_vec(words.collect()), states: self.states }
    }

    /// Runs `task` on bands of rows in parallel, and returns the results in order.
    pub fn by_rows<R: Send>(
        &self,
        task: impl Fn(Range<usize>) -> Result<R, LimitError> + Send + Sync,
    ) -> Result<Vec<R>, LimitError> {
        // After one failure the other bands are skipped.
        let failure = std::sync::OnceLock::new();
        let results =
            parallel::map(bands(self.states), row_start(self.states), |rows| match failure.get() {
                Some(&error) => Err(error),
                None => task(rows).map_err(|error| *failure.get_or_init(|| error)),
            });
        results.into_iter().collect()
    }

    #[inline]
    fn row(&self, p: usize) -> &[AtomicUsize] {
        &self.bits.as_raw_slice()[row_start(p)..][..=p / BITS]
    }

    #[inline]
    fn locate(&self, p: usize, q: usize) -> (&AtomicUsize, usize) {
        let (high, low) = (p.max(q), p.min(q));
        (&self.bits.as_raw_slice()[row_start(high) + low / BITS], 1 << (low % BITS))
    }

    #[inline]
    pub fn is_marked(&self, p: usize, q: usize) -> bool {
        let (word, bit) = self.locate(p, q);
        word.load(Relaxed) & bit != 0
    }

    /// Marks a pair, and tells whether it was unmarked. No other thread may be writing.
    #[inline]
    pub fn mark(&self, p: usize, q: usize) -> bool {
        let (word, bit) = self.locate(p, q);
        let before = word.load(Relaxed);
        word.store(before | bit, Relaxed);
        before & bit == 0
    }

    /// Marks the pairs of row p but those with the ascending states of `open`.
    pub fn mark_all_but(&self, p: usize, open: &[u32]) {
        let mut open = open.iter().map(|&q| q as usize).chain([p]).peekable();
        for (place, word) in self.row(p).iter().enumerate() {
            let mut marks = usize::MAX;
            while let Some(q) = open.next_if(|q| q / BITS == place) {
                marks ^= 1 << (q % BITS);
            }
            word.store(marks, Relaxed);
        }
    }

    /// The states below p whose pair with it is unmarked, ascending. Full words cost one step.
    #[inline]
    pub fn unmarked(&self, p: usize) -> impl Iterator<Item = usize> {
        let open = self.row(p).iter().enumerate().flat_map(|(place, word)| {
            let mut rest = !word.load(Relaxed);
            std::iter::from_fn(move || {
                let q = (rest != 0).then(|| place * BITS + rest.trailing_zeros() as usize)?;
                rest &= rest - 1;
                Some(q)
            })
        });
        open.filter(move |&q| q != p)
    }
}

/// The bits of a row's last word that lie past the pair (p, p).
fn padding(p: usize) -> usize {
    usize::MAX << (p % BITS) << 1
}

fn bands(states: usize) -> impl Iterator<Item = Range<usize>> {
    (0..states).step_by(BAND).map(move |first| first..states.min(first + BAND))
}
