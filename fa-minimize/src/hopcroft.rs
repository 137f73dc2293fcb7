//! Hopcroft's algorithm, for partial machines.
//!
//! A waiting block is a *splitter*: for each class, the states that move into it are parted from
//! the rest of their blocks. A partition that is stable against a set and one half of it is stable
//! against the other half, so only the smaller half of a split has to wait. Each move is thus seen
//! O(log n) times, and the whole costs O(m log n), with no factor k for missing moves.

use fa_model::engine::{Lists, Meter};
use fa_model::{ClassId, LimitError, StateId};

use crate::partition::{Coloured, Partition};
use crate::steps::{Recorder, Split, Step};

pub(crate) fn refine(
    machine: Coloured<'_>,
    meter: &mut Meter<'_>,
    steps: &mut Recorder,
) -> Result<Vec<u32>, LimitError> {
    let table = machine.table;
    meter.reserve(40 * machine.state_count() + 12 * table.targets().len())?;
    let mut blocks = Blocks::new(machine.colours);
    // A state that is alone cannot be split off, so its moves need no index.
    let moves = table.rows().enumerate().filter(|&(from, _)| !blocks.is_alone(from));
    let moves = moves.flat_map(|(from, row)| {
        row.into_iter().map(move |(class, to)| (to.index(), (class, from as u32)))
    });
    let incoming = Lists::grouped(machine.state_count(), moves);

    let mut waiting: Vec<u32> = (0..blocks.spans.len() as u32).collect();
    waiting.sort_by_key(|&block| std::cmp::Reverse(blocks.members(block).len()));
    if table.is_full() {
        // Every state moves somewhere, so the other blocks settle what moves into the largest.
        waiting.remove(0);
    }
    let mut sources = vec![Vec::new(); table.width()];
    let mut classes: Vec<ClassId> = Vec::new();
    while let Some(splitter) = waiting.pop() {
        let mut work = 1;
        for &state in blocks.members(splitter) {
            for &(class, from) in &incoming[state as usize] {
                if sources[class.index()].is_empty() {
                    classes.push(class);
                }
                sources[class.index()].push(from);
            }
        }
        let shown = steps.is_on().then(|| {
            classes.sort_unstable();
            blocks.sorted(splitter)
        });
        for class in classes.drain(..) {
            work += 4 * sources[class.index()].len();
            sources[class.index()].drain(..).for_each(|state| blocks.mark(state));
            let mut splits = Vec::new();
            while let Some(block) = blocks.touched.pop() {
                let Some([inside, outside]) = blocks.split(block) else { continue };
                waiting.push(inside.max(outside));
                if shown.is_some() {
                    splits.push(Split {
                        inside: blocks.sorted(inside),
                        outside: blocks.sorted(outside),
                    });
                }
            }
            if let Some(splitter) = &shown {
                steps.push(Step::Splitter { splitter: splitter.clone(), class, splits }, meter)?;
            }
        }
        meter.tick(work)?;
    }
    Ok(blocks.places.into_iter().map(|place| place.block).collect())
}

/// A refinable partition: the states in an array, where each block is a span with its marked
/// states first.
struct Blocks {
    states: Vec<u32>,
    places: Vec<Place>,
    spans: Vec<Span>,
    /// The blocks with a marked state.
    touched: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Place {
    block: u32,
    position: u32,
}

#[derive(Clone, Copy, Default)]
struct Span {
    start: u32,
    unmarked: u32,
    end: u32,
}

impl Blocks {
    fn new(colours: &[u32]) -> Self {
        let Partition { block_of, firsts } = Partition::new(colours.to_vec());
        let mut spans = Vec::with_capacity(colours.len());
        spans.resize(firsts.len(), Span::default());
        block_of.iter().for_each(|&block| spans[block as usize].end += 1);
        let mut start = 0;
        for span in &mut spans {
            (*span, start) = (Span { start, unmarked: start, end: start }, start + span.end);
        }
        let mut states = vec![0; colours.len()];
        let place = |(state, block): (u32, u32)| {
            let position = spans[block as usize].end;
            spans[block as usize].end += 1;
            states[position as usize] = state;
            Place { block, position }
        };
        let places = (0..).zip(block_of).map(place).collect();
        Self { states, places, spans, touched: Vec::new() }
    }

    #[inline]
    fn members(&self, block: u32) -> &[u32] {
        let span = self.spans[block as usize];
        &self.states[span.start as usize..span.end as usize]
    }

    fn is_alone(&self, state: usize) -> bool {
        self.members(self.places[state].block).len() == 1
    }

    fn sorted(&self, block: u32) -> Vec<StateId> {
        let mut states: Vec<_> =
            self.members(block).iter().map(|&state| StateId::from(state)).collect();
        states.sort_unstable();
        states
    }

    /// Marks an unmarked state. Determinism ensures that none is marked twice for one class.
    #[inline]
    fn mark(&mut self, state: u32) {
        let Place { block, position } = self.places[state as usize];
        let span = &mut self.spans[block as usize];
        if span.end - span.start == 1 {
            return;
        }
        if span.unmarked == span.start {
            self.touched.push(block);
        }
        if position != span.unmarked {
            let other = std::mem::replace(&mut self.states[span.unmarked as usize], state);
            self.states[position as usize] = other;
            self.places[other as usize].position = position;
            self.places[state as usize].position = span.unmarked;
        }
        span.unmarked += 1;
    }

    /// Parts a block's marked states from the others, if there are others, and returns the two
    /// blocks in that order. The smaller gets a new id, so a waiting block waits on as the larger.
    #[inline]
    fn split(&mut self, block: u32) -> Option<[u32; 2]> {
        let Span { start, unmarked: middle, end } = self.spans[block as usize];
        if middle == end {
            self.spans[block as usize].unmarked = start;
            return None;
        }
        let marked = Span { start, unmarked: start, end: middle };
        let others = Span { start: middle, unmarked: middle, end };
        let fresh = self.spans.len() as u32;
        let (small, large, ids) = if middle - start <= end - middle {
            (marked, others, [fresh, block])
        } else {
            (others, marked, [block, fresh])
        };
        self.spans[block as usize] = large;
        self.spans.push(small);
        for &state in &self.states[small.start as usize..small.end as usize] {
            self.places[state as usize].block = fresh;
        }
        Some(ids)
    }
}
