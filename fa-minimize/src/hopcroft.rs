//! Hopcroft's algorithm, in O(m log n).
//!
//! A waiting block is a *splitter*: for each class, the states that move into it are parted from the
//! rest of their blocks. Here it is as a textbook has it, for a complete DFA:
//!
//! ```
//! # use fa_minimize::fa_model::generate::Family;
//! # use fa_minimize::{Algorithm, Dfa, Limits, Options, StateId, minimize_with};
//! # use std::collections::BTreeSet;
//! type Block = BTreeSet<StateId>;
//!
//! fn plain(dfa: &Dfa) -> BTreeSet<Block> {
//!     let (accepting, others): (Block, Block) = dfa.states().partition(|&q| dfa.is_accepting(q));
//!     let mut blocks = BTreeSet::from([accepting, others]);
//!     blocks.remove(&Block::new());
//!     let mut waiting = blocks.clone();
//!     while let Some(splitter) = waiting.pop_first() {
//!         for class in dfa.alphabet().classes() {
//!             for block in blocks.clone() {
//!                 let enters = |q: &&StateId| splitter.contains(&dfa.next(**q, class).unwrap());
//!                 let (inside, outside): (Block, Block) = block.iter().partition(enters);
//!                 if inside.is_empty() || outside.is_empty() {
//!                     continue;
//!                 }
//!                 blocks.remove(&block);
//!                 blocks.extend([inside.clone(), outside.clone()]);
//!                 if waiting.remove(&block) {
//!                     waiting.extend([inside, outside]);
//!                 } else {
//!                     waiting.insert(if inside.len() <= outside.len() { inside } else { outside });
//!                 }
//!             }
//!         }
//!     }
//!     blocks
//! }
//!
//! let limits = Limits::none();
//! for seed in 0..20 {
//!     let dfa = Family::Redundant.generate(40, 2, seed, &limits)?.to_dfa().unwrap();
//!     let (dfa, _) = dfa.completed(&limits)?.canonical(&limits)?;
//!     let tuned = minimize_with(&dfa, &Options::new().algorithm(Algorithm::Hopcroft))?;
//!     let blocks = tuned.origins().iter().map(|block| block.iter().copied().collect()).collect();
//!     assert_eq!(plain(&dfa), blocks);
//! }
//! # Ok::<(), fa_minimize::Error>(())
//! ```
//!
//! Only the smaller half has to wait, because a partition that is stable against a set and one half of
//! it is stable against the other half. So a state is in a splitter O(log n) times.
//!
//! The code below departs from that in five steps.
//!
//! 1. It never asks every state whether it enters the splitter. It follows the splitter's incoming
//!    moves backwards, so a splitter costs its moves and not the whole machine.
//! 2. It gathers those moves for all classes at once, before any split. So classes without such a move
//!    cost nothing, which is why the bound has m and not kn, and the splitter may itself be split.
//! 3. A block is a span of one array ([`Blocks`]). Marking a state swaps it to the front of its span,
//!    and a split only cuts the span.
//! 4. The larger half keeps the block's id, and the smaller gets a new one. Then the two cases above
//!    are one: the new id waits, and the old one goes on waiting if it did.
//! 5. Moves may be missing, and a missing move differs from every move. So all first blocks wait,
//!    unless the machine is complete.

use fa_model::engine::{Lists, Meter};
use fa_model::{ClassId, LimitError, StateId};

use crate::partition::{Coloured, Partition};
use crate::steps::{Recorder, Split, Step};

/// Its place, its entry in the array, its span, and the offset of its incoming moves.
const BYTES_PER_STATE: usize = 40;
/// Its entry among the incoming moves, and in a list of sources.
const BYTES_PER_MOVE: usize = 12;
/// Marking a state reads three arrays at random.
const WORK_PER_MARK: usize = 4;

