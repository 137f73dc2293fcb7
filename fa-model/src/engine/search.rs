//! Builds a deterministic table breadth-first, from a rule for each state's successors.
//!
//! The states that are found but have no row yet are taken in *pieces*, so that the cache misses of
//! their successors overlap. A large search takes a [round](rounds) of pieces at a time, on all
//! threads. The numbers are always those of a plain queue.

mod rounds;

use std::fmt;
use std::ops::Range;

use rounds::{Early, Unknown};

use super::numbering::{Batch, Numbering};
use super::{Keys, Locator, Meter, Shape, Table, TableBuilder, parallel};
use crate::LimitError;

/// The work of a piece: enough to overlap its cache misses, while its successors fit in L2.
const PIECE_WORK: usize = 1 << 15;
/// A piece is cut short when it has taken this many times the work that was planned.
const OVERRUN: usize = 8;
/// Threads are used once the search has done so much, and has this many pieces ready.
const WORK_BEFORE_THREADS: u64 = 1 << 19;
const MIN_SHARED_PIECES: usize = 4;

/// The states that a [`Search`] goes through.
pub trait Space: Locator<<Self::Keys as Keys>::Key> + Sync {
    type Keys: Keys;
    /// A thread's working memory.
    type Scratch: Default + Send;

    /// How many states are best expanded together.
    fn group_size(&self) -> usize {
        1
    }

    /// Adds the rows of `states` to `out`, in order. It may stop once `out` is [full](Successors::is_full).
    fn expand(
        &self,
        keys: &Self::Keys,
        states: Range<usize>,
        scratch: &mut Self::Scratch,
        out: &mut Successors<'_, Self::Keys>,
    );
}

/// Rows whose targets have no numbers yet.
#[derive(Debug)]
pub struct Successors<'a, K> {
    /// The target of each move.
    pub keys: &'a mut K,
    /// May be given those of all keys, where they come cheaply on the way.
    pub hashes: &'a mut Vec<u64>,
    pub shape: &'a mut Shape,
    /// In the units of [`Meter::tick`].
    pub work: usize,
}

impl<K> Successors<'_, K> {
    #[inline]
    pub fn is_full(&self) -> bool {
        self.work > OVERRUN * PIECE_WORK
    }
}

/// A breadth-first search, which goes a step at a time.
pub struct Search<S: Space> {
    space: S,
    found: Numbering<S::Keys>,
    rows: TableBuilder,
    workers: Vec<Worker<S>>,
    /// Pieces whose rows are to be added beside the next round's work, and others for reuse.
    numbered: Vec<Piece>,
    spare: Vec<Piece>,
    /// One for each piece of a round.
    unknown: Vec<Unknown<S::Keys>>,
    early: Vec<Early<S::Keys>>,
    expanded: usize,
    /// As measured on the last piece.
    work_per_state: usize,
}

struct Worker<S: Space> {
    scratch: S::Scratch,
    successors: Batch<S::Keys>,
    places: Vec<u32>,
}

/// The rows of some neighbouring states.
#[derive(Default)]
struct Piece {
    states: Range<usize>,
    shape: Shape,
    targets: Vec<u32>,
    work: usize,
}

impl<S: Space> Search<S> {
    /// Begins with distinct `keys`, for an alphabet of `width` classes.
    pub fn new(
        space: S,
        keys: S::Keys,
        width: usize,
        meter: &Meter<'_>,
    ) -> Result<Self, LimitError> {
        Ok(Self {
            found: Numbering::new(keys, &space, meter)?,
            space,
            rows: TableBuilder::new(width),
            workers: vec![Worker::new()],
            numbered: Vec::new(),
            spare: Vec::new(),
            unknown: Vec::new(),
            early: Vec::new(),
            expanded: 0,
            work_per_state: PIECE_WORK,
        })
    }

