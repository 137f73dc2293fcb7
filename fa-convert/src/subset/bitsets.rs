//! Subsets of a large NFA, as [`packed`] bitsets.
//!
//! A subset's members OR their masks into a row of all its successors (see [`Layout`]), or, where
//! the subsets are dense, 64 of them share the work in [`Lanes`].

use std::ops::Range;

use fa_model::engine::{
    Lists, Locator, Meter, Search, Space, Successors, TableBuilder, Threads, bits_where_in_parallel,
};
use fa_model::{Dfa, LimitError, Nfa, StateId};

use super::explorer::{Explorer, Extent, Members};
use super::lanes::{LANES, Lanes, Squares};
use super::layout::Layout;
use super::packed;
use super::row::{Row, WORK_PER_MEMBER};

pub(super) struct Bitsets {
    nfa: Nfa,
    search: Search<Spreader>,
    fixed_bytes: usize,
}

impl Bitsets {
    /// Goes on from the subsets that were found as lists, and takes their rows if it succeeds.
    pub fn resume(
        nfa: &Nfa,
        layout: Layout,
        lists: &Lists<StateId>,
        rows: &mut TableBuilder,
        meter: &mut Meter<'_>,
    ) -> Result<Self, LimitError> {
        meter.reserve(lists.bytes())?;
        let (mut subsets, mut positions) = (Lists::default(), Vec::new());
        for list in lists.iter() {
            positions.clear();
            positions.extend(list.iter().map(|state| layout.positions[state.index()]));
            positions.sort_unstable();
            subsets.push(packed::from_ascending(&positions));
            meter.tick(4 * list.len())?;
        }
        let (lanes, width) = (Lanes::new(&layout), nfa.alphabet().class_count());
        let fixed_bytes = layout.bytes() + lanes.as_ref().map_or(0, Lanes::bytes);
        let spreader = Spreader { layout, lanes, is_dense: false };
        let search = Search::new(spreader, subsets, width, meter)?;
        let search = search.with_rows(std::mem::replace(rows, TableBuilder::new(width)));
        Ok(Self { nfa: nfa.clone(), search, fixed_bytes })
    }
}

impl Explorer for Bitsets {
    fn expand(&mut self, threads: Threads, meter: &mut Meter<'_>) -> Result<(), LimitError> {
        let frontier = self.search.frontier();
        let (spreader, subsets) = self.search.space_and_keys();
        spreader.is_dense = spreader.suits_lanes(subsets, frontier);
        self.search.advance(threads, meter)
    }

    fn extent(&self) -> Extent {
        let extent = Extent::of(&self.search);
        Extent { bytes: extent.bytes + self.fixed_bytes, has_sped_up: true, ..extent }
    }

    fn finish(self: Box<Self>) -> (Dfa, Members) {
        let (nfa, (Spreader { layout, .. }, subsets, table)) = (self.nfa, self.search.finish());
        let mut finals = vec![0_u64; nfa.state_count().div_ceil(64)];
        for position in nfa.accepting_states().map(|state| layout.positions[state.index()]) {
            finals[position as usize / 64] |= 1 << (position % 64);
        }
        let accepts =
            |id: usize| packed::words(&subsets[id]).any(|(index, word)| word & finals[index] != 0);
        let accepting = bits_where_in_parallel(subsets.len(), accepts);
        let dfa = Dfa::from_table(nfa.alphabet().clone(), table, StateId::new(0), accepting);
        (dfa, Members::Packed { subsets, states: layout.states })
    }
}

/// Works out the successors of subsets.
struct Spreader {
    layout: Layout,
    lanes: Option<Lanes>,
    /// Whether the subsets that come next are better done in lanes.
    is_dense: bool,
}

impl Spreader {
    /// Judges by a few of the first 64 of `states`.
    fn suits_lanes(&self, subsets: &Lists<u32>, states: Range<usize>) -> bool {
        const STRIDE: usize = 16;
        let Some(lanes) = &self.lanes else { return false };
        let sample = states.take(LANES).skip(STRIDE - 1).step_by(STRIDE);
        let members = sample.flat_map(|state| packed::positions(&subsets[state]));
        let work: usize = members.map(|at| WORK_PER_MEMBER + self.layout.masks[at].len()).sum();
        // The sample is one subset in `STRIDE`, and the lanes cost the same however full they are.
        STRIDE * work > lanes.work()
    }
}

