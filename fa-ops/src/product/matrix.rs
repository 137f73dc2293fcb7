//! The product of two complete DFAs, when a good part of all pairs is reachable.
//!
//! A pair is a *cell* of a matrix: one state in the high bits, and the other in the low. Finding the
//! order of the cells takes only a bit for each, which stays in the cache. Making the rows takes
//! their numbers, which do not. The two jobs share no table, so each has a thread, and the second
//! follows a round behind the first.

use fa_model::engine::{LOOKAHEAD, Meter, Table, parallel, prefetch};
use fa_model::{LimitError, Nfa, StateId};

/// The moves that are worked on together.
const BATCH: usize = 1 << 12;
/// The moves that one thread hands to the other at a time.
const ROUND: usize = 1 << 18;

/// The cell of each state of a product.
#[derive(Clone, Debug)]
pub(super) struct Cells {
    cells: Vec<u32>,
    low_bits: u32,
}

impl Cells {
    #[inline]
    pub fn pair(&self, state: usize) -> (StateId, StateId) {
        let (p, q) = split(self.cells[state], self.low_bits);
        (StateId::new(p), StateId::new(q))
    }
}

#[inline]
fn split(cell: u32, low_bits: u32) -> (usize, usize) {
    ((cell >> low_bits) as usize, (cell & ((1 << low_bits) - 1)) as usize)
}

pub(super) struct Matrix<'a> {
    /// The first DFA's targets, shifted to the high bits.
    high: Vec<u32>,
    low: &'a [StateId],
    low_bits: u32,
    width: usize,
    cell_count: usize,
    start: u32,
}

impl<'a> Matrix<'a> {
    /// Takes DFAs over one alphabet. `None` unless they are complete, and a cell fits in 31 bits.
    pub fn new(a: &Nfa, b: &'a Nfa) -> Option<Self> {
        let (width, columns) = (a.alphabet().class_count(), b.state_count().next_power_of_two());
        let cell_count = a.state_count().checked_mul(columns).filter(|&count| count < 1 << 31)?;
        if width == 0 || !a.is_complete() || !b.is_complete() {
            return None;
        }
        let low_bits = columns.ilog2();
        let shifted = |&state: &StateId| u32::from(state) << low_bits;
        Some(Self {
            high: a.table().targets().iter().map(shifted).collect(),
            low: b.table().targets(),
            start: shifted(&a.starts()[0]) | u32::from(b.starts()[0]),
            low_bits,
            width,
            cell_count,
        })
    }

    /// The reachable cells in breadth-first order, and their rows.
    pub fn explore(&self, meter: &mut Meter<'_>) -> Result<(Cells, Table), LimitError> {
        meter.reserve(self.cell_count * size_of::<u32>() + self.cell_count / 8)?;
        let mut order = Order::new(self);
        let mut rows = Rows { numbers: vec![0; self.cell_count], numbered: 1, targets: Vec::new() };
        let (mut round, mut next) = (Round::default(), Round::default());
        order.advance(self, &mut round);
        while !round.targets.is_empty() {
            let work = round.targets.len();
            if parallel::threads_for(work) > 1 {
                parallel::join(|| rows.add(&round), || order.advance(self, &mut next));
            } else {
                rows.add(&round);
                order.advance(self, &mut next);
            }
            std::mem::swap(&mut round, &mut next);
            let items = order.cells.len() + rows.numbers.len() + rows.targets.len();
            meter.grown(order.cells.len(), items * size_of::<u32>(), work)?;
        }
        let table = Table::full(order.cells.len(), self.width, rows.targets);
        Ok((Cells { cells: order.cells, low_bits: self.low_bits }, table))
    }

    /// Adds the cells that follow each of `cells`.
    fn follow(&self, cells: &[u32], targets: &mut Vec<u32>) {
        let width = self.width;
        for &cell in cells {
            let (p, q) = split(cell, self.low_bits);
            let both = self.high[p * width..][..width].iter().zip(&self.low[q * width..][..width]);
            targets.extend(both.map(|(&high, &low)| high | u32::from(low)));
        }
    }
}

/// Some rows of cells, and those among them that were seen for the first time.
#[derive(Default)]
struct Round {
    targets: Vec<u32>,
    found: Vec<u32>,
}

/// The breadth-first search itself.
struct Order {
    cells: Vec<u32>,
    expanded: usize,
    seen: Vec<u32>,
}

impl Order {
    fn new(matrix: &Matrix<'_>) -> Self {
        let seen = vec![0; matrix.cell_count.div_ceil(32)];
        let mut order = Self { cells: Vec::new(), expanded: 0, seen };
        order.add_unseen(&[matrix.start]);
        order
    }

    fn advance(&mut self, matrix: &Matrix<'_>, round: &mut Round) {
        let known = self.cells.len();
        round.targets.clear();
        while round.targets.len() < ROUND && self.expanded < self.cells.len() {
            let end = self.cells.len().min(self.expanded + BATCH.div_ceil(matrix.width));
            let first = round.targets.len();
            matrix.follow(&self.cells[self.expanded..end], &mut round.targets);
            self.add_unseen(&round.targets[first..]);
            self.expanded = end;
        }
        round.found.clear();
        round.found.extend_from_slice(&self.cells[known..]);
    }

    /// Each is written before it is known to be new, which spares a branch that cannot be predicted.
    fn add_unseen(&mut self, targets: &[u32]) {
        let mut count = self.cells.len();
        self.cells.resize(count + targets.len(), 0);
        let (cells, seen) = (self.cells.as_mut_slice(), self.seen.as_mut_slice());
        for &cell in targets {
            let (word, bit) = (&mut seen[cell as usize / 32], 1 << (cell % 32));
            cells[count] = cell;
            count += usize::from(*word & bit == 0);
            *word |= bit;
        }
        self.cells.truncate(count);
    }
}

struct Rows {
    /// The number of each cell that has been found.
    numbers: Vec<u32>,
    numbered: u32,
    targets: Vec<StateId>,
}

impl Rows {
    fn add(&mut self, round: &Round) {
        let numbers = self.numbers.as_mut_slice();
        for (&cell, number) in round.found.iter().zip(self.numbered..) {
            numbers[cell as usize] = number;
        }
        self.numbered += round.found.len() as u32;
        self.targets.extend(round.targets.iter().enumerate().map(|(at, &cell)| {
            if let Some(&ahead) = round.targets.get(at + 4 * LOOKAHEAD) {
                prefetch(numbers, ahead as usize);
            }
            StateId::from(numbers[cell as usize])
        }));
    }
}