    /// Takes over the rows that another search has made for the first keys.
    #[must_use]
    pub fn with_rows(self, rows: TableBuilder) -> Self {
        Self { expanded: rows.state_count(), rows, ..self }
    }

    /// For a space that adapts to the keys found so far.
    pub fn space_and_keys(&mut self) -> (&mut S, &S::Keys) {
        (&mut self.space, self.found.keys())
    }

    /// The key of each state that has been found.
    pub fn keys(&self) -> &S::Keys {
        self.found.keys()
    }

    /// The states that are found but have no row yet.
    pub fn frontier(&self) -> Range<usize> {
        self.expanded..self.keys().count()
    }

    /// Whether a good part of all possible keys has been found.
    pub fn is_dense(&self) -> bool {
        self.found.dense_cell_count(&self.space).is_some()
    }

    pub fn is_complete(&self) -> bool {
        self.frontier().is_empty()
    }

    pub fn bytes(&self) -> usize {
        self.found.bytes() + self.row_bytes()
    }

    pub fn row_bytes(&self) -> usize {
        self.rows.bytes()
    }

    /// Gives the next few states their rows. After an error it may be called again.
    pub fn advance(&mut self, threads: Threads, meter: &mut Meter<'_>) -> Result<(), LimitError> {
        self.found.stop_hashing_if_dense(&self.space, meter)?;
        let size =
            (PIECE_WORK / self.work_per_state).max(1).next_multiple_of(self.space.group_size());
        let is_worth_sharing = threads == Threads::All
            && meter.work() > WORK_BEFORE_THREADS
            && self.frontier().len() >= MIN_SHARED_PIECES * size;
        if is_worth_sharing && parallel::thread_count() > 1 {
            self.advance_together(size, meter)
        } else {
            self.advance_alone(size, meter)
        }
    }

    pub fn finish(mut self) -> (S, S::Keys, Table) {
        self.add_numbered_rows();
        (self.space, self.found.into_keys(), self.rows.finish())
    }

    fn advance_alone(&mut self, size: usize, meter: &mut Meter<'_>) -> Result<(), LimitError> {
        self.add_numbered_rows();
        let Range { start, end } = self.frontier();
        let (mut piece, worker) = (self.spare.pop().unwrap_or_default(), &mut self.workers[0]);
        piece.states = start..end.min(start + size);
        let Worker { scratch, successors, .. } = worker;
        let (space, states) = (&self.space, piece.states.clone());
        piece.work =
            expand(space, self.found.keys(), states, scratch, successors, &mut piece.shape);
        self.found.hash(space, successors);
        self.found.number(space, successors, &mut piece.targets, meter)?;
        self.count_as_expanded(piece, meter)
    }

    fn count_as_expanded(&mut self, piece: Piece, meter: &mut Meter<'_>) -> Result<(), LimitError> {
        let (rows, work) = (piece.shape.row_count(), piece.work);
        self.numbered.push(piece);
        self.expanded += rows;
        self.work_per_state = work / rows.max(1) + 1;
        meter.grown(self.keys().count(), self.bytes(), work)
    }

    fn add_numbered_rows(&mut self) {
        self.numbered.iter().for_each(|piece| self.rows.append(&piece.shape, &piece.targets));
        self.spare.append(&mut self.numbered);
    }
}

impl<S: Space> fmt::Debug for Search<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Search").field("frontier", &self.frontier()).finish_non_exhaustive()
    }
}

/// Which threads a step may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Threads {
    /// Then the steps are the same on every run, and not only their result.
    One,
    All,
}

impl<S: Space> Worker<S> {
    fn new() -> Self {
        Self { scratch: S::Scratch::default(), successors: Batch::default(), places: Vec::new() }
    }
}