pub(crate) fn refine(
    machine: Coloured<'_>,
    meter: &mut Meter<'_>,
    steps: &mut Recorder,
) -> Result<Vec<u32>, LimitError> {
    let table = machine.table;
    meter.reserve(
        BYTES_PER_STATE * machine.state_count() + BYTES_PER_MOVE * table.targets().len(),
    )?;
    let mut blocks = Blocks::new(machine.colours);
    // A state that is alone cannot be split off, so its moves need no index.
    let moves = table.rows().enumerate().filter(|&(from, _)| !blocks.is_alone(from));
    let moves = moves.flat_map(|(from, row)| {
        row.into_iter().map(move |(class, to)| (to.index(), (class, from as u32)))
    });
    let incoming = Lists::grouped(machine.state_count(), moves);

    // It is a stack, so the small blocks are taken first, and cut the large ones down before their turn.
    let mut waiting: Vec<u32> = (0..blocks.spans.len() as u32).collect();
    waiting.sort_by_key(|&block| std::cmp::Reverse(blocks.members(block).len()));
    if table.is_full() {
        // Every state moves somewhere, so the other blocks settle what moves into the largest.
        waiting.remove(0);
    }
    // The states that enter the splitter on each class, and the classes that have any.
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
        let mut shown = None;
        if steps.is_on() {
            // The order does not matter to the result, but a reader expects that of the alphabet.
            classes.sort_unstable();
            shown = Some(blocks.sorted(splitter));
        }
        for class in classes.drain(..) {
            work += WORK_PER_MARK * sources[class.index()].len();
            for state in sources[class.index()].drain(..) {
                blocks.mark(state);
            }
            let mut splits = Vec::new();
            while let Some(block) = blocks.touched.pop() {
                let Some(halves) = blocks.split(block) else { continue };
                // The smaller-half rule, which step 4 makes right whether or not `block` is waiting.
                waiting.push(halves.smaller);
                if shown.is_some() {
                    let (inside, outside) =
                        (blocks.sorted(halves.marked), blocks.sorted(halves.unmarked));
                    splits.push(Split { inside, outside });
                }
            }
            if let Some(splitter) = &shown {
                let waiting =
                    waiting.iter().rev().map(|&block| blocks.members(block)[0].into()).collect();
                steps.push(
                    Step::Splitter { splitter: splitter.clone(), class, splits, waiting },
                    meter,
                )?;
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
    /// For each state.
    places: Vec<Place>,
    /// For each block.
    spans: Vec<Span>,
    /// The blocks with a marked state.
    touched: Vec<u32>,
}

/// Both are read at each mark, so they share a cache line.
#[derive(Clone, Copy)]
struct Place {
    block: u32,
    position: u32,
}

/// The marked states lie in `start..unmarked`, and the others in `unmarked..end`.
#[derive(Clone, Copy)]
struct Span {
    start: u32,
    unmarked: u32,
    end: u32,
}

/// The ids of the two blocks that one was split into.
struct Halves {
    marked: u32,
    unmarked: u32,
    /// One of those two. Its id is new.
    smaller: u32,
}

impl Blocks {
    /// A block for each colour, by a counting sort.
    fn new(colours: &[u32]) -> Self {
        let Partition { block_of, firsts } = Partition::new(colours.to_vec());
        let mut sizes = vec![0; firsts.len()];
        for &block in &block_of {
            sizes[block as usize] += 1;
        }
        // There can be a block for each state, and growing would copy them all.
        let (mut spans, mut start) = (Vec::with_capacity(colours.len()), 0);
        for size in sizes {
            spans.push(Span { start, unmarked: start, end: start });
            start += size;
        }
        let (mut states, mut places) = (vec![0; colours.len()], Vec::with_capacity(colours.len()));
        for (state, block) in (0..).zip(block_of) {
            let span = &mut spans[block as usize];
            states[span.end as usize] = state;
            places.push(Place { block, position: span.end });
            span.end += 1;
        }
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
            // Late in the run most states are alone, and nothing could be parted from them.
            return;
        }
        if span.unmarked == span.start {
            self.touched.push(block);
        }
        // It changes places with the first unmarked state, and the border moves past it.
        if position != span.unmarked {
            let other = std::mem::replace(&mut self.states[span.unmarked as usize], state);
            self.states[position as usize] = other;
            self.places[other as usize].position = position;
            self.places[state as usize].position = span.unmarked;
        }
        span.unmarked += 1;
    }

    /// Parts a block's marked states from the others, if there are others, and clears the marks.
    #[inline]
    fn split(&mut self, block: u32) -> Option<Halves> {
        let Span { start, unmarked: middle, end } = self.spans[block as usize];
        if middle == end {
            self.spans[block as usize].unmarked = start;
            return None;
        }
        let marked = Span { start, unmarked: start, end: middle };
        let others = Span { start: middle, unmarked: middle, end };
        let fresh = self.spans.len() as u32;
        let (small, large, halves) = if middle - start <= end - middle {
            (marked, others, Halves { marked: fresh, unmarked: block, smaller: fresh })
        } else {
            (others, marked, Halves { marked: block, unmarked: fresh, smaller: fresh })
        };
        self.spans[block as usize] = large;
        self.spans.push(small);
        // Only the smaller half is visited, which costs no more than its marking did.
        for &state in &self.states[small.start as usize..small.end as usize] {
            self.places[state as usize].block = fresh;
        }
        Some(halves)
    }
}
