//! For each place in a word of one length, the number of ways to finish it from each state.
//!
//! The numbers grow with the length, so all of them together grow with its square. A long table
//! therefore keeps only about every √n-th row, and works out the others again when they are read.

use fa_model::engine::{Meter, SliceInterner};
use fa_model::{Dfa, LimitError, StateId};
use num_bigint::BigUint;

use super::count::bytes;

/// Up to this size every row is kept.
pub(super) const SMALL_TABLE: usize = 1 << 23;

/// A number for each state that can stand at a place.
type Row = Vec<BigUint>;

#[derive(Clone, Debug)]
pub(super) struct Ways {
    pub dfa: Dfa,
    /// The number of symbols in each class.
    pub sizes: Vec<u128>,
    sets: StateSets,
    /// The rows with 0, `stride`, 2·`stride`, … symbols to go.
    kept: Vec<Row>,
    stride: usize,
    /// The number of words.
    pub total: BigUint,
}

/// The ways to finish from one place.
pub(super) struct Place<'a> {
    states: &'a [StateId],
    row: &'a [BigUint],
}

impl<'a> Place<'a> {
    pub fn ways_from(&self, state: StateId) -> &'a BigUint {
        &self.row[self.states.partition_point(|&other| other < state)]
    }
}

impl Ways {
    pub fn new(
        (dfa, sizes): (Dfa, Vec<u128>),
        length: usize,
        max_whole_bytes: usize,
        meter: &mut Meter<'_>,
    ) -> Result<Self, LimitError> {
        let sets = StateSets::new(&dfa, length, meter)?;
        // A word has at least a byte for each place.
        let fixed = sets.distinct.bytes().saturating_add(sets.last_place);
        meter.reserve(fixed)?;
        let mut ways = Self { dfa, sizes, sets, kept: Vec::new(), stride: 1, total: BigUint::ZERO };
        let last = ways.length();
        let accepts = |&state: &StateId| u8::from(ways.dfa.is_accepting(state)).into();
        let (mut row, mut held): (Row, _) = (ways.states(last).iter().map(accepts).collect(), 0);
        let size = |row: &Row| row.iter().map(bytes).sum::<usize>();
        for to_go in 0..last {
            let (place, row_bytes) = (last - to_go, size(&row));
            // Reading it will take a stretch of rows too.
            meter.hold(fixed + held + (ways.stride + 1).min(to_go + 2) * row_bytes);
            let mut before = Row::new();
            for &state in ways.states(place - 1) {
                let count = ways.count(state, &ways.place(place, &row));
                meter.tick(bytes(&count) / 4 * (ways.dfa.moves(state).len() + 1))?;
                before.push(count);
            }
            if to_go % ways.stride == 0 {
                held += row_bytes;
                ways.kept.push(row);
            }
            if held > max_whole_bytes && ways.kept.len() > 2 * ways.stride {
                ways.kept = std::mem::take(&mut ways.kept).into_iter().step_by(2).collect();
                ways.stride *= 2;
                held = ways.kept.iter().map(size).sum();
            }
            row = before;
        }
        ways.total = row.swap_remove(0);
        Ok(ways)
    }

    /// That of the words, unless there is none.
    pub fn length(&self) -> usize {
        self.sets.last_place
    }

    pub fn is_whole(&self) -> bool {
        self.stride == 1
    }

    /// Visits the place after each symbol, from the first to the last.
    pub fn for_each_place(&self, mut visit: impl FnMut(&Place<'_>)) {
        for (index, kept) in self.kept.iter().enumerate().rev() {
            let last = self.length() - index * self.stride;
            let mut earlier: Vec<Row> = Vec::new();
            for place in (last.saturating_sub(self.stride) + 1..last).rev() {
                let after = self.place(place + 1, earlier.last().unwrap_or(kept));
                earlier.push(self.states(place).iter().map(|&q| self.count(q, &after)).collect());
            }
            while let Some(row) = earlier.pop() {
                visit(&self.place(last - earlier.len() - 1, &row));
            }
            visit(&self.place(last, kept));
        }
    }

    fn states(&self, place: usize) -> &[StateId] {
        self.sets.at(place)
    }

    fn place<'a>(&'a self, place: usize, row: &'a [BigUint]) -> Place<'a> {
        Place { states: self.states(place), row }
    }

    fn count(&self, state: StateId, after: &Place<'_>) -> BigUint {
        let mut count = BigUint::ZERO;
        for (class, next) in self.dfa.moves(state) {
            match self.sizes[class.index()] {
                1 => count += after.ways_from(next),
                size => count += after.ways_from(next) * size,
            }
        }
        count
    }
}

/// The states that can stand at each place, ascending. Once a set repeats, so do all that follow.
#[derive(Clone, Debug)]
struct StateSets {
    /// Those of the first places.
    distinct: SliceInterner<StateId>,
    /// The place whose set follows the last of them.
    cycle_start: usize,
    /// The length of the words, or the first place at which no state can stand.
    last_place: usize,
}

impl StateSets {
    fn new(dfa: &Dfa, length: usize, meter: &mut Meter<'_>) -> Result<Self, LimitError> {
        let (mut distinct, mut states) = (SliceInterner::default(), vec![dfa.start()]);
        let mut place = 0;
        loop {
            let cycle_start = distinct.intern(&states, meter)? as usize;
            if states.is_empty() || cycle_start < place || place == length {
                let last_place = if states.is_empty() { place } else { length };
                return Ok(Self { distinct, cycle_start, last_place });
            }
            states = states.iter().flat_map(|&state| dfa.moves(state).targets()).copied().collect();
            meter.hold(distinct.bytes());
            meter.tick(8 * states.len())?;
            states.sort_unstable();
            states.dedup();
            place += 1;
        }
    }

    fn at(&self, place: usize) -> &[StateId] {
        let sets = self.distinct.slices();
        match place.checked_sub(sets.len()) {
            None => &sets[place],
            Some(beyond) => &sets[self.cycle_start + beyond % (sets.len() - self.cycle_start)],
        }
    }
}

#[cfg(test)]
mod tests {
    use fa_model::Stage;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(testkit::config())]

        #[test]
        fn rows_that_were_dropped_come_out_the_same(plain in testkit::dfas(), length in 0..60_usize) {
            let limits = testkit::free();
            let read = |max_whole_bytes| {
                let weighted = super::super::count::weighted(&plain.nfa(), length, &limits).unwrap();
                let meter = &mut Meter::new(&limits, Stage::Counting);
                let ways = Ways::new(weighted, length, max_whole_bytes, meter).unwrap();
                let mut rows = Vec::new();
                ways.for_each_place(|place| rows.push((place.states.to_vec(), place.row.to_vec())));
                assert_eq!(rows.len(), ways.length());
                (ways.is_whole(), ways.total, rows)
            };
            let (thinned, whole) = (read(0), read(usize::MAX));
            prop_assert!(whole.0 && (!thinned.0 || whole.2.len() < 5));
            prop_assert_eq!(&whole.1, &crate::count_of_length(&plain.nfa(), length, &limits).unwrap());
            prop_assert_eq!((thinned.1, thinned.2), (whole.1, whole.2));
        }
    }
}