impl Locator<[u32]> for Spreader {
    fn hash(&self, subset: &[u32]) -> u64 {
        packed::hash(subset)
    }
}

impl Space for Spreader {
    type Keys = Lists<u32>;
    type Scratch = (Row, Squares);

    fn group_size(&self) -> usize {
        if self.is_dense { LANES } else { 1 }
    }

    fn expand(
        &self,
        subsets: &Lists<u32>,
        states: Range<usize>,
        (row, squares): &mut (Row, Squares),
        out: &mut Successors<'_, Lists<u32>>,
    ) {
        row.fit(&self.layout);
        for first in states.clone().step_by(self.group_size()) {
            match &self.lanes {
                Some(lanes) if self.is_dense => {
                    let group = first..states.end.min(first + LANES);
                    let spread = lanes.spread(
                        &self.layout,
                        group.clone().map(|state| &subsets[state]),
                        squares,
                    );
                    (0..group.len()).for_each(|lane| row.add_lane(&self.layout, spread, lane, out));
                    out.work += lanes.work();
                }
                _ => row.add_subset(&self.layout, &subsets[first], out),
            }
            if out.is_full() {
                return;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use fa_model::Stage;
    use proptest::prelude::*;
    use testkit::{Plain, Set, free, nfas};

    use super::*;
    use crate::Subsets;

    /// With `copies` unreachable copies of itself beside it, in shuffled order.
    fn among_copies(plain: &Plain, copies: usize) -> Plain {
        let id =
            |state: usize, copy: usize| state * (copies + 1) + (copy + 7 * state) % (copies + 1);
        let moves = (0..=copies).flat_map(|copy| {
            plain
                .moves
                .iter()
                .map(move |&(from, symbol, to)| (id(from, copy), symbol, id(to, copy)))
        });
        Plain {
            states: plain.states * (copies + 1),
            alphabet: plain.alphabet.clone(),
            starts: plain.starts.iter().map(|&state| id(state, 0)).collect(),
            accepting: plain.accepting.iter().map(|&state| id(state, 0)).collect(),
            moves: moves.collect(),
        }
    }

    fn as_bitsets(nfa: &Nfa, in_lanes: bool) -> Subsets {
        let limits = free();
        let meter = &mut Meter::new(&limits, Stage::Subsets);
        let layout = Layout::new(nfa, usize::MAX, meter).unwrap().unwrap();
        let start = Lists::from_iter([nfa.closure(nfa.starts())]);
        let rows = &mut TableBuilder::new(nfa.alphabet().class_count());
        let mut bitsets = Bitsets::resume(nfa, layout, &start, rows, meter).unwrap();
        bitsets.search.space_and_keys().0.is_dense = in_lanes;
        while !bitsets.search.is_complete() {
            bitsets.search.advance(Threads::One, meter).unwrap();
        }
        let (dfa, members) = Box::new(bitsets).finish();
        Subsets { dfa, members, twins: None }
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 200, ..testkit::config() })]

        /// More copies make the rows longer and emptier, so that each way to read them has its turn.
        #[test]
        fn bitsets_are_the_textbooks_subsets(
            plain in nfas(),
            copies in prop_oneof![8 => Just(0), 8 => Just(30), 8 => Just(700), 1 => Just(30_000)],
            in_lanes in any::<bool>(),
        ) {
            let subsets = as_bitsets(&among_copies(&plain, copies).nfa(), in_lanes);
            let original = |state: StateId| state.index() / (copies + 1);
            let members = |state| subsets.members(state).into_iter().map(original).collect();
            let found: Vec<Set> = subsets.dfa().states().map(members).collect();
            let mut expected = plain.subsets();
            expected.retain(|subset| !subset.is_empty());
            prop_assert_eq!(found, expected);
            plain.assert_same_language(subsets.dfa());
        }
    }
}