/// Sets `successors` and `shape` to the rows of `states`, and returns the work that it took.
fn expand<S: Space>(
    space: &S,
    keys: &S::Keys,
    states: Range<usize>,
    scratch: &mut S::Scratch,
    successors: &mut Batch<S::Keys>,
    shape: &mut Shape,
) -> usize {
    successors.clear();
    shape.clear();
    let mut out =
        Successors { keys: &mut successors.keys, hashes: &mut successors.hashes, shape, work: 0 };
    space.expand(keys, states, scratch, &mut out);
    out.work
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use super::*;
    use crate::engine::mix;
    use crate::{ClassId, Limits, Stage};

    const WIDTH: usize = 3;

    /// A random partial graph on the numbers below `size`.
    #[derive(Clone, Copy)]
    struct Graph {
        size: u64,
        has_cells: bool,
        /// Keys that are equal modulo this have one hash.
        hashes: u64,
        /// One key in so many claims to be a great deal of work.
        heavy: u64,
    }

    impl Graph {
        fn moves(self, key: u64) -> impl Iterator<Item = (usize, u64)> {
            let luck = move |class| (class, mix(key << 2, class as u64) >> 8);
            let moves = (0..WIDTH).map(luck).filter(move |(_, luck)| key < 9 || luck % 11 != 0);
            moves.map(move |(class, luck)| (class, luck % self.size))
        }

        fn rows_by_queue(self) -> Vec<Vec<(usize, usize)>> {
            let (mut queue, mut ids, mut rows) = (vec![0], HashMap::from([(0, 0)]), Vec::new());
            while let Some(&key) = queue.get(rows.len()) {
                let mut number = |key| {
                    *ids.entry(key).or_insert_with(|| {
                        queue.push(key);
                        queue.len() - 1
                    })
                };
                rows.push(self.moves(key).map(|(class, to)| (class, number(to))).collect());
            }
            rows
        }

        fn rows_by_search(self) -> Vec<Vec<(usize, usize)>> {
            let limits = Limits::none();
            let mut meter = Meter::new(&limits, Stage::Building);
            let mut search = Search::new(self, vec![[0]], WIDTH, &meter).unwrap();
            while !search.is_complete() {
                search.advance(Threads::All, &mut meter).unwrap();
            }
            let (_, _, table) = search.finish();
            let plain = |(class, to): (ClassId, crate::StateId)| (class.index(), to.index());
            table.rows().map(|row| row.into_iter().map(plain).collect()).collect()
        }
    }

    impl Locator<[u64; 1]> for Graph {
        fn hash(&self, key: &[u64; 1]) -> u64 {
            mix(0, key[0] % self.hashes)
        }

        fn cell_count(&self) -> Option<usize> {
            self.has_cells.then_some(self.size as usize)
        }

        fn cell(&self, key: &[u64; 1]) -> usize {
            key[0] as usize
        }
    }

    impl Space for Graph {
        type Keys = Vec<[u64; 1]>;
        type Scratch = ();

        fn expand(
            &self,
            keys: &Self::Keys,
            states: Range<usize>,
            (): &mut (),
            out: &mut Successors<'_, Self::Keys>,
        ) {
            for &[key] in &keys[states] {
                for (class, to) in self.moves(key) {
                    out.shape.push(ClassId::new(class));
                    out.keys.push([to]);
                }
                out.shape.end_row();
                out.work += if key % self.heavy == 1 { OVERRUN * PIECE_WORK } else { 200 };
                if out.is_full() {
                    return;
                }
            }
        }
    }

    #[test]
    fn numbers_are_those_of_a_queue_on_any_threads() {
        let usual = Graph { size: 30_000, has_cells: false, hashes: u64::MAX, heavy: u64::MAX };
        for graph in [
            usual,
            Graph { has_cells: true, ..usual },
            Graph { hashes: 2_000, ..usual },
            Graph { heavy: 1_000, ..usual },
        ] {
            let expected = graph.rows_by_queue();
            assert!(expected.len() > 20_000);
            for threads in [1, 3] {
                assert!(testkit::on_threads(threads, || graph.rows_by_search()) == expected);
            }
        }
    }
}
