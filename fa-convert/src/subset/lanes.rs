//! The successors of 64 dense subsets at once.
//!
//! Transposed, the subsets are a word for each state, with a bit, or *lane*, for each subset. One OR
//! then follows a move in all of them. That costs one pass over the NFA, where each dense subset
//! alone would cost most of one.

use std::sync::OnceLock;

use fa_model::engine::{Square, transpose};

use super::layout::Layout;
use super::packed;

pub(super) const LANES: usize = 64;
/// The work of a transposition, against 1 for following a move.
const TRANSPOSING: usize = 300;
/// Beyond these the squares leave the cache, or the masks are far shorter than a list of moves.
const MAX_SQUARES: usize = 1 << 12;
const MAX_MOVES_PER_MASK: usize = 8;

pub(super) struct Lanes {
    /// A position in the subsets, and a bit of the row of successors. Listed at the first use.
    moves: OnceLock<Vec<(u32, u32)>>,
    move_count: usize,
    words: usize,
    slots: usize,
}

#[derive(Default)]
pub(super) struct Squares {
    sources: Vec<Square>,
    targets: Vec<Square>,
}

impl Lanes {
    /// `None` if they could never pay.
    pub fn new(layout: &Layout) -> Option<Self> {
        let (words, slots) = (layout.states.len().div_ceil(64), layout.slots.len());
        let masks = layout.masks.items();
        let count: usize = masks.iter().map(|mask| mask.bits.count_ones() as usize).sum();
        if words + slots > MAX_SQUARES || count > MAX_MOVES_PER_MASK * masks.len() {
            return None;
        }
        Some(Self { moves: OnceLock::new(), move_count: count, words, slots })
    }

    fn list_moves(&self, layout: &Layout) -> Vec<(u32, u32)> {
        let mut moves = Vec::with_capacity(self.move_count);
        for (source, masks) in (0..).zip(layout.masks.iter()) {
            let targets =
                masks.iter().flat_map(|mask| packed::ones((mask.slot as usize, mask.bits)));
            moves.extend(targets.map(|target| (source, target as u32)));
        }
        moves
    }

    /// The work of one call to [`spread`](Self::spread).
    pub fn work(&self) -> usize {
        self.move_count + TRANSPOSING * (self.words + self.slots)
    }

    pub fn bytes(&self) -> usize {
        self.move_count * size_of::<(u32, u32)>()
    }

    /// For each slot, its word in the row of each of up to 64 subsets.
    pub fn spread<'a, 's>(
        &self,
        layout: &Layout,
        subsets: impl Iterator<Item = &'a [u32]>,
        squares: &'s mut Squares,
    ) -> &'s [Square] {
        let Squares { sources, targets } = squares;
        for (array, len) in [(&mut *sources, self.words), (&mut *targets, self.slots)] {
            array.clear();
            array.resize(len, [0; LANES]);
        }
        for (lane, subset) in subsets.enumerate() {
            packed::words(subset).for_each(|(index, word)| sources[index][lane] = word);
        }
        sources.iter_mut().for_each(transpose);
        let (by_source, by_target) = (sources.as_flattened(), targets.as_flattened_mut());
        for &(source, target) in self.moves.get_or_init(|| self.list_moves(layout)) {
            by_target[target as usize] |= by_source[source as usize];
        }
        targets.iter_mut().for_each(transpose);
        targets
    }
}
